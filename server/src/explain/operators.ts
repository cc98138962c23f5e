/** What one `&`, `*`, `new`, `make`, literal, conversion, `append` or `copy` does to memory. */
import { shareTarget } from '../flow/carrying';
import type { Facts } from '../flow/interpret/analyse';
import { isAlwaysNil } from '../flow/memory/contents';
import { cellsOf } from '../flow/sharing/point';
import { referencePartsOf } from '../flow/sharing/route';
import type { Address, Append, Box, Call, Convert, LocalPlace, Value } from '../ir/ir';
import { sourceOf } from '../ir/temporaries';
import { rootOf } from '../ir/visit';
import { coreType, kindOf } from '../types/shape';
import type { Type } from '../types/type';
import { code, nameOf, quote, typeCode } from '../wording/code';
import type { Context, Remark } from '../wording/context';
import { spellSteps } from '../wording/spell';
import { aType, bytesOf, linesOf, listOf, sharedThing } from '../wording/words';
import type { Explanation } from './explanation';
import { isAggregate } from './kinds';
import type { PlaceOccurrence } from './occurrences';
import { originOf } from './origin';
import { reachOf } from './reference';
import { fullPhrase, functionName, referentOf } from './referent';
import { sharersSentence } from './sharers';
import { declaringFunction, storageOfAllocation, storageOfLocal } from './storage';
import { subjectAt } from './subject';

/** Undefined for a value that neither allocates nor takes an address. */
export function explainOperator(context: Context, facts: Facts, value: Value): Explanation | undefined {
  switch (value.kind) {
    case 'address':
      return value.implicit ? undefined : explainAddress(context, facts, value);
    case 'allocate':
      return explainAllocation(
        context,
        facts,
        value,
        typeCode(context.home, value.initial.type),
        value.initial.type,
      );
    case 'make':
    case 'mapLiteral':
    case 'sliceLiteral':
      return explainMake(context, facts, value);
    case 'append':
      return explainAppend(context, facts, value);
    case 'convert':
      return explainConversion(context, facts, value);
    case 'box':
      return value.implicit ? undefined : explainBox(context, facts, value);
    default:
      return undefined;
  }
}

export function explainDereference(
  context: Context,
  facts: Facts,
  { place, store }: PlaceOccurrence,
): Explanation | undefined {
  if (place.kind !== 'deref') return undefined;
  const name = code(context.home, place.node);
  const pointer = code(context.home, place.pointer.node);
  if (isAlwaysNil(facts.contentsOf(place.pointer))) {
    return {
      headline: `${name} panics, because ${pointer} is nil here`,
      traits: [],
      sentences: [],
      topic: 'nil',
    };
  }
  const [cell, other] = cellsOf(facts, place);
  const referent = cell && !other ? referentOf(context, cell) : undefined;
  const target = referent ? fullPhrase(referent) : `what ${pointer} points to`;
  const isCopied = facts.byKind.read.some((read) => read.place === place && read.use === 'copy');
  const reading = isCopied ? `copies ${target}` : `is ${target}`;
  return {
    headline: store ? `Assigning to ${name} overwrites ${target}` : `${name} ${reading}`,
    traits: [bytesOf(context, place.type)],
    sentences: [isCopied && !store ? shallowSentence('The copy shares', place.type) : undefined],
    topic: 'pointer',
  };
}

export function explainCopy(
  context: Context,
  facts: Facts,
  { args: [target, source] }: Call,
): Explanation | undefined {
  if (!target || !source) return undefined;
  const [to, from] = [code(context.home, target.node), code(context.home, source.node)];
  const [room, available] = [target, source].map((value) => facts.contentsOf(value).extent.length);
  const common = { traits: [], topic: 'slice' } as const;
  if (room === 0) {
    return { ...common, headline: `This copies nothing, because ${to} has length 0`, sentences: [] };
  }
  const count = room === undefined || available === undefined ? undefined : Math.min(room, available);
  const elements = count === undefined ? 'elements' : `${count} element${count === 1 ? '' : 's'}`;
  return {
    ...common,
    headline: `This copies ${elements} of ${from} into the array of ${to}`,
    sentences: [
      count === undefined ? `It stops at the end of the shorter one, and never lengthens ${to}.` : undefined,
      shallowSentence('Each copied element shares', elementOf(target.type)),
    ],
  };
}

/** What stays shared when a value of the type is copied. */
export function shallowSentence(lead: string, type: Type | undefined): Remark {
  const parts = type ? referencePartsOf(type) : [];
  if (!type || parts.length === 0) return undefined;
  if (kindOf(type) !== 'struct') return `${lead} ${sharedThing(type)} with the original.`;
  const names = parts.map(({ steps }) => quote(spellSteps('', type, steps).slice(1)));
  return `${lead} what is behind ${listOf(names)}.`;
}

/** Says so when a struct or an array is copied to the heap to go in an interface. */
export function boxingSentence(context: Context, facts: Facts, box: Box): Remark {
  if (!isAggregate(box.operand.type)) return undefined;
  const { reason } = storageOfAllocation(context, facts.fn, box, 'that copy');
  return reason && `Here it is copied into ${aType(context, box.type)}. ${reason}`;
}

