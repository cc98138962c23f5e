/** Floats as strconv writes them. */
import type { Complex } from '../memory/value';

/** The number is 0.`digits` times 10 to the power of `point`. Zero has no digits. */
interface Decimal {
  readonly digits: string;
  readonly point: number;
}

const SHORTEST_EXPONENT_FROM = 6;

/** With no precision, it has the fewest digits that read back as the same float of that many bits. */
export function formatFloat(
  value: number,
  bits: number,
  verb: 'e' | 'f' | 'g' = 'g',
  precision?: number,
): string {
  if (Number.isNaN(value)) return 'NaN';
  if (!Number.isFinite(value)) return value > 0 ? '+Inf' : '-Inf';
  const sign = value < 0 || Object.is(value, -0) ? '-' : '';
  const size = Math.abs(value);
  if (precision === undefined) {
    const decimal = shortest(size, bits);
    return sign + (verb === 'g' ? general(decimal, SHORTEST_EXPONENT_FROM) : allDigits(decimal, verb));
  }
  const decimal = exactly(size);
  if (verb === 'e') return sign + scientific(rounded(decimal, precision + 1), precision);
  if (verb === 'f') return sign + fixed(rounded(decimal, decimal.point + precision), precision);
  const wanted = Math.max(precision, 1);
  return sign + general(rounded(decimal, wanted), wanted);
}

export function formatComplex({ real, imaginary }: Complex, bits: number): string {
  const second = formatFloat(imaginary, bits);
  return `(${formatFloat(real, bits)}${/^[+-]/.test(second) ? '' : '+'}${second}i)`;
}

function general(decimal: Decimal, exponentFrom: number): string {
  const exponent = decimal.point - 1;
  const isScientific = decimal.digits !== '' && (exponent < -4 || exponent >= exponentFrom);
  return allDigits(decimal, isScientific ? 'e' : 'f');
}

function allDigits(decimal: Decimal, verb: 'e' | 'f'): string {
  const { length } = decimal.digits;
  return verb === 'e'
    ? scientific(decimal, Math.max(length - 1, 0))
    : fixed(decimal, Math.max(length - decimal.point, 0));
}

function scientific({ digits, point }: Decimal, decimals: number): string {
  const padded = digits.padEnd(decimals + 1, '0');
  const exponent = digits === '' ? 0 : point - 1;
  const fraction = decimals > 0 ? `.${padded.slice(1)}` : '';
  return `${padded.slice(0, 1)}${fraction}e${exponent < 0 ? '-' : '+'}${String(Math.abs(exponent)).padStart(2, '0')}`;
}

function fixed({ digits, point }: Decimal, decimals: number): string {
  const whole = point > 0 ? digits.slice(0, point).padEnd(point, '0') : '0';
  const fraction = point >= 0 ? digits.slice(point) : '0'.repeat(-point) + digits;
  return decimals > 0 ? `${whole}.${fraction.padEnd(decimals, '0')}` : whole;
}

function decimalOf(digits: string, point: number): Decimal {
  const trimmed = digits.replace(/0+$/, '');
  return { digits: trimmed, point: trimmed === '' ? 0 : point };
}

function shortest(size: number, bits: number): Decimal {
  if (bits === 32) {
    const exact = exactly(size);
    for (let length = 1; ; length++) {
      const candidate = rounded(exact, length);
      if (Math.fround(Number(`0.${candidate.digits}0e${candidate.point}`)) === Math.fround(size)) {
        return candidate;
      }
    }
  }
  const [mantissa = '', exponent = ''] = size.toExponential().split('e');
  return decimalOf(mantissa.replace('.', ''), Number(exponent) + 1);
}

function exactly(size: number): Decimal {
  let [scaled, halvings] = [size, 0];
  for (; !Number.isInteger(scaled); halvings++) scaled *= 2;
  const digits = (BigInt(scaled) * 5n ** BigInt(halvings)).toString();
  return decimalOf(digits, digits.length - halvings);
}

/** A tie goes to the even digit, unlike in JavaScript's own formatting. */
function rounded(decimal: Decimal, length: number): Decimal {
  const { digits, point } = decimal;
  if (length >= digits.length) return decimal;
  if (length < 0) return decimalOf('', 0);
  const kept = BigInt(digits.slice(0, length));
  const rest = digits.slice(length);
  const goesUp = rest === '5' ? kept % 2n === 1n : rest >= '5';
  const result = (goesUp ? kept + 1n : kept).toString();
  return decimalOf(result, point + result.length - length);
}
