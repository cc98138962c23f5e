/** Any variable or field: what its kind of type has to say, then what its role adds. */
import { cellsOf } from '../flow/sharing/point';
import type { FieldPlace, Local } from '../ir/ir';
import { rootOf } from '../ir/visit';
import type { Variable } from '../types/entity';
import { coreType, kindOf } from '../types/shape';
import type { Type } from '../types/type';
import { nameOf, quote, typeCode } from '../wording/code';
import type { Context, Remark } from '../wording/context';
import { spellPlace, spellValue } from '../wording/spell';
import { indefinite, kindAndSize, kindName, lineOf, linesOf } from '../wording/words';
import { capturedSentence, explainFunc } from './closure';
import type { Explanation } from './explanation';
import { explainInterface } from './interface';
import { explainChannel, explainMap } from './map-and-channel';
import { originOf } from './origin';
import { explainPointer } from './pointer';
import { explainNil } from './reference';
import { fullPhrase, functionName, referentOf } from './referent';
import { explainSlice } from './slice';
import { declaringFunction, storageOfLocal } from './storage';
import { type Subject, subjectAt } from './subject';
import { explainValue, holdsPhrase } from './value';

const REFERENCE_KINDS: Readonly<Record<string, (subject: Subject) => Explanation>> = {
  pointer: explainPointer,
  slice: explainSlice,
  map: explainMap,
  chan: explainChannel,
  interface: explainInterface,
  func: explainFunc,
};

export function explainVariable(subject: Subject): Explanation {
  const { type, place, name } = subject;
  if (kindOf(type) === 'unknown') return explainByType(subject, name, type);
  const explainReference = REFERENCE_KINDS[type.kind === 'typeparam' ? coreType(type).kind : kindOf(type)];
  const core = explainReference ? (explainNil(subject) ?? explainReference(subject)) : explainValue(subject);
  const sized = { ...core, traits: [kindAndSize(subject, type), ...core.traits] };
  const isValue = !explainReference;
  if (place.kind === 'local') return asLocal(subject, place.local, sized, isValue);
  if (place.kind === 'global') return asGlobal(subject, sized, isValue);
  return place.kind === 'field' ? asField(subject, place, sized, isValue) : sized;
}

/** All that can be said without the function's flow: in broken or unreachable code, or outside any function. */
export function explainByType(context: Context, name: string, type: Type): Explanation {
  const kind = kindOf(type);
  const traits = [kindAndSize(context, type)];
  if (kind === 'unknown') {
    return {
      headline: `${name} has a type that Pointee cannot resolve`,
      traits: [],
      sentences: [],
      topic: 'value',
    };
  }
  const noun = kindName(type);
  const reference = `is ${indefinite(noun)}`;
  const headline = `${name} ${kind in REFERENCE_KINDS ? reference : holdsPhrase(context, type)}`;
  return { headline, traits, sentences: [], topic: TOPICS[kind] ?? 'value' };
}

const TOPICS: Readonly<Record<string, Explanation['topic']>> = {
  pointer: 'pointer',
  slice: 'slice',
  map: 'map',
  chan: 'channel',
  interface: 'interface',
  func: 'closure',
  struct: 'struct',
};

function asLocal(subject: Subject, local: Local, core: Explanation, isValue: boolean): Explanation {
  const { fn } = subject.facts;
  const storage = storageOfLocal(subject, fn, local);
  // Beside a reference, "stack" would read as a claim about what it refers to.
  const trait = isValue || storage.trait === 'heap' ? storage.trait : undefined;
  const common = {
    ...core,
    traits: [...core.traits, trait],
    sentences: [...core.sentences, capturedSentence(subject, fn, local), storage.reason],
    topic: storage.reason && isValue ? 'heap' : core.topic,
  } satisfies Explanation;
  if (local.role === 'capture') return asCapture(subject, local, common, isValue);
  if (local.role === 'result') return asResult(subject, common, isValue);
  return { ...common, sentences: [sharedLoopSentence(local), ...common.sentences] };
}

