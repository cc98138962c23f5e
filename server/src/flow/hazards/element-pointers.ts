/** Pointers into a slice's array that are used after an append may have moved the slice to another. */
import type { Address, Value } from '../../ir/ir';
import { integerOf } from '../../ir/same';
import { temporaryOf } from '../../ir/temporaries';
import { rootOf, writtenAddressesOf } from '../../ir/visit';
import type { Variable } from '../../types/entity';
import type { FactCache } from '../cache';
import { type AtomTest, firstOf, keepsCarrying } from '../carrying';
import type { AppendEvent, FlowEvent, ReadEvent, WriteEvent } from '../events';
import { extentOf } from '../extent';
import { eventsOfOperation } from '../inert';
import type { Facts } from '../interpret/analyse';
import type { Cell } from '../memory/cell';
import { allAtoms } from '../memory/contents';
import { callSitesOf, factsNaming, loadedVariable, variableOf, variablesGiven } from '../package-uses';
import { outlasts } from '../retention';
import { allAfter, type EventTest, findAfter } from '../timeline';
import { fieldOfCell } from '../typing';
import { holderOf, type Sighting, writeThroughField } from './writes-through';

export interface StalePointer {
  readonly address: Address;
  readonly slice: Value;
  readonly growth: Sighting;
  readonly use: Sighting;
}

type Staleness = Pick<StalePointer, 'growth' | 'use'>;

export function stalePointersOf(cache: FactCache, facts: Facts): StalePointer[] {
  return writtenAddressesOf(facts.fn).flatMap((address) => {
    const root = rootOf(address.place);
    if (root.kind !== 'sliceElement' || root.slice.kind !== 'load') return [];
    const { slice } = root;
    const taken = facts.byKind.read.find((read) => read.place === slice.place);
    if (!taken?.certain || taken.cell.isRepeated()) return [];
    const isPointer: AtomTest = (atom) => atom.kind === 'ref' && atom.site === address;
    const staleness =
      staleHere(facts, taken, taken.cell, isPointer) ??
      staleElsewhere(cache, facts, loadedVariable(slice), isPointer);
    return staleness ? [{ address, slice, ...staleness }] : [];
  });
}

function staleHere(facts: Facts, taken: FlowEvent, slice: Cell, isPointer: AtomTest): Staleness | undefined {
  const holder = firstOf(eventsOfOperation(facts, taken), (event) =>
    event.kind === 'write' && event.store && allAtoms(facts.contentsOf(event.store.value)).some(isPointer)
      ? event.cell
      : undefined,
  );
  const collections = keepsCarrying(facts, isPointer).filter(
    (keep) => keep.collects && keep.sink === 'store',
  );
  const retakes: EventTest = (event) =>
    event.kind === 'write' && holder !== undefined && event.cell.overlaps(holder) && !event.cell.isRepeated();
  const isOther: EventTest = (event) => event.at.operation !== taken.at.operation;
  const grows: EventTest = (event) =>
    event.kind === 'write' && event.cell === slice && event.how === 'grow' && mayMove(facts, event);
  for (const growth of allAfter(
    facts,
    taken,
    grows,
    (event) => collections.length === 0 && isOther(event) && retakes(event),
  )) {
    const isCollected = collections.some((keep) => outlasts(facts, keep, growth));
    if (!isCollected && (!holder || collections.length > 0)) continue;
    const use = useAfter(
      facts,
      growth,
      slice,
      isPointer,
      isCollected ? () => false : retakes,
      isCollected ? taken : undefined,
    );
    if (use) return { growth: { facts, node: growth.node }, use: { facts, node: use.node } };
  }
  return undefined;
}

/** A write through the pointer, or a read through it once the element has changed in the new array. */
function useAfter(
  facts: Facts,
  growth: FlowEvent,
  slice: Cell,
  isPointer: AtomTest,
  retakes: EventTest,
  retaken: FlowEvent | undefined,
): FlowEvent | undefined {
  const goesThrough = (event: ReadEvent | WriteEvent): boolean =>
    event.at.operation !== growth.at.operation &&
    event.through?.atoms.some(isPointer) === true &&
    !(retaken && isFresh(facts, event, retaken));
  const write = findAfter(facts, growth, (event) => event.kind === 'write' && goesThrough(event), retakes);
  if (write) return write;
  const changesElement: EventTest = (event) =>
    event.kind === 'read' && event.cell === slice && event.use === 'locate' && event.place !== undefined;
  return firstOf(allAfter(facts, growth, changesElement, retakes), (change) =>
    findAfter(facts, change, (event) => event.kind === 'read' && goesThrough(event), retakes),
  );
}

