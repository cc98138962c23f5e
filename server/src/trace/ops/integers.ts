import type { ArithmeticOperator } from '../../syntax/ast';
import { runtimeFault } from '../machine/signals';
import type { Shape } from '../memory/shape';
import type { Int } from '../memory/value';

const MAX_SAFE = BigInt(Number.MAX_SAFE_INTEGER);

/** The value as an integer of the shape holds it. */
export function wrap(shape: Shape, value: Int): Int {
  if (typeof value === 'number' && fits(shape, value)) return value + 0;
  const big = BigInt(value);
  const wrapped = shape.signed ? BigInt.asIntN(shape.bits, big) : BigInt.asUintN(shape.bits, big);
  return wrapped >= -MAX_SAFE && wrapped <= MAX_SAFE ? Number(wrapped) : wrapped;
}

function fits({ bits, signed }: Shape, value: number): boolean {
  if (bits === 64) return value <= Number.MAX_SAFE_INTEGER && value >= (signed ? Number.MIN_SAFE_INTEGER : 0);
  const half = (1 << (bits - 2)) * 2;
  return signed ? value >= -half && value < half : value >= 0 && value < half * 2;
}

interface Operator {
  /** Gives NaN, or an unsafe integer, where it cannot be exact. */
  quick(left: number, right: number): number;
  exact(left: bigint, right: bigint): bigint;
}

function bitwise(quick: Operator['quick'], exact: Operator['exact']): Operator {
  return {
    quick: (left, right) => {
      if ((left | 0) === left && (right | 0) === right) return quick(left, right);
      return left >>> 0 === left && right >>> 0 === right ? quick(left, right) >>> 0 : NaN;
    },
    exact,
  };
}

function divisor(value: bigint): bigint {
  if (value === 0n) throw runtimeFault('integer divide by zero');
  return value;
}

function shiftCount(value: bigint): bigint {
  if (value < 0n) throw runtimeFault('negative shift amount');
  return value > 64n ? 64n : value;
}

const OPERATORS: Record<ArithmeticOperator, Operator> = {
  '+': { quick: (a, b) => a + b, exact: (a, b) => a + b },
  '-': { quick: (a, b) => a - b, exact: (a, b) => a - b },
  '*': { quick: (a, b) => a * b, exact: (a, b) => a * b },
  '/': { quick: (a, b) => (a - (a % b)) / b, exact: (a, b) => a / divisor(b) },
  '%': { quick: (a, b) => a % b, exact: (a, b) => a % divisor(b) },
  '&': bitwise(
    (a, b) => a & b,
    (a, b) => a & b,
  ),
  '|': bitwise(
    (a, b) => a | b,
    (a, b) => a | b,
  ),
  '^': bitwise(
    (a, b) => a ^ b,
    (a, b) => a ^ b,
  ),
  '&^': bitwise(
    (a, b) => a & ~b,
    (a, b) => a & ~b,
  ),
  '<<': { quick: (a, b) => (b >= 0 && b < 31 ? a * (1 << b) : NaN), exact: (a, b) => a << shiftCount(b) },
  '>>': {
    quick: (a, b) => (b >= 0 && b < 31 ? Math.floor(a / (1 << b)) : NaN),
    exact: (a, b) => a >> shiftCount(b),
  },
};

export function integerOperator(operator: ArithmeticOperator, shape: Shape): (left: Int, right: Int) => Int {
  const { quick, exact } = OPERATORS[operator];
  return (left, right) => {
    if (typeof left === 'number' && typeof right === 'number') {
      const result = quick(left, right);
      if (fits(shape, result)) return result + 0;
    }
    return wrap(shape, exact(BigInt(left), BigInt(right)));
  };
}

export function isInt(value: unknown): value is Int {
  return typeof value === 'number' || typeof value === 'bigint';
}
