import { countWhile } from '../base/search';
import type { Span } from '../syntax/ast';
import type { SourceFile } from '../syntax/source';

const known = new WeakMap<SourceFile, { readonly text: string; readonly paragraphs: readonly Span[] }>();

/**
 * The runs of top-level declarations that stand on adjacent lines, each from the start of its first line
 * to the end of its last. gofmt aligns nothing from one run to the next, so each can be formatted alone.
 * Bare statements are kept apart from declarations, since gofmt takes either but not both.
 */
function paragraphsOf(file: SourceFile): readonly Span[] {
  const before = known.get(file);
  if (before?.text === file.text) return before.paragraphs;
  const paragraphs = findParagraphs(file);
  known.set(file, { text: file.text, paragraphs });
  return paragraphs;
}

/** Those that overlap the span or touch it. */
export function paragraphsAt(file: SourceFile, { start, end }: Span): readonly Span[] {
  const paragraphs = paragraphsOf(file);
  const first = countWhile(paragraphs, (paragraph) => paragraph.end < start);
  return paragraphs.slice(
    first,
    countWhile(paragraphs, (paragraph) => paragraph.start <= end),
  );
}

function findParagraphs(file: SourceFile): Span[] {
  const { lines, packageName, bareStatements } = file;
  const runs = new Set<Span | undefined>(bareStatements?.runs);
  const written = file.declarations.filter((declaration) => declaration !== bareStatements);
  const items = [
    ...(packageName ? [packageName] : []),
    ...file.imports,
    ...written,
    ...(bareStatements?.runs ?? []),
  ];
  const paragraphs: Span[] = [];
  let before: Span | undefined;
  for (const item of items.sort((a, b) => a.start - b.start)) {
    const firstLine = lines.lineOf(item.start);
    const end = lines.endOf(lines.lineOf(Math.max(item.start, item.end - 1)));
    const previous = paragraphs.at(-1);
    const reach = runs.has(item) || runs.has(before) ? 0 : 1;
    if (previous && firstLine <= lines.lineOf(previous.end) + reach) previous.end = end;
    else paragraphs.push({ start: lines.startOf(firstLine), end });
    before = item;
  }
  return paragraphs;
}
