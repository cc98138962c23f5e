/** Searches, in a map or by a library function, for a pointer that is too new to be found. */
import { purposeOfCall, shortNameOf } from '../../flow/callee-names';
import { firstOf } from '../../flow/carrying';
import type { Operation } from '../../flow/events';
import type { Facts } from '../../flow/interpret/analyse';
import type { Call, Value } from '../../ir/ir';
import { sameValue } from '../../ir/same';
import { operationOf, operationsOf, valuesOf } from '../../ir/visit';
import { lookupMember } from '../../types/members';
import { kindOf } from '../../types/shape';
import { contentsAt, newInPlace, type NewPointer } from './detect';
import { originOf, unsharedSinceMade } from './freshness';
import { isNode, isPlainValue, pointerPartsOf } from './pointers';

export interface VainLookup extends NewPointer {
  /** The map, slice or error that is searched. */
  readonly searched: Value;
}

export function vainLookupsOf(facts: Facts): VainLookup[] {
  const inMaps = valuesOf(facts.fn).flatMap((value) => {
    if (value.kind !== 'load' || value.place.kind !== 'mapEntry') return [];
    return lookupOf(facts, value.place.map, value.place.key) ?? [];
  });
  const byCalls = operationsOf(facts.fn).flatMap((call) => {
    const [searched, key] = call.kind === 'call' && isSearch(facts, call) ? call.args : [];
    return (searched && key && lookupOf(facts, searched, key)) ?? [];
  });
  return [...inMaps, ...byCalls];
}

function lookupOf(facts: Facts, searched: Value, key: Value): VainLookup | undefined {
  if (isPlainValue(key.type)) return undefined;
  const pointer = newInPlace(facts, key) ?? newEarlier(facts, key);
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

/** `m[p] = append(m[p], x)` with a new `p` is a way to make its entry. */
function startsEntry(operation: Operation, key: Value): boolean {
  const stores = operation.kind === 'assign' ? operation.stores : [];
  return stores.some(({ target }) => target.kind === 'mapEntry' && sameValue(target.key, key));
}

function isSearch({ fn }: Facts, { callee, args, node }: Call): boolean {
  const [, key] = args;
  if (!key || args.length > 2 || isPlainValue(key.type)) return false;
  if (callee.kind === 'builtin') return callee.name === 'delete';
  if (callee.kind !== 'function' || purposeOfCall(fn.info, node) !== 'searches') return false;
  if (shortNameOf(node) !== 'Is') return true;
  // An error with an `Is` method decides for itself, and one whose type is unresolved may have one.
  const { type } = key.kind === 'box' ? key.operand : key;
  const isResolved = kindOf(type.kind === 'pointer' ? type.element : type) !== 'unknown';
  return isResolved && !lookupMember(type, 'Is', undefined);
}
