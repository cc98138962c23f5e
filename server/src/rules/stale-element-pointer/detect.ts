/** Pointers into a slice's array that are used after an append may have moved the slice to another. */
import { once } from '../../base/memo';
import type { FactCache } from '../../flow/cache';
import { type AtomTest, firstOf, keepsCarrying } from '../../flow/carrying';
import type { FlowEvent, ReadEvent } from '../../flow/events';
import type { Facts } from '../../flow/interpret/analyse';
import type { Cell } from '../../flow/memory/cell';
import { allAtoms } from '../../flow/memory/contents';
import { hasRoomFor } from '../../flow/memory/extent';
import { eventsOfOperation } from '../../flow/operation-effects';
import { loadedVariable } from '../../flow/package-uses';
import { hasWitness } from '../../flow/path/witness';
import { outlasts } from '../../flow/retention';
import { allAfter, type EventTest, findAfter } from '../../flow/timeline';
import { typeOfCell } from '../../flow/typing';
import type { Address, Value } from '../../ir/ir';
import { rootOf, writtenAddressesOf } from '../../ir/visit';
import { kindOf } from '../../types/shape';
import { reserves, staleElsewhere, type Staleness } from './elsewhere';

export interface StalePointer extends Staleness {
  readonly address: Address;
  readonly slice: Value;
}

/** One `&s[i]`. */
interface Taking {
  /** The read of `s`. */
  readonly read: ReadEvent;
  readonly isPointer: AtomTest;
  /** The variable or field that the pointer is put in. */
  readonly holder: Cell | undefined;
}

export function stalePointersOf(cache: FactCache, facts: Facts): StalePointer[] {
  const firstReads = once(() => new Map(facts.byKind.read.toReversed().map((read) => [read.place, read])));
  const grown = once(
    () => new Set(facts.byKind.write.filter(({ how }) => how === 'grow').map(({ cell }) => cell)),
  );
  return writtenAddressesOf(facts.fn).flatMap((address) => {
    const root = rootOf(address.place);
    if (root.kind !== 'sliceElement' || root.slice.kind !== 'load') return [];
    const { slice } = root;
    const read = firstReads().get(slice.place);
    if (!read?.certain || read.cell.isRepeated()) return [];
    const isPointer: AtomTest = (atom) => atom.kind === 'ref' && atom.site === address;
    const taking = { read, isPointer, holder: holderOf(facts, read, isPointer) };
    const here = grown().has(read.cell) ? staleHere(cache, facts, taking) : undefined;
    const staleness = here ?? staleElsewhere(cache, facts, loadedVariable(slice), address);
    return staleness ? [{ address, slice, ...staleness }] : [];
  });
}

function holderOf(facts: Facts, read: ReadEvent, isPointer: AtomTest): Cell | undefined {
  const writes = eventsOfOperation(facts, read).filter((event) => event.kind === 'write');
  return writes.find(({ store }) => store && allAtoms(facts.contentsOf(store.value)).some(isPointer))?.cell;
}

function staleHere(cache: FactCache, facts: Facts, taking: Taking): Staleness | undefined {
  const isCollected = keepsCarrying(facts, taking.isPointer).some(
    ({ collects, sink }) => collects && sink === 'store',
  );
  return isCollected ? staleInCollection(cache, facts, taking) : staleInHolder(cache, facts, taking);
}

function staleInHolder(cache: FactCache, facts: Facts, taking: Taking): Staleness | undefined {
  const { read, holder } = taking;
  if (!holder) return undefined;
  const retakes: EventTest = (event) =>
    event.kind === 'write' && event.cell.overlaps(holder) && !event.cell.isRepeated();
  const retakesLater: EventTest = (event) => event.at.operation !== read.at.operation && retakes(event);
  const growths = allAfter(facts, read, (event) => mayMove(facts, event, read.cell), retakesLater);
  return firstOf(growths, (growth) => useAfter(cache, facts, growth, taking, () => true, retakes));
}

/** A collection goes on holding the old pointers, while the variable that they pass through has the newest. */
function staleInCollection(cache: FactCache, facts: Facts, taking: Taking): Staleness | undefined {
  const { read, holder, isPointer } = taking;
  const keeps = keepsCarrying(facts, isPointer).filter(({ collects }) => collects);
  const newest = holder?.object.local && kindOf(typeOfCell(holder)) === 'pointer' ? holder : undefined;
  const isNewest: EventTest = (event) => event.kind === 'read' && event.cell === newest;
  const isFromCollection: EventTest = (access) => !eventsOfOperation(facts, access).some(isNewest);
  return firstOf(
    allAfter(facts, read, (event) => mayMove(facts, event, read.cell)),
    (growth) => {
      const isHeld = keeps.some((keep) => outlasts(facts, keep, growth));
      return isHeld ? useAfter(cache, facts, growth, taking, isFromCollection, undefined) : undefined;
    },
  );
}

/** A write through the pointer, or a read through it once the element has changed in the new array. */
function useAfter(
  cache: FactCache,
  facts: Facts,
  growth: FlowEvent,
  taking: Taking,
  counts: EventTest,
  retakes: EventTest | undefined,
): Staleness | undefined {
  const goesThrough =
    (kind: 'read' | 'write'): EventTest =>
    (event) => {
      if (event.kind !== kind || event.at.operation === growth.at.operation) return false;
      return event.through?.atoms.some(taking.isPointer) === true && counts(event);
    };
  const changesElement: EventTest = (event) =>
    event.kind === 'read' && event.cell === taking.read.cell && event.use === 'locate';
  const use =
    findAfter(facts, growth, goesThrough('write'), retakes) ??
    firstOf(allAfter(facts, growth, changesElement, retakes), (change) =>
      findAfter(facts, change, goesThrough('read'), retakes),
    );
  const isShown =
    use && hasWitness(cache, facts, [{ at: taking.read }, { at: growth }, { at: use, avoiding: retakes }]);
  return isShown ? { growth: { facts, node: growth.node }, use: { facts, node: use.node } } : undefined;
}

/** An append to the slice. A capacity that was chosen on purpose is taken to be enough, unless it is known not to be. */
function mayMove(facts: Facts, growth: FlowEvent, slice: Cell): boolean {
  if (growth.kind !== 'write' || growth.how !== 'grow' || growth.cell !== slice) return false;
  const events = eventsOfOperation(facts, growth);
  const before = events.filter((event) => event.kind === 'read').find(({ cell }) => cell === slice)?.contents;
  if (!before?.atoms.some((atom) => atom.kind === 'ref' && hasChosenCapacity(atom.cell))) return true;
  const added = events.find((event) => event.kind === 'append')?.value.elements.length ?? 1;
  return hasRoomFor(before.extent, Math.max(added, 1)) === false;
}

function hasChosenCapacity({ object: { origin } }: Cell): boolean {
  if (origin.kind === 'variable') return true;
  return origin.kind === 'made' && origin.site.kind === 'make' && reserves(origin.site);
}
