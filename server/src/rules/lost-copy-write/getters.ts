/** Changes to the copy that a getter returned, which is then dropped. */
import type { FactCache } from '../../flow/cache';
import { keepsReferringTo, refersTo } from '../../flow/carrying';
import { setsWhole } from '../../flow/copies';
import { isLostWriteTo } from '../../flow/copy-writes';
import { writesOf } from '../../flow/event-index';
import type { WriteEvent } from '../../flow/events';
import type { Facts } from '../../flow/interpret/analyse';
import type { Cell } from '../../flow/memory/cell';
import { allAtoms } from '../../flow/memory/contents';
import { onlyWrites } from '../../flow/operation-effects';
import { calledFunc } from '../../flow/summary/library';
import { type EventTest, findAfter, leadsToExit } from '../../flow/timeline';
import type { Call, IrFunction, Local, Value } from '../../ir/ir';
import { settingsOf } from '../../ir/settings';
import { definitionOf, sourceOf, temporaryOf } from '../../ir/temporaries';
import { operandsOfPlace, operationsOf, rootOf, valuesOf } from '../../ir/visit';
import { behaviourOf } from '../../library/lookup';
import type { Func } from '../../types/entity';
import { kindOf } from '../../types/shape';
import { isInTestFile } from '../shared/test-code';

export interface DroppedResult {
  readonly write: WriteEvent;
  readonly call: Call;
  readonly getter: Func;
}

/** Whoever calls one of these knows that it gives a copy. */
const SAYS_COPY = /clone|copy|snapshot/i;

/** How many references and variables are followed back from a result to the receiver. */
const MAX_HOPS = 4;

export function droppedResultsOf(cache: FactCache, facts: Facts): DroppedResult[] {
  return facts.byKind.write.flatMap((write) => {
    const { origin } = write.cell.object;
    if (origin.kind === 'variable') return inVariable(cache, facts, write, origin.local) ?? [];
    const isResult =
      origin.kind === 'made' && origin.holder?.object.origin.kind === 'result' && !origin.holder.parent;
    return (isResult && origin.site.kind === 'call' && behindResult(cache, facts, write, origin.site)) || [];
  });
}

/** `cfg := s.Config()`, and then `cfg.Port = 80`. */
function inVariable(
  cache: FactCache,
  facts: Facts,
  write: WriteEvent,
  local: Local,
): DroppedResult | undefined {
  if (!write.cell.parent || local.role !== 'variable' || kindOf(local.type) === 'unknown') return undefined;
  const { object } = write.cell;
  const [making] = writesOf(facts, object);
  const result = making?.store?.declares ? temporaryOf(making.store.value) : undefined;
  const call = result && definitionOf(facts.fn, result);
  const getter = call?.kind === 'call' && call.results[0] === result ? getterOf(facts, call) : undefined;
  if (call?.kind !== 'call' || !getter || !isLostWriteTo(facts, write, local)) return undefined;
  if (writesOf(facts, object).some((other) => other !== making && setsWhole(other, object.root))) {
    return undefined;
  }
  const body = cache.irOf(getter);
  return body && returnsStoredValue(body) ? { write, call, getter } : undefined;
}

/** `u.Query().Set(…)`, where the result refers to a new map, array or struct. */
function behindResult(
  cache: FactCache,
  facts: Facts,
  write: WriteEvent,
  call: Call,
): DroppedResult | undefined {
  const { root } = write.cell.object;
  const getter = getterOf(facts, call);
  if (!getter || !write.certain || write.how === 'extend' || write.isSideEffect) return undefined;
  if (!onlyWrites(facts, write, root) || !leadsToExit(facts, write) || isUsedLater(facts, write, root)) {
    return undefined;
  }
  const body = behaviourOf(getter)?.fresh ? undefined : cache.irOf(getter);
  // The address of a loop's copy is the getter's own mistake, of which `range-copy-address` speaks.
  if (body?.locals.some(({ loop, addressed }) => loop && addressed)) return undefined;
  return !body || readsReceiver(body) ? { write, call, getter } : undefined;
}

function getterOf({ fn }: Facts, call: Call): Func | undefined {
  const func = calledFunc(call);
  if (!func?.receiver || SAYS_COPY.test(func.name)) return undefined;
  // A test changes the result in order to see that the original stays as it is.
  const isTest = isInTestFile(fn);
  return isTest && !behaviourOf(func)?.fresh ? undefined : func;
}

function isUsedLater(facts: Facts, write: WriteEvent, object: Cell): boolean {
  const isKept = keepsReferringTo(facts, object).some(
    ({ sink, escapes, cells }) =>
      sink !== 'store' || escapes || cells.some((cell) => cell.parent || !cell.object.local),
  );
  const holders = facts.byKind.write.filter(
    ({ store }) => store && allAtoms(facts.contentsOf(store.value)).some(refersTo(object)),
  );
  // A closure, or a `return` that names no value, may read the variable unseen.
  if (
    isKept ||
    holders.some(({ cell: { object: held } }) => held.local?.addressed || held.local?.role === 'result')
  ) {
    return true;
  }
  const uses: EventTest = (event) => {
    if (event.kind !== 'read' || event.at.operation === write.at.operation) return false;
    const touches = event.cell.object === object.object || allAtoms(event.contents).some(refersTo(object));
    return touches && !onlyWrites(facts, event, object);
  };
  return findAfter(facts, write, uses) !== undefined;
}

/** Some `return` gives a field, entry or element that the receiver leads to. */
function returnsStoredValue(getter: IrFunction): boolean {
  const [receiver] = getter.params;
  const isStored = (held: Value, depth: number): boolean => {
    const value = sourceOf(getter, held);
    if (value.kind !== 'load' || depth > MAX_HOPS) return false;
    const root = rootOf(value.place);
    if (root.kind !== 'local') {
      return operandsOfPlace(root)
        .slice(0, 1)
        .some((inner) => isStored(inner, depth + 1));
    }
    if (root.local === receiver) return depth > 0 || value.place !== root;
    const { variable } = root.local;
    return (
      !!variable && settingsOf(getter, variable).stores.some(({ store }) => isStored(store.value, depth + 1))
    );
  };
  return operationsOf(getter).some(
    (operation) =>
      operation.kind === 'assign' &&
      operation.form === 'return' &&
      operation.stores.slice(0, 1).some(({ value }) => isStored(value, 0)),
  );
}

/** It builds its result from the receiver, and is no mere constructor. */
function readsReceiver(getter: IrFunction): boolean {
  return valuesOf(getter).some(
    (value) =>
      value.kind === 'load' && value.place.kind === 'local' && value.place.local === getter.params[0],
  );
}
