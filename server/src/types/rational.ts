import type { Rational } from './entity';

export interface FloatFormat {
  readonly mantissaBits: number;
  /** The power of two of the smallest number above zero. */
  readonly leastExponent: number;
}

export const float32Format: FloatFormat = { mantissaBits: 24, leastExponent: -149 };
export const float64Format: FloatFormat = { mantissaBits: 53, leastExponent: -1074 };

export const zero: Rational = whole(0n);

export function whole(numerator: bigint): Rational {
  return { numerator, denominator: 1n };
}

/** The denominator must not be zero. */
export function ratio(numerator: bigint, denominator: bigint): Rational {
  const divisor = greatestCommonDivisor(numerator, denominator) * (denominator < 0n ? -1n : 1n);
  return { numerator: numerator / divisor, denominator: denominator / divisor };
}

/** `mantissa × base^exponent`. */
export function scaled(mantissa: bigint, base: bigint, exponent: number): Rational {
  const power = base ** BigInt(Math.abs(exponent));
  return exponent < 0 ? ratio(mantissa, power) : whole(mantissa * power);
}

export function negate({ numerator, denominator }: Rational): Rational {
  return { numerator: -numerator, denominator };
}

export function add(a: Rational, b: Rational): Rational {
  return ratio(a.numerator * b.denominator + b.numerator * a.denominator, a.denominator * b.denominator);
}

export function subtract(a: Rational, b: Rational): Rational {
  return add(a, negate(b));
}

export function multiply(a: Rational, b: Rational): Rational {
  return ratio(a.numerator * b.numerator, a.denominator * b.denominator);
}

/** The divisor must not be zero. */
export function divide(a: Rational, b: Rational): Rational {
  return ratio(a.numerator * b.denominator, a.denominator * b.numerator);
}

/** The nearest number of a floating-point format, as `mantissa × 2^exponent`. Ties go to the even one. */
export function nearestFloat(value: Rational, format: FloatFormat): { mantissa: bigint; exponent: number } {
  if (value.numerator === 0n) return { mantissa: 0n, exponent: 0 };
  const magnitude = absolute(value.numerator);
  let leadingBit = bitLength(magnitude) - bitLength(value.denominator);
  const [top, bottom] = dividedByPowerOfTwo(magnitude, value.denominator, leadingBit);
  if (top < bottom) leadingBit--;
  const exponent = Math.max(leadingBit + 1 - format.mantissaBits, format.leastExponent);
  const [dividend, divisor] = dividedByPowerOfTwo(magnitude, value.denominator, exponent);
  let mantissa = dividend / divisor;
  const twiceRemainder = (dividend % divisor) * 2n;
  if (twiceRemainder > divisor || (twiceRemainder === divisor && mantissa % 2n === 1n)) mantissa++;
  return { mantissa: value.numerator < 0n ? -mantissa : mantissa, exponent };
}

function dividedByPowerOfTwo(top: bigint, bottom: bigint, exponent: number): [bigint, bigint] {
  return exponent < 0 ? [top << BigInt(-exponent), bottom] : [top, bottom << BigInt(exponent)];
}

function bitLength(value: bigint): number {
  return value.toString(2).length;
}

function absolute(value: bigint): bigint {
  return value < 0n ? -value : value;
}

function greatestCommonDivisor(a: bigint, b: bigint): bigint {
  let [larger, smaller] = [absolute(a), absolute(b)];
  while (smaller !== 0n) [larger, smaller] = [smaller, larger % smaller];
  return larger;
}
