/** What the pointers, slices and maps inside a struct or an array share. */
import type { Cell } from '../../flow/memory/cell';
import { partAt, targetsOf } from '../../flow/memory/contents';
import { isUnknown } from '../../flow/sharing/referents';
import { extend, type ReferencePart } from '../../flow/sharing/route';
import type { Type } from '../../types/type';
import type { Context } from '../../wording/context';
import { spellSteps } from '../../wording/spell';
import { type Claim, type ClaimOf, claim, must } from '../claims/claim';
import { behavingKindOf } from '../kinds';
import type { Picture } from '../picture';
import { nounBehind, parameterLeadingTo } from './memory';
import { sharedFieldsOf, visiblePartsOf } from './names';
import { isUndisturbed, type Origin, textOfOriginal } from './origin';
import { claimsAbout, replacedBeside, sharersOf } from './sharers';
import { isParameter, type Subject } from './subject';
import { isExact, type Outcome, writesClaims, writesThrough } from './writes';

export interface PartsDescription {
  readonly claims: readonly Claim[];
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
  const { space } = subject.facts;
  const replaced = replacedBeside(subject);
  const parts = visiblePartsOf(subject, subject.type)
    .map((part) => ({
      ...part,
      text: spellSteps(subject.text, subject.type, part.steps),
      referents: targetsOf(space, partAt(space, subject.contents, part.steps)),
      certain: true,
    }))
    .filter(({ referents, text }) => referents.length > 0 && !replaced.includes(text));
  const shared = parts.flatMap((part) => stillShared(subject, origin, part) ?? []);
  return shared.length > 0 ? withOriginal(subject, origin, shared) : withOthers(subject, parts);
}

/** What stays shared when any value of the type is copied. */
export function shallowClaim(
  context: Context,
  copy: ClaimOf<'shallow'>['copy'],
  type: Type,
): Claim | undefined {
  const typeKind = behavingKindOf(type);
  const fields = typeKind === 'struct' ? sharedFieldsOf(context, type) : [];
  const isShared = fields.length > 0 || ['pointer', 'slice', 'map'].includes(typeKind);
  return isShared ? must({ kind: 'shallow', copy, typeKind, fields }) : undefined;
}

function stillShared(subject: Subject, origin: Origin | undefined, part: SharedPart): SharedPart | undefined {
  const { facts } = subject;
  if (isParameter(subject) && !origin?.source) {
    const given = part.referents.filter((cell) => parameterLeadingTo(cell) === subject.local);
    return given.length > 0 ? { ...part, certain: given.length === part.referents.length } : undefined;
  }
  // An original that has lost its name, or was overwritten by this very copy, is nothing to compare with.
  if (!origin?.source || origin.original.kind === 'former') return undefined;
  const copied = targetsOf(facts.space, partAt(facts.space, facts.contentsOf(origin.source), part.steps));
  if (!part.referents.some((cell) => copied.includes(cell))) return undefined;
  return { ...part, certain: isUndisturbed(subject, origin, part.steps) };
}

function withOriginal(subject: Subject, origin: Origin | undefined, shared: SharedPart[]): PartsDescription {
  const text = textOfOriginal(origin);
  const original = origin?.source ? origin.original : undefined;
  const twinOf = ({ steps }: SharedPart): string | undefined => text && spellSteps(text, subject.type, steps);
  const claims = [true, false].flatMap((isCertain) => {
    const parts = shared.filter(({ certain }) => certain === isCertain);
    const [first, second] = parts;
    if (!first) return [];
    const [typeKind, twin] = [behavingKindOf(first.type), second ? undefined : twinOf(first)];
    return claim(isCertain, {
      kind: 'sharesParts',
      parts: parts.map((part) => part.text),
      typeKind,
      original,
      twin,
    });
  });
  const first = shared.find(({ certain }) => certain) ?? (shared[0] as SharedPart);
  const other = { text: twinOf(first) ?? (original ? 'original' : 'caller'), certain: first.certain };
  const outcome: Outcome = original
    ? { effect: 'reach', target: origin?.whole ?? original }
    : { effect: 'reachCaller' };
  return {
    claims: [...writesThroughParts(subject, shared, outcome), ...claims],
    picture: pictureOf(subject, first, [other]),
  };
}

function writesThroughParts(subject: Subject, shared: readonly SharedPart[], outcome: Outcome): Claim[] {
  const { route } = subject;
  if (!route) return [];
  const writesOf = (parts: readonly SharedPart[]): ReturnType<typeof writesThrough> =>
    parts.flatMap(({ steps, referents }) => writesThrough(subject, extend(route, steps), referents));
  const sure = writesOf(shared.filter(({ certain }) => certain));
  return writesClaims(subject, writesOf(shared), outcome, (write) => isExact(write) && sure.includes(write));
}

function withOthers(subject: Subject, parts: readonly SharedPart[]): PartsDescription {
  const { route } = subject;
  const searched = parts.filter(({ referents }) => !referents.every(isUnknown)).slice(0, MAX_SEARCHES);
  for (const part of searched) {
    const all = sharersOf(subject, part.referents, route && extend(route, part.steps));
    // A way back to the part through the subject itself tells nothing.
    const sharers = all.filter((sharer) => sharer.certain || sharer.route.root !== route?.root);
    if (sharers.length === 0) continue;
    const typeKind = behavingKindOf(part.type);
    return {
      claims: claimsAbout(sharers, (others) => ({ kind: 'shares', subject: part.text, typeKind, others })),
      picture: pictureOf(subject, part, sharers),
    };
  }
  return { claims: [] };
}

function pictureOf(
  context: Context,
  part: SharedPart,
  others: readonly { text: string; certain: boolean }[],
): Picture {
  const noun = nounBehind(context, part.type);
  const target = typeof noun === 'string' ? noun : noun.type;
  return { kind: 'shared', target, names: [{ text: part.text, certain: true }, ...others] };
}
