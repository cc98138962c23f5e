/** Where the subject's value came from. */
import { copyMadeBy, type RangeCopy } from '../../flow/copies';
import { copyWritesOf } from '../../flow/copy-writes';
import type { FlowEvent, WriteEvent } from '../../flow/events';
import type { Cell } from '../../flow/memory/cell';
import { eventsOfOperation } from '../../flow/operation-effects';
import { eventsFrom, mayChange, soleDefinition } from '../../flow/sharing/history';
import { cellsOf } from '../../flow/sharing/point';
import type { Iteration, Value } from '../../ir/ir';
import { definitionOf, sourceOf, temporaryOf } from '../../ir/temporaries';
import { operandsOfPlace, operandsOfValue, rootOf } from '../../ir/visit';
import { contains } from '../../syntax/walk';
import { operand, spellValue } from '../../wording/spell';
import type { Lines, Member, Memory } from '../claims/memory';
import { isAggregate } from '../kinds';
import { isSame, stillDenotes } from './names';
import { linesOfNodes, sourceText, typeName } from './source';
import { isParameter, type Subject } from './subject';

export interface Origin {
  readonly kind: 'argument' | 'range' | 'copy' | 'receive';
  /** What it is a copy of. */
  readonly original: Memory;
  /** What holds the original, where that is shorter to name. */
  readonly whole?: Memory | undefined;
  /** The load of the original. */
  readonly source?: Value;
  readonly write?: WriteEvent;
  readonly at?: Lines | undefined;
}

const YIELDED: Partial<Record<Iteration['over'], Member>> = {
  map: 'key',
  channel: 'sent',
  function: 'yielded',
};

/** Undefined when it was computed or returned, or differs from path to path. */
export function originOf(subject: Subject): Origin | undefined {
  if (isParameter(subject) && subject.history.definitions.length === 0 && !isReplaced(subject)) {
    return argumentOrigin(subject);
  }
  const write = definitionOfSubject(subject);
  if (!write?.store) return undefined;
  const origin = copiedOrigin(subject, write) ?? producedOrigin(subject, write.store.value);
  return origin && withWrite(subject, origin, write);
}

/** For a parameter, or a copy, that has been assigned since: what it started as. */
export function firstOriginOf(subject: Subject): Origin | undefined {
  if (isParameter(subject)) return argumentOrigin(subject);
  const { facts, point, history } = subject;
  const change = copyWritesOf(facts).find(({ write }) => write === soleDefinition(history));
  if (!subject.local || !change || !('write' in change.origin)) return undefined;
  const { write } = change.origin;
  // Only a loop's variable is still taken for its element once it has been given an unrelated value.
  if (change.write.how === 'set' && change.origin.kind !== 'range') return undefined;
  const origin = copiedOrigin(
    { ...subject, history: { ...history, since: eventsFrom(point, write) } },
    write,
  );
  return origin && withWrite(subject, origin, write);
}

function withWrite(subject: Subject, origin: Origin, write: WriteEvent): Origin {
  return { ...origin, write, at: origin.kind === 'range' ? undefined : linesOfNodes(subject, [write.node]) };
}

function argumentOrigin(subject: Subject): Origin {
  const noun = isAggregate(subject.type) ? { type: typeName(subject, subject.type) } : 'argument';
  return { kind: 'argument', original: { kind: 'callers', noun } };
}

/** The original as an expression, while that still denotes it. */
export function textOfOriginal(origin: Origin | undefined): string | undefined {
  return origin?.original.kind === 'place' ? origin.original.text : undefined;
}

/** The expression that it was copied from, or copied out of. */
export function sourceTextOf({ original }: Origin): string | undefined {
  return original.kind === 'place' || original.kind === 'boxed' ? original.text : undefined;
}

/** Whether a reference in the subject, and the one that it was copied from, are both as they were then. */
export function isUndisturbed(subject: Subject, origin: Origin, steps: readonly number[]): boolean {
  const { facts, point, history } = subject;
  const { source, write } = origin;
  if (!source || !write || origin.original.kind === 'former') return false;
  const inPart = (cell: Cell): Cell => steps.reduce((outer, step) => outer.child(step), cell);
  if (subject.cells.some((cell) => mayChange(point, history.since, inPart(cell)))) return false;
  const events = eventsSince(subject, write);
  if (source.kind === 'assert') return isSame(subject, source.operand, events);
  const originals = source.kind === 'load' ? cellsOf(facts, source.place).map(inPart) : [];
  return !originals.some((cell) => mayChange(point, events, cell));
}

/** What has happened since the write read its operands, the write itself included. */
export function eventsSince({ facts, history }: Subject, write: WriteEvent): FlowEvent[] {
  return [...history.since, ...eventsOfOperation(facts, write)];
}

