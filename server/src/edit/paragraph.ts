import type { Span } from '../syntax/ast';
import type { SourceFile } from '../syntax/source';

/**
 * The runs of top-level declarations that stand on adjacent lines, each from the start of its first line
 * to the end of its last. gofmt aligns nothing from one run to the next, so each can be formatted alone.
 */
export function paragraphsOf(file: SourceFile): Span[] {
  const { lines, packageName } = file;
  const paragraphs: Span[] = [];
  for (const item of [...(packageName ? [packageName] : []), ...file.imports, ...file.declarations]) {
    const firstLine = lines.lineOf(item.start);
    const end = lines.endOf(lines.lineOf(Math.max(item.start, item.end - 1)));
    const previous = paragraphs.at(-1);
    if (previous && firstLine <= lines.lineOf(previous.end) + 1) previous.end = end;
    else paragraphs.push({ start: lines.startOf(firstLine), end });
  }
  return paragraphs;
}
