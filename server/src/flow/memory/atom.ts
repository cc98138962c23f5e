import type { Closure, Value } from '../../ir/ir';
import type { Cell, Site } from './cell';
import type { Contents } from './contents';

/** One thing that a value may be. Equal atoms are the same object. */
export type Atom = NilAtom | SymbolAtom | RefAtom | ClosureAtom | MarkAtom;

interface Interned {
  /** What `only` gives for it, once that has been asked. */
  alone: Contents | undefined;
}

/** `nil`, or a struct or array that is all zero. */
export interface NilAtom extends Interned {
  readonly kind: 'nil';
  /** Where it became nil. Undefined once a write may have replaced it, so that no path is known to keep it. */
  readonly site: Site | undefined;
}

/** A value that the function did not make, named after the cell that it was found in. */
export interface SymbolAtom extends Interned {
  readonly kind: 'symbol';
  readonly cell: Cell;
}

/** A pointer to the cell; or a slice, map or channel whose elements are that cell's `ELEMENT`. */
export interface RefAtom extends Interned {
  readonly kind: 'ref';
  readonly cell: Cell;
  /** The `&`, slicing, `make` or `append` that made this reference. Undefined where too many meet. */
  readonly site: Site | undefined;
  /** A slice that is as long as its capacity, so that `append` must copy it. */
  readonly full: boolean;
}

export interface ClosureAtom extends Interned {
  readonly kind: 'closure';
  readonly site: Closure;
}

/**
 * A func value that captures nothing, or the fact of being in an interface. The references of a boxed
 * value stand beside its mark, so an interface refers to whatever its value does.
 */
export interface MarkAtom extends Interned {
  readonly kind: 'mark';
  readonly site: Value;
}

export const MAYBE_NIL: NilAtom = { kind: 'nil', site: undefined, alone: undefined };

export function hasNoRoom(atom: Atom): boolean {
  return atom.kind === 'nil' || (atom.kind === 'ref' && atom.full);
}
