import type { Cell } from '../flow/memory/cell';
import { eventsBefore, mayChange } from '../flow/sharing/history';
import { cellsOf } from '../flow/sharing/point';
import { follow, routeOf, routeTo } from '../flow/sharing/route';
import { typeBehind } from '../flow/typing';
import type { Address } from '../ir/ir';
import { nameOf, quote, typeCode } from '../rules/wording';
import { identical } from '../types/identity';
import { coreType } from '../types/shape';
import type { Type } from '../types/type';
import type { Explanation, Remark } from './explanation';
import { assignedValue, originOf } from './origin';
import {
  callerSentences,
  fallbackHeadline,
  nilTrait,
  type Reach,
  reachOf,
  sharingPicture,
  writeSentence,
} from './reference';
import { fullPhrase, referentOf } from './referent';
import { elderOf, type Sharer, sharersSentence } from './sharers';
import { spellPlace, spellRoute } from './spell';
import { heapReasonOf } from './storage';
import type { Subject } from './subject';
import type { Topic } from './topics';
import { aType, lineOf, listOf, verb } from './words';

/** What a pointer points to, as the first line says it. */
interface Pointee extends Pick<Explanation, 'headline' | 'cause'> {
  /** An expression for it. */
  readonly text?: string;
  /** The sharer that the headline names. */
  readonly named?: Sharer;
  readonly remark?: Remark;
}

export function explainPointer(subject: Subject): Explanation {
  const reach = reachOf(subject);
  const { headline, cause, text, named, remark } = pointeeOf(subject, reach);
  const others = reach.sharers.filter((sharer) => sharer !== named);
  const pointee = typeCode(subject.home, typeBehind(subject.type));
  const changed = text ? quote(text) : named?.certain && `what ${quote(named.text)} points to`;
  return {
    headline,
    cause,
    traits: [nilTrait(subject)],
    sentences: [
      remark,
      writeSentence(subject, reach, changed || undefined),
      sharersSentence(others, 'reach', 'it too'),
      reach.cell && heapReasonOf(subject, subject.facts.fn, reach.cell, `the ${pointee}`),
      ...callerSentences(subject, reach, pointee),
    ],
    picture: sharingPicture(subject, reach, text),
    topic: topicOf(subject),
  };
}

function pointeeOf(subject: Subject, reach: Reach): Pointee {
  const { name } = subject;
  const { cell, referent, cells } = reach;
  const assigned = assignedValue(subject);
  if (assigned?.kind === 'address' && referent?.kind !== 'variable' && isIntact(subject, cells, assigned)) {
    return addressedPointee(subject, assigned);
  }
  if (cell && referent?.kind === 'variable') return variablePointee(subject, cell, referent.line);
  const elder = elderOf(
    subject,
    reach.sharers.filter(({ type }) => identical(type, subject.type)),
  );
  if (elder && (elder.certain || !referent)) {
    const origin = elder.certain ? undefined : originOf(subject);
    if (origin?.text === elder.text) return fallbackHeadline(subject);
    const pointee = typeCode(subject.home, typeBehind(subject.type));
    const headline = `${name} ${verb('point', 1, elder.certain)} to the same ${pointee} as ${quote(elder.text)}`;
    return { headline, named: elder };
  }
  if (referent) return { headline: `${name} points to ${fullPhrase(referent)}` };
  return uncertainPointee(subject, cells);
}

function variablePointee(subject: Subject, cell: Cell, line: Remark): Pointee {
  const route = routeTo(cell);
  const assigned = assignedValue(subject);
  const isElement = assigned?.kind === 'address' && cell.isRepeated();
  const text = isElement ? spellPlace(subject, assigned.place) : route && spellRoute(route);
  const { many, local } = cell.object;
  const remark = many && local ? `Each iteration has its own ${nameOf(local)}.` : undefined;
  return { headline: `${subject.name} points to ${quote(text ?? '')}`, cause: line, text, remark };
}

/** The pointer is still what the `&` made it. */
function isIntact(subject: Subject, cells: readonly Cell[], address: Address): boolean {
  const taken = cellsOf(subject.facts, address.place);
  return cells.every((cell) => taken.includes(cell));
}

/** `&s[i]` stays where it is when `s` moves on. */
function addressedPointee(subject: Subject, { place, node }: Address): Pointee {
  const { name, facts, point, history } = subject;
  const text = spellPlace(subject, place);
  const route = routeOf(facts, place);
  const events = history.definitions.some(({ cell }) => cell.object === route?.root)
    ? eventsBefore(point)
    : history.since;
  const hasMoved = route && follow(point, route).way.some((cell) => mayChange(point, events, cell));
  const line = lineOf(subject, node);
  if (!hasMoved) return { headline: `${name} points to ${quote(text)}`, cause: line, text };
  return {
    headline: `${name} points to what was ${quote(text)} on ${line}`,
    remark: `${quote(text)} may be somewhere else by now.`,
  };
}

function uncertainPointee(subject: Subject, cells: readonly Cell[]): Pointee {
  const { name, type } = subject;
  const known = cells.flatMap((cell) => referentOf(subject, cell) ?? []).map(fullPhrase);
  if (known.length > 0) {
    return {
      headline: `${name} ${verb('point', 1, known.length === cells.length)} to ${listOf(known, 'or')}`,
    };
  }
  if (originOf(subject)) return fallbackHeadline(subject);
  return { headline: `${name} is a pointer to ${aType(subject, typeBehind(type))}` };
}

function topicOf({ local, type }: Subject): Topic {
  if (local?.role === 'receiver') return 'receiver';
  return isLinked(type) ? 'linked' : 'pointer';
}

function isLinked(pointer: Type): boolean {
  const pointee = coreType(typeBehind(pointer));
  return pointee.kind === 'struct' && pointee.fields.some(({ type }) => identical(type, pointer));
}
