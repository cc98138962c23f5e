/** The small pieces that sentences are made of. */
import { escapeMarkdown } from '../diagram/escape';
import type { Span } from '../syntax/ast';
import type { SourceFile } from '../syntax/source';
import type { Context } from './context';

const MAX_LISTED = 3;

/** "line 12", or "other.go:12", as a link where the client has them. */
export function lineOf(context: Context, node: Span, file = context.home.declaration.file): string {
  return linesOf(context, [node], file);
}

/** "lines 8 and 11". Of many, it names the two that are nearest to the reader. */
export function linesOf(
  context: Context,
  nodes: readonly Span[],
  file = context.home.declaration.file,
): string {
  const all = [...new Set(nodes.map(({ start }) => file.lines.lineOf(start)))];
  const distance = (line: number): number =>
    file === context.home.declaration.file ? Math.abs(line - context.line) : line;
  const count = all.length > MAX_LISTED ? MAX_LISTED - 1 : all.length;
  const shown = all
    .sort((a, b) => distance(a) - distance(b))
    .slice(0, count)
    .sort((a, b) => a - b);
  const prefix = prefixOfLines(context, file, all.length);
  const labels = shown.map((line, index) => {
    const label = index === 0 ? `${prefix}${line}` : String(line);
    return context.links ? `[${label}](${context.links.line(file, line)})` : label;
  });
  return listOf(count < all.length ? [...labels, `${all.length - count} other lines`] : labels);
}

/** "a, b and c", or "a, b and 4 more". */
export function listOf(items: readonly string[], conjunction = 'and'): string {
  const distinct = [...new Set(items)];
  const shown =
    distinct.length > MAX_LISTED
      ? [...distinct.slice(0, MAX_LISTED - 1), `${distinct.length - MAX_LISTED + 1} more`]
      : distinct;
  if (shown.length < 2) return shown.join('');
  return `${shown.slice(0, -1).join(', ')} ${conjunction} ${shown.at(-1)}`;
}

/** A regular verb for one subject or several, with "may" unless it is certain. */
export function verb(stem: string, subjects: number, certain = true): string {
  if (!certain) return `may ${stem}`;
  if (subjects > 1) return stem;
  return /(ch|sh|s)$/.test(stem) ? `${stem}es` : `${stem}s`;
}

export function capitalized(text: string): string {
  return text.charAt(0).toUpperCase() + text.slice(1);
}

/** "a map", "an `int`". */
export function indefinite(noun: string): string {
  return `${/^`?([aeio]|u(?!int|rl|ser))/i.test(noun) ? 'an' : 'a'} ${noun}`;
}

function prefixOfLines({ home }: Context, file: SourceFile, count: number): string {
  if (file === home.declaration.file) return count > 1 ? 'lines ' : 'line ';
  const name = file.path.slice(file.path.lastIndexOf('/') + 1);
  // An underscore inside a word is no markup, and its escape would show in plain text.
  return `${/^[a-z\d]+([._-][a-z\d]+)*$/i.test(name) ? name : escapeMarkdown(name)}:`;
}
