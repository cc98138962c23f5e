/** Any variable or field: what its kind of type has to say, then what its role adds. */
import { ELEMENT } from '../../flow/memory/cell';
import { holdsReferences } from '../../flow/memory/references';
import { cellsOf } from '../../flow/sharing/point';
import { typeOfPart } from '../../flow/typing';
import type { FieldPlace, Local } from '../../ir/ir';
import { rootOf } from '../../ir/visit';
import type { Variable } from '../../types/entity';
import type { Kind } from '../../types/shape';
import type { Context } from '../../wording/context';
import { spellPlace, spellValue } from '../../wording/spell';
import { type Claim, may, must } from '../claims/claim';
import { type Explanation, explanation, type Topic } from '../claims/explanation';
import type { Memory } from '../claims/memory';
import { behavingKindOf, isReferenceKind } from '../kinds';
import { allocatedForClaim } from './allocations';
import { explainFunc } from './closure';
import { explainInterface } from './interface';
import { explainMapOrChannel } from './map-and-channel';
import { memoryOf, nounBehind } from './memory';
import { alwaysNilClaim, nilDereferenceClaim } from './nil';

import { reassignmentClaim, variadicClaim } from './parameter';
import { explainPointer } from './pointer';
import { captureClaim, loopVariableClaim, shadowClaim } from './scope';
import { explainSlice } from './slice';
import { kindAndSizeOf, linesOfEach, sourceText } from './source';
import { onHeap, staticStorage, storageOfLocal } from './storage';
import { isParameter, type Subject, subjectAt } from './subject';
import { explainValue } from './value';

const REFERENCE_KINDS: Partial<Record<Kind, (subject: Subject) => Explanation>> = {
  pointer: explainPointer,
  slice: explainSlice,
  map: explainMapOrChannel,
  chan: explainMapOrChannel,
  interface: explainInterface,
  func: explainFunc,
};

const TOPICS: Partial<Record<Kind, Topic>> = {
  pointer: 'pointer',
  slice: 'slice',
  map: 'map',
  chan: 'channel',
  interface: 'interface',
  func: 'closure',
  struct: 'struct',
};

export function explainVariable(subject: Subject): Explanation {
  const { type, kind, place, text } = subject;
  if (kind === 'unknown') return explainByType(subject, text, { type });
  const root = rootOf(place);
  const panics = root.kind === 'deref' && nilDereferenceClaim(subject, subject.facts, text, root.pointer);
  if (panics) return explanation('nil', [kindAndSizeOf(subject, type), panics]);
  const core = explainCore(subject);
  const sized = { ...core, claims: [kindAndSizeOf(subject, type), ...core.claims] };
  if (place.kind === 'local') return asLocal(subject, place.local, sized);
  if (place.kind === 'global') return { ...sized, claims: [...sized.claims, staticStorage(text)] };
  return place.kind === 'field' ? asField(subject, place, sized) : sized;
}

/** All that can be said without the function's flow: in broken or unreachable code, or outside any function. */
export function explainByType(
  context: Context,
  subject: string,
  { type, role }: Pick<Variable, 'type'> & Partial<Pick<Variable, 'role'>>,
): Explanation {
  const kind = behavingKindOf(type);
  if (kind === 'unknown') return explanation('value', [must({ kind: 'unresolved', subject })]);
  const storage = role === 'global' ? staticStorage(subject) : undefined;
  return explanation(TOPICS[kind] ?? 'value', [kindAndSizeOf(context, type), storage]);
}

function explainCore(subject: Subject): Explanation {
  const explainReference = REFERENCE_KINDS[subject.kind];
  if (!explainReference) return explainValue(subject);
  const nil = alwaysNilClaim(subject);
  const core = nil ? explanation('nil', [nil]) : explainReference(subject);
  const reassigned = reassignmentClaim(subject);
  if (!reassigned) return core;
  // On the assignment itself, that is what the reader has come for.
  return { ...core, claims: subject.store ? [reassigned, ...core.claims] : [...core.claims, reassigned] };
}

function asLocal(subject: Subject, local: Local, core: Explanation): Explanation {
  const { fn } = subject.facts;
  const isValue = !isReferenceKind(subject.kind);
  const placed = storageOfLocal(subject, fn, local);
  // Beside a reference, "stack" would read as a claim about what it refers to. A closure may hold a copy.
  const storage = isValue && local.role !== 'capture' ? placed : onHeap(placed);
  const shared = captureClaim(subject, local);
  const isInner = local.role === 'capture';
  const isResultDeclaration = local.role === 'result' && local.variable?.ident === subject.node;
  const claims = [
    shadowClaim(subject),
    isInner ? shared : undefined,
    ...resultClaims(subject, local),
    ...withVariadic(subject, local, core.claims).filter(({ kind }) => kind !== 'nil' || !isResultDeclaration),
    loopVariableClaim(fn, local),
    isInner ? undefined : shared,
    storage,
    storage?.where === 'stack' && subject.kind !== 'string' && local.variable?.ident === subject.node
      ? allocatedForClaim(subject, fn, local)
      : undefined,
  ];
  const topic = storage?.where === 'heap' && isValue ? 'heap' : core.topic;
  return explanation(isInner && shared ? 'closure' : topic, claims, core.picture);
}

