import type { BasicLit } from '../syntax/ast';
import { complexOf, integerConstant, maxConstantBits } from './constant';
import type { ConstantValue, Rational } from './entity';
import { scaled, whole, zero } from './rational';

const integerPattern = /^(?:0x[\da-f]+|0b[01]+|0o[0-7]+|\d+)$/;
const decimalPattern = /^(\d*)\.?(\d*)(?:e([+-]?\d+))?$/;
const hexadecimalPattern = /^0x([\da-f]*)\.?([\da-f]*)p([+-]?\d+)$/;
const escapePattern = /\\(?:[0-7]{3}|x[\da-fA-F]{2}|u[\da-fA-F]{4}|U[\da-fA-F]{8}|.)/g;
const encodedPattern = /[\\\r\x80-\uffff]/;
/** Exact as a JavaScript number, and read alike by Go and JavaScript. */
const shortIntegerPattern = /^(?:0|[1-9]\d{0,8}|0x[\da-fA-F]{1,8})$/;
const nonAsciiPattern = /[^\0-\x7f]+/g;
const namedEscapes: Readonly<Record<string, number>> = { a: 7, b: 8, t: 9, n: 10, v: 11, f: 12, r: 13 };
const encoder = new TextEncoder();

/** Undefined for a malformed literal, and for a number with an enormous exponent. */
export function valueOfLiteral({ literal, text }: BasicLit): ConstantValue | undefined {
  if (literal === 'string') return { kind: 'string', bytes: stringBytes(text) };
  if (literal === 'rune') return runeValue(text.slice(1, -1));
  if (shortIntegerPattern.test(text)) return integerConstant(Number(text));
  const digits = text.replaceAll('_', '').toLowerCase();
  if (literal === 'int') return integerValue(/^0\d/.test(digits) ? `0o${digits}` : digits);
  const real = realValue(literal === 'imaginary' ? digits.slice(0, -1) : digits);
  if (!real) return undefined;
  return literal === 'imaginary' ? complexOf(zero, real) : { kind: 'float', value: real };
}

/** What a quoted literal stands for, one character per byte. */
export function stringBytes(quoted: string): string {
  if (!encodedPattern.test(quoted)) return quoted.slice(1, -1);
  const content = quoted.slice(1, -1).replace(nonAsciiPattern, utf8Bytes);
  if (quoted.startsWith('`')) return content.replaceAll('\r', '');
  return content.replace(escapePattern, (escape) => {
    const code = escapeValue(escape);
    return /^\\u/i.test(escape) ? runeBytes(code) : String.fromCharCode(code & 0xff);
  });
}

/** A code point in UTF-8, one character per byte. An invalid one becomes U+FFFD. */
export function runeBytes(code: number): string {
  return utf8Bytes(code >= 0 && code <= 0x10ffff ? String.fromCodePoint(code) : '\ufffd');
}

function utf8Bytes(text: string): string {
  return Array.from(encoder.encode(text), (byte) => String.fromCharCode(byte)).join('');
}

function escapeValue(escape: string): number {
  const letter = escape.charAt(1);
  if (escape.length <= 2) return namedEscapes[letter] ?? escape.charCodeAt(1);
  return 'xuU'.includes(letter) ? parseInt(escape.slice(2), 16) : parseInt(escape.slice(1), 8);
}

function runeValue(content: string): ConstantValue | undefined {
  const code = content.startsWith('\\') ? escapeValue(content) : content.codePointAt(0);
  return code === undefined || !Number.isFinite(code) ? undefined : integerConstant(code);
}

function integerValue(digits: string): ConstantValue | undefined {
  return integerPattern.test(digits) ? integerConstant(BigInt(digits)) : undefined;
}

function realValue(digits: string): Rational | undefined {
  if (integerPattern.test(digits)) return whole(BigInt(digits));
  const isHexadecimal = digits.startsWith('0x');
  const match = (isHexadecimal ? hexadecimalPattern : decimalPattern).exec(digits);
  if (!match) return undefined;
  const [, integerPart = '', fraction = '', power = '0'] = match;
  const mantissa = BigInt(`${isHexadecimal ? '0x' : ''}0${integerPart}${fraction}`);
  if (mantissa === 0n) return zero;
  const base = isHexadecimal ? 2 : 10;
  const exponent = Number(power) - fraction.length * (isHexadecimal ? 4 : 1);
  if (Math.abs(exponent) * Math.log2(base) > maxConstantBits) return undefined;
  return scaled(mantissa, BigInt(base), exponent);
}