/** The access goes through the variable that the pointer was just put in, and not through the collection. */
function isFresh(facts: Facts, access: FlowEvent, taken: FlowEvent): boolean {
  const holders = eventsOfOperation(facts, taken).flatMap((event) =>
    event.kind === 'write' && event.store?.value.kind === 'address' && !event.cell.isRepeated()
      ? [event.cell]
      : [],
  );
  return eventsOfOperation(facts, access).some(
    (event) => event.kind === 'read' && holders.includes(event.cell),
  );
}

/** A capacity that was chosen on purpose is taken to be enough, unless it is known not to be. */
function mayMove(facts: Facts, growth: WriteEvent): boolean {
  const append = eventsOfOperation(facts, growth).find(
    (event): event is AppendEvent => event.kind === 'append',
  );
  const before =
    append?.base ??
    firstOf(eventsOfOperation(facts, growth), (event) =>
      event.kind === 'read' && event.cell === growth.cell ? event.contents : undefined,
    );
  const isReserved = before?.atoms.some((atom) => atom.kind === 'ref' && hasChosenCapacity(atom.cell));
  if (!isReserved || !before) return true;
  const { length, capacity } = extentOf(facts, before);
  return (
    length !== undefined &&
    capacity !== undefined &&
    length + Math.max(append?.value.elements.length ?? 1, 1) > capacity
  );
}

function hasChosenCapacity({ object: { origin } }: Cell): boolean {
  if (origin.kind === 'variable') return true;
  return origin.kind === 'made' && origin.site.kind === 'make' && reserves(origin.site);
}

function reserves(value: Value | undefined): boolean {
  return value?.kind === 'make' && value.sizes.length > 1 && integerOf(value.sizes[1]) !== 0;
}

/** The pointer is left in a field or returned, and the slice is a field or global that other functions grow. */
function staleElsewhere(
  cache: FactCache,
  facts: Facts,
  slice: Variable | undefined,
  isPointer: AtomTest,
): Staleness | undefined {
  if (!slice) return undefined;
  const keeps = keepsCarrying(facts, isPointer).filter(
    ({ escapes, values }) => escapes && values.some((value) => facts.contentsOf(value).atoms.some(isPointer)),
  );
  if (keeps.length === 0 || isReservedSomewhere(cache, slice)) return undefined;
  return firstOf(keeps, (keep) => {
    if (keep.sink === 'result') return staleInCaller(cache, facts, slice);
    const holder = holderOf(facts, keep);
    return keep.sink === 'store' && holder ? staleInField(cache, slice, holder, keep.collects) : undefined;
  });
}

function isReservedSomewhere(cache: FactCache, slice: Variable): boolean {
  return factsNaming(cache, slice).some(({ fn }) => variablesGiven(fn, reserves).includes(slice));
}

function staleInField(
  cache: FactCache,
  slice: Variable,
  holder: Variable,
  isCollection: boolean,
): Staleness | undefined {
  const growth = firstOf(factsNaming(cache, slice), (facts) => {
    const writes = facts.byKind.write;
    const grow = writes.find(({ how, place }) => how === 'grow' && place && variableOf(place) === slice);
    const refreshes =
      !isCollection &&
      writes.some(({ cell, place }) => (place ? variableOf(place) : fieldOfCell(cell)) === holder);
    return grow && !refreshes ? { facts, node: grow.node } : undefined;
  });
  const use = growth && writeThroughField(cache, holder);
  return growth && use && { growth, use };
}

function staleInCaller(cache: FactCache, { fn }: Facts, slice: Variable): Staleness | undefined {
  return firstOf(fn.func ? callSitesOf(cache, fn.func) : [], ({ facts, event }) => {
    const cell = firstOf(eventsOfOperation(facts, event), (read) =>
      read.kind === 'read' && fieldOfCell(read.cell) === slice ? read.cell : undefined,
    );
    const stored = facts.byKind.write.find(
      ({ store }) => store && event.call.results.some((result) => result === temporaryOf(store.value)),
    );
    if (!cell || !stored?.store) return undefined;
    const holder = stored.cell;
    const retakes: EventTest = (other) => other.kind === 'write' && other.cell === holder;
    const growth = findAfter(
      facts,
      stored,
      (other) => other.kind === 'write' && other.how === 'grow' && other.cell === cell,
      retakes,
    );
    const writesThrough: EventTest = (other) =>
      other.kind === 'read' && other.cell === holder && other.use === 'locate';
    const use = growth && findAfter(facts, growth, writesThrough, retakes);
    return growth && use && { growth: { facts, node: growth.node }, use: { facts, node: use.node } };
  });
}
