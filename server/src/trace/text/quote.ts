import { meter } from '../memory/meter';
import { decodeRune, encodeRune, isValidRune, REPLACEMENT, splitRunes } from '../ops/utf8';

const ESCAPES = new Map(
  [...'\x07\b\f\n\r\t\v\\'].map((character, index) => [character, `\\${'abfnrtv\\'[index]}`]),
);
const PRINTABLE = /^[\p{L}\p{M}\p{N}\p{P}\p{S} ]$/u;

/** The bytes of a Go literal for the bytes, as `strconv.Quote` makes it. */
export function quote(bytes: string, asciiOnly = false, mark = '"'): string {
  meter.payer?.strain(bytes.length * 1.5);
  return (
    mark +
    splitRunes(bytes)
      .map((piece) => escaped(piece, mark, asciiOnly))
      .join('') +
    mark
  );
}

export function quoteRune(rune: number, asciiOnly = false): string {
  return quote(encodeRune(rune), asciiOnly, "'");
}

export function isPrintable(rune: number): boolean {
  return isValidRune(rune) && PRINTABLE.test(String.fromCodePoint(rune));
}

export function canBackquote(bytes: string): boolean {
  return splitRunes(bytes).every((piece) => {
    const [rune, width] = decodeRune(piece, 0);
    if (width > 1) return rune !== 0xfeff;
    return piece === '\t' || (rune >= 0x20 && rune < 0x7f && piece !== '`');
  });
}

export function hex(value: number, digits: number): string {
  return value.toString(16).padStart(digits, '0');
}

function escaped(piece: string, mark: string, asciiOnly: boolean): string {
  if (piece === mark) return `\\${mark}`;
  const named = ESCAPES.get(piece);
  if (named) return named;
  const [rune, width] = decodeRune(piece, 0);
  const isStrayByte = rune === REPLACEMENT && width === 1;
  if (!isStrayByte && isPrintable(rune) && !(asciiOnly && width > 1)) return piece;
  if (width === 1) return `\\x${hex(piece.charCodeAt(0), 2)}`;
  return rune < 0x10000 ? `\\u${hex(rune, 4)}` : `\\U${hex(rune, 8)}`;
}
