/** Where a guarded map or slice is changed in place. */
import type { FactCache } from '../../flow/cache';
import { firstOf } from '../../flow/carrying';
import type { FlowEvent, WriteEvent } from '../../flow/events';
import { factsOf, outermost } from '../../flow/facts';
import { locksHeldAt } from '../../flow/held-locks';
import type { Facts } from '../../flow/interpret/analyse';
import { callSitesOf, functionsNaming, loadedVariable, variableOf } from '../../flow/package-uses';
import { ANY_ELEMENT } from '../../flow/provenance/access';
import { ownMutationsOf } from '../../flow/provenance/mutations';
import type { Origin } from '../../flow/provenance/origins';
import { withClosures } from '../../ir/functions';
import { guardsOf } from '../../ir/guards';
import type { IrFunction, Value } from '../../ir/ir';
import { valuesOf } from '../../ir/visit';
import type { Variable } from '../../types/entity';
import { isExported } from '../../types/names';
import { kindOf } from '../../types/shape';
import { isInTestFile } from '../shared/test-code';
import type { CodeLocation } from '../shared/writes-through';

/** The maps or slices in a field or global. At depth 1, those that are its elements. */
export interface Container {
  readonly holder: Variable;
  readonly depth: number;
}

export function containerOf({ root, steps }: Origin): Container | undefined {
  if (root.kind !== 'input' && root.kind !== 'global') return undefined;
  const last = steps.findLastIndex((step) => step !== ANY_ELEMENT);
  const holder = last < 0 && root.kind === 'global' ? root.variable : steps[last]?.field;
  return holder && { holder, depth: steps.length - 1 - last };
}

/** By another function than `taker`, while the lock is held. */
export function changeInPlace(
  cache: FactCache,
  taker: IrFunction,
  container: Container,
  lock: Variable,
): CodeLocation | undefined {
  const others = functionsNaming(cache, container.holder).filter(
    (fn) => outermost(fn) !== outermost(taker) && !isStartUp(fn, container) && mayChange(fn, container),
  );
  return firstOf(others, (fn) => {
    const facts = factsOf(cache, fn);
    const event = changesIn(facts, container).find((change) => isUnder(cache, facts, change, lock));
    return event && { facts, node: event.node };
  });
}

export function isAlwaysChangedUnder(cache: FactCache, container: Container, lock: Variable): boolean {
  const methods = functionsNaming(cache, container.holder)
    .filter((fn) => outermost(fn).func?.receiver && mayChange(fn, container))
    .map((fn) => factsOf(cache, fn));
  return methods.every((facts) =>
    changesIn(facts, container).every((change) => isUnder(cache, facts, change, lock)),
  );
}

/** A quick test on the IR, since a name such as `state` is in many functions, and analysing them all takes long. */
function mayChange(fn: IrFunction, { holder }: Container): boolean {
  const holdsElements = ['map', 'slice', 'array', 'unknown'].includes(kindOf(holder.type));
  const readsHolder = (value: Value): boolean =>
    (value.kind === 'load' || value.kind === 'address') && variableOf(value.place) === holder;
  return (
    holdsElements && !isInTestFile(fn) && withClosures(outermost(fn)).flatMap(valuesOf).some(readsHolder)
  );
}

/** A package's registry is filled before anything runs beside it. */
function isStartUp(fn: IrFunction, { holder }: Container): boolean {
  const name = outermost(fn).func?.name ?? '';
  return name === 'init' || (holder.role === 'global' && /^(must)?register/i.test(name));
}

function changesIn(facts: Facts, { holder, depth }: Container): FlowEvent[] {
  const isContainer = (origin: Origin): boolean => {
    const other = containerOf(origin);
    return other?.holder === holder && other.depth === depth;
  };
  const mutations = ownMutationsOf(facts).filter((mutation) => mutation.origins().some(isContainer));
  // What is cut off the end is overwritten by the next append.
  const truncations = facts.byKind.write.filter(({ store, place }) => {
    if (depth > 0 || !place || store?.value.kind !== 'slice' || !store.value.high || store.value.max) {
      return false;
    }
    return variableOf(place) === holder && loadedVariable(store.value.operand) === holder;
  });
  const renewal = facts.byKind.write.find((write) => renews(facts, write, holder));
  const changes = [...mutations.map(({ event }) => event), ...truncations];
  return changes.filter(({ index }) => !renewal || depth > 0 || index < renewal.index);
}

/** The function always starts a new map or slice there, so what it does next leaves the old one alone. */
function renews({ fn }: Facts, { place, store, at }: WriteEvent, holder: Variable): boolean {
  const isNew = ['zero', 'make', 'mapLiteral', 'sliceLiteral'].includes(store?.value.kind ?? '');
  return isNew && place !== undefined && variableOf(place) === holder && guardsOf(fn, at.block).length === 0;
}

/** The function holds the lock, or a caller does. */
function isUnder(cache: FactCache, facts: Facts, event: FlowEvent, lock: Variable): boolean {
  const holds = (site: { facts: Facts; event: FlowEvent }): boolean =>
    locksHeldAt(site.facts, site.event).some(({ variable }) => variable === lock);
  const { func } = facts.fn;
  return (
    holds({ facts, event }) ||
    (func !== undefined && !isExported(func.name) && callSitesOf(cache, func).some(holds))
  );
}
