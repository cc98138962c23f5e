/** Why code does not compile, and what was probably meant. */
import { defaultType, isUntypedNil } from '../types/basics';
import type { Func, Home } from '../types/entity';
import type {
  ImpossibleAssertion,
  Misfit,
  Mismatch,
  MissingAddress,
  MissingMember,
  Operation,
  TypeFault,
  WrongCount,
  WrongOperand,
} from '../types/fault';
import { implementsInterface, isInMethodSet, lookupMember } from '../types/members';
import { isInterface, kindOf, underlying } from '../types/shape';
import type { Type } from '../types/type';
import { pointerTo } from '../types/universe';
import { code, quote, typeCode } from './code';
import type { Context } from './context';
import { adviceOn } from './fault-advice';
import { capitalized, indefinite } from './words';

const REFUSALS: Readonly<Record<Exclude<Operation, 'make'>, string>> = {
  dereference: 'and `*` follows only a pointer',
  index: 'which cannot be indexed',
  slice: 'which cannot be sliced',
  call: 'which cannot be called',
  assert: 'and only an interface has a type to assert',
  range: 'which cannot be ranged over',
  'range with values': 'and a range over it gives only one value',
  send: 'which cannot be sent to',
  receive: 'which cannot be received from',
  arithmetic: 'which does not have this operator',
  logic: 'not a `bool`',
  order: 'which has no order',
  equality: 'which cannot be compared',
  append: 'and `append` needs a slice',
  cap: 'which has no capacity',
  clear: 'and `clear` needs a slice or a map',
  close: 'which cannot be closed',
  copy: 'and `copy` needs slices',
  delete: 'and `delete` needs a map',
  len: 'which has no length',
};

/** One sentence, in Markdown. */
export function describeFault({ home }: Context, fault: TypeFault): string {
  return `${capitalized(faultMessage(home, fault))}.`;
}

/** The same as a warning puts it. */
export function faultMessage(home: Home, fault: TypeFault): string {
  const advice = adviceOn(home, fault);
  return advice ? `${reasonFor(home, fault)}; ${advice}` : reasonFor(home, fault);
}

function reasonFor(home: Home, fault: TypeFault): string {
  switch (fault.kind) {
    case 'misfit':
      return misfit(home, fault);
    case 'count':
      return wrongCount(home, fault);
    case 'operand':
      return wrongOperand(home, fault);
    case 'mismatch':
      return mismatch(home, fault);
    case 'conversion':
      return `${code(home, fault.operand)} cannot be converted to ${typeCode(home, fault.wanted)}`;
    case 'assertion':
      return impossibleAssertion(home, fault);
    case 'member':
      return missingMember(home, fault);
    case 'address':
      return missingAddress(home, fault);
    case 'nil':
      return '`nil` has no type to give to a variable';
    case 'unused':
      return '`append` returns the longer slice, and that result must be used';
  }
}

function misfit(home: Home, { node, type, wanted, method }: Misfit): string {
  if (method) return unimplemented(home, type, wanted, method);
  if (isUntypedNil(type)) return `${oneOf(home, wanted)} cannot be \`nil\``;
  if (node.kind === 'BasicLit') return `${code(home, node)} is not ${oneOf(home, wanted)}`;
  const verb = node.kind === 'CallExpr' ? 'gives' : 'is';
  return `${code(home, node)} ${verb} ${oneOf(home, type)}, not ${oneOf(home, wanted)}`;
}

function unimplemented(home: Home, type: Type, iface: Type, method: Func): string {
  const failure = `${typeCode(home, type)} does not implement ${typeCode(home, iface)}`;
  const name = quote(method.name);
  if (type.kind === 'pointer' && isInterface(type.element)) {
    return `${failure}: a pointer to an interface has no methods`;
  }
  const own = lookupMember(type, method.name, method.home?.pkg);
  if (own?.kind !== 'method') return `${failure}: it has no method ${name}`;
  if (isInMethodSet(type, own)) return `${failure}: its ${name} is not ${oneOf(home, method.type)}`;
  const pointer = pointerTo(type);
  const contrast = implementsInterface(pointer, iface) ? `, but ${typeCode(home, pointer)} does` : '';
  return `${failure}${contrast}: ${name} has a pointer receiver`;
}

