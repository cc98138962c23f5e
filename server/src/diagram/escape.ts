/** Keeps text from the user's code as text, in Mermaid and in Markdown. */

/** Everything else could mean something to Mermaid's lexer, to HTML or to Markdown. */
const unsafeInLabel = /[^\p{L}\p{N} .,=+?!/()[\]{}\u00b7\u2026\u2192\u25cf-]|(?<=direction) /gu;

/**
 * Mermaid decodes entities before it looks for mathematics (`$$`), icons (`fa:fa-`), line breaks (`\n`)
 * and its own stand-ins for entities (`ﬂ°`, `¶ß`), so only an element in between can keep those as text.
 */
const insideLateSyntax =
  /(?<=\$)(?=\$)|(?<=:)(?=fa-)|(?<=\\)(?=n)|(?<=\ufb02)(?=\u00b0)|(?<=\u00b6)(?=\u00df)/u;

/** For use between the double quotes of a Mermaid label that is read as HTML. */
export function escapeLabel(text: string): string {
  return visible(text)
    .split(insideLateSyntax)
    .map((piece) => piece.replace(unsafeInLabel, (character) => `#${character.codePointAt(0)};`))
    .join('<span></span>');
}

export function escapeMarkdown(text: string): string {
  return visible(text).replace(/[\\`*_[\]<>&$~|#!]/g, '\\$&');
}

export function codeSpan(code: string): string {
  const ticks = '`'.repeat(longestTickRun(code) + 1);
  const padding = /^[` ]|[` ]$/.test(code) ? ' ' : '';
  return ticks + padding + visible(code) + padding + ticks;
}

export function codeBlock(code: string, language: string): string {
  const fence = '`'.repeat(Math.max(3, longestTickRun(code) + 1));
  return `${fence}${language}\n${code.replace(/\n$/, '')}\n${fence}`;
}

/** Cuts text to `most` characters, with an ellipsis where it was cut. */
export function clip(text: string, most: number): string {
  const characters = [...text];
  return characters.length <= most ? text : `${characters.slice(0, most - 1).join('')}…`;
}

/** Writes as Go escapes the characters that would break a line, reorder it or not show. */
function visible(text: string): string {
  return text.replace(/[\p{Cc}\p{Cs}\p{Zl}\p{Zp}\p{Bidi_Control}]/gu, (character) => {
    if (character === '\n') return '\\n';
    if (character === '\t') return '\\t';
    return `\\u${character.charCodeAt(0).toString(16).padStart(4, '0')}`;
  });
}

function longestTickRun(text: string): number {
  return (text.match(/`+/g) ?? []).reduce((longest, run) => Math.max(longest, run.length), 0);
}
