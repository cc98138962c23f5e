import type { AvailableFix, TextEdit } from './fix';
import { paragraphsAt } from './paragraph';

/** The names of the places that an edit takes for itself, and of those that no other may have taken. */
interface Claim {
  readonly takes: readonly string[];
  readonly needs: readonly string[];
}

/**
 * The fixes that can be applied together, earlier ones first. Two fixes in one declaration could pick the
 * same name or misalign each other's comments, so the later one has to be worked out again afterwards.
 * Those that only pass something else to calls, on lines that lie apart, can do neither.
 */
export function compatibleFixes(fixes: readonly AvailableFix[]): AvailableFix[] {
  const taken = new Set<string>();
  return fixes.filter((fix) => {
    const claims = fix.edits.map(claimOf);
    if (claims.some(({ needs }) => needs.some((place) => taken.has(place)))) return false;
    for (const place of claims.flatMap(({ takes }) => takes)) taken.add(place);
    return true;
  });
}

function claimOf({ file, start, end, reach }: TextEdit): Claim {
  const { lines, path } = file;
  const lineBefore = lines.startOf(Math.max(1, lines.lineOf(start) - 1));
  const paragraphs = paragraphsAt(file, { start: lineBefore, end });
  const wholes = paragraphs.map((paragraph) => `all of ${paragraph.start} ${path}`);
  const parts = paragraphs.map((paragraph) => `part of ${paragraph.start} ${path}`);
  if (!reach) return { takes: wholes, needs: [...wholes, ...parts] };
  const first = lines.lineOf(reach.start);
  const length = lines.lineOf(reach.end) - first + 1;
  const own = Array.from({ length }, (_, index) => `line ${first + index} ${path}`);
  return { takes: [...parts, ...own], needs: [...wholes, ...own] };
}
