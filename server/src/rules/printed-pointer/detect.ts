/** Pointers to numbers, strings and bools that meet a verb which is meant for the value. */
import { type Site, siteOf } from '../../edit/site';
import type { FactCache } from '../../flow/cache';
import type { Facts } from '../../flow/interpret/analyse';
import { isAlwaysNil } from '../../flow/memory/contents';
import { guardsOf } from '../../ir/guards';
import type { BasicBlock, Call, Value } from '../../ir/ir';
import { nilTestOf } from '../../ir/nil-test';
import { sameValue } from '../../ir/same';
import { sourceOf } from '../../ir/temporaries';
import { unpackedArguments, valuesOf } from '../../ir/visit';
import { lookupMember } from '../../types/members';
import { kindOf, underlying } from '../../types/shape';
import type { Type } from '../../types/type';
import { takesFormat } from './printers';
import { isUsedAsPlainPointer } from './unresolved';
import { type Verb, verbsOf } from './verbs';

export interface PrintedPointer {
  readonly pointer: Value;
  readonly verb: Verb;
  readonly format: Value;
}

/** `%p`, `%x` and `%T` are left out: with them, the pointer itself may be what is wanted. */
const VALUE_VERBS = 'vdsqtfgec';
/** These show a pointer as an address. The others make it an error message. */
const ADDRESS_VERBS = 'vd';
const ANNOUNCES_ADDRESS = /\b(pointers?|ptr|address(es)?|addr|memory|location|points|lives)\b|&/i;
const OWN_FORMATS = ['Error', 'Format', 'String'];

export function printedPointersOf(cache: FactCache, facts: Facts): PrintedPointer[] {
  return facts.fn.blocks.flatMap((block) =>
    block.instructions.flatMap((call) => (call.kind === 'call' ? printedBy(cache, facts, block, call) : [])),
  );
}

function printedBy(cache: FactCache, facts: Facts, block: BasicBlock, call: Call): PrintedPointer[] {
  if (call.node.args.length < 2 || call.node.spread) return [];
  const args = unpackedArguments(call).map((arg) => (arg.kind === 'box' ? arg.operand : arg));
  const isUnresolved = (arg: Value): boolean => arg.type.kind === 'unknown';
  if (!args.some((arg) => isUnresolved(arg) || pointsToPlainValue(arg.type))) return [];
  const isPlainPointer = (arg: Value): boolean =>
    isUnresolved(arg) ? isUsedAsPlainPointer(facts.fn, arg) : pointsToPlainValue(arg.type);
  const found = args.flatMap((format, position) => {
    const operands = args.slice(position + 1);
    const verbs = verbsOf(textOfFormat(format));
    if (Math.max(...verbs.map(({ operand }) => operand)) !== operands.length - 1) return [];
    return verbs.flatMap((verb) => {
      const pointer = operands[verb.operand];
      return pointer && isMeantForValue(verb) && isPlainPointer(pointer) ? [{ pointer, verb, format }] : [];
    });
  });
  if (found.length === 0 || !takesFormat(cache, facts.fn, call)) return [];
  const site = siteOf(facts.fn.home);
  return found.filter(
    (printed) => !isNil(facts, block, printed) && !isShownOnPurpose(site, facts, call, printed),
  );
}

/** As much of it as is constant. The count of the arguments shows whether the rest has verbs. */
function textOfFormat(format: Value): string {
  if (format.kind === 'binary') return textOfFormat(format.left) + textOfFormat(format.right);
  return format.kind === 'constant' && format.value.kind === 'string' ? format.value.bytes : '';
}

function isMeantForValue({ text, letter }: Verb): boolean {
  return VALUE_VERBS.includes(letter) && !(letter === 'v' && text.includes('#'));
}

function pointsToPlainValue(type: Type): boolean {
  if (type.kind !== 'pointer') return false;
  const { element } = type;
  const kind = kindOf(element);
  if (kind !== 'basic' && kind !== 'string') return false;
  // A `*byte` mostly stands for the memory that starts there.
  const shape = underlying(element);
  if (shape.kind === 'basic' && (shape.spelling === 'byte' || shape.name === 'uintptr')) return false;
  return element.kind !== 'named' || !OWN_FORMATS.some((name) => lookupMember(type, name, undefined));
}

/** `%v` shows nil well. */
function isNil(facts: Facts, block: BasicBlock, { pointer }: PrintedPointer): boolean {
  return (
    isAlwaysNil(facts.contentsOf(pointer)) ||
    guardsOf(facts.fn, block).some(({ branch, outcome }) => {
      const test = nilTestOf(branch.condition);
      return test?.isNilWhen === outcome && sameValue(test.tested, pointer);
    })
  );
}

function isShownOnPurpose(site: Site, { fn }: Facts, call: Call, { pointer, verb }: PrintedPointer): boolean {
  if (sourceOf(fn, pointer).kind === 'address') return true;
  if (!ADDRESS_VERBS.includes(verb.letter)) return false;
  const name = site.text(pointer.node);
  const showsValueToo = site.find(call.node, 'StarExpr').some(({ operand }) => site.text(operand) === name);
  if (showsValueToo || ANNOUNCES_ADDRESS.test(verb.label)) return true;
  // A test that fails over a pointer shows that pointer, which may be nil.
  const isTest = site.file.path.endsWith('_test.go');
  if (verb.letter !== 'v' && !isTest) return false;
  return valuesOf(fn).some((value) => {
    if (value.kind !== 'binary' || (nilTestOf(value) && !isTest)) return false;
    return sameValue(value.left, pointer) || sameValue(value.right, pointer);
  });
}
