import type { ArithmeticOperator } from '../../syntax/ast';
import type { Machine } from '../machine/machine';
import { runtimeFault } from '../machine/signals';
import type { Shape } from '../memory/shape';
import { Complex, Unknown, type Val } from '../memory/value';
import { integerOperator, isInt, wrap } from './integers';
import { negation, offsetFrom } from './symbolic';

export type BinaryOperation = (left: Val, right: Val, machine: Machine) => Val;

const FLOAT_OPERATORS: Partial<Record<ArithmeticOperator, (left: number, right: number) => number>> = {
  '+': (a, b) => a + b,
  '-': (a, b) => a - b,
  '*': (a, b) => a * b,
  '/': (a, b) => a / b,
};

const COMPLEX_OPERATORS: Partial<Record<ArithmeticOperator, (left: Complex, right: Complex) => Complex>> = {
  '+': (a, b) => new Complex(a.real + b.real, a.imaginary + b.imaginary),
  '-': (a, b) => new Complex(a.real - b.real, a.imaginary - b.imaginary),
  '*': (a, b) =>
    new Complex(a.real * b.real - a.imaginary * b.imaginary, a.real * b.imaginary + a.imaginary * b.real),
  '/': divideComplex,
};

export function roundFloat(shape: Shape, value: number): number {
  return shape.bits === 32 ? Math.fround(value) : value;
}

export function roundComplex(shape: Shape, { real, imaginary }: Complex): Complex {
  return new Complex(roundFloat(shape, real), roundFloat(shape, imaginary));
}

export function arithmetic(operator: ArithmeticOperator, shape: Shape): BinaryOperation {
  const float = FLOAT_OPERATORS[operator];
  const complex = COMPLEX_OPERATORS[operator];
  if (shape.kind === 'int') {
    const compute = integerOperator(operator, shape);
    return (a, b, machine) =>
      isInt(a) && isInt(b) ? compute(a, b) : unknownInteger(machine, operator, shape, a, b);
  }
  if (shape.kind === 'float' && float) {
    return (a, b, machine) =>
      typeof a === 'number' && typeof b === 'number'
        ? roundFloat(shape, float(a, b))
        : machine.unknown(shape);
  }
  if (shape.kind === 'complex' && complex) {
    return (a, b, machine) => {
      const result = a instanceof Complex && b instanceof Complex ? complex(a, b) : undefined;
      const isTrusted = result && (operator !== '/' || !Number.isNaN(result.real + result.imaginary));
      return isTrusted ? roundComplex(shape, result) : machine.unknown(shape);
    };
  }
  return (a, b, machine) => {
    if (typeof a !== 'string' || typeof b !== 'string') return machine.unknown(shape);
    machine.budget.reserve(a.length + b.length);
    return a + b;
  };
}

export function unary(machine: Machine, operator: '-' | '!' | '^', shape: Shape, value: Val): Val {
  if (operator === '!') {
    return typeof value === 'boolean' || value instanceof Unknown ? negation(machine, value) : value;
  }
  if (shape.kind === 'int' && isInt(value)) return wrap(shape, operator === '-' ? -value : ~BigInt(value));
  if (typeof value === 'number' && shape.kind === 'float') return -value;
  if (value instanceof Complex) return new Complex(-value.real, -value.imaginary);
  return machine.unknown(shape);
}

function unknownInteger(machine: Machine, operator: ArithmeticOperator, shape: Shape, a: Val, b: Val): Val {
  if (operator === '/' || operator === '%') {
    if (b === 0) throw runtimeFault('integer divide by zero');
    if (!isInt(b)) machine.distrust('A divisor is unknown.');
  }
  if (a instanceof Unknown && typeof b === 'number') {
    if (operator === '+' || operator === '-') return offsetFrom(a, operator === '+' ? b : -b);
  }
  if (b instanceof Unknown && typeof a === 'number' && operator === '+') return offsetFrom(b, a);
  return machine.unknown(shape);
}

/** Smith's method, which the runtime uses too, so that the rounding agrees. */
function divideComplex(a: Complex, b: Complex): Complex {
  if (Math.abs(b.real) >= Math.abs(b.imaginary)) {
    const ratio = b.imaginary / b.real;
    const scale = b.real + ratio * b.imaginary;
    return new Complex((a.real + a.imaginary * ratio) / scale, (a.imaginary - a.real * ratio) / scale);
  }
  const ratio = b.real / b.imaginary;
  const scale = b.imaginary + ratio * b.real;
  return new Complex((a.real * ratio + a.imaginary) / scale, (a.imaginary * ratio - a.real) / scale);
}
