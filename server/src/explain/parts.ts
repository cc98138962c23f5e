/** What the pointers, slices and maps inside a struct or an array share. */

import type { Cell } from '../flow/memory/cell';
import { partAt, targetsOf } from '../flow/memory/contents';
import { isUnknown } from '../flow/sharing/referents';
import { extend, type ReferencePart, referencePartsOf } from '../flow/sharing/route';
import { coreType } from '../types/shape';
import { typeText } from '../types/text';
import type { Type } from '../types/type';
import { quote } from '../wording/code';
import type { Context, Remark } from '../wording/context';
import { spellSteps } from '../wording/spell';
import { listOf, sharedThing, verb } from '../wording/words';
import { isParameter, isUndisturbed, type Origin } from './origin';
import type { Picture } from './picture';
import { parameterLeadingTo } from './referent';
import { sharersOf } from './sharers';
import type { Subject } from './subject';
import { writesPhrase, writesThrough } from './writes';

export interface PartsDescription {
  readonly sentences: readonly Remark[];
  readonly picture?: Picture;
}

/** A reference inside the subject that leads to the same memory as another. */
interface SharedPart extends ReferencePart {
  readonly text: string;
  readonly referents: readonly Cell[];
  readonly certain: boolean;
}

/** Searching all of memory for each reference in a large struct would take too long. */
const MAX_SEARCHES = 6;

export function describeParts(subject: Subject, origin: Origin | undefined): PartsDescription {
  const parts = referencePartsOf(subject.type)
    .map((part) => ({
      ...part,
      text: spellSteps(subject.text, subject.type, part.steps),
      referents: targetsOf(subject.facts.space, partAt(subject.facts.space, subject.contents, part.steps)),
      certain: true,
    }))
    .filter(({ referents }) => referents.length > 0);
  const shared = parts.flatMap((part) => stillShared(subject, origin, part) ?? []);
  return shared.length > 0 ? withOriginal(subject, origin, shared) : withOthers(subject, parts);
}

/** The label of what a reference of the type leads to, in a picture. */
export function targetLabel({ home }: Context, type: Type): string {
  const shape = coreType(type);
  if (shape.kind === 'pointer') return typeText(shape.element, home.pkg);
  if (shape.kind === 'slice') return 'array';
  if (shape.kind === 'chan') return 'channel';
  return shape.kind === 'map' ? 'map' : 'value';
}

function stillShared(subject: Subject, origin: Origin | undefined, part: SharedPart): SharedPart | undefined {
  const { facts } = subject;
  if (isParameter(subject) && !origin?.source) {
    const given = part.referents.filter((cell) => parameterLeadingTo(cell) === subject.local);
    return given.length > 0 ? { ...part, certain: given.length === part.referents.length } : undefined;
  }
  if (!origin?.source) return undefined;
  const copied = targetsOf(facts.space, partAt(facts.space, facts.contentsOf(origin.source), part.steps));
  if (!part.referents.some((cell) => copied.includes(cell))) return undefined;
  return { ...part, certain: isUndisturbed(subject, origin, part.steps) };
}

function withOriginal(subject: Subject, origin: Origin | undefined, shared: SharedPart[]): PartsDescription {
  const sure = shared.filter(({ certain }) => certain);
  const [first] = sure.length > 0 ? sure : shared;
  if (!first) return { sentences: [] };
  const original = origin?.source ? (origin.whole ?? origin.phrase) : 'the caller';
  const twin = origin?.text && spellSteps(origin.text, subject.type, first.steps);
  const names = (parts: SharedPart[]): string => listOf(parts.map(({ text }) => quote(text)));
  const unsure = sure.length > 0 ? shared.filter(({ certain }) => !certain) : [];
  const told = sure.length > 0 ? sure : shared;
  const shares = first.certain ? `still ${verb('share', told.length)}` : 'may still share';
  const what =
    told.length > 1
      ? `what they refer to with ${original}`
      : `${sharedThing(first.type)} with ${twin ? quote(twin) : original}`;
  const rest = unsure.length > 0 ? `, and ${names(unsure)} may` : '';
  const other = { text: twin ?? (origin?.source ? 'original' : 'caller'), certain: first.certain };
  return {
    sentences: [`${names(told)} ${shares} ${what}${rest}.`, writeSentence(subject, shared, original)],
    picture: {
      kind: 'shared',
      target: targetLabel(subject, first.type),
      names: [{ text: first.text, certain: true }, other],
    },
  };
}

function writeSentence(subject: Subject, shared: readonly SharedPart[], original: string): Remark {
  const { route } = subject;
  if (!route) return undefined;
  for (const part of shared) {
    const writes = writesThrough({ ...subject, route: extend(route, part.steps) }, part.referents);
    if (writes.length === 0) continue;
    const { phrase, count, certain } = writesPhrase(subject, writes);
    return `${phrase} ${verb('reach', count, certain && part.certain)} ${original}.`;
  }
  return undefined;
}

function withOthers(subject: Subject, parts: readonly SharedPart[]): PartsDescription {
  const { route } = subject;
  const searched = parts.filter(({ referents }) => !referents.every(isUnknown)).slice(0, MAX_SEARCHES);
  for (const part of searched) {
    const sharers = sharersOf(subject, part.referents, route && extend(route, part.steps));
    const [first] = sharers;
    if (!first) continue;
    const told = sharers.filter(({ certain }) => certain === first.certain);
    const names = listOf(told.map(({ text }) => quote(text)));
    return {
      sentences: [
        `${quote(part.text)} ${verb('share', 1, first.certain)} ${sharedThing(part.type)} with ${names}.`,
      ],
      picture: { kind: 'shared', target: targetLabel(subject, part.type), names: [part, ...told] },
    };
  }
  return { sentences: [] };
}
