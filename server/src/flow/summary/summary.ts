import type { Node } from '../../syntax/ast';

/** Steps of a path, beside a field's index, `ELEMENT` and `KEY`. */
export const DEREF = -3;
/** Only last: everything that the value so far reaches. */
export const ANYTHING = -4;

/** A way from an input: a parameter, or after those a closure's captured variable, which counts as a pointer. */
export interface Path {
  readonly input: number;
  readonly steps: readonly number[];
}

/** The value at a path, or the address of the cell there. */
export interface Reference extends Path {
  readonly address: boolean;
}

export interface Source extends Reference {
  /** It is a slice on the same array as that value, with bounds of its own. */
  readonly window: boolean;
}

/**
 * `update` is computed from the old value; `grow` is a slice that is appended to and stored back;
 * `extend` is the element past a slice's end that `append` sets; `reorder` moves elements about;
 * `refill` replaces all that a buffer or variable held, as `Read` and `Unmarshal` do.
 */
export type WriteKind = 'set' | 'update' | 'grow' | 'extend' | 'reorder' | 'refill' | 'clear';

/**
 * `fill`: it is decoded into, so must be a pointer; `fillSlice`: or a slice. `recycle`: its buffer is
 * reused. `parse`: the flag set is parsed. `invoke`: the func value is called. `inspect`: its type is tested.
 * `compare`: the interface value is compared with nil. `follow` and `store`: before the callee tests anything,
 * it follows the pointer or stores in the map, so nil is certain to panic. `release`: it goes back to a pool.
 * `merge`: it is decoded into, and keeps what the input leaves out.
 */
export type Signal =
  | 'fill'
  | 'fillSlice'
  | 'merge'
  | 'recycle'
  | 'release'
  | 'parse'
  | 'invoke'
  | 'inspect'
  | 'compare'
  | 'follow'
  | 'store';

export type Effect = ReadEffect | WriteEffect | KeepEffect | SignalEffect;

export interface ReadEffect {
  readonly kind: 'read';
  readonly path: Path;
  /** Only to compute the cell's next value. */
  readonly feeds: boolean;
}

interface Deed {
  /** Undefined for a library function that is described, and for what only may happen further down. */
  readonly node: Node | undefined;
  /** It happens on every call. Otherwise a witness has to show a path to `node`. */
  readonly must: boolean;
}

export interface WriteEffect extends Deed {
  readonly kind: 'write';
  readonly path: Path;
  readonly how: WriteKind;
  readonly isSideEffect: boolean;
  /** It comes with or after an `append`, so it misses the array of a slice that is full. */
  readonly needsRoom?: boolean;
  /** For a reference that only this write replaces. */
  readonly leaves?: Replacement | undefined;
}

/** What a cell holds after the call, in the caller's terms. */
export interface Replacement extends Pick<Shape, 'sources' | 'unknown' | 'set'> {
  readonly nil: boolean;
  /** On some path the cell keeps what it held. */
  readonly isOptional: boolean;
}

export interface KeepEffect extends Deed {
  readonly kind: 'keep';
  readonly path: Reference;
  readonly sink: 'store' | 'callee' | 'goroutine' | 'unknown';
  /** For `store`: the caller's cell that it ends up in. */
  readonly into: Path | undefined;
  readonly collects: boolean;
}

export interface SignalEffect {
  readonly kind: 'signal';
  readonly path: Reference;
  readonly signal: Signal;
  /** For `compare`, which a witness has to show a path to. */
  readonly node: Node | undefined;
}

/** What a result may hold, in the caller's terms. */
export interface Shape {
  /** `known`: there is a path on which it is nil. */
  readonly nil: 'known' | 'possible' | undefined;
  readonly set: boolean;
  /** It is a slice with no room to spare. */
  readonly full: boolean;
  /** It may be something that none of the rest describes. */
  readonly unknown: boolean;
  /** It may be what a global holds. */
  readonly global: boolean;
  readonly sources: readonly Source[];
  /** It may refer to a new object that holds this. */
  readonly made: Shape | undefined;
  readonly parts: readonly (readonly [number, Shape])[];
}

/** All that a caller needs to know of a function. */
export interface Summary {
  readonly effects: readonly Effect[];
  readonly results: readonly Shape[];
  /** It does something beyond its `effects` and results: prints, sends, panics, writes a global. */
  readonly isImpure: boolean;
  /** It may wait for another goroutine. */
  readonly joins: boolean;
  /** It may parse the command line's flags. */
  readonly parsesFlags: boolean;
  readonly returns: boolean;
}

export const UNKNOWN_SHAPE: Shape = {
  nil: undefined,
  set: false,
  full: false,
  unknown: true,
  global: false,
  sources: [],
  made: undefined,
  parts: [],
};

export const EMPTY_SHAPE: Shape = { ...UNKNOWN_SHAPE, set: true, unknown: false };

/** The reference may go anywhere. */
export function exposing(path: Reference): KeepEffect {
  return {
    kind: 'keep',
    path,
    sink: 'unknown',
    into: undefined,
    collects: true,
    node: undefined,
    must: false,
  };
}

/** Compares plain data in depth, and syntax nodes by identity. */
export function sameSummary(a: unknown, b: unknown): boolean {
  if (a === b) return true;
  if (typeof a !== 'object' || typeof b !== 'object' || !a || !b || 'start' in a) return false;
  const [before, after] = [Object.values(a), Object.values(b)];
  return before.length === after.length && before.every((value, index) => sameSummary(value, after[index]));
}
