/** Changes to a copy of a `big.Int` or a `bytes.Buffer`, which go to the storage that it shares with its original. */
import type { FactCache } from '../../flow/cache';
import { firstOf, readOf } from '../../flow/carrying';
import { type CopyOrigin, originAt } from '../../flow/copies';
import { copyWritesOf } from '../../flow/copy-writes';
import type { CallEvent, FlowEvent } from '../../flow/events';
import type { Facts } from '../../flow/interpret/analyse';
import type { Cell } from '../../flow/memory/cell';
import { isAlwaysNil, partAt, targetsOf } from '../../flow/memory/contents';
import { passesOn, readsFrom } from '../../flow/observation';
import { eventsOfOperation } from '../../flow/operation-effects';
import { callSitesOf } from '../../flow/package-uses';
import { isCallersOrGlobal } from '../../flow/source-use';
import { calledFunc } from '../../flow/summary/library';
import { type EventTest, findAfter, findBefore } from '../../flow/timeline';
import type { Local, Value } from '../../ir/ir';
import { typeFactsOf } from '../../library/lookup';
import type { Func } from '../../types/entity';
import { identical } from '../../types/identity';
import type { Type } from '../../types/type';
import type { CodeLocation } from '../shared/writes-through';

export interface StorageWrite {
  readonly change: CallEvent;
  readonly local: Local;
  readonly origin: CopyOrigin;
  /** The number or buffer: the variable itself, or a field of it. */
  readonly cell: Cell;
  readonly type: Type;
  readonly isBuffer: boolean;
  /** Undefined when the original is a caller's, or a global. */
  readonly use: CodeLocation | undefined;
}

const FILLS_NUMBER = /^(Set|Scan$|Unmarshal|GobDecode$)/;
const FILLS_BUFFER = /^(Write(Byte|Rune|String)?|ReadFrom)$/;

export function storageWritesOf(cache: FactCache, facts: Facts): StorageWrite[] {
  const found = facts.byKind.call.flatMap((change) => storageWriteOf(cache, facts, change) ?? []);
  // One copy is one mistake, however often it is changed.
  return found.filter(({ cell }, index) => found.findIndex((other) => other.cell === cell) === index);
}

function storageWriteOf(cache: FactCache, facts: Facts, change: CallEvent): StorageWrite | undefined {
  const [receiver] = change.call.args;
  const func = calledFunc(change.call);
  const type = func?.home?.pkg.origin === 'standard' && receiver ? changedType(func, receiver) : undefined;
  const [cell, other] = type && change.args[0] ? targetsOf(facts.space, change.args[0]) : [];
  const local = cell?.object.local;
  if (!type || !cell || other || !local || local.role === 'capture') return undefined;
  const origin = originAt(facts, change, local);
  const copying = origin && 'write' in origin ? origin.write : undefined;
  if (!origin || isReplaced(facts, change, cell, copying) || isLost(facts, change)) return undefined;

  const isBuffer = typeFactsOf(type).sharesStorage === 'buffer';
  const base = { change, local, origin, cell, type, isBuffer };
  if (!('source' in origin)) {
    const input = facts.fn.params.indexOf(local);
    const use = firstOf(facts.fn.func ? callSitesOf(cache, facts.fn.func) : [], (site) => {
      const original = originalOf(site.facts, site.event, site.event.call.args[input], cell, isBuffer);
      return original && laterUse(site.facts, site.event, original);
    });
    return use && { ...base, use };
  }
  const original = originalOf(facts, origin.write, origin.source, cell, isBuffer);
  // The value is moved, or is stored back.
  if (
    !original ||
    findAfter(facts, origin.write, replaces(original)) ||
    findAfter(facts, change, setsFrom(facts, cell, original))
  ) {
    return undefined;
  }
  const use = laterUse(facts, change, original, origin.write);
  return use || isCallersOrGlobal(facts, original) ? { ...base, use } : undefined;
}

