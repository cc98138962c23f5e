/** The small pieces that sentences are made of. */
import { escapeMarkdown } from '../diagram/escape';
import type { Span } from '../syntax/ast';
import type { SourceFile } from '../syntax/source';
import { sizeOf } from '../types/layout';
import { coreType, type Kind, kindOf } from '../types/shape';
import type { Type } from '../types/type';
import { typeCode } from './code';
import type { Context, Remark } from './context';

const MAX_LISTED = 3;

const KIND_NAMES: Partial<Record<Kind, string>> = {
  basic: 'value',
  chan: 'channel',
  typeparam: 'type parameter',
  unknown: 'unresolved type',
};

/** "line 12", or "other.go:12", as a link where the client has them. */
export function lineOf(context: Context, node: Span, file = context.home.declaration.file): string {
  return linesOf(context, [node], file);
}

/** Undefined for the line that the reader is looking at. */
export function otherLineOf(context: Context, node: Span, file = context.home.declaration.file): Remark {
  const isHere = file === context.home.declaration.file && file.lines.lineOf(node.start) === context.line;
  return isHere ? undefined : lineOf(context, node, file);
}

/** "lines 8 and 11". */
export function linesOf(
  context: Context,
  nodes: readonly Span[],
  file = context.home.declaration.file,
  conjunction = 'and',
): string {
  const lines = [...new Set(nodes.map(({ start }) => file.lines.lineOf(start)))].sort((a, b) => a - b);
  const prefix = prefixOfLines(context, file, conjunction === 'and' ? lines.length : 1);
  const labels = lines.map((line, index) => {
    const label = index === 0 ? `${prefix}${line}` : String(line);
    return context.links ? `[${label}](${context.links.line(file, line)})` : label;
  });
  return listOf(labels, conjunction);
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

export function aType({ home }: Context, type: Type): string {
  return indefinite(typeCode(home, type));
}

export function bytesOf({ home }: Context, type: Type): Remark {
  const size = sizeOf(type, home.pkg.target);
  return size === undefined ? undefined : `${size} B`;
}

export function kindName(type: Type): string {
  const kind = kindOf(type);
  return KIND_NAMES[kind] ?? kind;
}

/** "struct, 48 B". */
export function kindAndSize(context: Context, type: Type): string {
  const bytes = bytesOf(context, type);
  return bytes ? `${kindName(type)}, ${bytes}` : kindName(type);
}

/** What a reference of the type shares with its copies: "its array". */
export function sharedThing(type: Type): string {
  switch (coreType(type).kind) {
    case 'slice':
      return 'its array';
    case 'map':
      return 'its entries';
    case 'chan':
      return 'its channel';
    case 'pointer':
      return 'what it points to';
    default:
      return 'what it refers to';
  }
}

function prefixOfLines({ home }: Context, file: SourceFile, count: number): string {
  if (file === home.declaration.file) return count > 1 ? 'lines ' : 'line ';
  return `${escapeMarkdown(file.path.slice(file.path.lastIndexOf('/') + 1))}:`;
}
