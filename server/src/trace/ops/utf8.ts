/** Go strings are held with one character for each byte. */
import { runeBytes } from '../../types/literal';
import { meter } from '../memory/meter';

export const REPLACEMENT = 0xfffd;

export function isValidRune(rune: number): boolean {
  return rune >= 0 && rune <= 0x10ffff && (rune < 0xd800 || rune > 0xdfff);
}

export function encodeRune(rune: number): string {
  return runeBytes(isValidRune(rune) ? rune : REPLACEMENT);
}

const SMALLEST_OF_WIDTH = [0, 0, 0x80, 0x800, 0x10000];

/** The rune at an offset and its width. A byte that starts none is a replacement character of width 1. */
export function decodeRune(bytes: string, offset: number): [rune: number, width: number] {
  const first = bytes.charCodeAt(offset);
  if (first < 0x80) return [first, 1];
  const width = Math.clz32(~(first << 24));
  if (width < 2 || width > 4) return [REPLACEMENT, 1];
  let rune = first & (0x7f >> width);
  for (let index = 1; index < width; index++) {
    const next = bytes.charCodeAt(offset + index);
    if ((next & 0xc0) !== 0x80) return [REPLACEMENT, 1];
    rune = (rune << 6) | (next & 0x3f);
  }
  const isShortest = rune >= (SMALLEST_OF_WIDTH[width] ?? 0);
  return isShortest && isValidRune(rune) ? [rune, width] : [REPLACEMENT, 1];
}

/** The bytes of each rune. */
export function splitRunes(bytes: string): string[] {
  meter.payer?.strain(bytes.length >> 1);
  const pieces: string[] = [];
  for (let offset = 0; offset < bytes.length;) {
    const [, width] = decodeRune(bytes, offset);
    pieces.push(bytes.slice(offset, offset + width));
    offset += width;
  }
  return pieces;
}

export function runesOf(bytes: string): number[] {
  return splitRunes(bytes).map((piece) => decodeRune(piece, 0)[0]);
}

/** A call takes only so many arguments. */
const BYTES_PER_CALL = 8192;

export function stringOfBytes(bytes: readonly number[]): string {
  meter.payer?.strain(bytes.length >> 3);
  let text = '';
  for (let start = 0; start < bytes.length; start += BYTES_PER_CALL) {
    text += String.fromCharCode(...bytes.slice(start, start + BYTES_PER_CALL));
  }
  return text;
}

const NOT_ASCII = /[\u0080-\uffff]/;

export function isAscii(text: string): boolean {
  return !NOT_ASCII.test(text);
}

export function toBytes(text: string): string {
  if (isAscii(text)) return text;
  return Array.from(new TextEncoder().encode(text), (byte) => String.fromCharCode(byte)).join('');
}

export function fromBytes(bytes: string): string {
  if (isAscii(bytes)) return bytes;
  const decoder = new TextDecoder('utf-8', { ignoreBOM: true });
  const values = new Uint8Array(bytes.length);
  for (let index = 0; index < bytes.length; index++) values[index] = bytes.charCodeAt(index);
  return decoder.decode(values);
}
