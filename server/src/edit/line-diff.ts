/** Compares two versions of a file. A plain diff takes time in the square of the number of changes. */
import { diffArrays } from 'diff';
import { groupBy } from '../base/groups';

export interface DiffLine {
  /** As a patch marks it. */
  readonly sign: ' ' | '-' | '+';
  /** With its line end. */
  readonly text: string;
}

/** A line that each version has once is taken to have stayed, and only what lies between such lines is compared. */
export function diffOfLines(beforeText: string, afterText: string): DiffLine[] {
  const [before, after] = [linesOf(beforeText), linesOf(afterText)];
  const [inBefore, inAfter] = [placesOf(before), placesOf(after)];
  const diff: DiffLine[] = [];
  let [beforeFrom, afterFrom] = [0, 0];
  const compareUpTo = (beforeEnd: number, afterEnd: number): void => {
    for (const part of diffArrays(before.slice(beforeFrom, beforeEnd), after.slice(afterFrom, afterEnd))) {
      const change = part.added ? '+' : '-';
      for (const text of part.value) diff.push({ sign: part.added || part.removed ? change : ' ', text });
    }
    [beforeFrom, afterFrom] = [beforeEnd, afterEnd];
  };
  for (const [index, line] of before.entries()) {
    const [place = -1, another] = inAfter.get(line) ?? [];
    const hasStayed = place >= afterFrom && another === undefined && inBefore.get(line)?.length === 1;
    if (hasStayed) compareUpTo(index + 1, place + 1);
  }
  compareUpTo(before.length, after.length);
  return diff;
}

function linesOf(text: string): string[] {
  return text.match(/[^\n]*\n|[^\n]+/g) ?? [];
}

function placesOf(lines: readonly string[]): Map<string | undefined, number[]> {
  return groupBy(lines.keys(), (index) => lines[index]);
}
