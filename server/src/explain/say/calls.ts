import { quote } from '../../wording/code';
import type { Context } from '../../wording/context';
import { verb } from '../../wording/words';
import type { CallClaim } from '../claims/calls';
import type { ClaimOf } from '../claims/claim';
import {
  codeList,
  isSure,
  kindName,
  linesAt,
  memoryList,
  nounPhrase,
  onLines,
  type Wording,
  type Words,
} from './words';

export const callWording: Wording<CallClaim> = {
  passes: (claim) => ({ statement: `${quote(claim.callee)} gets ${passedPhrase(claim)}` }),
  methodCall({ call, meaning, copied }) {
    const deeds = [meaning && `means ${quote(meaning)}`, copied && `works on a copy of ${quote(copied)}`];
    return { statement: `${quote(call)} ${deeds.filter(Boolean).join(' and ')}` };
  },
  calleeWrites(claim, context) {
    const { callee, targets, inPlace, at } = claim;
    const deed = verb(inPlace ? 'overwrite' : 'change', 1, isSure(claim));
    return {
      statement: `${quote(callee)} ${deed} ${memoryList(context, targets)}${inPlace ? ' in place' : ''}`,
      cause: at && linesAt(context, at),
    };
  },
  calleeMisses: sayMisses,
  calleeMovesOn: ({ callee, argument, at }, context) => ({
    statement: `${quote(argument)} is full, so ${quote(callee)} appends to a new array`,
    further: `What it writes after that${at ? ` (${linesAt(context, at)})` : ''} does not reach ${quote(argument)}.`,
  }),
  cannotFill: ({ callee, argument }) => ({
    statement: `${quote(callee)} cannot fill ${quote(argument)} without its address, ${quote(`&${argument}`)}`,
  }),
  calleeKeeps({ callee, argument, how }) {
    const name = argument.startsWith('&') ? `the address of ${quote(argument.slice(1))}` : quote(argument);
    const deeds = {
      goroutine: `may hand ${name} to a goroutine`,
      stored: `may keep ${name} after it returns`,
      not: `does not keep ${name}`,
    };
    return { statement: `${quote(callee)} ${deeds[how]}` };
  },
  resultShares({ callee, argument, how }) {
    const [result, name] = [`The result of ${quote(callee)}`, quote(argument)];
    if (how === 'memory') return { statement: `${result} may share memory with ${name}` };
    return {
      statement: `${result} is a separate copy of ${name}`,
      further: how === 'elements' ? 'What its elements refer to is still shared.' : undefined,
    };
  },
  returnsNew({ callee, noun, isOrNil }) {
    const returned = typeof noun === 'string' ? 'it' : 'its address';
    const thing = noun === 'array' ? 'a slice on a new array' : `a new ${nounPhrase(noun)}`;
    const deed = isOrNil ? `${quote(callee)} returns nil, or makes` : `Each call of ${quote(callee)} makes`;
    return { statement: `${deed} ${thing} and returns ${returned}` };
  },
  handsOn: ({ callee, argument, method, at }, context) => ({
    statement: `${quote(callee)} hands ${quote(argument)} to ${quote(method)}, which may change it`,
    cause: at && linesAt(context, at),
  }),
  dispatches(claim) {
    const [call, methods] = [quote(claim.call), codeList(claim.methods, 'or')];
    if (isSure(claim)) return { statement: `${call} runs ${methods}` };
    return { statement: `${call} goes through an interface, and may run ${methods}` };
  },
  writesBoxedCopy: ({ callee, receiver, at }, context) => ({
    statement: `${quote(callee)} works on a copy, so its write ${onLines(context, at)} does not reach the value in ${quote(receiver)}`,
  }),
};

function passedPhrase({ argument, typeKind, form }: ClaimOf<'passes'>): string {
  const name = quote(argument);
  if (form === 'address') return `the address of ${name}, not a copy`;
  if (form === 'nil') return `a nil ${kindName(typeKind)}, since ${name} is nil here`;
  if (typeKind === 'slice') return `a copy of the header of ${name}`;
  if (typeKind === 'map') return `the same map as ${name}`;
  return `a copy of ${typeKind === 'pointer' ? 'the pointer ' : ''}${name}`;
}

function sayMisses(
  { callee, argument, parameter, how, at }: ClaimOf<'calleeMisses'>,
  context: Context,
): Words {
  const [func, own, lines] = [quote(callee), quote(parameter), onLines(context, at)];
  const name = argument === parameter ? `this ${own}` : quote(argument);
  switch (how) {
    case 'write': {
      const isOne = at.nodes.length === 1;
      return {
        statement: `The ${isOne ? 'write' : 'writes'} in ${func} ${lines} ${isOne ? 'does' : 'do'} not reach ${name}`,
      };
    }
    case 'append':
      return { statement: `The append in ${func} ${lines} does not lengthen ${name}` };
    case 'reslice':
      return { statement: `${func} reslices only its own ${own} ${lines}, so ${name} keeps its length` };
    case 'assign':
      return { statement: `${func} assigns only its own ${own} ${lines}, which leaves ${name} as it is` };
    case 'repoint':
      return {
        statement: `${func} assigns only its own pointer ${own} ${lines}, which leaves ${name} as it is`,
        further: `${quote(`*${parameter} = …`)} would change it.`,
      };
  }
}