function wrongCount(home: Home, { node, of, given, wanted }: WrongCount): string {
  switch (of) {
    case 'arguments': {
      const callee = code(home, node.kind === 'CallExpr' ? node.callee : node);
      return `${callee} needs ${counted(wanted, 'argument')} here, and is given ${given || 'none'}`;
    }
    case 'fields':
      return `the struct has ${counted(wanted, 'field')}, and this literal has ${counted(given, 'value')}`;
    case 'values':
      return `the left side takes ${counted(wanted, 'value')}, and the right side gives ${given}`;
    case 'returned':
      return `the function has ${counted(wanted, 'result')}, and this returns ${counted(given, 'value')}`;
    case 'results':
      return `${code(home, node)} gives ${counted(given, 'value')}, where one is needed`;
  }
}

function wrongOperand(home: Home, { operation, operand, type }: WrongOperand): string {
  const name = code(home, operand);
  if (isUntypedNil(type)) return '`nil` has no type, and cannot be used like this';
  if (operation === 'make') {
    return `\`make\` makes only slices, maps and channels, and ${name} is none of them`;
  }
  if (operation === 'arithmetic' && underlying(type).kind === 'pointer') {
    return `${name} is a pointer, and Go has no pointer arithmetic`;
  }
  const isNilable = ['slice', 'map', 'func'].includes(kindOf(type));
  const refusal =
    operation === 'equality' && isNilable ? 'which can be compared only with `nil`' : REFUSALS[operation];
  return `${name} is ${oneOf(home, type)}, ${refusal}`;
}

function mismatch(home: Home, { left, right }: Mismatch): string {
  const [value, other] =
    isUntypedNil(left.type) || left.node.kind === 'BasicLit' ? [right, left] : [left, right];
  const subject = `${code(home, value.node)} is ${oneOf(home, value.type)}`;
  if (isUntypedNil(other.type)) return `${subject}, which is never \`nil\``;
  if (other.node.kind === 'BasicLit') return `${subject}, and ${code(home, other.node)} is not`;
  return `${subject} and ${code(home, other.node)} is ${oneOf(home, other.type)}, but they must have one type`;
}

function impossibleAssertion(home: Home, { node, type, wanted, method }: ImpossibleAssertion): string {
  return `${code(home, node.operand)} cannot hold ${oneOf(home, wanted)}, as ${unimplemented(home, wanted, type, method)}`;
}

function missingMember(home: Home, { node, type }: MissingMember): string {
  if (node.kind === 'Ident') return `${typeCode(home, type)} has no field ${quote(node.name)}`;
  return `${code(home, node.operand)} is ${oneOf(home, type)}, which has no field or method ${quote(node.name.name)}`;
}

function missingAddress(home: Home, { use, place, holder, within }: MissingAddress): string {
  const whole = code(home, holder);
  const reason = {
    map: `${whole} has no address, as a map moves its entries about`,
    string: `${whole} has no address, as the bytes of a string never change`,
    value: `${whole} is a value and not a variable, so it has no address`,
  }[within];
  switch (use) {
    case 'address':
      return `\`&\` cannot be used here: ${reason}`;
    case 'method':
      return `this method needs a pointer, but ${reason}`;
    case 'slice':
      return `an array is sliced through its address, but ${reason}`;
    case 'store':
      return `${code(home, place)} cannot be assigned: ${reason}`;
  }
}

function oneOf(home: Home, type: Type): string {
  return indefinite(typeCode(home, defaultType(type)));
}

function counted(count: number, noun: string): string {
  return `${count || 'no'} ${noun}${count === 1 ? '' : 's'}`;
}
