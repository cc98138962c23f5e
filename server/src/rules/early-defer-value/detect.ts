/** Variables that a `defer` or a method value copies before they have been set. */
import type { FactCache } from '../../flow/cache';
import { firstOf, isAsynchronous, keepsReferringTo } from '../../flow/carrying';
import { readsOf, writesOf } from '../../flow/event-index';
import type { FlowEvent, ReadEvent, WriteEvent } from '../../flow/events';
import { summaryOf } from '../../flow/facts';
import type { Facts } from '../../flow/interpret/analyse';
import type { Cell } from '../../flow/memory/cell';
import { isAlwaysNil } from '../../flow/memory/contents';
import { isObserved } from '../../flow/observation';
import { loadedVariable } from '../../flow/package-uses';
import { hasWitness } from '../../flow/path/witness';
import { calledFunc } from '../../flow/summary/library';
import { allAfter, findBefore, latestBefore, reaches } from '../../flow/timeline';
import { fieldOfCell } from '../../flow/typing';
import { calleeNameOf } from '../../ir/callee-name';
import type { Call, MethodValue, Value } from '../../ir/ir';
import { samePlace } from '../../ir/same';
import { operationsOf, valuesOf } from '../../ir/visit';
import { isZero } from '../../ir/zero';
import { isLoggingName } from '../../library/failures';
import { behaviourOf } from '../../library/lookup';
import type { Node } from '../../syntax/ast';
import { contains, textOf } from '../../syntax/walk';
import { kindOf } from '../../types/shape';

export interface EarlyCopy {
  readonly taker: Call | MethodValue;
  readonly read: ReadEvent;
  /** The write that the copy misses. */
  readonly write: WriteEvent;
  /** Other fields of the struct have been set. */
  readonly isPartlySet: boolean;
}

const RESTORING_NAME = /^(restore|reset|revert)/i;
/** Such a function keeps a callback, often inside an option or a dependency where no summary shows it. */
const REGISTERING_NAME =
  /^(Handle(r?Func)?$|Register|Subscribe|(With|On)[A-Z]\w*(Fn|Func|Handler|Callback|Hook)$|GET$|POST$)/;

export function earlyCopiesOf(cache: FactCache, facts: Facts): EarlyCopy[] {
  const deferred = operationsOf(facts.fn)
    .filter((operation) => operation.kind === 'call')
    .filter(({ mode, args }) => mode === 'defer' && args.length > 0);
  const bound = valuesOf(facts.fn).filter((value) => value.kind === 'methodValue');
  return [...deferred, ...bound].flatMap((taker) =>
    copiesMadeBy(facts, taker).flatMap((read) => {
      const missed = missedWriteOf(facts, read, (write) => isNeeded(cache, facts, taker, write));
      if (!missed) return [];
      const isMistake =
        taker.kind === 'call'
          ? !isSnapshot(facts, taker, read)
          : isCalledAfter(cache, facts, taker, read, missed.write);
      const route = [{ at: read }, { at: missed.write }];
      return isMistake && hasWitness(cache, facts, route) ? { taker, read, ...missed } : [];
    }),
  );
}

/** What `defer trace(n)()` gives to `trace` is meant for now. */
function copiesMadeBy({ byKind }: Facts, taker: Call | MethodValue): ReadEvent[] {
  const operands: Node[] =
    taker.kind === 'call' ? [...taker.node.args, ...receiverOf(taker)] : [taker.receiver.node];
  return byKind.read.filter(({ node, place, certain, cell, at, use }) => {
    const role = cell.object.local?.role;
    const isOwn = role === 'variable' || role === 'result' || initialValueOf(cell) !== undefined;
    return (
      isOwn &&
      place &&
      certain &&
      !at.cause &&
      use !== 'locate' &&
      operands.some((operand) => contains(operand, node))
    );
  });
}

/** For what the function has made with `&T{…}` or `new`, outside any loop. */
function initialValueOf(cell: Cell): Value | undefined {
  const { origin } = cell.object;
  return origin.kind === 'made' && origin.site.kind === 'allocate' && cell.isSingle()
    ? origin.site.initial
    : undefined;
}

function receiverOf({ args: [first], node }: Call): Node[] {
  const isReceiver = first?.kind === 'load' && contains(node.callee, first.node);
  return isReceiver && first.node.kind !== 'CallExpr' ? [first.node] : [];
}

function missedWriteOf(
  facts: Facts,
  read: ReadEvent,
  isWanted: (write: WriteEvent) => boolean,
): Pick<EarlyCopy, 'write' | 'isPartlySet'> | undefined {
  const { cell } = read;
  const writes = writesOf(facts, cell.object).filter(
    (write) => write.cell.overlaps(cell) && setsValue(write),
  );
  if (writes.length === 0 || isSharedBefore(facts, read)) return undefined;
  const isDeclaration = (event: FlowEvent): boolean =>
    event.kind === 'write' && event.cell.object === cell.object && event.store?.declares === true;
  const later = allAfter(facts, read, (event) => writes.some((write) => write === event), isDeclaration);
  const candidates = writes.filter((write) => later.includes(write) && !isDeclaration(write));
  if (isNil(read) || isStillZero(facts, read, cell)) {
    return candidates[0] && { write: candidates[0], isPartlySet: false };
  }

  return firstOf(candidates, (write) => {
    const isMissed = write.cell !== cell && cell.contains(write.cell) && isStillZero(facts, read, write.cell);
    return isMissed && isWanted(write) ? { write, isPartlySet: true } : undefined;
  });
}

