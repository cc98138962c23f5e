import type { BasicLit } from '../ast';
import { withPlainQuotes } from '../typography';
import { detached } from '../words';
import type { Parser } from './parser';

const digits = String.raw`\d(?:_?\d)*`;
const hexDigits = String.raw`[\da-f](?:_?[\da-f])*`;
const integer = `${digits}|0x_?${hexDigits}|0o(?:_?[0-7])+|0b(?:_?[01])+`;
const decimalFloat = String.raw`(?:${digits}(?:\.(?:${digits})?)?|\.${digits})(?:e[-+]?${digits})?`;
const hexFloat = String.raw`0x(?:_?${hexDigits}(?:\.(?:${hexDigits})?)?|\.${hexDigits})p[-+]?${digits}`;

const integerPattern = new RegExp(`^(?:${integer})$`, 'i');
const floatPattern = new RegExp(`^(?:${decimalFloat}|${hexFloat})$`, 'i');
const runePattern = /^'(?:[^\\]|\\(?:[abfnrtv\\']|[0-7]{3}|x\p{AHex}{2}|u\p{AHex}{4}|U\p{AHex}{8}))'$/u;

/** At a number, a string or a rune. */
export function parseLiteral(p: Parser): BasicLit {
  const { kind, start, end } = p;
  const written = detached(p.text.slice(start, end));
  const text = kind === 'number' ? written : withPlainQuotes(written);
  const literal = literalKindOf(kind, text) ?? p.fail();
  p.next();
  return { kind: 'BasicLit', start, end, literal, text };
}

function literalKindOf(token: string, text: string): BasicLit['literal'] | undefined {
  if (token === 'string') return 'string';
  if (token === 'rune') return runePattern.test(text) ? 'rune' : undefined;
  if (integerPattern.test(text)) return 'int';
  if (floatPattern.test(text)) return 'float';
  const mantissa = text.endsWith('i') ? text.slice(0, -1) : '';
  return integerPattern.test(mantissa) || floatPattern.test(mantissa) ? 'imaginary' : undefined;
}
