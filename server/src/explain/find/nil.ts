/** Whether a reference is nil. */
import type { Facts } from '../../flow/interpret/analyse';
import { isAlwaysNil, targetsOf } from '../../flow/memory/contents';
import { PRIVATE } from '../../flow/memory/state';
import { isNilOnSomePath } from '../../flow/path/nil-path';
import { eventsBefore } from '../../flow/sharing/history';
import type { MapEntry, Value } from '../../ir/ir';
import { sameValue } from '../../ir/same';
import { definitionOf, sourceOf, temporaryOf } from '../../ir/temporaries';
import { errorType } from '../../types/universe';
import type { Context } from '../../wording/context';
import { spellValue } from '../../wording/spell';
import { type Claim, may, must } from '../claims/claim';
import { assignedValue, definitionOfSubject } from './origin';
import { linesOfNodes } from './source';
import { type Subject, subjectAt } from './subject';

/** Undefined unless it is nil on every path. */
export function alwaysNilClaim(subject: Subject): Claim | undefined {
  const { contents, text, kind } = subject;
  const nil = { kind: 'nil', subject: text, isNil: true, typeKind: kind } as const;
  const entry = lookedUpEntry(subject);
  if (entry && (subject.store || !isCommaOk(subject)) && isAbsent(subject, entry)) {
    return must({ ...nil, isAbsentKey: true });
  }
  if (!isAlwaysNil(contents)) return undefined;
  const [atom, other] = contents.atoms;
  const site = atom?.kind === 'nil' && !other ? atom.site?.node : undefined;
  return must({ ...nil, at: site && linesOfNodes(subject, [site]) });
}

/** A nil is mentioned only if it was put in the subject itself, returned to it or tested for, and a path keeps it. */
export function nilClaim(subject: Subject): Claim | undefined {
  const { contents, history, facts, text, kind } = subject;
  const nil = { kind: 'nil', subject: text, isNil: true, typeKind: kind } as const;
  if (contents.set) {
    return contents.atoms.length > 0 && kind !== 'slice' ? must({ ...nil, isNil: false }) : undefined;
  }
  if (mayBeAbsent(subject)) return may({ ...nil, isAbsentKey: true });
  // An error or a slice that may be nil is no news.
  if (subject.type === errorType || kind === 'slice') return undefined;
  const assigned = history.definitions.map(({ store }) => store && sourceOf(facts.fn, store.value).node);
  const site = contents.atoms
    .flatMap((atom) => (atom.kind === 'nil' && atom.site ? [atom.site] : []))
    .find(({ kind, node }) => kind === 'binary' || assigned.includes(node));
  return site && isNilOnSomePath(subject.cache, subject.point, subject.place)
    ? may({ ...nil, at: linesOfNodes(subject, [site.node]) })
    : undefined;
}

/** It was looked up in a map, with no `ok` to tell whether the key is there. */
export function mayBeAbsent(subject: Subject): boolean {
  const entry = lookedUpEntry(subject);
  return entry !== undefined && !isCommaOk(subject) && !subject.contents.set && !isPresent(subject, entry);
}

/** For `*p` or `p.x`, where `p` is nil on every path. */
export function nilDereferenceClaim(
  context: Context,
  facts: Facts,
  subject: string,
  pointer: Value,
): Claim | undefined {
  const named = subjectAt(context, facts.fn, pointer.node);
  const isNamedNil = named?.place.type === pointer.type && alwaysNilClaim(named) !== undefined;
  if (!isNamedNil && !isAlwaysNil(facts.contentsOf(pointer))) return undefined;
  return must({ kind: 'nilDereference', subject, pointer: spellValue(context, pointer) });
}

function isCommaOk(subject: Subject): boolean {
  const store = definitionOfSubject(subject)?.store;
  const temporary = store && temporaryOf(store.value);
  return temporary !== undefined && definitionOf(subject.facts.fn, temporary)?.kind === 'probe';
}

function lookedUpEntry(subject: Subject): MapEntry | undefined {
  const value = assignedValue(subject);
  const isWritten = value?.kind === 'load' && value.node.kind === 'IndexExpr';
  return isWritten && value.place.kind === 'mapEntry' ? value.place : undefined;
}

function isAbsent(subject: Subject, entry: MapEntry): boolean {
  const keys = knownKeys(subject, entry);
  return keys !== undefined && !keys.some((key) => sameValue(key, entry.key));
}

function isPresent(subject: Subject, entry: MapEntry): boolean {
  return knownKeys(subject, entry)?.some((key) => sameValue(key, entry.key)) ?? false;
}

/** For a map that is still as it was made, if all the keys can be compared here. */
function knownKeys({ facts, point }: Subject, { map, key }: MapEntry): Value[] | undefined {
  const [cell, other] = targetsOf(facts.space, facts.contentsOf(map));
  const origin = cell && !other ? cell.object.origin : undefined;
  if (!cell || origin?.kind !== 'made' || point.state.slot(cell.object).exposure !== PRIVATE) {
    return undefined;
  }
  const { site } = origin;
  if (site.kind !== 'mapLiteral' && site.kind !== 'make') return undefined;
  const keys = site.kind === 'mapLiteral' ? site.entries.map((entry) => entry.key) : [];
  const isComparable = (value: Value): boolean => value.kind === 'constant' && sameValue(value, value);
  const isChanged = eventsBefore(point).some(
    (event) => event.kind === 'write' && event.cell.object === cell.object,
  );
  return !isChanged && [key, ...keys].every(isComparable) ? keys : undefined;
}
