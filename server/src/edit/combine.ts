import type { AvailableFix, TextEdit } from './fix';
import { paragraphsOf } from './paragraph';

/**
 * The fixes that can be applied together, earlier ones first. Two fixes in one declaration could pick the
 * same name or misalign each other's comments, so the later one has to be worked out again afterwards.
 */
export function compatibleFixes(fixes: readonly AvailableFix[]): AvailableFix[] {
  const claimed = new Set<string>();

  function claimsOf({ file, start, end }: TextEdit): string[] {
    const lineBefore = file.lines.startOf(Math.max(1, file.lines.lineOf(start) - 1));
    const touched = paragraphsOf(file).filter(
      (paragraph) => paragraph.start <= end && lineBefore <= paragraph.end,
    );
    return touched.map((paragraph) => `${paragraph.start} ${file.path}`);
  }

  return fixes.filter((fix) => {
    const claims = fix.edits.flatMap(claimsOf);
    if (claims.some((claim) => claimed.has(claim))) return false;
    for (const claim of claims) claimed.add(claim);
    return true;
  });
}
