import { spend } from '../budget';
import { type Atom, hasNoRoom, MAYBE_NIL } from './atom';
import type { Cell } from './cell';
import { type Extent, hasRoomFor, joinExtents, NIL_EXTENT, UNKNOWN_EXTENT } from './extent';
import type { Space } from './space';

/** What a value, or a cell, may hold. It says nothing about numbers, strings and bools. */
export interface Contents {
  readonly atoms: readonly Atom[];
  /** It is nil on no path. */
  readonly set: boolean;
  /** The fields and elements that are known apart from the whole. */
  readonly parts: readonly Part[] | undefined;
  /** For a slice. */
  readonly extent: Extent;
}

export interface Part {
  readonly step: number;
  readonly contents: Contents;
}

/** No references: a number, or a value on a path that cannot be taken. */
export const NOTHING: Contents = { atoms: [], set: true, parts: undefined, extent: UNKNOWN_EXTENT };

const NO_CELLS: readonly Cell[] = [];
const NO_PARTS: readonly Part[] = [];

/** Where more atoms than this meet, they are merged into fewer that say less. */
const MAX_DISTINCT_ATOMS = 10;
const COMPARISONS_PER_LOOKUP = 8;

export function only(atom: Atom): Contents {
  const isNil = atom.kind === 'nil';
  return (atom.alone ??= references(
    [atom],
    !isNil && atom.kind !== 'symbol',
    isNil ? NIL_EXTENT : UNKNOWN_EXTENT,
  ));
}

export function references(atoms: readonly Atom[], set: boolean, extent = UNKNOWN_EXTENT): Contents {
  return { atoms, set, parts: undefined, extent };
}

/** A struct or array whose parts are known apart from the whole. */
export function compound({ atoms, set }: Pick<Contents, 'atoms' | 'set'>, parts: readonly Part[]): Contents {
  return { atoms, set, parts, extent: UNKNOWN_EXTENT };
}

export function isAlwaysNil({ atoms, parts }: Contents): boolean {
  return atoms.length > 0 && !parts && atoms.every((atom) => atom.kind === 'nil');
}

/** A slice that is as long as its capacity on every path. */
export function isFull({ atoms, extent }: Contents): boolean {
  return (atoms.length > 0 && atoms.every(hasNoRoom)) || hasRoomFor(extent, 1) === false;
}

export function withoutNil(contents: Contents): Contents {
  if (contents.set) return contents;
  const { atoms, parts, extent } = contents;
  return { atoms: atoms.filter((atom) => atom.kind !== 'nil'), set: true, parts, extent };
}

/** The atoms of the value and of all its parts. */
export function allAtoms(contents: Contents): readonly Atom[] {
  if (!contents.parts) return contents.atoms;
  const atoms = new Set<Atom>();
  forEachAtom(contents, (atom) => atoms.add(atom));
  return [...atoms];
}

/** As `allAtoms`, but with repeats. */
export function forEachAtom({ atoms, parts }: Contents, visit: (atom: Atom) => void): void {
  atoms.forEach(visit);
  if (parts) for (const part of parts) forEachAtom(part.contents, visit);
}

/** The cells that a pointer, slice or map may refer to. */
export function targetsOf(space: Space, { atoms }: Contents): readonly Cell[] {
  if (atoms.length > MAX_DISTINCT_ATOMS) {
    return [...new Set(atoms.flatMap((atom) => space.targetOf(atom) ?? []))];
  }
  let cells = NO_CELLS;
  for (const atom of atoms) {
    const cell = space.targetOf(atom);
    if (!cell || cells.includes(cell)) continue;
    cells = cells === NO_CELLS ? cell.alone : [...cells, cell];
  }
  return cells;
}

export function partOf(space: Space, whole: Contents, step: number): Contents {
  const known = whole.parts?.[indexOfPart(whole.parts, step)];
  if (known) return known.contents;
  const first = whole.atoms[0];
  if (!first) return NOTHING;
  if (whole.atoms.length === 1 && first.kind === 'nil') return only(first);
  if (whole.atoms.length === 1 && first.kind === 'symbol') return only(space.symbol(first.cell.child(step)));
  // The parts of a boxed struct are not told apart, so each may be any of its references.
  const atoms = whole.atoms.map((atom) =>
    atom.kind === 'symbol' ? space.symbol(atom.cell.child(step)) : atom,
  );
  return references(atoms.some(isRepeat) ? [...new Set(atoms)] : atoms, false);
}

export function partAt(space: Space, whole: Contents, steps: readonly number[]): Contents {
  let part = whole;
  for (const step of steps) part = partOf(space, part, step);
  return part;
}