function asCapture(subject: Subject, local: Local, core: Explanation, isValue: boolean): Explanation {
  const owner = declaringFunction(subject.facts.fn, local);
  const ident = local.variable?.ident;
  const claim = `${subject.name} is shared with ${owner.fn.func ? functionName(owner) : 'the enclosing func literal'}, not copied`;
  const cause = ident && lineOf(subject, ident);
  const sentences = [sharedLoopSentence(owner.local), ...core.sentences];
  const lead = isValue || core.isBare ? [] : [`${core.headline}.`];
  return { ...core, headline: claim, cause, sentences: [...lead, ...sentences], topic: 'closure' };
}

/** Before Go 1.22, which matters only once the variable's address is out. */
function sharedLoopSentence(local: Local): Remark {
  if (!local.addressed || !local.loop || local.loop.perIteration) return undefined;
  return `All iterations share one ${nameOf(local)}, since this file is older than Go 1.22.`;
}

function asResult(subject: Subject, core: Explanation, isValue: boolean): Explanation {
  const { facts, cells, name, node, local } = subject;
  const deferred = facts.byKind.write.filter(
    ({ cell, at }) => at.cause?.timing === 'deferred' && cells[0]?.contains(cell),
  );
  const lines = linesOf(
    subject,
    deferred.map((write) => write.node),
  );
  const late =
    deferred.length > 0 ? `Deferred code on ${lines} can still change it after a \`return\`.` : undefined;
  const isDeclaration = local?.variable?.ident === node;
  if (!isDeclaration && (!isValue || originOf(subject))) {
    return { ...core, sentences: [late, ...core.sentences] };
  }
  const zero = isValue ? 'starts as zero' : 'starts as nil';
  return {
    ...core,
    headline: `${name} is a result, which the caller gets a copy of`,
    cause: undefined,
    traits: [...core.traits, isDeclaration ? zero : undefined],
    sentences: [late, ...(isValue ? core.sentences : [])],
  };
}

function asGlobal(subject: Subject, core: Explanation, isValue: boolean): Explanation {
  const traits = [...core.traits, 'static'];
  if (!isValue && !core.isBare) return { ...core, traits };
  return { ...core, traits, headline: globalHeadline(subject.name), cause: undefined };
}

/** Where it is declared, what it holds depends on who has run since. */
export function explainGlobal(context: Context, { name, type }: Variable): Explanation {
  const plain = explainByType(context, quote(name), type);
  return { ...plain, headline: globalHeadline(quote(name)), traits: [...plain.traits, 'static'] };
}

function globalHeadline(name: string): string {
  return `${name} is one variable for the whole program`;
}

function asField(subject: Subject, place: FieldPlace, core: Explanation, isValue: boolean): Explanation {
  const whole = wholeOf(subject, place);
  if (!whole || (!isValue && !core.isBare)) return core;
  const what = isValue ? 'part of' : `${indefinite(kindName(subject.type))} in`;
  return { ...core, headline: `${subject.name} is ${what} ${whole}`, cause: undefined };
}

/** The variable, or the memory behind a reference, that a field lies in. */
function wholeOf(subject: Subject, place: FieldPlace): string | undefined {
  const root = rootOf(place);
  const text = quote(spellPlace(subject, root));
  switch (root.kind) {
    case 'local': {
      if (root.local.role === 'temporary') return `a copy of what ${text} gives`;
      const outer = subjectAt(subject, subject.facts.fn, root.node);
      const origin = outer && originOf(outer);
      return origin && origin.kind !== 'result' ? `${text}, a copy of ${origin.phrase}` : text;
    }
    case 'global':
      return `the global ${text}`;
    case 'mapEntry':
      return `a copy of the entry ${text}`;
    case 'sliceElement':
      return `${text}, in the array of ${quote(spellValue(subject, root.slice))}`;
    case 'deref': {
      const [cell, other] = cellsOf(subject.facts, root);
      const referent = cell && !other ? referentOf(subject, cell) : undefined;
      return referent
        ? fullPhrase(referent)
        : `the ${typeCode(subject.home, root.type)} that ${quote(spellValue(subject, root.pointer))} points to`;
    }
  }
}
