/** A struct is copied, and two of the values that then share its slice each append to it. */
import type { FactCache } from '../../flow/cache';
import { firstOf, keepsReferringTo, readOf } from '../../flow/carrying';
import type { FlowEvent, WriteEvent } from '../../flow/events';
import type { Facts } from '../../flow/interpret/analyse';
import type { Cell } from '../../flow/memory/cell';
import { isFull, NOTHING, partAt, targetsOf } from '../../flow/memory/contents';
import { eventsOfOperation } from '../../flow/operation-effects';
import { type CallSite, callSitesOf } from '../../flow/package-uses';
import { hasWitness } from '../../flow/path/witness';
import { renews } from '../../flow/renewal';
import { pathOf } from '../../flow/summary/export-paths';
import { DEREF, type Path } from '../../flow/summary/summary';
import { type EventTest, findAfter, reaches } from '../../flow/timeline';
import { fieldOfCell } from '../../flow/typing';
import { guardsOf } from '../../ir/guards';
import { isLoadOf } from '../../ir/same';
import { indexOfWord } from '../../syntax/mentions';
import { textOf } from '../../syntax/walk';
import { kindOf } from '../../types/shape';
import type { CodeLocation } from '../shared/writes-through';
import { changes, soleTargetOf } from './bases';
import { growthOffered } from './offered';
import { isStorage } from './room';
import { cellBelow, type CopiedSlice, copiedSlicesOf } from './struct-copies';

export interface SharedWithChild {
  readonly copy: CopiedSlice;
  /** The first is the child's. */
  readonly growths: readonly CodeLocation[];
}

/** A copy, made here or by a callee. */
interface Branching {
  readonly at: FlowEvent;
  readonly parent: Cell;
  readonly child: Cell;
}

export function sharedWithChildren(cache: FactCache, facts: Facts): SharedWithChild[] {
  const growsField = facts.byKind.write.some(({ how, cell }) => how === 'grow' && cell.parent);
  const {
    func,
    params,
    results: [result],
  } = facts.fn;
  const mayReturnCopy =
    func && params.length > 0 && result && ['struct', 'pointer', 'interface'].includes(kindOf(result.type));
  if (!growsField && !mayReturnCopy) return [];
  const copies = copiedSlicesOf(facts);
  const branchings = copies.map(({ write, parent, child }) => ({ at: write, parent, child }));
  return copies.flatMap((copy, index) => {
    const branching = growsField ? branchings[index] : undefined;
    const growths =
      (branching && forkAt(cache, facts, branching, branchings)) ?? forkInCaller(cache, facts, copy);
    return growths && !isStorage(cache, copy.child) ? [{ copy, growths }] : [];
  });
}

function forkInCaller(cache: FactCache, facts: Facts, copy: CopiedSlice): CodeLocation[] | undefined {
  const { fn } = facts;
  const path = pathOf(fn, copy.parent);
  if (!fn.func || !path || !isReturned(facts, copy.child) || !staysShared(facts, copy)) return undefined;
  const sites = callSitesOf(cache, fn.func);
  const callers = [...new Set(sites.map((site) => site.facts))].map((caller) => {
    const own = sites.filter((site) => site.facts === caller);
    return { caller, branchings: own.flatMap((site) => branchingAt(site, path, copy.child.steps) ?? []) };
  });
  const seen = firstOf(callers, ({ caller, branchings }) =>
    firstOf(branchings, (branching) => forkAt(cache, caller, branching, branchings)),
  );
  if (seen) return seen;
  // Code that names the slice as it copies it may know that no copy appends, unless one is seen to.
  const isUnawares =
    copy.fields.length > 0 ||
    callers.some(({ caller, branchings }) =>
      branchings.some(({ at, child }) => growthAfter(caller, at, child)),
    );
  return isUnawares ? growthOffered(cache, fn, copy, path) : undefined;
}

function isReturned(facts: Facts, { object }: Cell): boolean {
  const [result] = facts.fn.results;
  return (
    facts.byKind.exit.some(({ results: [first = NOTHING] }) =>
      targetsOf(facts.space, first).includes(object.root),
    ) ||
    object.local === result ||
    facts.byKind.write.some(
      ({ cell, store }) =>
        cell.object.local === result && object.local && isLoadOf(store?.value, object.local),
    )
  );
}

/** On some path the function returns with both as they were. A test of the slice may be what makes that safe. */
function staysShared(facts: Facts, { write, parent, child }: CopiedSlice): boolean {
  const parts: EventTest = (event) =>
    event.at.operation !== write.at.operation && (changes(event, child) || changes(event, parent));
  const name = fieldOfCell(child)?.name ?? '';
  const { fn } = facts;
  const isTested = ({ at }: FlowEvent): boolean =>
    guardsOf(fn, at.block).some(
      ({ branch }) => indexOfWord(textOf(fn.home.declaration.file, branch.node), name) >= 0,
    );
  const later = facts.byKind.write.filter((event) => event.index > write.index && parts(event));
  if (later.some((event) => isTested(event) || changes(event, parent))) return false;
  return findAfter(facts, write, ({ kind }) => kind === 'exit', parts) !== undefined;
}

