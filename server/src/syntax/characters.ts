/** Character-level scanning. Every function takes the offset of a token's first character and a limit. */
import { isOddSpace, isTypographic, straightened } from './typography';

export const NEWLINE = 10;
export const SLASH = 47;
export const STAR = 42;
export const BACKQUOTE = 96;
export const DOUBLE_QUOTE = 34;
export const SINGLE_QUOTE = 39;
const BACKSLASH = 92;

/** Returned in place of an offset for a string, comment or bracket that never ends. */
export const UNCLOSED = -1;

export function isSpace(code: number): boolean {
  return code === 32 || code === 9 || code === NEWLINE || code === 13 || (code >= 128 && isOddSpace(code));
}

export function isDigit(code: number): boolean {
  return code >= 48 && code <= 57;
}

/** Nearly anything outside ASCII counts: outside strings and comments, valid Go has it only in names. */
export function isNameCharacter(code: number): boolean {
  if (code >= 128) return !isTypographic(code);
  const lower = code | 32;
  return (lower >= 97 && lower <= 122) || code === 95 || isDigit(code);
}

export function nameEnd(text: string, start: number, limit: number): number {
  let end = start + 1;
  while (end < limit && isNameCharacter(text.charCodeAt(end))) end++;
  return end;
}

export function lineEnd(text: string, offset: number, limit: number): number {
  const end = text.indexOf('\n', offset);
  return end < 0 || end > limit ? limit : end;
}

/** The end of a string or rune literal of any kind. A curly quote closes a plain one only if no plain one does. */
export function quotedEnd(text: string, start: number, limit: number): number {
  const quote = text.charCodeAt(start);
  // Markdown's fence, which is never valid Go, must not turn the code inside it into a string.
  if (quote === BACKQUOTE && text.startsWith('```', start)) return UNCLOSED;
  if (quote === BACKQUOTE) return endAfter(text, '`', start + 1, limit);
  const plain = straightened(quote);
  let curlyEnd = UNCLOSED;
  for (let offset = start + 1; offset < limit; offset++) {
    const code = text.charCodeAt(offset);
    if (code === plain) return offset + 1;
    if (code >= 128 && straightened(code) === plain) {
      if (quote !== plain) return offset + 1;
      if (curlyEnd === UNCLOSED) curlyEnd = offset + 1;
    }
    if (code === NEWLINE) break;
    if (code === BACKSLASH && text.charCodeAt(offset + 1) !== NEWLINE) offset++;
  }
  return curlyEnd;
}

/** The end of the comment at a slash, or `start` itself when the slash divides. */
export function commentEnd(text: string, start: number, limit: number): number {
  const next = text.charCodeAt(start + 1);
  if (next === SLASH) return lineEnd(text, start, limit);
  return next === STAR ? endAfter(text, '*/', start + 2, limit) : start;
}

function endAfter(text: string, closer: string, from: number, limit: number): number {
  const distance = text.slice(from, limit).indexOf(closer);
  return distance < 0 ? UNCLOSED : from + distance + closer.length;
}

const OPENS = 1;
const CLOSES = 2;
const QUOTES = 3;
const MAY_COMMENT = 4;
const roles = new Uint8Array(128);
for (const [characters, role] of [
  ['([{', OPENS],
  [')]}', CLOSES],
  ['"\'`', QUOTES],
  ['/', MAY_COMMENT],
] as const) {
  for (const character of characters) roles[character.charCodeAt(0)] = role;
}

/** The closer that each open bracket needs. Deeper ones are only counted: such code is refused anyway. */
const expected = new Uint8Array(1024);

/** The offset after the bracket that matches the one at `start`. Most of a file is read only by this loop. */
export function bracketEnd(text: string, start: number, limit: number): number {
  let depth = 0;
  let offset = start;
  while (offset < limit) {
    const code = text.charCodeAt(offset);
    const role = code < 128 ? roles[code] : (roles[straightened(code)] ?? 0);
    if (role === 0) {
      offset++;
    } else if (role === OPENS) {
      if (depth < expected.length) expected[depth] = closerOf(code);
      depth++;
      offset++;
    } else if (role === CLOSES) {
      depth--;
      if (depth < expected.length && expected[depth] !== code) return UNCLOSED;
      offset++;
      if (depth === 0) return offset;
    } else {
      const end = role === QUOTES ? quotedEnd(text, offset, limit) : commentEnd(text, offset, limit);
      if (end === UNCLOSED) return UNCLOSED;
      offset = Math.max(end, offset + 1);
    }
  }
  return UNCLOSED;
}

/** In ASCII `)` follows `(` directly, and the other closers are two after their openers. */
function closerOf(opener: number): number {
  return opener === 40 ? 41 : opener + 2;
}