/** The copy of a partly set struct may be a snapshot, unless the field is set for nobody else or a bound method reads it. */
function isNeeded(cache: FactCache, facts: Facts, taker: Call | MethodValue, write: WriteEvent): boolean {
  if (write.cell.object.local && !isObserved(facts, write)) return true;
  const method =
    taker.kind === 'methodValue' && taker.method.kind === 'function' && cache.irOf(taker.method.func);
  const field = fieldOfCell(write.cell);
  return method && field ? valuesOf(method).some((value) => loadedVariable(value) === field) : false;
}

/** A test may have shown it, as `if err != nil { return err }` does. */
function isNil({ place, contents }: ReadEvent): boolean {
  return place !== undefined && !['struct', 'array'].includes(kindOf(place.type)) && isAlwaysNil(contents);
}

/** What another deferred call writes may come after this one has run. */
function setsValue({ store, at }: WriteEvent): boolean {
  if (at.cause?.timing === 'deferred') return false;
  if (!store) return true;
  const { target, value } = store;
  return !isZero(value) && !(value.kind === 'load' && samePlace(value.place, target));
}

/** Then code that the analysis cannot see, or a closure, may have set it. */
function isSharedBefore(facts: Facts, read: ReadEvent): boolean {
  const sharing: FlowEvent[] = [
    ...keepsReferringTo(facts, read.cell).filter(({ sink }) => sink !== 'defer'),
    ...writesOf(facts, read.cell.object).filter(isAsynchronous),
  ];
  return sharing.length > 0 && findBefore(facts, read, (event) => sharing.includes(event)) !== undefined;
}

/** A result that nothing has written is zero too. */
function isStillZero(facts: Facts, read: ReadEvent, cell: Cell): boolean {
  const latest = latestBefore(facts, read, (event) => event.kind === 'write' && event.cell.overlaps(cell));
  const initial = initialValueOf(cell);
  if (initial && !isZero(initial, cell.steps)) return false;
  if (latest.length === 0) return initial !== undefined || cell.object.local?.role === 'result';
  return latest.every((event) => {
    if (event.kind !== 'write' || !event.store || event.at.cause || !event.cell.contains(cell)) return false;
    return isZero(event.store.value, cell.steps.slice(event.cell.steps.length));
  });
}

/** The deferred call puts the old value back: it assigns the variable, or is the call that applies the new one. */
function isSnapshot(facts: Facts, deferred: Call, read: ReadEvent): boolean {
  const { file } = facts.fn.home.declaration;
  const spell = ({ node }: Call): string => textOf(file, node.callee);
  const restores = writesOf(facts, read.cell.object).some(({ at }) => at.cause?.call === deferred);
  const isReapplied = readsOf(facts, read.cell.object).some(
    ({ at: { operation } }) =>
      operation.kind === 'call' && operation.mode === 'call' && spell(operation) === spell(deferred),
  );
  return restores || RESTORING_NAME.test(calleeNameOf(deferred)) || (isReapplied && !reportsOnly(deferred));
}

function reportsOnly(call: Call): boolean {
  return behaviourOf(calledFunc(call))?.formats === true || isLoggingName(calleeNameOf(call));
}

function isPutOff({ at: { operation } }: ReadEvent): boolean {
  return operation.kind === 'call' && operation.mode === 'defer';
}

/** A func value that is used up at once, as by `each(list.Print)`, misses nothing. */
function isCalledAfter(
  cache: FactCache,
  facts: Facts,
  bound: MethodValue,
  { at: { operation } }: ReadEvent,
  write: WriteEvent,
): boolean {
  if (bound.method.kind === 'function' && ['', '_'].includes(bound.method.func.receiver?.name ?? '')) {
    return false;
  }
  if (operation.kind === 'call') {
    if (REGISTERING_NAME.test(calleeNameOf(operation))) return true;
    const func = calledFunc(operation);
    const input = operation.args.findIndex((arg) => contains(arg.node, bound.node));
    const effects = (func && summaryOf(cache, facts.fn, func)?.effects) ?? [];
    return effects.some(
      (effect) => effect.kind === 'keep' && effect.sink !== 'unknown' && effect.path.input === input,
    );
  }
  const holder = facts.byKind.write.find(
    ({ store, at }) => at.operation === operation && store && contains(store.value.node, bound.node),
  );
  if (!holder?.cell.object.local) return holder !== undefined;
  const isReplaced = (event: FlowEvent): boolean =>
    event.kind === 'write' && event.cell.contains(holder.cell) && event.how === 'set';
  return (
    reaches(facts, holder, write, isReplaced) &&
    readsOf(facts, holder.cell.object).some(
      (use) => use.cell.overlaps(holder.cell) && (isPutOff(use) || reaches(facts, write, use, isReplaced)),
    )
  );
}
