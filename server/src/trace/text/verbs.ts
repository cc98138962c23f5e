/** How fmt writes numbers and strings. Each function gives undefined for a verb that does not apply. */
import { meter } from '../memory/meter';
import type { Complex, Int } from '../memory/value';
import { encodeRune, splitRunes } from '../ops/utf8';
import { formatBinaryFloat, formatHexFloat } from './binary-floats';
import { formatFloat } from './floats';
import { canBackquote, hex, isPrintable, quote, quoteRune } from './quote';

export interface Directive {
  readonly verb: string;
  readonly plus?: boolean;
  readonly minus?: boolean;
  readonly sharp?: boolean;
  readonly space?: boolean;
  readonly zero?: boolean;
  /** `%+v` and `%#v`, whose flags mean nothing else. */
  readonly fieldNames?: boolean;
  readonly goSyntax?: boolean;
  readonly width?: number | undefined;
  readonly precision?: number | undefined;
}

export const PLAIN: Directive = { verb: 'v' };

export function pad(text: string, { width, minus, zero }: Directive): string {
  const missing = width === undefined ? 0 : width - splitRunes(text).length;
  if (missing <= 0) return text;
  return minus ? text + ' '.repeat(missing) : (zero ? '0' : ' ').repeat(missing) + text;
}

const BASES: Record<string, { radix: number; prefix: string } | undefined> = {
  v: { radix: 10, prefix: '' },
  d: { radix: 10, prefix: '' },
  b: { radix: 2, prefix: '0b' },
  o: { radix: 8, prefix: '0' },
  O: { radix: 8, prefix: '0o' },
  x: { radix: 16, prefix: '0x' },
  X: { radix: 16, prefix: '0X' },
};

export function formatInteger(value: Int, signed: boolean, directive: Directive): string | undefined {
  const { verb, precision, width } = directive;
  if (directive.goSyntax && !signed && verb === 'v') {
    return formatInteger(value, signed, { ...directive, verb: 'x', sharp: true });
  }
  if (verb === 'c') return pad(encodeRune(Number(value)), directive);
  if (verb === 'q') return pad(quoteRune(Number(value), directive.plus), directive);
  if (verb === 'U') return pad(unicodeName(value, directive), { ...directive, zero: false });
  const base = BASES[verb];
  if (!base) return undefined;
  if (precision === 0 && value === 0) return ' '.repeat(width ?? 0);
  const sign = signOf(value < 0, directive);
  const fill = directive.zero && !directive.minus ? (width ?? 0) - sign.length : 0;
  const written = (value < 0 ? -value : value).toString(base.radix).padStart(precision ?? fill, '0');
  const digits = verb === 'X' ? written.toUpperCase() : written;
  const hasPrefix = verb === 'O' || (directive.sharp && !(verb === 'o' && digits.startsWith('0')));
  return pad(sign + (hasPrefix ? base.prefix : '') + digits, { ...directive, zero: false });
}

export function formatReal(value: number, bits: number, directive: Directive): string | undefined {
  const { verb } = directive;
  if (!'vbeEfFgGxX'.includes(verb)) return undefined;
  const text = realText(value, bits, directive);
  const unsigned = text.replace(/^[+-]/, '');
  const sign = signOf(text.startsWith('-'), directive) || (value === Infinity ? '+' : '');
  if (!Number.isFinite(value)) return pad(sign + unsigned, { ...directive, zero: false });
  const full = directive.sharp && verb !== 'b' ? withPoint(unsigned, directive) : unsigned;
  const digits = 'EGX'.includes(verb) ? full.toUpperCase() : full;
  if (directive.zero && !directive.minus) {
    return sign + digits.padStart((directive.width ?? 0) - sign.length, '0');
  }
  return pad(sign + digits, directive);
}

export function formatComplexWith(value: Complex, bits: number, directive: Directive): string | undefined {
  const real = formatReal(value.real, bits, directive);
  return real && `(${real}${formatReal(value.imaginary, bits, { ...directive, plus: true })}i)`;
}

export function formatString(bytes: string, directive: Directive): string | undefined {
  const { verb, precision } = directive;
  if (verb === 'x' || verb === 'X') return pad(hexadecimal(bytes.slice(0, precision), directive), directive);
  const text = precision === undefined ? bytes : splitRunes(bytes).slice(0, precision).join('');
  if (verb === 's' || (verb === 'v' && !directive.goSyntax)) return pad(text, directive);
  if (verb !== 'q' && verb !== 'v') return undefined;
  return pad(directive.sharp && canBackquote(text) ? `\`${text}\`` : quote(text, directive.plus), directive);
}

function realText(value: number, bits: number, { verb, precision }: Directive): string {
  const style = verb.toLowerCase();
  if (style === 'e' || style === 'f') return formatFloat(value, bits, style, precision ?? 6);
  if (style === 'b' && Number.isFinite(value)) return formatBinaryFloat(value, bits);
  if (style === 'x' && Number.isFinite(value)) return formatHexFloat(value, bits, precision);
  return formatFloat(value, bits, 'g', precision);
}

/** The `#` flag always writes a point, and some verbs then keep their trailing zeros. fmt counts an `x` as a digit. */
function withPoint(unsigned: string, { verb, precision }: Directive): string {
  const exponentAt = unsigned.search(/[xX]/.test(verb) ? /p/ : /e|$/);
  const number = unsigned.slice(0, exponentAt);
  const significant = number === '0' ? 1 : number.replace('.', '').replace(/^0+/, '').length;
  const wanted = 'vgGx'.includes(verb) ? (precision ?? 6) : 0;
  const zeros = '0'.repeat(Math.max(0, wanted - significant));
  return number + (number.includes('.') ? '' : '.') + zeros + unsigned.slice(exponentAt);
}

function signOf(isNegative: boolean, { plus, space }: Directive): string {
  if (isNegative) return '-';
  if (plus) return '+';
  return space ? ' ' : '';
}

function unicodeName(value: Int, { precision, sharp }: Directive): string {
  const digits = BigInt.asUintN(64, BigInt(value)).toString(16).toUpperCase();
  const shown = sharp && isPrintable(Number(value)) ? ` '${encodeRune(Number(value))}'` : '';
  return `U+${digits.padStart(Math.max(precision ?? 0, 4), '0')}${shown}`;
}

function hexadecimal(bytes: string, { verb, sharp, space }: Directive): string {
  const prefix = sharp && bytes !== '' ? '0x' : '';
  meter.payer?.strain(bytes.length * 1.5);
  const pairs = Array.from(bytes, (byte) => hex(byte.charCodeAt(0), 2));
  const text = space ? pairs.map((pair) => prefix + pair).join(' ') : prefix + pairs.join('');
  return verb === 'X' ? text.toUpperCase() : text;
}
