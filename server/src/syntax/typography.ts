/** What web pages and word processors make of spaces, quotes and dots. Go has these only in strings and comments. */

export const ELLIPSIS = 0x2026;

/** No-break, fixed-width and zero-width spaces. */
export function isOddSpace(code: number): boolean {
  if (code >= 0x2000 && code <= 0x200d) return true;
  return code === 0xa0 || code === 0x202f || code === 0x2060 || code === 0x3000 || code === 0xfeff;
}

/** The code of the plain quote that a curly one stands for. Any other character stays itself. */
export function straightened(code: number): number {
  if (code === 0x2018 || code === 0x2019) return 39;
  return code >= 0x201c && code <= 0x201e ? 34 : code;
}

export function isTypographic(code: number): boolean {
  return isOddSpace(code) || straightened(code) !== code || code === ELLIPSIS;
}

/** A string or rune literal as Go would have it. */
export function withPlainQuotes(literal: string): string {
  const quote = String.fromCharCode(straightened(literal.charCodeAt(0)));
  return literal.startsWith(quote) && literal.endsWith(quote)
    ? literal
    : quote + literal.slice(1, -1) + quote;
}
