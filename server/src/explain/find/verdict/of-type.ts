/** Weighs what the module does with a struct type. One real need for a pointer outweighs all that speaks for a value. */
import { holdsLock } from '../../../flow/locks';
import { holdsReferences } from '../../../flow/memory/references';
import { type Spot, spotOf } from '../../../flow/survey';
import type { PlacedUse, Usage } from '../../../flow/usage/usage';
import { isPointerTo, type UseKind } from '../../../flow/usage/use';
import { typeFactsOf } from '../../../library/lookup';
import type { Variable } from '../../../types/entity';
import { sizeOf } from '../../../types/layout';
import { isExported } from '../../../types/names';
import { hasUnknown } from '../../../types/shape';
import { typeText } from '../../../types/text';
import type { Blindness, Choice, Reason, Verdict } from '../../claims/verdicts';
import type { Question } from './question';

export type Evidence = Reason<Spot>;

/** Up to a cache line, a copy costs less than an allocation. Past the default of `large-copy`, it may show. */
const SMALL_BYTES = 64;
const LARGE_BYTES = 256;

/** These fill a value through a pointer, on types that are otherwise plain values. */
const DECODER = /^(Unmarshal.*|Scan|GobDecode)$/;

const CHANGES: readonly UseKind[] = ['changed', 'ranged', 'lent', 'lost', 'held', 'setUp', 'decoded'];

export function verdictOnType(question: Question, usage: Usage): Verdict<Spot> {
  const needs = needsOf(question, usage.uses);
  const receivers = receiversOf(question);
  if (needs.length > 0) {
    const isByReceivers =
      receivers === 'pointer' &&
      needs.every(({ kind }) => kind === 'implements') &&
      !firstOf(usage.uses, 'nil', 'tested', 'unseen') &&
      !usage.uses.some((use) => use.isInOwnMethod && CHANGES.includes(use.kind));
    return { use: 'pointer', reasons: needs, isByReceivers };
  }

  const asValue = { reasons: valueEvidence(question, usage), unseen: blindnessOf(question, usage) };
  const nil =
    firstOf(usage.uses, 'nil') ??
    firstOf(
      usage.uses.filter(({ variable }) => variable?.role === 'param'),
      'tested',
    );
  if (nil && receivers === 'pointer') return { use: 'pointer', reasons: [{ kind: 'nil', at: nil.at }] };
  if (nil) {
    return {
      use: 'value',
      ...asValue,
      elsewhere: { use: 'pointer', reasons: [{ kind: 'nil', at: nil.at }] },
    };
  }
  const isSmall = (bytesOf(question) ?? Infinity) <= SMALL_BYTES;
  const isValue = receivers !== 'pointer' && (isSmall || firstOf(usage.uses, 'valueKey') !== undefined);
  return isValue ? { use: 'value', ...asValue } : { use: 'either', ...asValue, receivers };
}

/** No more of the module could change the verdict. */
export function isSettled(uses: readonly PlacedUse[]): boolean {
  return firstOf(uses, 'changed', 'ranged', 'lost') !== undefined;
}

/** The reasons that hold wherever a value would be copied. */
export function obstaclesToCopying(question: Question): Evidence[] {
  const { subject, declarer } = question;
  const lock = holdsLock(subject);
  if (lock) {
    const name = typeText(lock.type, declarer.pkg);
    const field = fieldsOf(question).find((each) => each.name === lock.path[0]);
    return [{ kind: /^sync\.(RW)?Mutex$/.test(name) ? 'lock' : 'noCopy', name, at: spotOfField(field) }];
  }
  const buffer = fieldsOf(question).find(({ type }) => typeFactsOf(type).sharesStorage);
  if (buffer) return [{ kind: 'noCopy', name: typeText(buffer.type, declarer.pkg), at: spotOfField(buffer) }];
  const bytes = bytesOf(question);
  return bytes !== undefined && bytes > LARGE_BYTES ? [{ kind: 'large', bytes }] : [];
}

export function sizeEvidence(question: Question): Evidence[] {
  const bytes = bytesOf(question);
  return bytes === undefined ? [] : [{ kind: 'size', bytes }];
}

/** What tests and decoders do is no reason for the rest of the code to use a pointer. */
export function firstOf(uses: readonly PlacedUse[], ...kinds: UseKind[]): PlacedUse | undefined {
  return uses.find((use) => kinds.includes(use.kind) && counts(use));
}

export function evidenceOf({ declarer }: Question, use: PlacedUse | undefined): Evidence[] {
  if (!use) return [];
  const { kind, at, by, iface } = use;
  switch (kind) {
    case 'changed':
    case 'ranged':
    case 'lent':
    case 'lost':
    case 'unseen':
    case 'tested':
      return [{ kind, name: by, at }];
    case 'implements':
      return [{ kind, name: iface && typeText(iface, declarer.pkg), at }];
    case 'nil':
    case 'compared':
    case 'pointerKey':
    case 'valueKey':
    case 'asserted':
    case 'aliased':
      return [{ kind, at }];
    default:
      return [];
  }
}

