/** Finds the typographic characters that stand for code, as opposed to those in strings and comments. */
import type { Span } from './ast';
import { Lexer } from './lexer';
import { isOddSpace, isTypographic, straightened } from './typography';

const mayBeTypographic = /[\u00a0\u2000-\u3000\ufeff]/g;

/** Their offsets, in order. */
export function typographyIn(text: string): number[] {
  const candidates = [...text.matchAll(mayBeTypographic)]
    .map(({ index }) => index)
    .filter((offset) => isTypographic(text.charCodeAt(offset)));
  if (candidates.length === 0) return [];
  const prose = proseIn(text);
  let next = 0;
  return candidates.filter((offset) => {
    while ((prose[next]?.end ?? Infinity) <= offset) next++;
    return offset < (prose[next]?.start ?? Infinity);
  });
}

/** With plain spaces and quotes, for a tool that knows only Go. Every offset stays. */
export function respelled(code: string): string {
  let plain = '';
  for (const offset of typographyIn(code)) {
    const odd = code.charCodeAt(offset);
    plain +=
      code.slice(plain.length, offset) + (isOddSpace(odd) ? ' ' : String.fromCharCode(straightened(odd)));
  }
  return plain + code.slice(plain.length);
}

/** The comments, and what stands between quotes. */
function proseIn(text: string): Span[] {
  const prose: Span[] = [];
  for (const lexer = new Lexer(text, 0, text.length, prose); !lexer.at('end'); lexer.next()) {
    if (lexer.at('string') || lexer.at('rune')) prose.push({ start: lexer.start + 1, end: lexer.end - 1 });
  }
  return prose;
}