function branchingAt(site: CallSite, path: Path, steps: readonly number[]): Branching | undefined {
  const { facts, event } = site;
  const parent = parentAt(site, path);
  const [result] = event.call.results;
  const made = facts.byKind.write.find(
    ({ cell: { object } }) => object.origin.kind === 'made' && object.origin.site === event.call,
  );
  const stored = facts.byKind.write.find(({ store }) => isLoadOf(store?.value, result));
  const holder = result && kindOf(result.type) === 'struct' ? stored : undefined;
  const whole = holder?.cell ?? made?.cell.object.root;
  if (!parent || !whole || whole.isRepeated()) return undefined;
  const slot = facts.stateBefore(event.at.block, event.call)?.slot(parent.object);
  if (!slot || isFull(partAt(facts.space, slot.contents, parent.steps))) return undefined;
  const child = cellBelow(whole, steps);
  // `x = with(x)` leaves one value, not two.
  return child === parent ? undefined : { at: holder ?? event, parent, child };
}

function parentAt({ facts, event }: CallSite, { input, steps }: Path): Cell | undefined {
  if (steps.lastIndexOf(DEREF) > 0) return undefined;
  if (steps[0] === DEREF) {
    const target = soleTargetOf(facts, event.args[input] ?? NOTHING);
    return target && cellBelow(target, steps.slice(1));
  }
  const arg = event.call.args[input];
  const read = arg?.kind === 'load' ? readOf(facts, event, arg.place) : undefined;
  return read?.certain && read.cell.isSingle() ? cellBelow(read.cell, steps) : undefined;
}

function forkAt(
  cache: FactCache,
  facts: Facts,
  branching: Branching,
  all: readonly Branching[],
): CodeLocation[] | undefined {
  const { at, parent, child } = branching;
  const growth = growthAfter(facts, at, child);
  if (!growth) return undefined;
  const parentChanges: EventTest = (event) => changes(event, parent) || renews(event, parent.object);
  const siblings = all.filter(
    (other) =>
      other.parent === parent && other.child !== child && reaches(facts, other.at, at, parentChanges),
  );
  const rivals = [
    growthAfter(facts, at, parent),
    ...siblings.map((other) => growthAfter(facts, other.at, other.child)),
  ];
  const rival = rivals.find(
    (other) => other && (overwrites(cache, facts, other, growth) || overwrites(cache, facts, growth, other)),
  );
  if (rival) return [growth, rival].map(({ node }) => ({ facts, node }));
  const repeats = reaches(facts, at, at, parentChanges) && isCollected(facts, child);
  return repeats || isHandedOut(facts, branching, growth) ? [{ facts, node: growth.node }] : undefined;
}

/** The first append to the slice, while it is still the one that was copied. */
function growthAfter(facts: Facts, copy: FlowEvent, slice: Cell): WriteEvent | undefined {
  const grows: EventTest = (event) => event.kind === 'write' && event.how === 'grow' && event.cell === slice;
  const ends: EventTest = (event) =>
    event === copy || (event.at.operation !== copy.at.operation && changes(event, slice));
  const growth = findAfter(facts, copy, grows, ends);
  return growth?.kind === 'write' ? growth : undefined;
}

/** The later growth takes the slot of the earlier, whose slice is then still wanted. */
function overwrites(cache: FactCache, facts: Facts, earlier: WriteEvent, later: WriteEvent): boolean {
  const slice = earlier.cell;
  const ends: EventTest = (event) => event.kind === 'write' && event.how === 'set' && changes(event, slice);
  if (!reaches(facts, earlier, later, ends)) return false;
  const wants: EventTest = (event) => {
    if (event.kind === 'exit') return slice.object.external && slice.object.local === undefined;
    if (event.kind === 'keep') return keepsReferringTo(facts, slice).includes(event);
    return (
      event.kind === 'read' &&
      event.use !== 'feed' &&
      event.cell.overlaps(slice) &&
      event.at.operation !== later.at.operation
    );
  };
  const isWanted = findAfter(facts, later, wants, ends) !== undefined || isCollected(facts, slice);
  return isWanted && hasWitness(cache, facts, [{ at: earlier }, { at: later, avoiding: ends }]);
}

/** The child, or a copy of it, joins a collection. */
function isCollected(facts: Facts, child: Cell): boolean {
  const readsChild: EventTest = (event) =>
    event.kind === 'read' && event.use === 'copy' && event.cell === child.object.root;
  const referring = keepsReferringTo(facts, child);
  return facts.byKind.keep.some(
    (keep) =>
      keep.collects &&
      keep.sink !== 'unknown' &&
      keep.sink !== 'result' &&
      !keep.cells.some((cell) => cell.overlaps(child)) &&
      (referring.includes(keep) || (!keep.at.cause && eventsOfOperation(facts, keep).some(readsChild))),
  );
}

/** Each call of the method gives another child of its receiver. An append that it spells out is reported itself. */
function isHandedOut(facts: Facts, { parent, child }: Branching, growth: WriteEvent): boolean {
  const { fn } = facts;
  const isOfReceiver = fn.params[0]?.role === 'receiver' && pathOf(fn, parent)?.input === 0;
  const isChanged = facts.byKind.write.some((write) => changes(write, parent));
  return isOfReceiver && !growth.store && !isChanged && isReturned(facts, child);
}
