import type { Cell } from '../flow/memory/cell';
import { eventsBefore, mayChange } from '../flow/sharing/history';
import { cellsOf } from '../flow/sharing/point';
import { follow, routeOf, routeTo } from '../flow/sharing/route';
import { pointeeType } from '../flow/typing';
import type { Address } from '../ir/ir';
import { identical } from '../types/identity';
import { coreType } from '../types/shape';
import type { Type } from '../types/type';
import { nameOf, quote, typeCode } from '../wording/code';
import type { Remark } from '../wording/context';
import { spellPlace, spellRoute } from '../wording/spell';
import { aType, lineOf, otherLineOf, verb } from '../wording/words';
import type { Explanation, Lead } from './explanation';
import { assignedValue, originOf } from './origin';
import {
  bareLead,
  callerSentences,
  fallbackHeadline,
  nilTrait,
  type Reach,
  reachOf,
  reassignmentSentence,
  sharingPicture,
  writeSentence,
} from './reference';
import { choiceOf, fullPhrase } from './referent';
import { earlierAliasOf, type Sharer, sharersSentence } from './sharers';
import { heapReasonOf } from './storage';
import type { Subject } from './subject';
import type { Topic } from './topics';

/** What a pointer points to, as the first line says it. */
interface Pointee extends Lead {
  /** An expression for it. */
  readonly text?: string;
  /** The sharer that the headline names. */
  readonly named?: Sharer;
  readonly remark?: Remark;
}

export function explainPointer(subject: Subject): Explanation {
  const reach = reachOf(subject);
  const { text, named, remark, ...lead } = pointeeOf(subject, reach);
  const others = reach.sharers.filter((sharer) => sharer !== named);
  const pointee = typeCode(subject.home, pointeeType(subject.type));
  const changed = text ? quote(text) : named && `what ${quote(named.text)} points to`;
  return {
    ...lead,
    traits: [nilTrait(subject)],
    sentences: [
      remark,
      writeSentence(subject, reach, changed || undefined),
      sharersSentence(others, 'reach', 'it too'),
      reassignmentSentence(subject),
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
  const earlierAlias = earlierAliasOf(
    subject,
    reach.sharers.filter(({ type }) => identical(type, subject.type)),
  );
  if (earlierAlias?.certain) {
    const pointee = typeCode(subject.home, pointeeType(subject.type));
    const headline = `${name} points to the same ${pointee} as ${quote(earlierAlias.text)}`;
    return { headline, named: earlierAlias };
  }
  if (referent) return { headline: `${name} points to ${fullPhrase(referent)}` };
  return uncertainPointee(subject, cells);
}

function variablePointee(subject: Subject, cell: Cell, line: Remark): Pointee {
  const route = routeTo(cell);
  const assigned = assignedValue(subject);
  const isElement = assigned?.kind === 'address' && cell.isRepeated();
  const text = isElement ? spellPlace(subject, assigned.place) : route && spellRoute(route);
  const { isSummaryNode, local } = cell.object;
  const remark = isSummaryNode && local ? `Each iteration has its own ${nameOf(local)}.` : undefined;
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

  if (!hasMoved) {
    return { headline: `${name} points to ${quote(text)}`, cause: otherLineOf(subject, node), text };
  }
  return {
    headline: `${name} points to what was ${quote(text)} on ${lineOf(subject, node)}`,
    remark: `${quote(text)} may be somewhere else by now.`,
  };
}

function uncertainPointee(subject: Subject, cells: readonly Cell[]): Pointee {
  const { name, type } = subject;
  const choice = choiceOf(subject, cells);
  if (!choice?.isComplete && originOf(subject)) return fallbackHeadline(subject);
  if (choice) return { headline: `${name} ${verb('point', 1, choice.isComplete)} to ${choice.phrase}` };
  return bareLead(subject, `a pointer to ${aType(subject, pointeeType(type))}`);
}

function topicOf({ local, type }: Subject): Topic {
  if (local?.role === 'receiver') return 'receiver';
  return isLinked(type) ? 'linked' : 'pointer';
}

function isLinked(pointer: Type): boolean {
  const pointee = coreType(pointeeType(pointer));
  return pointee.kind === 'struct' && pointee.fields.some(({ type }) => identical(type, pointer));
}
