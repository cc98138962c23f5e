import type { SourceFile } from './source';

/** The text of the comments that end on the line above the offset's, as one line and without their markers. */
export function docCommentAbove({ text }: SourceFile, offset: number): string {
  const lines: string[] = [];
  let end = text.lastIndexOf('\n', offset);
  while (end > 0) {
    const start = text.lastIndexOf('\n', end - 1);
    const line = text.slice(start + 1, end).trim();
    if (line.endsWith('*/') && !line.startsWith('//')) {
      lines.unshift(text.slice(text.lastIndexOf('/*', end) + 2, text.lastIndexOf('*/', end)));
      break;
    }
    if (!line.startsWith('//')) break;
    lines.unshift(line.slice(2));
    end = start;
  }
  return lines.join(' ').replaceAll(/\s+/g, ' ').trim();
}

/** The `//go:` lines among the comments and empty lines above the offset's line. */
export function directivesAbove(text: string, offset: number): string[] {
  const directives: string[] = [];
  for (let end = text.lastIndexOf('\n', offset); end > 0;) {
    const start = text.lastIndexOf('\n', end - 1);
    const line = text.slice(start + 1, end).trim();
    if (line !== '' && !line.startsWith('//')) break;
    if (line.startsWith('//go:')) directives.push(line);
    end = start;
  }
  return directives;
}
