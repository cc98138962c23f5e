import { applyEdits } from '../edit/apply';
import { compatibleFixes } from '../edit/combine';
import type { AvailableFix, TextEdit } from '../edit/fix';
import type { Finding } from '../rules/finding';
import type { SourceFile } from '../syntax/source';
import { remember } from '../workspace/memo';
import { FileCheck, fixesOf } from './check';
import type { Service } from './service';

/** Fixes that undo each other must not run for ever. Each round mends one finding in every declaration. */
const maxRounds = 200;

/** A file's whole text, with its byte-order mark if it has one. */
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
export function fixAll(service: Service, paths: readonly string[], accepts: FixFilter): Rewrite[] {
  const rewrites = new Map<string, Rewrite>();
  let pending = paths;
  for (let round = 0; round < maxRounds; round++) {
    const fixable = pending.flatMap((path) =>
      preferredFixes(service, path, accepts).map((fix) => ({ path, fix })),
    );
    if (fixable.length === 0 && pending === paths) break;

    for (const rewrite of rewritesFrom(compatibleFixes(fixable.map(({ fix }) => fix)))) {
      const before = rewrites.get(rewrite.path)?.before ?? rewrite.before;
      rewrites.set(rewrite.path, { ...rewrite, before });
      service.setBuffer(rewrite.path, rewrite.after);
    }
    // A fix can uncover a finding anywhere, so the last round looks at every file again.
    pending = fixable.length > 0 ? [...new Set(fixable.map(({ path }) => path))] : paths;
  }
  return [...rewrites.values()].filter(({ before, after }) => before !== after);
}

function preferredFixes(service: Service, path: string, accepts: FixFilter): AvailableFix[] {
  return new FileCheck(service, path).findings().flatMap((finding) => {
    const [preferred] = fixesOf(service, finding);
    return preferred && 'edits' in preferred && accepts(preferred, finding) ? preferred : [];
  });
}

function rewritesFrom(fixes: readonly AvailableFix[]): Rewrite[] {
  return [...editsByFile(fixes.flatMap((fix) => fix.edits))].map(([file, edits]) => {
    const mark = file.hasByteOrderMark ? '\uFEFF' : '';
    return { path: file.path, before: mark + file.text, after: mark + applyEdits(file.text, edits) };
  });
}

export function editsByFile(edits: readonly TextEdit[]): Map<SourceFile, TextEdit[]> {
  const byFile = new Map<SourceFile, TextEdit[]>();
  for (const edit of edits) remember(byFile, edit.file, () => []).push(edit);
  return byFile;
}
