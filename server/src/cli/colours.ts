import picocolors from 'picocolors';

const { FORCE_COLOR, NO_COLOR, TERM } = process.env;
const isForced = FORCE_COLOR !== undefined && FORCE_COLOR !== '0';

/** Whether a person, and not a program, reads the output. */
export const onTerminal = isForced || process.stdout.isTTY === true;

/** picocolors would by itself also colour a pipe whenever CI is set. */
export const colours = picocolors.createColors(isForced || (onTerminal && !NO_COLOR && TERM !== 'dumb'));
