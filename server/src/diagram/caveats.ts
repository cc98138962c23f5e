/** What a picture of one step must say beside it, so that it is not taken for exact. */
import type { Sentence } from '../protocol/snapshot';
import type { Doubt, Trace } from '../trace/trace';

const mostCaveats = 4;

/** The doubts and assumptions up to a step. Those that the picture does not betray come first, the latest on top. */
export function caveatsAt(trace: Trace, index: number, doubts = trace.doubts): Sentence[] {
  const here = trace.step(index).path;
  const arisen = doubts.filter(({ step }) => step <= index).reverse();
  const caveats = [
    ...arisen.filter(({ isEvident }) => !isEvident).map((doubt) => located(doubt, here)),
    ...assumedBy(trace, index, here),
    ...arisen.filter(({ isEvident }) => isEvident).map((doubt) => located(doubt, here)),
  ];
  if (trace.end === 'limit' && trace.reason && index === trace.stepCount - 1) caveats.unshift(trace.reason);
  if (caveats.length <= mostCaveats) return caveats;
  const shown = caveats.slice(0, mostCaveats - 1);
  return [...shown, [`There are ${caveats.length - shown.length} more doubts.`]];
}

/** Starts with its line, and with its file if that is not the one at `here`. */
export function located(doubt: Pick<Doubt, 'path' | 'line' | 'text'>, here: string): Sentence {
  const { path, line, text } = doubt;
  const [first] = text;
  if (typeof first === 'string' && /^Line \d/.test(first)) return text;
  const ofFile = path === here ? '' : ` of ${path.slice(path.lastIndexOf('/') + 1)}`;
  return [`Line ${line}${ofFile}: `, ...text];
}

function assumedBy({ assumptions }: Trace, index: number, here: string): Sentence[] {
  const made = assumptions.filter(({ step }) => step <= index);
  const latest = made.at(-1);
  if (!latest) return [];
  const earlier = made.length - 1;
  const rest =
    earlier === 0 ? '' : `, after ${earlier} other ${earlier === 1 ? 'assumption' : 'assumptions'}`;
  return [located({ ...latest, text: ['The path assumes that ', ...latest.text, `${rest}.`] }, here)];
}