/** Something other than an assignment to the subject may have set all of it. */
export function isReplaced({ history, cells }: Subject): boolean {
  return history.since.some(
    (event) => event.kind === 'write' && cells.some((cell) => event.cell.contains(cell)),
  );
}

/** The value that the subject was last given on every path, as it is written. */
export function assignedValue(subject: Subject): Value | undefined {
  const store = definitionOfSubject(subject)?.store;
  return store && sourceOf(subject.facts.fn, store.value);
}

/** Undefined if a callee, or a write through a pointer, may have replaced the subject since. */
export function definitionOfSubject(subject: Subject): WriteEvent | undefined {
  const write = soleDefinition(subject.history);
  if (!write || write.cell !== subject.cells[0]) return undefined;
  const isWhole = isAggregate(subject.type);
  return isWhole || !mayChange(subject.point, subject.history.since, write.cell) ? write : undefined;
}

function copiedOrigin(subject: Subject, write: WriteEvent): Origin | undefined {
  const copy = copyMadeBy(subject.facts, write);
  if (!copy) return undefined;
  if (copy.kind === 'range') return rangeOrigin(subject, copy);
  const { source } = copy;
  // What a call gives has no place that the user could name, or write to.
  if (comesFromCall(subject, source)) return undefined;
  const events = eventsSince(subject, write);
  const former = {
    kind: 'former',
    text: sourceText(subject, source.node),
    at: linesOfNodes(subject, [write.node]),
  } as const;
  if (source.kind === 'assert') {
    const boxed = { kind: 'boxed', text: sourceText(subject, source.operand.node) } as const;
    const isNamed = isSame(subject, source.operand, events);
    return { kind: 'copy', original: isNamed ? boxed : { ...former, text: boxed.text }, source };
  }
  if (source.kind !== 'load') return undefined;

  const isNamed = stillDenotes(subject, source.place, events);
  const ident = source.place.kind === 'local' ? source.place.local.variable?.ident : undefined;
  if (!isNamed && ident) {
    const at = linesOfNodes(subject, [ident]);
    return { kind: 'copy', original: { kind: 'variable', text: ident.name, at, isOneOfMany: false }, source };
  }
  return {
    kind: 'copy',
    original: isNamed ? { kind: 'place', text: spellValue(subject, source) } : former,
    source,
  };
}

function comesFromCall({ facts: { fn } }: Subject, source: Value): boolean {
  const isCall = (held: Value): boolean => {
    const value = sourceOf(fn, held);
    const root = value.kind === 'load' ? rootOf(value.place) : undefined;
    return (root?.kind === 'local' && root.local.role === 'temporary') || operandsOfValue(value).some(isCall);
  };
  return isCall(source);
}

/** `cart[i]` is the element only while neither `cart` nor `i` has changed. */
function rangeOrigin(subject: Subject, { loop, source }: RangeCopy): Origin {
  const { facts, history } = subject;
  const text = sourceText(subject, loop.subject);
  const isMap = source.kind === 'load' && source.place.kind === 'mapEntry';
  const inLoop = facts.events.filter(
    ({ at }) => 'node' in at.operation && contains(loop.body, at.operation.node),
  );
  const [ranged] = source.kind === 'load' ? operandsOfPlace(source.place) : [];
  const isRangedSame = ranged !== undefined && isSame(subject, ranged, inLoop);
  const key = loop.key?.kind === 'Ident' && loop.key.name !== '_' ? loop.key : undefined;
  const keyVariable = key && facts.fn.info.entityOf(key);
  const isKeyChanged = history.since.some(
    (event) =>
      event.kind === 'write' &&
      event.cell.object.local?.variable === keyVariable &&
      contains(loop.body, event.node),
  );
  const isNamed = key && isRangedSame && !isKeyChanged;
  const original: Memory = isNamed
    ? { kind: 'place', text: `${operand(text)}[${key.name}]` }
    : { kind: isMap ? 'entry' : 'element', text };
  return { kind: 'range', original, whole: { kind: 'place', text }, source };
}

function producedOrigin(subject: Subject, value: Value): Origin | undefined {
  const { fn } = subject.facts;
  const temporary = temporaryOf(sourceOf(fn, value));
  const producer = temporary && definitionOf(fn, temporary);
  if (producer?.kind === 'receive' && producer.results[0] === temporary) {
    return { kind: 'receive', original: { kind: 'sent', text: sourceText(subject, producer.channel.node) } };
  }
  const member = producer?.kind === 'next' ? YIELDED[producer.iteration.over] : undefined;
  if (producer?.kind !== 'next' || !member) return undefined;
  return { kind: 'range', original: { kind: member, text: sourceText(subject, producer.node.subject) } };
}
