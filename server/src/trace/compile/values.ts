/** Turns the IR's values into functions of a frame, with all that depends on types decided beforehand. */
import type {
  Assert,
  Binary,
  Box,
  Closure,
  Convert,
  FunctionValue,
  Intrinsic,
  MethodValue,
  StringIndex,
  Value,
} from '../../ir/ir';
import type { ArithmeticOperator, ComparisonOperator } from '../../syntax/ast';
import { FuncValue } from '../machine/callable';
import type { GoFrame } from '../machine/frame';
import { checkReceiver, dynamicMethod } from '../machine/methods';
import type { Instance } from '../machine/program';
import { settled, type Site, Unknown, type Val, zeroOf } from '../memory/value';
import { arithmetic, unary } from '../ops/arithmetic';
import { assertionFault, prober } from '../ops/assertions';
import { checkedIndex } from '../ops/bounds';
import { comparison } from '../ops/compare';
import { boxing, conversion } from '../ops/convert';
import { intrinsic } from '../ops/intrinsics';
import { assume } from '../ops/symbolic';
import { constantValue } from './constants';
import { compileConstruction } from './constructions';
import { unlessReadEarly } from './early-reads';
import { compileFused } from './fused';
import { compileLoad, compilePlace, localCell } from './places';
import { compileSlice } from './slicing';
import { compileUnknown } from './unknowns';

export type Evaluator = (frame: GoFrame) => Val;

export function compileValue(code: Instance, value: Value): Evaluator {
  const { watch } = code.program;
  if (!watch?.covers(code.fn, value)) return compileUnwatched(code, value);
  if (value.kind !== 'load') {
    const evaluate = compileUnwatched(code, value);
    return (frame) => watch.note(frame, value, evaluate(frame));
  }
  const locate = compilePlace(code, value.place);
  return (frame) => {
    const cell = locate(frame);
    return watch.note(frame, value, cell.read(), cell);
  };
}

function compileUnwatched(code: Instance, value: Value): Evaluator {
  return unlessReadEarly(value, compileByKind(code, value));
}

function compileByKind(code: Instance, value: Value): Evaluator {
  const shape = code.shapeOf(value.type);
  switch (value.kind) {
    case 'constant': {
      const constant = constantValue(value.value, shape);
      return constant === undefined ? (frame) => frame.machine.unknown(shape) : () => constant;
    }
    case 'zero':
      return () => zeroOf(shape);
    case 'load':
      return compileLoad(code, value.place);
    case 'address':
      return compilePlace(code, value.place);
    case 'unary': {
      const operand = compileValue(code, value.operand);
      return (frame) => unary(frame.machine, value.operator, shape, operand(frame));
    }
    case 'binary':
      return (
        compileFused(code, value, (operand) => compileValue(code, operand)) ?? compileBinary(code, value)
      );
    case 'convert':
    case 'box':
      return compileConversion(code, value);
    case 'assert':
      return compileAssert(code, value);
    case 'slice':
      return compileSlice(code, value);
    case 'stringIndex':
      return compileStringIndex(code, value);
    case 'closure':
      return compileClosure(code, value);
    case 'function': {
      const func = functionValue(code, value);
      return () => func;
    }
    case 'methodValue':
      return compileMethodValue(code, value);
    case 'methodExpression': {
      const { method } = value;
      const func = new FuncValue(method.name, {
        kind: 'method',
        receiverShape: code.shapeOf(value.receiverType),
        method,
      });
      return () => func;
    }
    case 'intrinsic':
      return compileIntrinsic(code, value);
    case 'unknown':
      return compileUnknown(code, value);
    default:
      return compileConstruction(code, value);
  }
}

export function compileValues(code: Instance, values: readonly Value[]): (frame: GoFrame) => Val[] {
  const evaluators = values.map((value) => compileValue(code, value));
  return (frame) => evaluators.map((evaluate) => evaluate(frame));
}

export function siteOf(code: Instance, value: Value): Site {
  return { kind: value.kind === 'append' ? 'grown' : 'made', fn: code.fn, node: value.node, value };
}

