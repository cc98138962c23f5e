import { diffArrays } from 'diff';

/** Lines that differ: `removed` lines from the index `from` give way to `added`. */
export interface Hunk {
  readonly from: number;
  removed: number;
  readonly added: string[];
}

/** A diff takes time in the square of the number of changes, so lines that were only realigned are paired first. */
export function hunksBetween(before: readonly string[], after: readonly string[]): Hunk[] {
  const hunks: Hunk[] = [];
  let [beforeAt, afterAt] = [0, 0];
  const replace = (removed: number, added: number): void => {
    const last = hunks.at(-1);
    const hunk =
      last && last.from + last.removed === beforeAt ? last : { from: beforeAt, removed: 0, added: [] };
    if (hunk !== last) hunks.push(hunk);
    hunk.removed += removed;
    hunk.added.push(...after.slice(afterAt, afterAt + added));
    beforeAt += removed;
    afterAt += added;
  };
  for (const { added, removed, count } of diffArrays(before.map(withoutPadding), after.map(withoutPadding))) {
    if (added || removed) {
      replace(removed ? count : 0, added ? count : 0);
      continue;
    }
    for (let line = 0; line < count; line++) {
      if (before[beforeAt] !== after[afterAt]) replace(1, 1);
      else [beforeAt, afterAt] = [beforeAt + 1, afterAt + 1];
    }
  }
  return hunks;
}

/** Indentation stays, since it tells one closing brace from another. */
function withoutPadding(line: string): string {
  return line.replace(/(?<=\S) {2,}/g, ' ');
}
