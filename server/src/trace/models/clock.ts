/**
 * The time of day is unknown. Each reading remembers its moment on the trace's own clock, and only package context,
 * which works out when its timers are due, is told how such moments compare.
 */
import type { CallSite, Model } from '../machine/callable';
import { GoFrame } from '../machine/frame';
import type { Machine } from '../machine/machine';
import type { Shape } from '../memory/shape';
import { partOf, Unknown, type Val } from '../memory/value';
import { isInt } from '../ops/integers';
import { type Models, named } from './arguments';

const CLOCK = 'the clock';
/** The start of 2020, in seconds since the year 1. What lies before it has passed. */
const LONG_AGO = 63_713_433_600;
const ONLY_READ =
  'After AddDate Before Clock Compare Date Day Equal Format Hour Local Minute Month Nanosecond Round Second ' +
  'String Sub Truncate UTC Unix UnixMicro UnixMilli UnixNano Weekday Year YearDay';

export function reading(machine: Machine, shape: Shape, moment = machine.scheduler.clock): Unknown {
  const time = machine.unknown(shape, CLOCK);
  machine.notes.set(time, moment);
  return time;
}

function isReading(value: Val | undefined): value is Unknown {
  return value instanceof Unknown && value.source === CLOCK;
}

function momentOf(machine: Machine, time: Val | undefined): number | undefined {
  const moment = isReading(time) ? machine.notes.get(time) : undefined;
  return typeof moment === 'number' ? moment : undefined;
}

function isAskedByContext({ scheduler: { current } }: Machine): boolean {
  return current.top instanceof GoFrame && current.top.instance.fn.home.pkg.importPath === 'context';
}

function unknownResults(machine: Machine, _: readonly Val[], { resultShapes }: CallSite): Val[] {
  return resultShapes.map((shape) => machine.unknown(shape, CLOCK));
}

/** A time that is known runs through the source. */
const ofReading: Model = (machine, args, site) =>
  args.some(isReading) ? unknownResults(machine, args, site) : undefined;

const add: Model = (machine, args, site) => {
  const [time, duration] = args;
  const moment = momentOf(machine, time);
  if (moment === undefined || !isReading(time) || !isInt(duration)) return ofReading(machine, args, site);
  return [reading(machine, time.shape, moment + Number(duration))];
};

const before: Model = (machine, args, site) => {
  const [first, second] = args.map((time) => momentOf(machine, time));
  const isTold = first !== undefined && second !== undefined && isAskedByContext(machine);
  return isTold ? [first < second] : ofReading(machine, args, site);
};

const until: Model = (machine, args, site) => {
  if (!isAskedByContext(machine)) return unknownResults(machine, args, site);
  const [time = null] = args;
  const moment = momentOf(machine, time);
  if (moment !== undefined) return [moment - machine.scheduler.clock];
  const seconds = partOf(time, site.argShapes[0] ?? machine.shapes.opaque, 1);
  return isInt(seconds) && seconds < LONG_AGO ? [-1] : unknownResults(machine, args, site);
};

export const CLOCK_MODELS: Models = {
  ...named('time.Time', ONLY_READ, ofReading),
  'time.Time.Add': add,
  'time.Time.Before': before,
  'time.Time.IsZero': (machine, [time]) => (momentOf(machine, time) === undefined ? undefined : [false]),
  'time.Now': (machine, _, { resultShapes }) => resultShapes.map((shape) => reading(machine, shape)),
  'time.Since': unknownResults,
  'time.Until': until,
};