function explainAddress(context: Context, facts: Facts, { place, node }: Address): Explanation | undefined {
  const name = code(context.home, node);
  const root = rootOf(place);
  if (root.kind === 'local') return explainAddressOfLocal(context, facts, name, root);
  const common = { traits: [], sentences: [], topic: 'pointer' } as const;
  if (root.kind === 'sliceElement') {
    const slice = code(context.home, root.slice.node);
    const appends = facts.byKind.append
      .filter(({ base }) => shareTarget(facts, base, facts.contentsOf(root.slice)))
      .map((append) => append.node);
    const moves = `If the append on ${linesOf(context, appends)} moves it, the pointer stays on the old array.`;
    return {
      ...common,
      headline: `${name} points into the array of ${slice}`,
      sentences: appends.length > 0 ? [moves] : [],
    };
  }
  const [cell, other] = root.kind === 'deref' ? cellsOf(facts, root) : [];
  const referent = cell && !other ? referentOf(context, cell) : undefined;
  return referent && { ...common, headline: `${name} points into ${fullPhrase(referent)}` };
}

function explainAddressOfLocal(
  context: Context,
  facts: Facts,
  name: string,
  { local, node }: LocalPlace,
): Explanation | undefined {
  if (!local.variable) return undefined;
  const { trait, reason } = storageOfLocal(context, facts.fn, local);
  const subject = subjectAt(context, facts.fn, node);
  const origin = subject && originOf(subject);
  const variable = nameOf(local);
  const stays =
    trait === 'stack'
      ? `The address does not outlive ${functionName(declaringFunction(facts.fn, local))}.`
      : undefined;
  const common = { sentences: [stays ?? reason], topic: reason ? 'heap' : 'pointer' } as const;
  if (origin && origin.kind !== 'result' && origin.kind !== 'receive') {
    return { ...common, headline: `${name} leads to a copy, and not to ${origin.phrase}`, traits: [trait] };
  }
  const where = trait ? `, on the ${trait}` : ', and copies nothing';
  return { ...common, headline: `${name} leads to ${variable}${where}`, traits: [] };
}

function explainAllocation(
  context: Context,
  facts: Facts,
  value: Value,
  noun: string,
  made?: Type,
): Explanation {
  const storage = storageOfAllocation(context, facts.fn, value, 'it');
  return {
    headline: `This makes a new ${noun}`,
    traits: [made && bytesOf(context, made), storage.trait],
    sentences: [storage.trait === 'stack' ? `It does not outlive ${functionName(facts)}.` : storage.reason],
    topic: 'heap',
  };
}

function explainMake(context: Context, facts: Facts, value: Value): Explanation | undefined {
  if (value.kind === 'sliceLiteral' && value.implicit) return undefined;
  const shape = coreType(value.type);
  if (shape.kind === 'map') return explainAllocation(context, facts, value, 'map');
  if (shape.kind === 'chan') {
    return { ...explainAllocation(context, facts, value, 'channel'), sentences: [], topic: 'channel' };
  }
  if (shape.kind !== 'slice') return undefined;
  const { length, capacity } = facts.contentsOf(value).extent;
  const element = typeCode(context.home, shape.element);
  const array = { kind: 'array', length: capacity, element: shape.element } as const;
  const noun = capacity === undefined ? `array of ${element}` : `array of ${capacity} × ${element}`;
  const allocation = explainAllocation(context, facts, value, noun, array);
  const isZeroed = value.kind === 'make' && length !== undefined && length > 0;
  const zeros = isZeroed
    ? `The slice starts with ${length} zero value${length > 1 ? 's' : ''}; \`append\` adds after that.`
    : undefined;
  return { ...allocation, sentences: [zeros, ...allocation.sentences], topic: 'slice' };
}

function explainAppend(context: Context, facts: Facts, value: Append): Explanation {
  const base = sourceOf(facts.fn, value.base);
  const name = code(context.home, base.node);
  const contents = facts.contentsOf(value.base);
  const { length, capacity } = contents.extent;
  const fits = facts.byKind.append.find((event) => event.value === value)?.fits;
  const subject = subjectAt(context, facts.fn, base.kind === 'slice' ? base.operand.node : base.node);
  const sharers = subject && kindOf(subject.type) === 'slice' ? reachOf(subject).sharers : [];
  const traits = [
    length === undefined || capacity === undefined ? undefined : `len ${length}, cap ${capacity}`,
  ];
  if (isAlwaysNil(contents)) {
    return {
      headline: `${name} is nil, so this makes its first array`,
      traits: [],
      sentences: [],
      topic: 'slice',
    };
  }
  if (fits === false) {
    const sentences = [sharersSentence(sharers, 'stay', 'on the old array')];
    return {
      headline: `${name} has no room, so this copies it to a new array`,
      traits,
      sentences,
      topic: 'slice',
    };
  }
  return {
    headline: fits
      ? `${name} has room, so this writes into its array`
      : `This writes into the array of ${name} if that has room, and else copies it to a new one`,
    traits,
    sentences: [sharersSentence(sharers, 'share', 'that array')],
    topic: 'slice',
  };
}

function explainConversion(context: Context, facts: Facts, value: Convert): Explanation | undefined {
  const kinds = [kindOf(value.operand.type), kindOf(value.type)].sort().join(' ');
  if (kinds !== 'slice string' || value.operand.kind === 'constant') return undefined;
  const storage = storageOfAllocation(context, facts.fn, value, 'the copy');
  return {
    headline: `This copies the text of ${code(context.home, value.operand.node)}, so the two are independent`,
    traits: [storage.trait],
    sentences: [storage.reason],
    topic: 'string',
  };
}

function explainBox(context: Context, facts: Facts, box: Box): Explanation {
  const { operand } = box;
  const storage = storageOfAllocation(context, facts.fn, box, 'the copy');
  return {
    headline: `This puts a copy of ${code(context.home, operand.node)} in an interface`,
    traits: [bytesOf(context, operand.type), storage.trait],
    sentences: [shallowSentence('The copy shares', operand.type), storage.reason],
    topic: 'interface',
  };
}

function elementOf(slice: Type): Type | undefined {
  const shape = coreType(slice);
  return shape.kind === 'slice' ? shape.element : undefined;
}
