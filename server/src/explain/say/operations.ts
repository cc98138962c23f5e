import { quote } from '../../wording/code';
import { listOf } from '../../wording/words';
import type { ClaimOf } from '../claims/claim';
import type { OperationClaim } from '../claims/operations';
import { raceWording } from './races';
import {
  codeList,
  functionPhrase,
  memoryPhrase,
  nounPhrase,
  onLines,
  sharedThing,
  type Wording,
  type Words,
} from './words';

export const operationWording: Wording<OperationClaim> = {
  dereferences({ subject, target, use }, context) {
    const [name, phrase] = [quote(subject), memoryPhrase(context, target)];
    if (use === 'overwrite') return { statement: `Assigning to ${name} overwrites ${phrase}` };
    return { statement: `${name} ${use === 'copy' ? 'copies' : 'is'} ${phrase}` };
  },
  nilDereference: ({ subject, pointer }) => ({
    statement: `${quote(subject)} panics, because ${quote(pointer)} is nil here`,
  }),
  addressOfCopy: ({ subject, original }, context) => ({
    statement: `${quote(subject)} leads to a copy, and not to ${memoryPhrase(context, original)}`,
  }),
  leftBehind: ({ slice, at }, context) => ({
    statement: `If an append ${onLines(context, at)} moves ${quote(slice)}, the pointer stays on the old array`,
  }),
  allocates({ noun, isArray, count }) {
    const elements = count === undefined ? nounPhrase(noun) : `${count} × ${nounPhrase(noun)}`;
    return { statement: `This makes a new ${isArray ? `array of ${elements}` : nounPhrase(noun)}` };
  },
  startsWithZeros: ({ count }) => ({
    statement: `The slice starts with ${count} zero value${count > 1 ? 's' : ''}; \`append\` adds after that`,
  }),
  appends({ subject, how }) {
    const name = quote(subject);
    const statements = {
      first: `${name} is nil, so this makes its first array`,
      move: `${name} has no room, so this copies it to a new array`,
      inPlace: `${name} has room, so this writes into its array`,
      closeGap: `This always shifts the later elements of ${name} down in place, and makes no new array`,
      either: `The append writes into the array of ${name} if that has room, and else copies it to a new one`,
    };
    const further = how === 'closeGap' ? 'Every slice on that array sees the shift.' : undefined;
    return { statement: statements[how], further };
  },
  copiesElements({ source, destination, count }) {
    const [from, to] = [quote(source), quote(destination)];
    if (count === 0) return { statement: `This copies nothing, because ${to} has length 0` };
    const elements = count === undefined ? 'elements' : `${count} element${count === 1 ? '' : 's'}`;
    return {
      statement: `This copies ${elements} of ${from} into the array of ${to}`,
      further: count ? undefined : `It stops at the end of the shorter one, and never lengthens ${to}.`,
    };
  },
  convertsText: ({ source }) => ({
    statement: `This copies the text of ${quote(source)}, so the two are independent`,
  }),
  shallow: sayShallow,
  ranges({ subject, over, variable }) {
    const name = quote(subject);
    if (over === 'string') return { statement: `This decodes ${name} rune by rune, and copies none of it` };
    if (variable === undefined) return { statement: `This copies no element of ${name}` };
    const source = over === 'values' ? 'a value from' : 'an element of';
    return { statement: `Each turn copies ${source} ${name} into ${quote(variable)}` };
  },
  rangesOverCopy: ({ subject, bytes }) => ({
    statement: `The loop runs over a copy of the array${bytes === undefined ? '' : ` (${bytes} B)`}, so it does not see later writes to ${quote(subject)}`,
  }),
  unboxes: ({ subject, source }) => ({
    statement: `In each case, ${quote(subject)} is a copy of the value in ${quote(source)}`,
  }),
  defers({ owner, evaluated, captured }) {
    const moment = `when ${owner === undefined ? 'the enclosing func literal' : quote(owner)} returns`;
    const late =
      captured.length > 0 ? `The deferred code uses ${codeList(captured)} only ${moment}` : undefined;
    if (evaluated.length === 0) return { statement: late };
    return {
      statement: `${codeList(evaluated)} ${evaluated.length > 1 ? 'are' : 'is'} evaluated now, and the call runs ${moment}`,
      further: late && `${late}.`,
    };
  },
  ...raceWording,
  spawns({ owner, shared, copied }, context) {
    const copies = copied.length > 0 ? `gets its own copy of ${codeList(copied)}` : undefined;
    if (shared.length === 0) return { statement: `The goroutine ${copies}` };
    const things = listOf(shared.map((memory) => memoryPhrase(context, memory)));
    return {
      statement: `The goroutine shares ${things} with ${functionPhrase(owner)}`,
      further: copies && `It ${copies}.`,
    };
  },
};

function sayShallow({ copy, typeKind, fields }: ClaimOf<'shallow'>): Words {
  const behind = fields.length > 0 ? `what is behind ${codeList(fields)}` : undefined;
  if (copy === 'send') {
    const sent = behind ? 'the struct, but' : `only the ${typeKind}, so`;
    return {
      statement: `A send copies ${sent} sender and receiver share ${behind ?? sharedThing(typeKind)}`,
    };
  }
  const copies = { copy: 'The copy', element: 'Each copied element', turn: 'Each copy' };
  return { statement: `${copies[copy]} shares ${behind ?? sharedThing(typeKind)} with the original` };
}
