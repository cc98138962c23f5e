/** Whether a pointer can be followed without a test, for a fix that is about to follow it. */
import { givenAt, hasOnlyKnownCallers, inputPathOf } from '../../flow/arguments';
import type { FactCache } from '../../flow/cache';
import type { Facts } from '../../flow/interpret/analyse';
import { callSitesOf, mayBeSet } from '../../flow/package-uses';
import { calledFunc } from '../../flow/summary/library';
import { initializerOf } from '../../ir/functions';
import { guardsOf } from '../../ir/guards';
import type { IrFunction, Value } from '../../ir/ir';
import { nilTestOf } from '../../ir/nil-test';
import { sameValue } from '../../ir/same';
import { settingsOf } from '../../ir/settings';
import { definitionOf, temporaryOf } from '../../ir/temporaries';
import { operationOf, operationsOf } from '../../ir/visit';
import { behaviourOf } from '../../library/lookup';
import { hasFixedSignature } from './fixed-signature';
export function isKnownSet(cache: FactCache, facts: Facts, pointer: Value): boolean {
  return (
    facts.contentsOf(pointer).set ||
    isTested(facts, pointer) ||
    isSetOnce(cache, facts.fn, pointer) ||
    isSetByCallers(cache, facts, pointer)
  );
}

function isTested({ fn }: Facts, pointer: Value): boolean {
  const block = operationOf(fn, pointer)?.block;
  return (block ? guardsOf(fn, block) : []).some(({ branch, outcome }) => {
    const test = nilTestOf(branch.condition);
    return test !== undefined && test.isNilWhen !== outcome && sameValue(test.tested, pointer);
  });
}

/** A global or a captured variable that keeps its first value, as a flag's does. */
function isSetOnce(cache: FactCache, fn: IrFunction, pointer: Value): boolean {
  const place = pointer.kind === 'load' ? pointer.place : undefined;
  if (place?.kind === 'local' && place.local.variable?.role === 'local') {
    const { stores, addressTaken } = settingsOf(fn, place.local.variable);
    return !addressTaken && stores.every(({ store }) => isNeverNil(fn, store.value));
  }
  if (place?.kind !== 'global' || mayBeSet(cache, place.variable)) return false;
  const initializer = initializerOf(place.variable);
  if (!initializer) return false;
  return operationsOf(initializer)
    .flatMap((operation) => (operation.kind === 'assign' ? operation.stores : []))
    .some(
      ({ target, value }) =>
        target.kind === 'global' && target.variable === place.variable && isNeverNil(initializer, value),
    );
}

function isNeverNil(fn: IrFunction, value: Value): boolean {
  const temporary = temporaryOf(value);
  if (!temporary) return value.kind === 'allocate' || value.kind === 'address';
  const owner = fn.locals[temporary.id] === temporary ? fn : undefined;
  if (!owner) return fn.parent !== undefined && isNeverNil(fn.parent, value);
  const call = definitionOf(owner, temporary);
  return call?.kind === 'call' && behaviourOf(calledFunc(call))?.set === true;
}

function isSetByCallers(cache: FactCache, facts: Facts, pointer: Value): boolean {
  const { func } = facts.fn;
  const path = inputPathOf(facts.fn, facts.contentsOf(pointer));
  if (!func || !path || !hasOnlyKnownCallers(func)) return false;
  const sites = callSitesOf(cache, func);
  return (
    sites.length > 0 && sites.every((site) => givenAt(site, path)?.set) && !hasFixedSignature(cache, facts.fn)
  );
}
