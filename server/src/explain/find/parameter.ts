/** What follows from a reference being a parameter, and so a copy of the caller's. */
import type { WriteEvent } from '../../flow/events';
import type { Facts } from '../../flow/interpret/analyse';
import { functionsNaming } from '../../flow/package-uses';
import { calledFunc } from '../../flow/summary/library';
import type { Call, Local, Value } from '../../ir/ir';
import { sourceOf } from '../../ir/temporaries';
import { operationsOf, valuesOf } from '../../ir/visit';
import type { Func } from '../../types/entity';
import { isExported } from '../../types/names';
import type { Context } from '../../wording/context';
import { type Claim, claim, must, type Reassignment } from '../claims/claim';
import { behavingKindOf } from '../kinds';
import { linesOfEach } from './source';
import { isParameter, type Subject } from './subject';

/** On an assignment, that one; elsewhere, all of them. */
export function reassignmentClaim(subject: Subject): Claim | undefined {
  const { facts, local, text, kind, store } = subject;
  if (!local || !isParameter(subject) || isHandedBack(facts, local)) return undefined;
  const writes = reassignmentsOf(facts, local).filter((write) => !store || write.store === store);
  const how = reassignmentKind(facts, writes);
  return (
    how && must({ kind: 'reassigned', subject: text, typeKind: kind, how, at: linesOfEach(subject, writes) })
  );
}

export function reassignmentsOf({ byKind, space }: Facts, param: Local): WriteEvent[] {
  return byKind.write.filter(({ cell, store }) => store && cell === space.variable(param).root);
}

export function reassignmentKind({ fn }: Facts, writes: readonly WriteEvent[]): Reassignment | undefined {
  // Walking a list is not meant to change anything of the caller's.
  const isWalk = ({ how, store }: WriteEvent): boolean =>
    how === 'update' && store !== undefined && behavingKindOf(store.target.type) === 'pointer';
  if (writes.every(isWalk)) return undefined;
  if (writes.every(({ how }) => how === 'grow')) return 'append';
  const isReslice = ({ how, store }: WriteEvent): boolean =>
    how === 'update' && store !== undefined && sourceOf(fn, store.value).kind === 'slice';
  return writes.every(isReslice) ? 'reslice' : 'assign';
}

/** The function returns the variable, so the caller can have what was done to it. */
export function isHandedBack({ fn }: Facts, param: Local): boolean {
  const isParam = (held: Value): boolean => {
    const value = sourceOf(fn, held);
    if (value.kind === 'append') return isParam(value.base);
    if (value.kind === 'slice' || value.kind === 'box') return isParam(value.operand);
    const place = value.kind === 'load' || value.kind === 'address' ? value.place : undefined;
    return place?.kind === 'local' && place.local === param;
  };
  return operationsOf(fn).some(
    (operation) =>
      operation.kind === 'assign' &&
      operation.form === 'return' &&
      operation.stores.some(({ value }) => isParam(value)),
  );
}

/** For `xs ...T`, while it is on the array that it came with. */
export function variadicClaim(
  context: Context,
  { fn }: Facts,
  param: Local,
  subject: string,
): Claim | undefined {
  const isVariadic = (fn.func?.type ?? (fn.literal && fn.info.signatureOf(fn.literal)))?.variadic;
  if (!isVariadic || param !== fn.params.at(-1)) return undefined;
  const isEverSpread = !fn.func || mayBeSpread(context, fn.func);
  return claim(!isEverSpread, { kind: 'variadic', subject, func: fn.func?.name, isEverSpread });
}

function mayBeSpread({ cache }: Context, func: Func): boolean {
  const pkg = func.home?.pkg;
  if (!pkg || func.receiver || isExported(func.name) || pkg.unseenCodeMentions(func.name)) return true;
  const users = functionsNaming(cache, func);
  const calls = users
    .flatMap((fn) => operationsOf(fn))
    .filter((operation): operation is Call => operation.kind === 'call' && calledFunc(operation) === func);
  const isValue = users.some((fn) =>
    valuesOf(fn).some((value) => value.kind === 'function' && value.func === func),
  );
  return isValue || calls.length === 0 || calls.some(({ node }) => node.spread);
}
