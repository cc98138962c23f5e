import { quote } from '../../wording/code';
import type { Context } from '../../wording/context';
import { describeFault } from '../../wording/type-faults';
import { indefinite, listOf, verb } from '../../wording/words';
import type { ClaimOf, Destination, Held, ValueClaim } from '../claims/claim';
import { isReferenceKind } from '../kinds';
import { sayStorage } from './storage';
import {
  elsewhere,
  isSure,
  kindName,
  linesAt,
  memoryPhrase,
  onLines,
  sharedThing,
  type Wording,
  type Words,
} from './words';

const NIL_CONSEQUENCES: Readonly<Record<string, string>> = {
  pointer: 'Using a field through it, or `*` on it, panics.',
  slice: 'A nil slice has no elements to index, and no array until `append` makes one.',
  map: 'Reading it finds nothing, and storing an entry panics.',
  chan: 'Sending to it or receiving from it blocks forever.',
  func: 'Calling it panics.',
  interface: 'It holds no type and no value, so calling a method on it panics.',
};

const CHANGES: Readonly<Record<string, string>> = {
  struct: 'Setting a field of',
  array: 'Setting an element of',
};

const DESTINATIONS: Readonly<Record<Destination['kind'], (text: string) => string>> = {
  literal: (type) => `the ${type} literal`,
  append: (slice) => `a new element of ${slice}`,
  map: (map) => `the map ${map}`,
  channel: (channel) => `the channel ${channel}`,
  interface: indefinite,
  place: (place) => place,
};

export const valueWording: Wording<ValueClaim> = {
  size: ({ typeKind, bytes }) => ({
    trait: [typeKind && kindName(typeKind), bytes !== undefined && `${bytes} B`].filter(Boolean).join(', '),
  }),
  storage: sayStorage,
  partOf: ({ whole }, context) => ({ trait: `in ${memoryPhrase(context, whole)}` }),
  nil: sayNil,
  length({ length, capacity }) {
    const figures = Object.entries({ len: length, cap: capacity }).filter(
      ([, figure]) => figure !== undefined,
    );
    return { trait: figures.map((entry) => entry.join(' ')).join(', ') };
  },
  buffer: ({ capacity }) => ({ trait: capacity === 0 ? 'unbuffered' : `buffer of ${capacity}` }),
  outOfRange: ({ subject, index, length, hasRoom, at }, context) => ({
    statement: `${quote(subject)} has length ${length}, so ${quote(index)} ${onLines(context, at)} panics`,
    further: hasRoom ? 'Capacity is not length: it is only room for `append`.' : undefined,
  }),
  copyOf: sayCopyOf,
  advances: ({ subject, to, at }, context) => {
    const cause = elsewhere(context, at);
    return {
      statement: `${quote(subject)} ${cause ? 'has moved' : 'moves'} on to the old ${quote(to)}`,
      cause,
      further: 'Only this variable changes, and not what it led to before.',
    };
  },
  copiedInto: sayCopiedInto,
  holds(claim, context) {
    const { subject, values, from, at } = claim;
    const held = listOf(
      values.map((value) => heldPhrase(context, value)),
      'or',
    );
    const source = from === undefined ? '' : ` from ${quote(from)}`;
    const [only, other] = values;
    const original = !other && only?.form === 'copy' && only.memory;
    return {
      statement: `${quote(subject)} ${verb('hold', 1, isSure(claim))} ${held}${source}`,
      cause: elsewhere(context, at),
      further: original
        ? `Later changes to ${memoryPhrase(context, original)} do not reach the copy.`
        : undefined,
    };
  },
  typedNil(claim, context) {
    const test = quote(`${claim.subject} != nil`);
    if (isSure(claim)) return { statement: `It has a type, so ${test} is true` };
    const source = claim.at ? `from ${linesAt(context, claim.at)}` : 'in it';
    return { statement: `The pointer ${source} may be nil, and ${test} is true even then` };
  },
  shadows: ({ subject, isGlobal, at }, context) => ({
    statement: `This ${quote(subject)} is a separate variable, which hides the ${isGlobal ? "package's" : 'outer'} ${quote(subject)}`,
    cause: linesAt(context, at),
  }),
  loopVariable: ({ subject, isPerTurn }) =>
    isPerTurn
      ? { statement: `Each turn of the loop has its own ${quote(subject)}` }
      : {
          statement: `All turns of the loop share one ${quote(subject)}`,
          because: 'this file is older than Go 1.22',
        },
  result: ({ startsAs }) => ({ trait: `a result, which starts as ${startsAs}` }),
  variadic({ subject, func, isEverSpread }) {
    const statement = `${quote(subject)} is on a new array, with copies of the arguments`;
    if (!isEverSpread) {
      return { statement, further: 'No call passes a slice with `...`, which would be shared.' };
    }
    const spread = func === undefined ? 'a slice with `...`' : `a slice, as in ${quote(`${func}(s...)`)}`;
    return { statement: `${statement}, unless the call passes ${spread}`, further: 'That slice is shared.' };
  },
  stringBytes: ({ subject, source, isCopy }) =>
    isCopy
      ? {
          statement: `${quote(subject)} has its own copy of the bytes of ${quote(source)}`,
          further: 'Later writes there do not change it.',
        }
      : { statement: `${quote(subject)} shares the bytes of ${quote(source)}, and keeps all of them alive` },
  illTyped: ({ evidence }, context) => ({
    statement: 'This does not compile',
    further: describeFault(context, evidence),
  }),
};

function sayNil(claim: ClaimOf<'nil'>, context: Context): Words {
  const { subject, isNil, typeKind, at, isAbsentKey } = claim;
  const cause = elsewhere(context, at);
  if (!isNil) return { trait: 'not nil here' };
  if (!isSure(claim)) {
    if (isAbsentKey) return { trait: 'nil if the key is absent' };
    return { trait: cause ? `may be nil (${cause})` : 'may be nil' };
  }
  return {
    statement: `${quote(subject)} is nil here`,
    cause,
    because: isAbsentKey ? 'the map has no such key' : undefined,
    further: NIL_CONSEQUENCES[typeKind],
  };
}

function sayCopyOf(
  { subject, typeKind, original, isCurrent, at }: ClaimOf<'copyOf'>,
  context: Context,
): Words {
  const phrase = memoryPhrase(context, original);
  const copy = isReferenceKind(typeKind) ? `${indefinite(kindName(typeKind))} copied from` : 'a copy of';
  return {
    statement: `${quote(subject)} ${isCurrent ? 'is' : 'started as'} ${copy} ${phrase}`,
    cause: original.kind === 'former' || original.kind === 'variable' ? undefined : elsewhere(context, at),
  };
}

function sayCopiedInto({ subject, typeKind, destination }: ClaimOf<'copiedInto'>): Words {
  const [name, there] = [quote(subject), DESTINATIONS[destination.kind](quote(destination.text))];
  if (!isReferenceKind(typeKind)) {
    return {
      statement: `${name} is copied into ${there}`,
      further: `${CHANGES[typeKind] ?? 'Changing'} one does not change the other.`,
    };
  }

  return {
    statement: `Only the ${kindName(typeKind)} ${name} is copied into ${there}, so both share ${sharedThing(typeKind)}`,
  };
}

function heldPhrase(context: Context, { form, type, memory }: Held): string {
  if (form === 'nil') return `a nil ${quote(type)}`;
  if (!memory) return indefinite(quote(type));
  return `${form === 'pointer' ? 'a pointer to' : 'a copy of'} ${memoryPhrase(context, memory)}`;
}