export function withPart(
  space: Space,
  whole: Contents,
  steps: readonly number[],
  part: Contents,
  depth = 0,
): Contents {
  const step = steps[depth];
  if (step === undefined) return part;
  const isLast = depth === steps.length - 1;
  const contents = isLast ? part : withPart(space, partOf(space, whole, step), steps, part, depth + 1);
  const before = whole.parts ?? NO_PARTS;
  const index = indexOfPart(before, step);
  const changed = { step, contents };
  const parts = index < before.length ? before.with(index, changed) : [...before, changed];
  return compound(whole, parts);
}

/** What either may hold. It is `a` itself when `b` adds nothing. */
export function join(space: Space, a: Contents, b: Contents): Contents {
  if (a === b || b === NOTHING) return a;
  if (a === NOTHING) return b;
  const atoms = union(space, a.atoms, b.atoms);
  const set = a.set && b.set;
  const parts = a.parts || b.parts ? joinParts(space, a, b) : undefined;
  const extent = joinExtents(a.extent, b.extent);
  const isSame = atoms === a.atoms && set === a.set && parts === a.parts && extent === a.extent;
  return isSame ? a : { atoms, set, parts, extent };
}

/** The contents after a write that may or may not have replaced them. */
export function weakened(contents: Contents): Contents {
  if (!hasSitedNil(contents)) return contents;
  const atoms = contents.atoms.some(isSitedNil)
    ? [...contents.atoms.filter((atom) => atom.kind !== 'nil'), MAYBE_NIL]
    : contents.atoms;
  const parts = contents.parts?.map((part) => ({ step: part.step, contents: weakened(part.contents) }));
  return { atoms, set: contents.set, parts, extent: contents.extent };
}

function hasSitedNil({ atoms, parts }: Contents): boolean {
  return atoms.some(isSitedNil) || (parts?.some((part) => hasSitedNil(part.contents)) ?? false);
}

function isSitedNil(atom: Atom): boolean {
  return atom.kind === 'nil' && atom !== MAYBE_NIL;
}

/** The length of the list if the step is not in it. Lists that meet mostly have the same order, hence `guess`. */
function indexOfPart(parts: readonly Part[], step: number, guess = 0): number {
  if (guess < parts.length && parts[guess]?.step === step) return guess;
  let index = 0;
  while (index < parts.length && parts[index]?.step !== step) index++;
  return index;
}

function isRepeat(atom: Atom, index: number, atoms: readonly Atom[]): boolean {
  return atoms.indexOf(atom) < index;
}

function joinParts(space: Space, a: Contents, b: Contents): Contents['parts'] {
  if (a.parts === b.parts) return a.parts;
  const mine = a.parts ?? NO_PARTS;
  const theirs = b.parts ?? NO_PARTS;
  let joined: Part[] | undefined;
  for (let index = 0; index < mine.length; index++) {
    const { step, contents: before } = mine[index] as Part;
    const other = theirs[indexOfPart(theirs, step, index)]?.contents ?? partOf(space, b, step);
    const contents = join(space, before, other);
    if (contents !== before) (joined ??= mine.slice())[index] = { step, contents };
  }
  for (let index = 0; index < theirs.length; index++) {
    const { step, contents } = theirs[index] as Part;
    if (indexOfPart(mine, step, index) < mine.length) continue;
    (joined ??= mine.slice()).push({ step, contents: join(space, partOf(space, a, step), contents) });
  }
  return joined ?? a.parts;
}

function union(space: Space, a: readonly Atom[], b: readonly Atom[]): readonly Atom[] {
  if (a === b) return a;
  const isLong = a.length > MAX_DISTINCT_ATOMS || b.length > MAX_DISTINCT_ATOMS;
  const added = isLong ? addedToLong(space, a, b) : addedToShort(space, a, b);
  if (added.length === 0) return a;
  const all = a.concat(added);
  return all.length <= MAX_DISTINCT_ATOMS ? all : widenedAll(space, all);
}

function addedToShort(space: Space, a: readonly Atom[], b: readonly Atom[]): readonly Atom[] {
  let added = NOTHING.atoms;
  for (const atom of b) {
    const isCovered = a.includes(atom) || (a.some(isWidened) && a.includes(space.widened(atom)));
    if (!isCovered) added = [...added, atom];
  }
  return added;
}

function addedToLong(space: Space, a: readonly Atom[], b: readonly Atom[]): readonly Atom[] {
  spend(COMPARISONS_PER_LOOKUP * (a.length + b.length));
  const known = new Set(a);
  const hasWidened = a.some(isWidened);
  return b.filter((atom) => !known.has(atom) && !(hasWidened && known.has(space.widened(atom))));
}

function widenedAll(space: Space, atoms: readonly Atom[]): Atom[] {
  return [...new Set(atoms.map((atom) => space.widened(atom)))];
}

/** Whether the atom could be what others were merged into. */
function isWidened(atom: Atom): boolean {
  if (atom.kind === 'symbol') return atom.cell.object.origin.kind === 'collapsed';
  return atom.kind === 'ref' && atom.site === undefined;
}