function counts({ isInTest, isInOwnMethod, by }: PlacedUse): boolean {
  return !isInTest && !(isInOwnMethod && DECODER.test(by ?? ''));
}

function needsOf(question: Question, uses: readonly PlacedUse[]): Evidence[] {
  const link = fieldsOf(question).find(({ type }) => isPointerTo(question.subject, type));
  const change = firstOf(uses, 'changed', 'ranged', 'lost') ?? firstOf(uses, 'lent');
  return [
    ...evidenceOf(question, change),
    ...obstaclesToCopying(question),
    ...(link ? [{ kind: 'links', name: link.name, at: spotOfField(link) } as const] : []),
    ...evidenceOf(question, firstOf(uses, 'compared', 'pointerKey')),
    ...evidenceOf(question, firstOf(uses, 'implements')),
    ...evidenceOf(question, firstOf(uses, 'held') && firstOf(uses, 'aliased')),
    ...evidenceOf(question, firstOf(uses, 'asserted')),
  ];
}

/** "Never" is said only where all of the module was read, and nothing in it could hide the contrary. */
function valueEvidence(question: Question, { uses, hasUnreadableFile }: Usage): Evidence[] {
  const has = (...kinds: UseKind[]): PlacedUse | undefined => uses.find(({ kind }) => kinds.includes(kind));
  const isAllSeen = !hasUnreadableFile && !has('unseen');
  const changes = uses.filter(({ kind }) => CHANGES.includes(kind));
  const outsideTests = changes.filter(({ isInTest }) => !isInTest);
  const change =
    outsideTests.find(({ kind }) => kind === 'held' || kind === 'setUp') ?? outsideTests[0] ?? changes[0];
  const failure = has('failed');
  const evidence = sizeEvidence(question);
  if (!isAllSeen) return [...evidence, { kind: 'noSharedChangeSeen' }];
  if (change) evidence.push(changeEvidence(change));
  else evidence.push({ kind: holdsReferences(question.subject) ? 'fieldsNeverChanged' : 'neverChanged' });
  if (!has('nil', 'tested', 'failed', 'unset')) evidence.push({ kind: 'neverNil' });
  else if (failure && !has('nil', 'tested')) evidence.push({ kind: 'nilOnFailure', at: failure.at });
  return [...evidence, ...evidenceOf(question, firstOf(uses, 'valueKey'))];
}

function changeEvidence({ isInTest, variable, kind, by, at }: PlacedUse): Evidence {
  if (isInTest) return { kind: 'changedInTests', at };
  const isInCopy = kind === 'setUp' && (variable?.role === 'receiver' || variable?.role === 'param');
  if (isInCopy) return { kind: 'ownCopy', name: by, at };
  return kind === 'held' || kind === 'setUp' ? { kind: 'changedInPlace', at } : { kind: 'decoded', at };
}

function blindnessOf(question: Question, { uses, hasUnreadableFile }: Usage): Reason<Spot, Blindness>[] {
  const { subject, declarer } = question;
  const code = uses.find(({ kind }) => kind === 'unseen');
  const field = fieldsOf(question).find(
    ({ type }) => type.kind === 'unknown' || (type.kind === 'array' && hasUnknown(type)),
  );
  const { name, importPath } = declarer.pkg;
  const isPublic =
    isExported(subject.entity.name) &&
    name !== 'main' &&
    !importPath.split('/').includes('internal') &&
    !declarer.declaration.file.path.endsWith('_test.go');
  return [
    ...(code ? [{ kind: 'code', at: code.at } as const] : []),
    ...(field ? [{ kind: 'field', name: field.name } as const] : []),
    ...(hasUnreadableFile ? [{ kind: 'file' } as const] : []),
    ...(isPublic ? [{ kind: 'importers' } as const] : []),
  ];
}

/** What most of its methods take. */
export function receiversOf({ subject }: Question): Choice | undefined {
  const methods = subject.methods().filter(({ name }) => !DECODER.test(name));
  const byPointer = methods.filter(({ receiver }) => receiver?.type.kind === 'pointer');
  if (methods.length === 0) return undefined;
  return byPointer.length * 2 > methods.length ? 'pointer' : 'value';
}

function bytesOf({ subject, declarer }: Question): number | undefined {
  return sizeOf(subject, declarer.pkg.target);
}

function fieldsOf({ subject: { underlying } }: Question): readonly Variable[] {
  return underlying.kind === 'struct' ? underlying.fields : [];
}

function spotOfField(field: Variable | undefined): Spot | undefined {
  return field?.home && field.ident && spotOf(field.home.declaration.file, field.ident);
}
