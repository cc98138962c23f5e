/** A variable that holds its data itself: a number, a string, a struct or an array. */
import { setsWhole } from '../flow/copies';
import { copyWritesOf } from '../flow/copy-writes';
import type { WriteEvent } from '../flow/events';
import { holdsLock } from '../flow/locks';
import { holdsReferences } from '../flow/memory/references';
import { cellsOf } from '../flow/sharing/point';
import { allAfter } from '../flow/timeline';
import { kindOf } from '../types/shape';
import type { Type } from '../types/type';
import { code, quote, typeCode } from '../wording/code';
import type { Context, Remark } from '../wording/context';
import { aType, verb } from '../wording/words';
import type { Explanation } from './explanation';
import { isAggregate } from './kinds';
import { assignedValue, isParameter, isReplaced, type Origin, originOf } from './origin';
import { describeParts } from './parts';
import type { Picture } from './picture';
import { type Sharer, sharersOf, sharersSentence } from './sharers';
import type { Subject } from './subject';
import type { Topic } from './topics';
import { writesPhrase } from './writes';

export function explainValue(subject: Subject): Explanation {
  const origin = originOf(subject);
  const isCopy = isParameter(subject) || (origin !== undefined && origin.kind !== 'result');
  const parts = describeParts(subject, origin);
  const pointers = pointersTo(subject);
  return {
    headline: headlineOf(subject, origin),
    cause: origin?.line,
    traits: [],
    sentences: [
      isCopy ? changesSentence(subject, origin) : undefined,
      ...parts.sentences,
      divergenceSentence(subject, origin),
      isCopy ? lockSentence(subject) : undefined,
      bytesSentence(subject),
      sharersSentence(pointers, 'reach', 'it'),
    ],
    picture: parts.picture ?? pointersPicture(subject, pointers),
    topic: topicOf(subject, origin),
  };
}

/** The references that lead to the subject itself, or into it. */
function pointersTo(subject: Subject): Sharer[] {
  const isAddressed = subject.cells.every(({ object }) => object.local?.addressed ?? false);
  if (!isAddressed) return [];
  return sharersOf(subject, subject.cells, undefined);
}

function pointersPicture({ text }: Subject, names: readonly Sharer[]): Picture | undefined {
  return names.length > 0 ? { kind: 'shared', target: text, names } : undefined;
}

function headlineOf(subject: Subject, origin: Origin | undefined): string {
  const { name, type, home } = subject;
  if (isParameter(subject) && origin?.kind !== 'copy') {
    const kind = kindOf(type);
    const original = kind === 'struct' || kind === 'array' ? typeCode(home, type) : 'argument';
    return `${name} ${origin?.kind === 'argument' ? 'is' : 'started as'} a copy of the caller's ${original}`;
  }
  if (origin?.kind === 'result' && !isReplaced(subject)) {
    return `${name} holds the ${typeCode(home, type)} that ${origin.producer} returned`;
  }
  if (origin && origin.kind !== 'result') {
    return `${name} ${isReplaced(subject) ? 'started as' : 'is'} a copy of ${origin.phrase}`;
  }
  return `${name} ${holdsPhrase(subject, type)}`;
}

export function holdsPhrase(context: Context, type: Type): string {
  const isPlainly =
    !['typeparam', 'string'].includes(kindOf(type)) && !(kindOf(type) === 'basic' && holdsReferences(type));
  return `holds ${aType(context, type)}${isPlainly ? ', not a pointer to one' : ''}`;
}

/** The original moved on, and the copy stayed behind. */
function divergenceSentence(subject: Subject, origin: Origin | undefined): Remark {
  if (origin?.kind !== 'copy' || origin.source?.kind !== 'load') return undefined;
  const [original, other] = cellsOf(subject.facts, origin.source.place);
  if (!original?.isSingle() || other) return undefined;
  const writes = subject.history.since
    .filter((event) => event.kind === 'write')
    .filter(({ cell, certain, imprecise }) => certain && !imprecise && cell.overlaps(original));
  if (writes.length === 0) return undefined;
  const { phrase, count } = writesPhrase(subject, writes);
  return `${phrase} ${count > 1 ? 'do' : 'does'} not reach this copy.`;
}

function changesSentence(subject: Subject, origin: Origin | undefined): Remark {
  const writes = changesTo(subject, origin);
  if (writes.length === 0) return undefined;
  const { phrase, count } = writesPhrase(subject, writes);
  const verdicts = copyWritesOf(subject.facts);
  const isLost = writes.every((write) => verdicts.some((verdict) => verdict.write === write && verdict.lost));
  if (!isLost) {
    return `${phrase} ${verb(
      'change',
      count,
      writes.some(({ imprecise }) => !imprecise),
    )} only this copy.`;
  }
  const original = isParameter(subject) ? 'the caller' : (origin?.whole ?? origin?.phrase ?? 'the original');
  return `${phrase} ${count > 1 ? 'do' : 'does'} not reach ${original}.`;
}

/** The writes to this copy, up to where the variable becomes a copy of something else. */
function changesTo(subject: Subject, origin: Origin | undefined): WriteEvent[] {
  const { facts, cells } = subject;
  const [cell] = cells;
  if (!cell || !subject.local) return [];
  const isScalar = !isAggregate(subject.type);
  const changes = (event: WriteEvent): boolean =>
    cell.contains(event.cell) && event.how !== 'extend' && !event.store?.declares;

  if (!origin?.write) return facts.byKind.write.filter(changes);
  if (isScalar && origin.kind !== 'range') return [];
  const isRenewed = (event: WriteEvent): boolean =>
    event === origin.write || (origin.kind !== 'range' && setsWhole(event, cell));
  const later = allAfter(
    facts,
    origin.write,
    (event) => event.kind === 'write' && changes(event) && !isRenewed(event),
    (event) => event.kind === 'write' && isRenewed(event),
  );
  return later.filter((event) => event.kind === 'write');
}

function lockSentence({ type, text }: Subject): Remark {
  const lock = holdsLock(type);
  if (!lock || lock.isBuilder) return undefined;
  return `${quote([text, ...lock.path].join('.'))} is a separate copy too, so it does not synchronise with the original.`;
}

/** A string's bytes cannot change, so sharing them matters only for what is copied and what stays alive. */
function bytesSentence(subject: Subject): Remark {
  const value = kindOf(subject.type) === 'string' ? assignedValue(subject) : undefined;
  if (value?.kind === 'slice' && value.operand.kind !== 'constant') {
    return `It shares the bytes of ${code(subject.home, value.operand.node)}, and keeps all of them alive.`;
  }
  if (value?.kind !== 'convert' || kindOf(value.operand.type) !== 'slice') return undefined;
  return `Its bytes were copied from ${code(subject.home, value.operand.node)}, so later writes there do not change it.`;
}

function topicOf({ local, type }: Subject, origin: Origin | undefined): Topic {
  if (local?.role === 'receiver') return 'receiver';
  if (origin?.kind === 'range') return 'range';
  const kind = kindOf(type);
  return kind === 'struct' || kind === 'array' || kind === 'string' ? kind : 'value';
}
