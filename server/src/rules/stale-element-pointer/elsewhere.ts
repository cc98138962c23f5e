/** Pointers to elements that one function leaves in a field or returns, while others grow the slice. */
import type { FactCache } from '../../flow/cache';
import { firstOf } from '../../flow/carrying';
import { keepsOf } from '../../flow/event-index';
import type { Facts } from '../../flow/interpret/analyse';
import { eventsOfOperation } from '../../flow/operation-effects';
import {
  type CallSite,
  callSitesOf,
  factsNaming,
  functionsNaming,
  variableOf,
  variablesGiven,
} from '../../flow/package-uses';
import { hasWitness } from '../../flow/path/witness';
import { type EventTest, findAfter } from '../../flow/timeline';
import { fieldOfCell } from '../../flow/typing';
import type { Address, Value } from '../../ir/ir';
import { integerOf } from '../../ir/same';
import { temporaryOf } from '../../ir/temporaries';
import type { Variable } from '../../types/entity';
import { isExported } from '../../types/names';
import { type CodeLocation, holderOf, writeThroughField } from '../shared/writes-through';

export interface Staleness {
  readonly growth: CodeLocation;
  readonly use: CodeLocation;
}

/** `slice` is the field or global that the pointer was taken into. */
export function staleElsewhere(
  cache: FactCache,
  facts: Facts,
  slice: Variable | undefined,
  address: Address,
): Staleness | undefined {
  const isThePointer = (value: Value): boolean =>
    facts.contentsOf(value).atoms.some((atom) => atom.kind === 'ref' && atom.site === address);
  const keeps = keepsOf(facts, address).filter(({ escapes, values }) => escapes && values.some(isThePointer));
  if (!slice || keeps.length === 0 || isReservedSomewhere(cache, slice)) return undefined;
  const { func } = facts.fn;
  return firstOf(keeps, (keep) => {
    if (keep.sink === 'result') {
      return func && firstOf(callSitesOf(cache, func), (site) => staleInCaller(cache, site, slice));
    }
    const holder = keep.sink === 'store' ? holderOf(facts, keep) : undefined;
    return holder && staleInField(cache, slice, holder, keep.collects);
  });
}

/** `make([]T, n, capacity)`. */
export function reserves(value: Value): boolean {
  return value.kind === 'make' && value.sizes.length > 1 && integerOf(value.sizes[1]) !== 0;
}

function isReservedSomewhere(cache: FactCache, slice: Variable): boolean {
  return functionsNaming(cache, slice).some((fn) => variablesGiven(fn, reserves).includes(slice));
}

function staleInField(
  cache: FactCache,
  slice: Variable,
  holder: Variable,
  isCollection: boolean,
): Staleness | undefined {
  const growth = firstOf(factsNaming(cache, slice), (facts) => {
    // A constructor grows the slice of a new object, into which nothing points yet.
    const grow = facts.byKind.write.find(
      ({ how, place, cell }) =>
        how === 'grow' && cell.object.external && place && variableOf(place) === slice,
    );
    return grow && (isCollection || !isRefreshed(cache, facts, holder))
      ? { facts, node: grow.node }
      : undefined;
  });
  const use = growth && writeThroughField(cache, holder);
  return growth && use && { growth, use };
}

/** The function that grows the slice also sets the pointer, or is a helper whose every caller does. */
function isRefreshed(cache: FactCache, facts: Facts, holder: Variable): boolean {
  const sets = ({ byKind }: Facts): boolean =>
    byKind.write.some(({ cell, place }) => (place ? variableOf(place) : fieldOfCell(cell)) === holder);
  if (sets(facts)) return true;
  const { func } = facts.fn;
  const callers = func && !isExported(func.name) ? callSitesOf(cache, func) : [];
  return callers.length > 0 && callers.every((caller) => sets(caller.facts));
}

function staleInCaller(
  cache: FactCache,
  { facts, event: call }: CallSite,
  slice: Variable,
): Staleness | undefined {
  const reads = eventsOfOperation(facts, call).filter((event) => event.kind === 'read');
  const sliceCell = reads.find(({ cell }) => fieldOfCell(cell) === slice)?.cell;
  const isResult = (value: Value): boolean =>
    call.call.results.some((result) => result === temporaryOf(value));
  const stored = facts.byKind.write.find(({ store }) => store && isResult(store.value));
  const holder = stored?.place && variableOf(stored.place);
  const inField =
    holder && stored.cell.object.external ? staleInField(cache, slice, holder, false) : undefined;
  if (inField || !sliceCell || !stored) return inField;
  const retakes: EventTest = (event) => event.kind === 'write' && event.cell === stored.cell;
  const grows: EventTest = (event) =>
    event.kind === 'write' && event.how === 'grow' && event.cell === sliceCell;
  const writesThrough: EventTest = (event) =>
    event.kind === 'read' && event.cell === stored.cell && event.use === 'locate';
  const growth = findAfter(facts, stored, grows, retakes);
  const use = growth && findAfter(facts, growth, writesThrough, retakes);
  if (!use || !hasWitness(cache, facts, [{ at: stored }, { at: growth }, { at: use, avoiding: retakes }])) {
    return undefined;
  }
  return { growth: { facts, node: growth.node }, use: { facts, node: use.node } };
}
