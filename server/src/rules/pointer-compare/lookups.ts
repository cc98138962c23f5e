/** Searches, in a map or by a library function, for a pointer that is too new to be found. */
import { hasOnlyKnownCallers, inputPathOf } from '../../flow/arguments';
import type { FactCache } from '../../flow/cache';
import { purposeOfCall, shortNameOf } from '../../flow/callee-names';
import { firstOf } from '../../flow/carrying';
import { readsOf } from '../../flow/event-index';
import type { Operation } from '../../flow/events';
import type { Facts } from '../../flow/interpret/analyse';
import { callSitesOf } from '../../flow/package-uses';
import { type EventTest, findBefore } from '../../flow/timeline';
import type { Call, Value } from '../../ir/ir';
import { sameValue } from '../../ir/same';
import { operationOf, operationsOf, valuesOf } from '../../ir/visit';
import { lookupMember } from '../../types/members';
import { kindOf } from '../../types/shape';
import { hasFixedSignature } from '../shared/fixed-signature';
import { contentsAt, newInPlace, type NewPointer } from './detect';
import { originOf, unsharedSinceMade } from './freshness';
import { isNode, isPlainValue, pointerPartsOf } from './pointers';

export interface VainLookup extends NewPointer {
  /** The map, slice or error that is searched. */
  readonly searched: Value;
}

export function vainLookupsOf(cache: FactCache, facts: Facts): VainLookup[] {
  const inMaps = valuesOf(facts.fn).flatMap((value) => {
    if (value.kind !== 'load' || value.place.kind !== 'mapEntry') return [];
    return lookupOf(cache, facts, value.place.map, value.place.key) ?? [];
  });
  const byCalls = operationsOf(facts.fn).flatMap((call) => {
    const [searched, key] = call.kind === 'call' && isSearch(facts, call) ? call.args : [];
    return (searched && key && lookupOf(cache, facts, searched, key)) ?? [];
  });
  return [...inMaps, ...byCalls];
}

function lookupOf(cache: FactCache, facts: Facts, searched: Value, key: Value): VainLookup | undefined {
  if (isPlainValue(key.type)) return undefined;
  const pointer = newInPlace(facts, key) ?? newEarlier(facts, key) ?? newInCallers(cache, facts, key);
  return pointer && { ...pointer, searched };
}

function newEarlier(facts: Facts, holder: Value): NewPointer | undefined {
  const parts = pointerPartsOf(holder.type).filter(({ target }) => !isNode(target));
  return firstOf(parts, ({ steps, names }) => {
    const contents = contentsAt(facts, holder, steps);
    const at = contents.atoms.some(({ kind }) => kind === 'ref') ? operationOf(facts.fn, holder) : undefined;
    const target =
      at && !startsEntry(at.operation, holder) && unsharedSinceMade(facts, at, { value: holder, contents });
    const node = target ? originOf(target) : undefined;
    return node && { holder, names, made: { facts, node }, mayBeNil: !contents.set };
  });
}

/** The key is a parameter that each caller allocates in the call, and that the function has not handed on yet. */
function newInCallers(cache: FactCache, facts: Facts, holder: Value): NewPointer | undefined {
  const { fn } = facts;
  const [part] = holder.type.kind === 'pointer' ? pointerPartsOf(holder.type) : [];
  const path = part && inputPathOf(fn, facts.contentsOf(holder));
  if (!fn.func || !hasOnlyKnownCallers(fn.func) || !path || path.steps.length > 0 || isNode(part.target)) {
    return undefined;
  }
  const param = fn.params[path.input];
  const reads = param && !param.addressed ? readsOf(facts, facts.space.variable(param)) : [];
  const use = reads.find(({ place }) => holder.kind === 'load' && place === holder.place);
  if (!use || startsEntry(use.at.operation, holder)) return undefined;
  const handsOn: EventTest = (event) =>
    event.kind === 'read' && event.use === 'copy' && reads.includes(event);
  if (findBefore(facts, use, handsOn)) return undefined;
  const sites = callSitesOf(cache, fn.func).map((site) => {
    const argument = site.event.call.args[path.input];
    return argument && newInPlace(site.facts, argument);
  });
  const [first] = sites;
  return first && !sites.includes(undefined) && !hasFixedSignature(cache, fn)
    ? { ...first, holder }
    : undefined;
}

/** `m[p] = append(m[p], x)` with a new `p` is a way to make its entry. */
function startsEntry(operation: Operation, key: Value): boolean {
  const stores = operation.kind === 'assign' ? operation.stores : [];
  return stores.some(({ target }) => target.kind === 'mapEntry' && sameValue(target.key, key));
}

function isSearch({ fn }: Facts, { callee, args, node }: Call): boolean {
  const [, key] = args;
  if (!key || args.length > 2 || isPlainValue(key.type)) return false;
  if (callee.kind === 'builtin') return callee.name === 'delete';
  if (callee.kind !== 'function' || callee.func.home?.pkg.origin !== 'standard') return false;
  if (purposeOfCall(fn.info, node) !== 'searches') return false;
  if (shortNameOf(node) !== 'Is') return true;
  // An error with an `Is` method decides for itself, and one whose type is unresolved may have one.
  const { type } = key.kind === 'box' ? key.operand : key;
  const isResolved = kindOf(type.kind === 'pointer' ? type.element : type) !== 'unknown';
  return isResolved && !lookupMember(type, 'Is', undefined);
}
