/** Exact arithmetic on constants. An operation that Go rejects, or whose result is enormous, gives undefined. */
import type { ArithmeticOperator, ComparisonOperator } from '../syntax/ast';
import { traitsOf } from './basics';
import type { ConstantValue, Rational } from './entity';
import {
  add,
  divide,
  float32Format,
  float64Format,
  multiply,
  nearestFloat,
  negate,
  scaled,
  subtract,
  whole,
  zero,
} from './rational';
import type { BasicName } from './type';

type Complex = Extract<ConstantValue, { kind: 'complex' }>;

/** The specification asks for 256 bits of mantissa. These bounds keep repeated squaring or doubling cheap. */
export const maxConstantBits = 40_000;
const magnitudeLimit = 1n << BigInt(maxConstantBits);
const maxStringLength = 1 << 27;

const smallIntegers: readonly ConstantValue[] = Array.from({ length: 256 }, (_, value) => ({
  kind: 'int',
  value: BigInt(value),
}));

export function integerConstant(value: bigint | number): ConstantValue {
  return (value >= 0 && value < 256 && smallIntegers[Number(value)]) || { kind: 'int', value: BigInt(value) };
}

/** The nearest float64. */
export function toNumber(value: Rational): number {
  const { mantissa, exponent } = nearestFloat(value, float64Format);
  // In two steps, because a power of two at either end of the range is not exact in every engine.
  const half = Math.trunc(exponent / 2);
  return Number(mantissa) * 2 ** half * 2 ** (exponent - half);
}

/** Undefined unless it is a whole number. */
export function toInteger(value: ConstantValue | undefined): bigint | undefined {
  if (value?.kind === 'int') return value.value;
  const real = value && toReal(value);
  return real?.denominator === 1n ? real.numerator : undefined;
}

export function toReal(value: ConstantValue): Rational | undefined {
  const complex = toComplex(value);
  return complex?.imaginary.numerator === 0n ? complex.real : undefined;
}

export function toComplex(value: ConstantValue): Complex | undefined {
  if (value.kind === 'int') return complexOf(whole(value.value), zero);
  if (value.kind === 'float') return complexOf(value.value, zero);
  return value.kind === 'complex' ? value : undefined;
}

export function complexOf(real: Rational, imaginary: Rational): Complex {
  return { kind: 'complex', real, imaginary };
}

/** The value as a constant of a basic type holds it, rounded if need be. An integer's range is not checked. */
export function represent(value: ConstantValue, name: BasicName): ConstantValue | undefined {
  const { category } = traitsOf[name];
  switch (category) {
    case 'signed':
    case 'unsigned': {
      if (value.kind === 'int') return value;
      const integer = toInteger(value);
      return integer === undefined ? undefined : integerConstant(integer);
    }
    case 'float': {
      const real = toReal(value);
      return real && { kind: 'float', value: rounded(real, name) };
    }
    case 'complex': {
      const complex = toComplex(value);
      return complex && complexOf(rounded(complex.real, name), rounded(complex.imaginary, name));
    }
    default:
      return value.kind === category ? value : undefined;
  }
}

function rounded(value: Rational, name: BasicName): Rational {
  if (traitsOf[name].default) return value;
  const format = name === 'float32' || name === 'complex64' ? float32Format : float64Format;
  const { mantissa, exponent } = nearestFloat(value, format);
  return scaled(mantissa, 2n, exponent);
}

export function negated(value: ConstantValue): ConstantValue | undefined {
  if (value.kind === 'int') return integerConstant(-value.value);
  if (value.kind === 'float') return { kind: 'float', value: negate(value.value) };
  return value.kind === 'complex' ? complexOf(negate(value.real), negate(value.imaginary)) : undefined;
}

