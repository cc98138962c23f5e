/**
 * What each result rests on, as a graph that can outlive the process. Nothing here does anything unless `recording`
 * is under way. `workspace/inputs.ts` names the things that can be read.
 */
import { remember } from './memo';

/** The hash of a name. Two things with one hash count as one, so a clash only makes more depend on each. */
export type Input = number;

/** Stands for all that is taken not to change, such as a library. */
export const FIXED: Input = 0;

export class Recorder {
  /** In pairs: a dependent, then one of its inputs. */
  readonly links: Input[] = [];
  /** What the work that is under way has read, the innermost last. */
  readonly reads: Input[] = [];
  private readonly places = new Map<string, Input>();

  constructor(private readonly isFixed: (path: string) => boolean) {}

  placeOf(path: string): Input {
    return remember(this.places, path, () => (this.isFixed(path) ? FIXED : hashed(1, path)));
  }
}

let recorder: Recorder | undefined;

/** A link is made only when a result is first computed, so a cache must be filled under one recorder throughout. */
export function recording<Result>(into: Recorder | undefined, work: () => Result): Result {
  recorder = into;
  try {
    return work();
  } finally {
    if (into) into.reads.length = 0;
    recorder = undefined;
  }
}

export function inputNamed(kind: string, path: string, name = '', owner = ''): Input {
  const place = recorder ? recorder.placeOf(path) : FIXED;
  return place === FIXED ? FIXED : hashed(hashed(hashed(place, kind), name), owner);
}

export function link(dependent: Input, input: Input): void {
  if (input !== FIXED && input !== dependent) recorder?.links.push(dependent, input);
}

export function noteRead(input: Input): void {
  if (input !== FIXED) recorder?.reads.push(input);
}

/** The mark for `readsSince`. If the work between them throws, its reads count for the work around it. */
export function markReads(): number {
  return recorder?.reads.length ?? 0;
}

/** Takes them off the work around, and gives one input that stands for them all. */
export function readsSince(mark: number): Input {
  if (!recorder || recorder.reads.length === mark) return FIXED;
  const inputs = new Set(recorder.reads.splice(mark));
  let whole = 0;
  for (const input of inputs) whole = (whole + input) | 0;
  whole ||= 1;
  for (const input of inputs) link(whole, input);
  return whole;
}

/** Notes the input in place of all that the work reads. The caller vouches that the result can change only with it. */
export function restingOn<Result>(input: Input, work: () => Result): Result {
  noteRead(input);
  const mark = markReads();
  const result = work();
  if (recorder) recorder.reads.length = mark;
  return result;
}

/** Never `FIXED`. Every bit is mixed, since `readsSince` adds these up. */
function hashed(seed: number, text: string): Input {
  let hash = seed;
  for (let at = 0; at <= text.length; at++) {
    hash = Math.imul(hash ^ (at < text.length ? text.charCodeAt(at) : -1), 0x5bd1e995);
    hash ^= hash >>> 15;
  }
  return hash || 1;
}