export function functionValue(code: Instance, { func, typeArgs }: FunctionValue): FuncValue {
  return code.program.funcValue(
    func,
    typeArgs.map((type) => code.typeOf(type)),
  );
}

function isComparison(operator: ArithmeticOperator | ComparisonOperator): operator is ComparisonOperator {
  return ['==', '!=', '<', '<=', '>', '>='].includes(operator);
}

function compileBinary(code: Instance, value: Binary): Evaluator {
  const [left, right] = [compileValue(code, value.left), compileValue(code, value.right)];
  const operate = isComparison(value.operator)
    ? comparison(value.operator, code.shapeOf(value.left.type))
    : arithmetic(value.operator, code.shapeOf(value.type));
  return (frame) => operate(left(frame), right(frame), frame.machine);
}

function compileConversion(code: Instance, value: Convert | Box): Evaluator {
  const [from, to] = [code.shapeOf(value.operand.type), code.shapeOf(value.type)];
  const isNumber = to.kind === 'float' || to.kind === 'complex';
  // A constant that is converted to a type parameter is rounded once, to the type argument.
  if (value.operand.kind === 'constant' && isNumber) {
    return compileValue(code, { ...value.operand, type: value.type });
  }
  const operand = compileValue(code, value.operand);
  const convert = value.kind === 'box' ? boxing(from) : conversion(from, to, siteOf(code, value));
  return (frame) => convert(operand(frame), frame.machine);
}

function compileAssert(code: Instance, value: Assert): Evaluator {
  const operand = compileValue(code, value.operand);
  const wanted = code.shapeOf(value.type);
  const probe = prober(wanted);
  return (frame) => {
    const { machine } = frame;
    const subject = operand(frame);
    const [result, ok] = probe(subject, machine);
    if (ok === false) throw assertionFault(machine, code.shapeOf(value.operand.type), subject, wanted);
    if (ok !== true) {
      machine.distrust('A type assertion is taken to succeed.');
      assume(machine, ok, true);
    }
    return result;
  };
}

function compileStringIndex(code: Instance, value: StringIndex): Evaluator {
  const { type, node, operand: slice, index: position } = value;
  if (code.shapeOf(slice.type).kind === 'slice') {
    return compileLoad(code, { kind: 'sliceElement', type, node, slice, index: position });
  }
  const [operand, index] = [compileValue(code, slice), compileValue(code, position)];
  return (frame) => {
    const { machine } = frame;
    const [text, at] = [operand(frame), index(frame)];
    if (typeof text === 'string' && !(at instanceof Unknown)) {
      return text.charCodeAt(checkedIndex(machine, at, position.node, text.length));
    }
    machine.distrust('An index is taken to be in range.');
    return text instanceof Unknown && typeof at === 'number'
      ? settled(text.part(at))
      : machine.unknown(code.shapeOf(type));
  };
}

function compileClosure(code: Instance, value: Closure): Evaluator {
  const instance = code.program.instance(value.fn, code.typeParams, code.typeArgs);
  const site = siteOf(code, value);
  return (frame) => {
    const captures = value.captured.map((local) => localCell(frame, local));
    return new FuncValue(value.fn.name, { kind: 'closure', instance, captures }, frame.machine.origin(site));
  };
}

function compileMethodValue(code: Instance, value: MethodValue): Evaluator {
  const operand = compileValue(code, value.receiver);
  const shape = code.shapeOf(value.receiver.type);
  const { method } = value;
  const callee =
    method.kind === 'function' ? functionValue(code, method) : dynamicMethod(shape, method.method);
  const site = siteOf(code, value);
  return (frame) => {
    const receiver = operand(frame);
    checkReceiver(callee, receiver);
    return new FuncValue(
      callee.name,
      { kind: 'bound', method: callee, receiver, shape },
      frame.machine.origin(site),
    );
  };
}

function compileIntrinsic(code: Instance, value: Intrinsic): Evaluator {
  const operands = compileValues(code, value.operands);
  const compute = intrinsic(value.name);
  const first = code.shapeOf(value.operands[0]?.type ?? value.type);
  return (frame) =>
    compute(frame.machine, operands(frame), first) ?? frame.machine.unknown(code.shapeOf(value.type));
}
