/**
 * Where code is seen to wait for a goroutine. `waiting.ts` counts every unknown call as a wait too; by that
 * measure hardly any two goroutines of a real program would run at the same time.
 */
import { calleeNameOf } from '../ir/callee-name';
import { withClosures } from '../ir/functions';
import type { Call, IrFunction, Value } from '../ir/ir';
import { integerOf } from '../ir/same';
import { settingsOf } from '../ir/settings';
import { operationsOf } from '../ir/visit';
import type { Func } from '../types/entity';
import { namedTypeName } from '../types/names';
import { kindOf } from '../types/shape';
import type { FactCache, Query } from './cache';
import type { FlowEvent, Operation } from './events';
import type { Facts } from './interpret/analyse';
import { calledFunc } from './summary/library';
import { pointeeType } from './typing';

const WAITING_NAMES = /wait|^(eventually|acquire)|^(join|stop|shutdown|flush|drain)$/i;

/** A receive, a `select` that blocks, or a call that is known or named to wait. */
export function awaits(cache: FactCache, { fn }: Facts, event: FlowEvent): boolean {
  const { operation, cause } = event.at;
  if (event.kind === 'join') return !cause && blocks(fn, operation) && !feedsLoop(event);
  if (event.kind !== 'call' || event.call.mode === 'go') return false;
  const { call, summary } = event;
  if (isWaitingCall(call)) return true;
  if (cause?.closure) return hasWait(cause.closure);
  const func = calledFunc(call);
  if (!func) return call.callee.kind === 'indirect' && call.callee.value.kind !== 'unknown';
  return summary?.joins === true && func.home?.pkg.origin === 'workspace' && cache.get(waitsQuery, func);
}

/** By its name, or because it is handed something to wait on. */
export function isWaitingCall(call: Call): boolean {
  if (call.callee.kind === 'builtin') return false;
  const func = calledFunc(call);
  const name = calleeNameOf(call);
  // The next connection may come only once the last one has been served.
  if (func?.home?.pkg.origin === 'standard') return name === 'Wait' || name === 'Accept';
  return WAITING_NAMES.test(name) || call.args.some(canBeWaitedOn);
}

/** A channel that is made with room for more than one, so that it only limits how many run. */
export function isSemaphore(fn: IrFunction, channel: Value): boolean {
  const place = channel.kind === 'load' ? channel.place : undefined;
  const variable = place?.kind === 'local' ? place.local.variable : undefined;
  const [only, other] = variable ? settingsOf(fn, variable).stores : [];
  const made = other ? undefined : only?.store.value;
  const room = made?.kind === 'make' ? made.sizes[0] : undefined;
  return room !== undefined && (integerOf(room) ?? Infinity) > 1;
}

/** It looks one call further. */
const waitsQuery: Query<Func, boolean> = {
  compute(cache, func) {
    const fn = cache.irOf(func);
    if (!fn) return false;
    const callees = operationsOf(fn).flatMap((call) => (call.kind === 'call' && calledFunc(call)) || []);
    const own = callees.filter(({ home }) => home?.pkg.origin === 'workspace');
    return [fn, ...own.flatMap((callee) => cache.irOf(callee) ?? [])].some(hasWait);
  },
};

function hasWait(outer: IrFunction): boolean {
  return withClosures(outer).some((fn) =>
    operationsOf(fn).some((operation) =>
      operation.kind === 'call' ? isWaitingCall(operation) : blocks(fn, operation),
    ),
  );
}

function blocks(fn: IrFunction, operation: Operation): boolean {
  switch (operation.kind) {
    case 'receive':
      return true;
    case 'send':
      return !isSemaphore(fn, operation.channel);
    case 'select':
      return operation.otherwise === undefined;
    case 'next':
      return operation.iteration.over === 'channel';
    default:
      return false;
  }
}

/** A loop over a channel whose body starts the goroutines takes their work from it, and not their results. */
function feedsLoop({ at: { operation } }: FlowEvent): boolean {
  if (operation.kind !== 'next') return false;
  return (
    operation.node.key !== undefined && operation.node.body.statements.some(({ kind }) => kind === 'GoStmt')
  );
}

function canBeWaitedOn({ type }: Value): boolean {
  return kindOf(type) === 'chan' || namedTypeName(pointeeType(type)) === 'sync.WaitGroup';
}
