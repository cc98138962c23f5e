import { FILE_HEADERS_ONLY, formatPatch, type StructuredPatchHunk } from 'diff';
import { type DiffLine, diffOfLines } from '../edit/line-diff';

const CONTEXT_LINES = 3;

/** A unified diff of one file. */
export function patchOf(name: string, before: string, after: string): string {
  const diff = diffOfLines(before, after);
  const isNearChange = (index: number): boolean =>
    diff
      .slice(Math.max(0, index - CONTEXT_LINES), index + CONTEXT_LINES + 1)
      .some(({ sign }) => sign !== ' ');
  const hunks: StructuredPatchHunk[] = [];
  let open: StructuredPatchHunk | undefined;
  let [oldStart, newStart] = [1, 1];
  for (const [index, line] of diff.entries()) {
    const [oldLines, newLines] = [Number(line.sign !== '+'), Number(line.sign !== '-')];
    if (isNearChange(index)) {
      if (!open) hunks.push((open = { oldStart, oldLines: 0, newStart, newLines: 0, lines: [] }));
      open.oldLines += oldLines;
      open.newLines += newLines;
      open.lines.push(...patchLinesOf(line));
    } else {
      open = undefined;
    }
    oldStart += oldLines;
    newStart += newLines;
  }
  const files = {
    oldFileName: `a/${name}`,
    newFileName: `b/${name}`,
    oldHeader: undefined,
    newHeader: undefined,
  };
  return formatPatch({ ...files, hunks }, FILE_HEADERS_ONLY);
}

function patchLinesOf({ sign, text }: DiffLine): string[] {
  return text.endsWith('\n') ? [sign + text.slice(0, -1)] : [sign + text, '\\ No newline at end of file'];
}
