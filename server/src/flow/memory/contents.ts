import { type Atom, FADED_NIL } from './atom';
import type { Cell } from './cell';
import type { Space } from './space';

/** What a value, or a cell, may hold. It says nothing about numbers, strings and bools. */
export interface Contents {
  readonly atoms: readonly Atom[];
  /** It is nil on no path. */
  readonly set: boolean;
  /** The fields and elements that are known apart from the whole. */
  readonly parts: ReadonlyMap<number, Contents> | undefined;
}

/** No references: a number, or a value on a path that cannot be taken. */
export const NOTHING: Contents = { atoms: [], set: true, parts: undefined };

/** Where more atoms than this meet, they are merged into fewer that say less. */
const MAX_DISTINCT_ATOMS = 10;

export function only(atom: Atom): Contents {
  return { atoms: [atom], set: atom.kind !== 'nil' && atom.kind !== 'symbol', parts: undefined };
}

export function references(atoms: readonly Atom[], set: boolean): Contents {
  return { atoms, set, parts: undefined };
}

export function isAlwaysNil({ atoms, parts }: Contents): boolean {
  return atoms.length > 0 && !parts && atoms.every((atom) => atom.kind === 'nil');
}

export function withoutNil(contents: Contents): Contents {
  if (contents.set) return contents;
  return { atoms: contents.atoms.filter((atom) => atom.kind !== 'nil'), set: true, parts: contents.parts };
}

/** The atoms of the value and of all its parts. */
export function allAtoms(contents: Contents): readonly Atom[] {
  if (!contents.parts) return contents.atoms;
  return [...new Set([...contents.atoms, ...[...contents.parts.values()].flatMap(allAtoms)])];
}

/** The cells that a pointer, slice or map may refer to. */
export function targetsOf(space: Space, { atoms }: Contents): Cell[] {
  const cells: Cell[] = [];
  for (const atom of atoms) {
    const cell = space.targetOf(atom);
    if (cell && !cells.includes(cell)) cells.push(cell);
  }
  return cells;
}

export function partOf(space: Space, whole: Contents, step: number): Contents {
  const known = whole.parts?.get(step);
  if (known) return known;
  if (whole.atoms.length === 0) return NOTHING;
  const atoms: Atom[] = [];
  for (const atom of whole.atoms) {
    // The parts of a boxed struct are not told apart, so each may be any of its references.
    const part = atom.kind === 'symbol' ? space.symbol(atom.cell.child(step)) : atom;
    if (!atoms.includes(part)) atoms.push(part);
  }
  return references(atoms, false);
}

export function partAt(space: Space, whole: Contents, steps: readonly number[]): Contents {
  let part = whole;
  for (const step of steps) part = partOf(space, part, step);
  return part;
}

export function withPart(space: Space, whole: Contents, steps: readonly number[], part: Contents): Contents {
  const [step, ...rest] = steps;
  if (step === undefined) return part;
  const parts = new Map(whole.parts);
  parts.set(step, rest.length === 0 ? part : withPart(space, partOf(space, whole, step), rest, part));
  return { atoms: whole.atoms, set: whole.set, parts };
}

/** What either may hold. It is `a` itself when `b` adds nothing. */
export function join(space: Space, a: Contents, b: Contents): Contents {
  if (a === b || b === NOTHING) return a;
  if (a === NOTHING) return b;
  const atoms = union(space, a.atoms, b.atoms);
  const set = a.set && b.set;
  const parts = a.parts || b.parts ? joinParts(space, a, b) : undefined;
  return atoms === a.atoms && set === a.set && parts === a.parts ? a : { atoms, set, parts };
}

/** The contents after a write that may or may not have replaced them. */
export function faded(contents: Contents): Contents {
  if (!hasSitedNil(contents)) return contents;
  const atoms = contents.atoms.some(isSitedNil)
    ? [...contents.atoms.filter((atom) => atom.kind !== 'nil'), FADED_NIL]
    : contents.atoms;
  const parts = contents.parts && new Map([...contents.parts].map(([step, part]) => [step, faded(part)]));
  return { atoms, set: contents.set, parts };
}

function hasSitedNil({ atoms, parts }: Contents): boolean {
  if (atoms.some(isSitedNil)) return true;
  for (const part of parts?.values() ?? []) if (hasSitedNil(part)) return true;
  return false;
}

function isSitedNil(atom: Atom): boolean {
  return atom.kind === 'nil' && atom !== FADED_NIL;
}

function joinParts(space: Space, a: Contents, b: Contents): Contents['parts'] {
  if (a.parts === b.parts) return a.parts;
  let joined: Map<number, Contents> | undefined;
  const joinPart = (step: number): void => {
    const part = join(space, partOf(space, a, step), partOf(space, b, step));
    if (part !== a.parts?.get(step)) (joined ??= new Map(a.parts)).set(step, part);
  };
  for (const step of a.parts?.keys() ?? []) joinPart(step);
  for (const step of b.parts?.keys() ?? []) if (!a.parts?.has(step)) joinPart(step);
  return joined ?? a.parts;
}

function union(space: Space, a: readonly Atom[], b: readonly Atom[]): readonly Atom[] {
  if (a === b) return a;
  if (b.length > MAX_DISTINCT_ATOMS) space.comparisons += a.length * b.length;
  const added = b.filter(
    (atom) => !a.includes(atom) && !(a.some(isCoarse) && a.includes(space.coarsened(atom))),
  );
  if (added.length === 0) return a;
  const all = [...a, ...added];
  return all.length <= MAX_DISTINCT_ATOMS ? all : [...new Set(all.map((atom) => space.coarsened(atom)))];
}

/** Whether the atom could be what others were merged into. */
function isCoarse(atom: Atom): boolean {
  if (atom.kind === 'symbol') return atom.cell.object.origin.kind === 'beyond';
  return atom.kind === 'ref' && atom.site === undefined;
}
