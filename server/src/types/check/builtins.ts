import type { CallExpr, Expr } from '../../syntax/ast';
import { walk } from '../../syntax/walk';
import { defaultType, isUntyped, isUntypedNil } from '../basics';
import { compare, complexOf, integerConstant, toComplex, toReal } from '../constant';
import type { ConstantValue } from '../entity';
import { coreType, shapesOf, underlying } from '../shape';
import type { BasicName, Tuple, Type } from '../type';
import { anyType, basic, pointerTo, unknownType } from '../universe';
import { assignTo, checkArguments } from './assignment';
import type { Checker } from './checker';
import { singleValue, unknownOperand, valueOperand, type Operand } from './operand';
import { checkUnsafe } from './unsafe';
import { constantAs, settle, settleAsIndex, settleTogether } from './untyped';

const noResult: Tuple = { kind: 'tuple', types: [] };

const complexTypes: Partial<Record<BasicName, BasicName>> = { float32: 'complex64', float64: 'complex128' };
const componentTypes: Partial<Record<BasicName, BasicName>> = { complex64: 'float32', complex128: 'float64' };

export function checkBuiltin(checker: Checker, call: CallExpr, name: string): Operand {
  if (name === 'make') return checkMake(checker, call);
  if (name === 'new') return checkNew(checker, call);
  if (name === 'len' || name === 'cap') return checkLength(checker, call);
  const args = checkArguments(checker, call.args);
  switch (name) {
    case 'append':
      return checkAppend(checker, call, args);
    case 'delete':
      return checkDelete(checker, call, args);
    case 'min':
    case 'max':
      return checkExtreme(checker, call, args, name === 'min' ? '<' : '>');
    case 'complex':
      return checkComplex(checker, call, args);
    case 'real':
    case 'imag':
      return checkComponent(checker, call, args, name === 'real' ? 'real' : 'imaginary');
    case 'recover':
      return valueOperand(call, anyType);
  }
  if (name.startsWith('unsafe.')) return checkUnsafe(checker, call, name, args);
  for (const arg of args) assignTo(checker, arg, undefined);
  return valueOperand(call, name === 'copy' ? basic('int') : noResult);
}

function checkMake(checker: Checker, call: CallExpr): Operand {
  const [made, ...sizes] = call.args;
  for (const size of sizes) settleAsIndex(checker, checker.value(size));
  return valueOperand(call, made ? checker.type(made) : unknownType);
}

function checkNew(checker: Checker, call: CallExpr): Operand {
  const [operand] = call.args.map((arg) => checker.operand(arg));
  if (operand?.isType) return valueOperand(call, pointerTo(operand.type));
  const initial = operand && singleValue(operand);
  if (!initial || isUntypedNil(initial.type)) return valueOperand(call, pointerTo(unknownType));
  assignTo(checker, initial, undefined);
  return valueOperand(call, pointerTo(initial.type));
}

function checkLength(checker: Checker, call: CallExpr): Operand {
  // Whether the length is a constant depends on every call within the argument, so nothing may be postponed.
  const thorough = checker.postponed ? checker.with({ postponed: undefined }) : checker;
  const [arg] = checkArguments(thorough, call.args);
  if (arg) settle(checker, arg);
  const length = arg && constantLength(checker, arg);
  return valueOperand(call, basic('int'), length === undefined ? undefined : integerConstant(length));
}

function constantLength(checker: Checker, { expr, type, value }: Operand): number | undefined {
  if (value?.kind === 'string') return value.bytes.length;
  const shape = underlying(type);
  const array = shape.kind === 'pointer' ? underlying(shape.element) : shape;
  return array.kind === 'array' && !callsOrReceives(checker, expr) ? array.length : undefined;
}

function callsOrReceives({ records }: Checker, expr: Expr): boolean {
  let found = false;
  walk(expr, (node) => {
    if (node.kind === 'CallExpr' && records.constantOf(node)) return false;
    if (node.kind === 'CallExpr' && !records.isType(node.callee)) found = true;
    if (node.kind === 'UnaryExpr' && node.operator === '<-') found = true;
    return !found && node.kind !== 'FuncLit';
  });
  return found;
}

function checkAppend(checker: Checker, call: CallExpr, [base, ...added]: readonly Operand[]): Operand {
  if (!base || isUntypedNil(base.type)) return unknownOperand(call);
  const [slice] = shapesOf(base.type);
  const element = slice?.kind === 'slice' ? slice.element : unknownType;
  for (const arg of added) assignTo(checker, arg, call.spread ? undefined : element);
  return valueOperand(call, base.type);
}

function checkDelete(checker: Checker, call: CallExpr, [map, key]: readonly Operand[]): Operand {
  const [shape] = map ? shapesOf(map.type) : [];
  if (key && shape?.kind === 'map') assignTo(checker, key, shape.key);
  return valueOperand(call, noResult);
}

function checkExtreme(checker: Checker, call: CallExpr, args: readonly Operand[], beats: '<' | '>'): Operand {
  const type = settleTogether(checker, args);
  const values = args.flatMap((arg) => arg.value ?? []);
  if (values.length > 0 && values.length === args.length) {
    const best = values.reduce((leader, value) => (compare(beats, value, leader) ? value : leader));
    return valueOperand(call, type, constantAs(best, type));
  }
  for (const arg of args) settle(checker, arg, defaultType(type));
  return valueOperand(call, defaultType(type));
}

function checkComplex(checker: Checker, call: CallExpr, args: readonly Operand[]): Operand {
  const component = settleTogether(checker, args);
  const [real, imaginary] = args.map((arg) => arg.value && toReal(arg.value));
  const value = real && imaginary && complexOf(real, imaginary);
  const type = isUntyped(component) ? basic('untyped complex') : counterpart(component, complexTypes);
  return valueOperand(call, type, constantAs(value, type));
}

function checkComponent(
  checker: Checker,
  call: CallExpr,
  args: readonly Operand[],
  component: 'real' | 'imaginary',
): Operand {
  const complexType = settleTogether(checker, args);
  const complex = args[0]?.value && toComplex(args[0].value);
  const value: ConstantValue | undefined = complex && { kind: 'float', value: complex[component] };
  const type = isUntyped(complexType) ? basic('untyped float') : counterpart(complexType, componentTypes);
  return valueOperand(call, type, constantAs(value, type));
}

function counterpart(type: Type, counterparts: Partial<Record<BasicName, BasicName>>): Type {
  const core = coreType(type);
  const name = core.kind === 'basic' ? counterparts[core.name] : undefined;
  return name ? basic(name) : unknownType;
}
