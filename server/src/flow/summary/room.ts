/** Which writes to a slice's array happen only if the slice has room to spare. */
import type { WriteEvent } from '../events';
import type { Facts } from '../interpret/analyse';
import type { Atom } from '../memory/atom';
import type { Cell } from '../memory/cell';
import type { Contents } from '../memory/contents';

/** Whether it misses the array of a slice that came in full, because an `append` has moved on by then. */
export function needsRoom(facts: Facts, { cell, through, how, at, isPastEnd }: WriteEvent): boolean {
  if (!through || !cell.isRepeated()) return false;
  const isGrown = isPastEnd || (how === 'extend' && !at.cause);
  return keepsEnd({ facts, cell, visited: new Map() }, through, isGrown);
}

interface Search {
  readonly facts: Facts;
  readonly cell: Cell;
  /** With whether the slice counted as grown then. */
  readonly visited: Map<Atom, boolean>;
}

/** Each reference to the cell ends where the incoming slice did, or later. Unless `isGrown`, it must be later. */
function keepsEnd(search: Search, { atoms }: Contents, isGrown: boolean): boolean {
  const { facts, cell, visited } = search;
  return atoms.every((atom) => {
    if (!facts.space.targetOf(atom)?.contains(cell)) return true;
    const wasGrown = visited.get(atom);
    if (wasGrown === false || (wasGrown && isGrown)) return true;
    if (atom.kind !== 'ref') return isGrown;
    const { site } = atom;
    visited.set(atom, isGrown);
    if (site?.kind === 'slice') {
      return !site.high && keepsEnd(search, facts.contentsOf(site.operand), isGrown);
    }
    if (site?.kind !== 'append') return false;
    return keepsEnd(search, facts.contentsOf(site.base), isGrown || site.elements.length > 0);
  });
}
