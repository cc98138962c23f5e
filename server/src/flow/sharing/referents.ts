/** What a reference leads to, and whether that is one piece of memory on every path. */
import { cycleEndOf } from '../../ir/cycles';
import type { Append, Local, Value } from '../../ir/ir';
import { extentOf } from '../extent';
import type { Facts } from '../interpret/analyse';
import type { Atom } from '../memory/atom';
import type { Cell } from '../memory/cell';
import { type Contents, references, targetsOf } from '../memory/contents';
import { eventsBefore, mayChange } from './history';
import type { Point } from './point';

const MAX_CHAIN = 8;

/** Like `targetsOf`, less the arrays that known lengths and capacities rule out for an `append`. */
export function referentsOf(facts: Facts, contents: Contents, chain: readonly Value[] = []): readonly Cell[] {
  const possible = contents.atoms.filter((atom) => isPossible(facts, atom, chain));
  return targetsOf(facts.space, references(possible, contents.set));
}

/** Whether an `append` stays in the array that it is given. Undefined when that is not known. */
export function fitsInPlace(facts: Facts, { base, elements, spread }: Append): boolean | undefined {
  const { length, capacity } = extentOf(facts, facts.contentsOf(base));
  const added = spread ? extentOf(facts, facts.contentsOf(spread)).length : elements.length;
  if (length === undefined || capacity === undefined || added === undefined) return undefined;
  return length + added <= capacity;
}

/** Whether two references that both lead to the cell must lead to the same memory. */
export function isOnePiece(point: Point, cell: Cell): boolean {
  if (!cell.isSingle()) return false;
  const { origin } = cell.object;
  if (origin.kind === 'result') return isSetOnce(point.facts, origin.local);
  if (origin.kind !== 'pointee') return true;
  const { holder } = origin;
  if (!holder.object.external) return true;
  if (!isOnePiece(point, holder)) return false;
  return holder.object.origin.kind === 'result' || !mayChange(point, eventsBefore(point), holder);
}

export function isUnknown({ object }: Cell): boolean {
  return object.origin.kind === 'collapsed';
}

function isPossible(facts: Facts, atom: Atom, chain: readonly Value[]): boolean {
  const site = atom.kind === 'ref' ? atom.site : undefined;
  if (atom.kind !== 'ref' || (site?.kind !== 'slice' && site?.kind !== 'append')) return true;
  if (chain.includes(site) || chain.length > MAX_CHAIN) return true;
  const { origin } = atom.cell.object;
  const isGrown = origin.kind === 'made' && origin.site.kind === 'append';
  const fits = site.kind === 'slice' || fitsInPlace(facts, site);
  if (isGrown && fits !== true) return true;
  const before = facts.contentsOf(site.kind === 'slice' ? site.operand : site.base);
  // A callee can hand back, under the same site, a reference to something inside the array.
  if (!isGrown && !targetsOf(facts.space, before).includes(atom.cell)) return true;
  return fits !== false && referentsOf(facts, before, [...chain, site]).includes(atom.cell);
}

function isSetOnce(facts: Facts, result: Local): boolean {
  const call = facts.events.find((event) => event.kind === 'call' && event.call.results.includes(result));
  return call !== undefined && cycleEndOf(facts.fn, call.at.block) === undefined;
}