/** Two integers divide as integers. */
export function calculate(
  operator: ArithmeticOperator | '&&' | '||',
  a: ConstantValue,
  b: ConstantValue,
): ConstantValue | undefined {
  if (a.kind === 'int' && b.kind === 'int') {
    const value = calculateIntegers(operator, a.value, b.value);
    return value !== undefined && isModest(value) ? integerConstant(value) : undefined;
  }
  if (a.kind === 'bool' && b.kind === 'bool' && (operator === '&&' || operator === '||')) {
    return { kind: 'bool', value: operator === '&&' ? a.value && b.value : a.value || b.value };
  }
  if (a.kind === 'string' && b.kind === 'string') {
    const fits = a.bytes.length + b.bytes.length <= maxStringLength;
    return operator === '+' && fits ? { kind: 'string', bytes: a.bytes + b.bytes } : undefined;
  }
  const [left, right] = [toComplex(a), toComplex(b)];
  const result = left && right && calculateComplex(operator, left, right);
  if (!result || !isModestRational(result.real) || !isModestRational(result.imaginary)) return undefined;
  return a.kind === 'complex' || b.kind === 'complex' ? result : { kind: 'float', value: result.real };
}

function isModest(value: bigint): boolean {
  return value < 0n ? -value < magnitudeLimit : value < magnitudeLimit;
}

function isModestRational(value: Rational): boolean {
  return isModest(value.numerator) && isModest(value.denominator);
}

function calculateIntegers(operator: string, a: bigint, b: bigint): bigint | undefined {
  switch (operator) {
    case '+':
      return a + b;
    case '-':
      return a - b;
    case '*':
      return a * b;
    case '/':
      return b === 0n ? undefined : a / b;
    case '%':
      return b === 0n ? undefined : a % b;
    case '&':
      return a & b;
    case '|':
      return a | b;
    case '^':
      return a ^ b;
    case '&^':
      return a & ~b;
    case '<<':
      return b < 0n || b > maxConstantBits ? undefined : a << b;
    case '>>':
      return b < 0n ? undefined : a >> b;
    default:
      return undefined;
  }
}

function calculateComplex(operator: string, a: Complex, b: Complex): Complex | undefined {
  switch (operator) {
    case '+':
      return complexOf(add(a.real, b.real), add(a.imaginary, b.imaginary));
    case '-':
      return complexOf(subtract(a.real, b.real), subtract(a.imaginary, b.imaginary));
    case '*':
      return product(a, b);
    case '/':
      return quotient(a, b);
    default:
      return undefined;
  }
}

function product(a: Complex, b: Complex): Complex {
  return complexOf(
    subtract(multiply(a.real, b.real), multiply(a.imaginary, b.imaginary)),
    add(multiply(a.real, b.imaginary), multiply(a.imaginary, b.real)),
  );
}

function quotient(a: Complex, b: Complex): Complex | undefined {
  const conjugate = complexOf(b.real, negate(b.imaginary));
  const divisor = product(b, conjugate).real;
  if (divisor.numerator === 0n) return undefined;
  const dividend = product(a, conjugate);
  return complexOf(divide(dividend.real, divisor), divide(dividend.imaginary, divisor));
}

export function compare(
  operator: ComparisonOperator,
  a: ConstantValue,
  b: ConstantValue,
): boolean | undefined {
  const order = orderOf(a, b);
  if (order === undefined) return undefined;
  switch (operator) {
    case '==':
      return order === 0;
    case '!=':
      return order !== 0;
    case '<':
      return order < 0;
    case '<=':
      return order <= 0;
    case '>':
      return order > 0;
    case '>=':
      return order >= 0;
  }
}

/** NaN for values that differ and have no order. */
function orderOf(a: ConstantValue, b: ConstantValue): number | undefined {
  if (a.kind === 'bool' && b.kind === 'bool') return a.value === b.value ? 0 : NaN;
  if (a.kind === 'string' && b.kind === 'string') {
    return Number(a.bytes > b.bytes) - Number(a.bytes < b.bytes);
  }
  const [left, right] = [toComplex(a), toComplex(b)];
  if (!left || !right) return undefined;
  if (subtract(left.imaginary, right.imaginary).numerator !== 0n) return NaN;
  return Number(subtract(left.real, right.real).numerator);
}
