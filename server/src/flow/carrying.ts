/** Questions about which references an event or a value carries. */
import type { Local, Place, Value } from '../ir/ir';
import { sourceOf } from '../ir/temporaries';
import { operandsOfValue } from '../ir/visit';
import { keepsOf } from './event-index';
import type { FlowEvent, KeepEvent, ReadEvent } from './events';
import type { Facts } from './interpret/analyse';
import type { Atom } from './memory/atom';
import type { Cell } from './memory/cell';
import { allAtoms, type Contents, targetsOf } from './memory/contents';
import { eventsOfOperation } from './operation-effects';

export type AtomTest = (atom: Atom) => boolean;

export function keepsCarrying(facts: Facts, test: AtomTest): KeepEvent[] {
  return facts.byKind.keep.filter((keep) => keep.carried.some(test));
}

export function keepsReferringTo(facts: Facts, cell: Cell): KeepEvent[] {
  return keepsOf(facts, cell.object).filter((keep) => keep.carried.some(refersTo(cell)));
}

export function refersTo(cell: Cell): AtomTest {
  return (atom) => atom.kind === 'ref' && atom.cell.overlaps(cell);
}

export function captures(local: Local): AtomTest {
  return (atom) => atom.kind === 'closure' && atom.site.captured.includes(local);
}

export function shareTarget({ space }: Facts, a: Contents, b: Contents): boolean {
  const targets = targetsOf(space, a).filter((cell) => cell.object.origin.kind !== 'collapsed');
  return targetsOf(space, b).some((cell) => targets.includes(cell));
}

/** The expression in a keep that is the reference itself, or failing that the innermost one that holds it. */
export function carrierOf(facts: Facts, keep: KeepEvent, test: AtomTest): Value | undefined {
  const search = (held: Value): Value | undefined => {
    const value = sourceOf(facts.fn, held);
    const contents = facts.contentsOf(value);
    if (value.kind !== 'box' && contents.atoms.some(test)) return value;
    const inner = value.kind === 'load' ? [] : operandsOfValue(value);
    return firstOf(inner, search) ?? (allAtoms(contents).some(test) ? value : undefined);
  };
  return firstOf(keep.values, search);
}

/** The read of a place by the instruction that an event belongs to. */
export function readOf(facts: Facts, event: FlowEvent, place: Place): ReadEvent | undefined {
  const read = eventsOfOperation(facts, event).find(
    (other) => other.kind === 'read' && other.place === place,
  );
  return read?.kind === 'read' ? read : undefined;
}

/** It may happen at any time from its place in the function on. */
export function isAsynchronous({ at: { cause } }: FlowEvent): boolean {
  return cause !== undefined && cause.timing !== 'now' && cause.timing !== 'deferred';
}

export function firstOf<Item, Result>(
  items: Iterable<Item>,
  find: (item: Item) => Result | undefined,
): Result | undefined {
  for (const item of items) {
    const result = find(item);
    if (result !== undefined) return result;
  }
  return undefined;
}