/** The type of the number or buffer that the call overwrites. */
function changedType(func: Func, first: Value): Type | undefined {
  const { type } = first.kind === 'box' ? first.operand : first;
  if (type.kind !== 'pointer' || type.element.kind !== 'named') return undefined;
  const kind = typeFactsOf(type.element).sharesStorage;
  if (kind === 'buffer') {
    const fills = func.receiver ? FILLS_BUFFER.test(func.name) : /^(Fprint|WriteString$)/.test(func.name);
    return fills ? type.element : undefined;
  }
  // An operation of `math/big` sets its receiver, and returns it.
  const result = func.type.results[0]?.type;
  const isOperation = result !== undefined && func.receiver !== undefined && identical(result, type);
  return kind === 'number' && (isOperation || FILLS_NUMBER.test(func.name)) ? type.element : undefined;
}

/** What was copied, unless it is still zero and so has no storage to share. */
function originalOf(
  facts: Facts,
  copying: FlowEvent,
  source: Value | undefined,
  { steps }: Cell,
  isBuffer: boolean,
): Cell | undefined {
  const read = source?.kind === 'load' ? readOf(facts, copying, source.place) : undefined;
  if (!read || isAlwaysNil(partAt(facts.space, read.contents, steps))) return undefined;
  const original = steps.reduce((cell, step) => cell.child(step), read.cell);
  if (original.object.origin.kind === 'global' && !hasInitialiser(original)) return undefined;
  const fills: EventTest = (event) => passesOn(event, original);
  const isEmpty =
    isBuffer && original.object.local?.role === 'variable' && !findBefore(facts, copying, fills);
  return isEmpty ? undefined : original;
}

/** A global with no initialiser is mostly there to stand for zero. */
function hasInitialiser({ object: { origin } }: Cell): boolean {
  return origin.kind === 'global' && (origin.variable.spec?.values.length ?? 0) > 0;
}

function laterUse(
  facts: Facts,
  from: FlowEvent,
  original: Cell,
  copying?: FlowEvent,
): CodeLocation | undefined {
  const { operation } = from.at;
  const uses: EventTest = (event) => {
    // Copying "an element" again, on a loop's next turn, copies another one.
    if (event.at.operation === copying?.at.operation && !original.isSingle()) return false;
    return (
      event.at.operation !== operation && (readsFrom(event, original) || isGiven(facts, event, original))
    );
  };
  const use = findAfter(facts, from, uses, replaces(original));
  return use && { facts, node: use.node };
}

function isGiven({ space }: Facts, event: FlowEvent, cell: Cell): boolean {
  const atoms = event.kind === 'keep' ? event.carried : [];
  return passesOn(event, cell) || atoms.some((atom) => space.targetOf(atom)?.overlaps(cell));
}

function replaces(cell: Cell): EventTest {
  return (event) =>
    event.kind === 'write' && event.store !== undefined && !event.store.declares && event.cell.contains(cell);
}

/** `original.Set(&copy)` */
function setsFrom({ space }: Facts, copy: Cell, original: Cell): EventTest {
  return (event) => {
    const receiver =
      event.kind === 'call' && calledFunc(event.call)?.name === 'Set' ? event.args[0] : undefined;
    return receiver !== undefined && targetsOf(space, receiver).includes(original) && passesOn(event, copy);
  };
}

function isReplaced(facts: Facts, change: CallEvent, cell: Cell, copying: FlowEvent | undefined): boolean {
  const mayReplace: EventTest = (event) => {
    if (event === copying) return false;
    const isOwnCall = event.kind === 'call' && calledFunc(event.call)?.home?.pkg.origin !== 'standard';
    return replaces(cell)(event) || (isOwnCall && passesOn(event, cell));
  };
  return findBefore(facts, change, mayReplace, (event) => event === copying) !== undefined;
}

/** A rule for lost writes speaks then, and its fix ends both mistakes. */
function isLost(facts: Facts, change: CallEvent): boolean {
  const events = eventsOfOperation(facts, change);
  return copyWritesOf(facts).some(({ write, lost }) => lost && events.includes(write));
}
