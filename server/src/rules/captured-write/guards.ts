/** What a goroutine does that may keep its write apart from those of others. */
import { isSemaphore } from '../../flow/awaiting';
import type { FlowEvent, WriteEvent } from '../../flow/events';
import { isSingledOut } from '../../flow/goroutines';
import { lockCallsOf, locksHeldAt } from '../../flow/held-locks';
import type { Facts } from '../../flow/interpret/analyse';
import { calledFunc } from '../../flow/summary/library';
import { findBefore } from '../../flow/timeline';
import { calleeNameOf } from '../../ir/callee-name';
import { guardsOf } from '../../ir/guards';
import type { IrFunction, Receive, Send } from '../../ir/ir';
import { nilTestOf } from '../../ir/nil-test';
import { sameValue } from '../../ir/same';
import { isUsed, temporaryOf } from '../../ir/temporaries';
import { operationsOf } from '../../ir/visit';
import { identical } from '../../types/identity';
import { errorType } from '../../types/universe';

const SYNCHRONISING_NAMES = /^(lock|acquire)|Lock|Acquire|CompareAndSwap|LoadOrStore|^(CAS|Swap)/;

/** Others that run the same code may never do this at the same time. */
export function isGuarded(facts: Facts, event: FlowEvent): boolean {
  const { fn } = facts;
  if (isLocked(facts, event) || findBefore(facts, event, (other) => synchronises(facts, other))) return true;
  return communicationsBefore(fn, event).some((operation) => takesTurn(fn, operation));
}

/** It may be that only one of the goroutines that run this code gets to the write. */
export function isChosen({ fn }: Facts, write: WriteEvent): boolean {
  if (isOptional(fn, write)) return true;
  if (write.how === 'set') {
    return isSingledOut(fn, write.at.block) || isUnderFlag(fn, write) || isFirstUse(fn, write);
  }
  return isSingledOut(fn, write.at.block) && testsOwnNumber(fn, write);
}

/** Whatever it receives first may come from another goroutine, which is then done with its own write. */
export function mayFollowOthers({ fn }: Facts, event: FlowEvent): boolean {
  // One that writes again and again, and never answers, cannot be taking turns.
  const isListener =
    event.at.block.loop !== undefined && communicationsOf(fn).every(({ kind }) => kind === 'receive');
  const takesWork = communicationsBefore(fn, event).every((operation) => !takesTurn(fn, operation));
  if (isListener && takesWork) return false;
  const receivesInLoop = operationsOf(fn).some(
    (next) => next.kind === 'next' && next.iteration.over === 'channel' && next.node.start < event.node.start,
  );
  return receivesInLoop || communicationsBefore(fn, event).some(({ channel }) => !isSemaphore(fn, channel));
}

/** A lock that it only releases was taken for it, by whoever started it. */
function isLocked(facts: Facts, event: FlowEvent): boolean {
  const calls = lockCallsOf(facts);
  const isHandedLock = calls.length > 0 && calls.every(({ takes }) => !takes);
  return isHandedLock || locksHeldAt(facts, event).some(({ isShared }) => !isShared);
}

function synchronises(facts: Facts, event: FlowEvent): boolean {
  if (event.kind !== 'call' || lockCallsOf(facts).some((call) => call.event === event)) return false;
  const { call } = event;
  const isAtomic = calledFunc(call)?.home?.pkg.importPath === 'sync/atomic';
  if (isAtomic) return call.results.some((result) => isUsed(facts.fn, result));
  const name = calleeNameOf(call);
  // A `Wait` that takes a context is a rate limiter's, which holds no goroutine back until another is done.
  return (
    SYNCHRONISING_NAMES.test(name) ||
    (/^wait|Wait/.test(name) && !(name === 'Wait' && call.node.args.length > 0))
  );
}

function communicationsOf(fn: IrFunction): (Send | Receive)[] {
  return operationsOf(fn).flatMap((operation) => {
    if (operation.kind === 'select') return operation.cases.map((chosen) => chosen.operation);
    return operation.kind === 'send' || operation.kind === 'receive' ? [operation] : [];
  });
}

function communicationsBefore(fn: IrFunction, { at: { operation }, node }: FlowEvent): (Send | Receive)[] {
  const { end } = 'node' in operation ? operation.node : node;
  return communicationsOf(fn).filter((other) => other.node.start < end);
}

/** A signal, or a token that is put back or passed on, as against a piece of work or a cancellation. */
function takesTurn(fn: IrFunction, operation: Send | Receive): boolean {
  if (isSemaphore(fn, operation.channel)) return false;
  if (operation.kind === 'send') return true;
  if (operation.channel.node.kind === 'CallExpr') return false;
  const [received] = operation.results;
  const isDropped = operationsOf(fn).some(
    (other) => other.kind === 'evaluate' && temporaryOf(other.value) === received,
  );
  const isPassedOn = communicationsOf(fn).some(
    (other) =>
      other.kind === 'send' &&
      (sameValue(other.channel, operation.channel) ||
        (isDropped && identical(other.value.type, received.type))),
  );
  return isPassedOn || !isUsed(fn, received);
}

/** `if isFirst { … }`, where each goroutine is told its part. Any number of them can fail, though. */
function isUnderFlag(fn: IrFunction, { at, place }: WriteEvent): boolean {
  if (place?.type === errorType) return false;
  return guardsOf(fn, at.block).some(({ branch: { condition } }) => {
    const flag = condition.kind === 'load' ? condition.place : undefined;
    const role = flag?.kind === 'local' ? flag.local.role : undefined;
    return flag?.kind === 'field' || role === 'param' || role === 'capture';
  });
}

/** `if c.token != "" { … }` in a method. Whether these goroutines' receiver has that option is not seen. */
function isOptional(fn: IrFunction, { at }: WriteEvent): boolean {
  if (fn.literal) return false;
  return guardsOf(fn, at.block).some(({ branch: { condition }, outcome }) => {
    if (condition.kind !== 'binary' || condition.operator !== (outcome ? '!=' : '==')) return false;
    const { left, right } = condition;
    const isField = left.kind === 'load' && left.place.kind === 'field';
    return isField && right.kind === 'constant' && right.value.kind === 'string' && right.value.bytes === '';
  });
}

/** A method that sets a field where it finds it nil may have done so before any goroutine starts. */
function isFirstUse(fn: IrFunction, { at, place }: WriteEvent): boolean {
  if (fn.literal || !place) return false;
  return guardsOf(fn, at.block).some(({ branch }) => {
    const tested = nilTestOf(branch.condition)?.tested;
    return tested?.kind === 'load' && tested.place.kind !== 'local';
  });
}

/** `if id == 0`, as against a test of what the goroutine has computed. */
function testsOwnNumber(fn: IrFunction, { at }: FlowEvent): boolean {
  return guardsOf(fn, at.block).some(
    ({ branch: { condition } }) =>
      condition.kind === 'binary' &&
      [condition.left, condition.right].some(
        (side) => side.kind === 'load' && side.place.kind === 'local' && side.place.local.role !== 'variable',
      ),
  );
}
