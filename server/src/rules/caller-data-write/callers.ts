/** What a caller does with the slice or map that it passed. */
import type { FactCache } from '../../flow/cache';
import type { CallEvent, FlowEvent, ReadEvent, WriteEvent } from '../../flow/events';
import type { Facts } from '../../flow/interpret/analyse';
import type { CallSite } from '../../flow/package-uses';
import { hasWitness } from '../../flow/path/witness';
import { originsOf } from '../../flow/provenance/origins';
import { calledFunc } from '../../flow/summary/library';
import { allAfter, type EventTest } from '../../flow/timeline';
import type { Call, Iterate, Place, Value } from '../../ir/ir';
import { load } from '../../ir/make';
import { samePlace, sameValue } from '../../ir/same';
import { isUsed } from '../../ir/temporaries';
import { operandsOfValue, operationsOf, valuesOf } from '../../ir/visit';
import { behaviourOf } from '../../library/lookup';
import { contains } from '../../syntax/walk';
import { qualifiedName } from '../../types/names';
import { kindOf } from '../../types/shape';
import { errorType } from '../../types/universe';
import type { CodeLocation } from '../shared/writes-through';
import type { Disturbance } from './detect';

/** A caller that drops the result wants the change. */
export function isCalledForResult({ facts, event: { call } }: CallSite): boolean {
  return call.results.some((result) => result.type !== errorType && isUsed(facts.fn, result));
}

/** The first use of the argument, after the call, that would see the change. */
export function laterUseOf(
  cache: FactCache,
  { facts, event }: CallSite,
  position: number,
  disturbance: Disturbance,
): CodeLocation | undefined {
  const argument = wholeOf(event.call.args[position]);
  if (argument?.kind !== 'load' || takesResultInPlace(facts, event, argument.place)) return undefined;
  const mayBeMeant = disturbance.kind === 'fills' && !hasOwnContent(facts, event, argument, disturbance);
  const { place } = argument;
  const isReplaced: EventTest = (other) =>
    other.kind === 'write' &&
    (other.place ? leadsTo(other.place, argument) : isSortedByCaller(other, argument));
  const isUse: EventTest = (other) =>
    other.kind === 'read' &&
    other.place !== undefined &&
    samePlace(other.place, place) &&
    seesChange(facts, event, other, disturbance) &&
    (!mayBeMeant || (disturbance.isReturned && isPassedAgain(event, other)));
  const use = allAfter(facts, event, isUse, isReplaced).find((later) =>
    hasWitness(cache, facts, [{ at: event }, { at: later, avoiding: isReplaced }]),
  );
  return use && { facts, node: use.node };
}

/** The caller gives it an order of its own, so it does not count on the first. */
function isSortedByCaller({ how, at: { cause } }: WriteEvent, argument: Value): boolean {
  const call = cause?.call;
  const sorted = how === 'reorder' && call && behaviourOf(calledFunc(call)) ? call.args[0] : undefined;
  return sorted !== undefined && sameValue(sorted.kind === 'box' ? sorted.operand : sorted, argument);
}

/** At once, or by way of another variable once it has tested that. */
function takesResultInPlace({ fn, byKind }: Facts, { call }: CallEvent, place: Place): boolean {
  return byKind.write.some(({ store, at }) => {
    if (!store || !samePlace(store.target, place)) return false;
    const origins = originsOf({ fn, at, value: store.value, steps: [], isSure: true });
    return origins.some(({ root }) => root.kind === 'result' && root.call === call);
  });
}

/** `s` for `s[:]`, also where that is an array. */
function wholeOf(argument: Value | undefined): Value | undefined {
  if (argument?.kind !== 'slice') return argument;
  const { operand, low, high } = argument;
  // The caller may go on with another part.
  if (low ?? high) return undefined;
  return operand.kind === 'address' ? load(operand.place) : operand;
}

/** The place is the argument, holds it, or is one that it is found by, as `i` is for `rows[i]`. */
function leadsTo(place: Place, argument: Value): boolean {
  const holds = (inner: Place): boolean => samePlace(inner, place) || ('base' in inner && holds(inner.base));
  return (
    (argument.kind === 'load' && holds(argument.place)) ||
    operandsOfValue(argument).some((part) => leadsTo(place, part))
  );
}

/**
 * An empty map, or a slice that `make` gave, is passed in order to be filled. So may one be that the caller was given,
 * unless the function returns it as if it were a new one.
 */
function hasOwnContent({ fn }: Facts, { at }: FlowEvent, value: Value, { isReturned }: Disturbance): boolean {
  return originsOf({ fn, at, value, steps: [], isSure: true }).some(({ root }) => {
    if (root.kind !== 'other') return isReturned;
    const isLiteral = root.value.kind === 'mapLiteral' || root.value.kind === 'sliceLiteral';
    return isLiteral && operandsOfValue(root.value).length > 0;
  });
}

function seesChange(
  facts: Facts,
  call: CallEvent,
  read: ReadEvent,
  { kind, isReturned }: Disturbance,
): boolean {
  const isOnlyMeasured = valuesOf(facts.fn).some(
    (value) =>
      (value.kind === 'intrinsic' || value.kind === 'binary') &&
      operandsOfValue(value).some(({ node }) => node === read.node),
  );
  if (read.use === 'locate') return false;
  if (isOnlyMeasured) {
    return (
      isReturned &&
      read.place !== undefined &&
      kindOf(read.place.type) === 'map' &&
      read.at.operation.kind !== 'branch'
    );
  }

  // Sorting again gives the same, and so does setting the same entries again, unless the first result holds them.
  if (isPassedAgain(call, read)) return isReturned || kind === 'filters';
  // What is changed and then handed on may have been changed for just that, and often its order does not matter.
  return kind === 'sorts' ? seesOrder(facts, read) : isReturned || isLookedAt(read);
}

function isLookedAt({ use, at: { operation } }: ReadEvent): boolean {
  return operation.kind === 'call' ? isShown(operation) : use === 'inspect';
}

/** It is shown, indexed, or ranged over by a loop that uses the positions or shows the elements. */
function seesOrder({ fn, byKind }: Facts, read: ReadEvent): boolean {
  const loop = operationsOf(fn).find(
    (operation): operation is Iterate => operation.kind === 'iterate' && operation.node.subject === read.node,
  )?.node;
  if (!loop) return isLookedAt(read);
  const hasPosition = loop.key?.kind === 'Ident' && loop.key.name !== '_';
  const showsElements = byKind.call.some(({ call }) => contains(loop.body, call.node) && isShown(call));
  return showsElements || (hasPosition && loop.value !== undefined);
}

function isShown(call: Call): boolean {
  const func = calledFunc(call);
  const behaviour = behaviourOf(func);
  return (
    (behaviour?.formats === true && !behaviour.wraps) || (func && qualifiedName(func)) === 'strings.Join'
  );
}

function isPassedAgain({ call }: CallEvent, { at: { operation } }: FlowEvent): boolean {
  return operation.kind === 'call' && calledFunc(operation) === calledFunc(call);
}