/** The array of a variadic parameter is the caller's only if the call spreads a slice. */
function withVariadic(subject: Subject, local: Local, claims: readonly Claim[]): Claim[] {
  const isGiven = (each: Claim): boolean =>
    each.kind === 'pointsTo' && each.targets.some(({ kind }) => kind === 'callers');
  const variadic =
    isParameter(subject) &&
    claims.some(isGiven) &&
    variadicClaim(subject, subject.facts, local, subject.text);
  if (!variadic) return [...claims];
  return claims.flatMap((each): Claim[] => {
    if (each.kind === 'pointsTo' && isGiven(each)) return each.targets.length === 1 ? [variadic] : [];
    if (
      each.kind !== 'writes' ||
      each.effect !== 'reachCaller' ||
      holdsReferences(typeOfPart(local.type, ELEMENT))
    ) {
      return [each];
    }
    return [
      variadic.certainty === 'must' ? { ...each, effect: 'missCaller' } : { ...each, certainty: 'may' },
    ];
  });
}

function resultClaims(subject: Subject, local: Local): (Claim | undefined)[] {
  const { facts, cells, text, node, kind } = subject;
  if (local.role !== 'result') return [];
  const deferred = facts.byKind.write.filter(
    ({ cell, at }) => at.cause?.timing === 'deferred' && cells[0]?.contains(cell),
  );
  const target = { kind: 'place', text } as const;
  const late = may({ kind: 'writes', effect: 'afterReturn', target, at: linesOfEach(subject, deferred) });
  const start = must({ kind: 'result', subject: text, startsAs: isReferenceKind(kind) ? 'nil' : 'zero' });
  return [deferred.length > 0 ? late : undefined, local.variable?.ident === node ? start : undefined];
}

/** A write to a field leads with whose memory it changes. Otherwise that is where it is stored. */
function asField(subject: Subject, place: FieldPlace, core: Explanation): Explanation {
  const { text, store } = subject;
  const whole = wholeOf(subject, place);
  if (!whole || core.claims.some(({ kind }) => kind === 'lengthens')) return core;
  const lead = store ? fieldWriteClaims(subject, place, whole) : [];
  if (lead.length === 0) {
    return { ...core, claims: [...core.claims, must({ kind: 'partOf', subject: text, whole })] };
  }
  return { ...core, claims: [...lead, ...core.claims.filter(({ kind }) => kind !== 'writes')] };
}

function fieldWriteClaims(subject: Subject, place: FieldPlace, whole: Memory): Claim[] {
  const root = rootOf(place);
  if (root.kind === 'global') return [];
  if (root.kind !== 'local') {
    const at = linesOfEach(subject, [subject]);
    return [must({ kind: 'writes', place: subject.text, at, effect: 'change', target: whole })];
  }
  const outer = subjectAt(subject, subject.facts.fn, root.node);
  const claims = outer ? explainValue(outer).claims : [];
  const write = claims.find((each) => each.kind === 'writes' && each.at.nodes.includes(subject.node));
  return write ? [write, ...claims.filter(({ kind }) => kind === 'copyOf')] : [];
}

/** The variable, or the memory behind a reference, that a field lies in. */
function wholeOf(subject: Subject, place: FieldPlace): Memory | undefined {
  const root = rootOf(place);
  switch (root.kind) {
    case 'local':
      return root.local.role === 'temporary' ? undefined : { kind: 'place', text: spellPlace(subject, root) };
    case 'global':
      return { kind: 'place', text: spellPlace(subject, root) };
    case 'mapEntry':
      return undefined;
    case 'sliceElement':
      return { kind: 'behind', text: spellValue(subject, root.slice), noun: 'array' };
    case 'deref': {
      const pointer = subjectAt(subject, subject.facts.fn, root.pointer.node);
      const [cell, other] = cellsOf(subject.facts, root);
      const memory = cell && !other ? memoryOf(pointer ?? subject, cell, root.pointer.type) : undefined;
      if (memory && memory.kind !== 'returned') return memory;
      // An embedded pointer may be another package's private field.
      const text = sourceText(subject, root.pointer.node);
      const isWritten = spellValue(subject, root.pointer) === text;
      return isWritten ? { kind: 'behind', text, noun: nounBehind(subject, root.pointer.type) } : undefined;
    }
  }
}
