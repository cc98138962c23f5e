/** Which locks a function holds at an event. Locks are known by their methods' names, so any package's will do. */
import { MemoTable, remember } from '../base/memo';
import { calleeNameOf } from '../ir/callee-name';
import type { Call, IrFunction } from '../ir/ir';
import type { Expr } from '../syntax/ast';
import { textOf, unparen } from '../syntax/walk';
import type { Variable } from '../types/entity';
import type { CallEvent, FlowEvent } from './events';
import type { Facts } from './interpret/analyse';
import { variableOf } from './package-uses';
import { type EventTest, reaches } from './timeline';

/** A call of `Lock`, `Unlock` or one of their kin. */
export interface LockCall {
  readonly event: CallEvent;
  readonly takes: boolean;
  /** Others may hold it at the same time, as after `RLock`. */
  readonly isShared: boolean;
  /** The lock as the call spells it, which tells the locks of one function apart. */
  readonly lock: Expr;
  /** The field or variable that it is, which tells them apart across functions. */
  readonly variable: Variable | undefined;
}

export interface LockMethod extends Pick<LockCall, 'takes' | 'isShared'> {
  readonly mayFail: boolean;
}

const LOCK_METHODS = /^(try)?(r?)(un)?lock$/i;

const lockCalls = new MemoTable<Facts, readonly LockCall[]>();

export function lockCallsOf(facts: Facts): readonly LockCall[] {
  return remember(lockCalls, facts, ({ fn, byKind }) =>
    byKind.call.flatMap((event) => lockCallOf(fn, event) ?? []),
  );
}

/** The calls that took a lock which, on some path to the event, has not been released. */
export function locksHeldAt(facts: Facts, event: FlowEvent): LockCall[] {
  return lockCallsOf(facts).filter((taken) => {
    if (!taken.takes) return false;
    const releases = releasesOf(facts, taken);
    const isRelease: EventTest = (other) => releases.some((release) => release.event === other);
    return reaches(facts, taken.event, event, isRelease);
  });
}

export function releasesOf(facts: Facts, { lock }: LockCall): LockCall[] {
  const { file } = facts.fn.home.declaration;
  return lockCallsOf(facts).filter(
    (other) => !other.takes && textOf(file, other.lock) === textOf(file, lock),
  );
}

export function lockMethodOf(name: string): LockMethod | undefined {
  const match = LOCK_METHODS.exec(name);
  return match ? { takes: !match[3], isShared: match[2] !== '', mayFail: match[1] !== undefined } : undefined;
}

function lockCallOf(fn: IrFunction, event: CallEvent): LockCall | undefined {
  const { call } = event;
  const method = call.node.args.length === 0 ? lockMethodOf(calleeNameOf(call)) : undefined;
  const callee = unparen(call.node.callee);
  if (!method || callee.kind !== 'SelectorExpr') return undefined;
  const lock = unparen(callee.operand);
  return { event, takes: method.takes, isShared: method.isShared, lock, variable: lockOf(fn, call, lock) };
}

function lockOf({ info }: IrFunction, { args: [receiver] }: Call, lock: Expr): Variable | undefined {
  // An embedded lock is not spelt out.
  const place = receiver?.kind === 'address' || receiver?.kind === 'load' ? receiver.place : undefined;
  const name = lock.kind === 'SelectorExpr' ? lock.name : lock;
  const entity = (place && variableOf(place)) ?? (name.kind === 'Ident' ? info.entityOf(name) : undefined);
  return entity?.kind === 'variable' ? (entity.origin ?? entity) : undefined;
}
