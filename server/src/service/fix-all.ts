import { applyEdits } from '../edit/apply';
import type { AvailableFix, TextEdit } from '../edit/fix';
import type { Finding } from '../rules/finding';
import type { Declaration, SourceFile } from '../syntax/source';
import { declarationAt } from '../syntax/walk';
import { FileCheck, fixesOf, type CheckContext } from './check';

/** Fixes that undo each other must not run for ever. Each round mends one finding in every declaration. */
const maxRounds = 200;

export interface Rewrite {
  readonly path: string;
  readonly before: string;
  readonly after: string;
}

/** Whether a finding's preferred fix may be applied. */
export type FixFilter = (fix: AvailableFix, finding: Finding) => boolean;

/**
 * Applies preferred fixes to the service's buffers until none is left, and gives the files that changed.
 * Nothing is written to disk.
 */
export function fixAll(context: CheckContext, paths: readonly string[], accepts: FixFilter): Rewrite[] {
  const rewrites = new Map<string, Rewrite>();
  let pending = paths;
  for (let round = 0; round < maxRounds; round++) {
    const fixable = pending.flatMap((path) =>
      preferredFixes(context, path, accepts).map((fix) => ({ path, fix })),
    );
    if (fixable.length === 0 && pending === paths) break;

    for (const rewrite of rewritesFrom(independent(fixable.map(({ fix }) => fix)))) {
      const before = rewrites.get(rewrite.path)?.before ?? rewrite.before;
      rewrites.set(rewrite.path, { ...rewrite, before });
      context.service.setBuffer(rewrite.path, rewrite.after);
    }
    // A fix can uncover a finding anywhere, so the last round looks at every file again.
    pending = fixable.length > 0 ? [...new Set(fixable.map(({ path }) => path))] : paths;
  }
  return [...rewrites.values()].filter(({ before, after }) => before !== after);
}

function preferredFixes(context: CheckContext, path: string, accepts: FixFilter): AvailableFix[] {
  return new FileCheck(context, path).findings().flatMap((finding) => {
    const [preferred] = fixesOf(context, finding);
    return preferred && 'edits' in preferred && accepts(preferred, finding) ? preferred : [];
  });
}

/**
 * Two fixes in one declaration can clash without overlapping, as when each picks the name `i`.
 * So a fix claims every declaration that it touches, and the others wait for the next round.
 */
function independent(fixes: readonly AvailableFix[]): AvailableFix[] {
  const claimed = new Set<Declaration | SourceFile>();
  const chosen: AvailableFix[] = [];
  for (const fix of fixes) {
    const claims = fix.edits.flatMap(claimsOf);
    if (claims.some((claim) => claimed.has(claim))) continue;
    for (const claim of claims) claimed.add(claim);
    chosen.push(fix);
  }
  return chosen;
}

/** The file stands for what lies outside its declarations, such as its imports. */
function claimsOf({ file, start, end }: TextEdit): (Declaration | SourceFile)[] {
  return [declarationAt(file, start) ?? file, declarationAt(file, end) ?? file];
}

function rewritesFrom(fixes: readonly AvailableFix[]): Rewrite[] {
  return [...editsByFile(fixes.flatMap((fix) => fix.edits))].map(([file, edits]) => ({
    path: file.path,
    before: file.text,
    after: applyEdits(file.text, edits),
  }));
}

export function editsByFile(edits: readonly TextEdit[]): Map<SourceFile, TextEdit[]> {
  const byFile = new Map<SourceFile, TextEdit[]>();
  for (const edit of edits) {
    const group = byFile.get(edit.file) ?? [];
    group.push(edit);
    byFile.set(edit.file, group);
  }
  return byFile;
}
