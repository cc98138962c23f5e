import { remember } from '../base/memo';
import { applyEdits } from '../edit/apply';
import { compatibleFixes } from '../edit/combine';
import { type AvailableFix, type Fix, isSafe, refusalText, type TextEdit } from '../edit/fix';
import type { Finding, Severity } from '../rules/finding';
import type { SourceFile } from '../syntax/source';
import { FileCheck, fixesOf } from './check';
import type { EditGate } from './gate';
import type { Service } from './service';

/** Fixes that undo each other must not run for ever. Each round mends one finding in every declaration. */
const maxRounds = 200;

/** A file's whole text, with its byte-order mark if it has one. */
export interface Rewrite {
  readonly path: string;
  readonly before: string;
  readonly after: string;
}

export interface FixAllOptions {
  /** Whether to mend hints too. They wait for the warnings, because a hint's fix could defeat a warning's. */
  readonly hints: boolean;
  /** Whether to go on to mend a file that was not given but that a fix has changed. */
  follows?(path: string): boolean;
  readonly gate: EditGate;
}

export interface FixAllResult {
  readonly rewrites: readonly Rewrite[];
  readonly leftovers: readonly Leftover[];
}

/** A finding that was not fixed. Its line is that in the fixed text. */
export interface Leftover {
  readonly path: string;
  readonly line: number;
  /** Sentences. */
  readonly reason: string;
}

/**
 * Applies preferred fixes to the service's buffers until none is left, and gives the files that changed and the findings that stayed.
 * Nothing is written to disk.
 */
export function fixAll(service: Service, paths: readonly string[], options: FixAllOptions): FixAllResult {
  const rewrites = new Map<string, Rewrite>();
  const watched = new Set(paths);

  /** Gives the paths that had something to fix. */
  function applyRound(candidates: readonly string[], severity: Severity): string[] {
    const fixesByPath = candidates
      .map((path) => ({ path, fixes: nextFixes(service, path, severity, options) }))
      .filter(({ fixes }) => fixes.length > 0);
    for (const rewrite of rewritesFrom(compatibleFixes(fixesByPath.flatMap(({ fixes }) => fixes)))) {
      const before = rewrites.get(rewrite.path)?.before ?? rewrite.before;
      rewrites.set(rewrite.path, { ...rewrite, before });
      service.setBuffer(rewrite.path, rewrite.after);
      if (options.follows?.(rewrite.path)) watched.add(rewrite.path);
    }
    return fixesByPath.map(({ path }) => path);
  }

  let busyPaths: string[] = [];
  for (let round = 0; round < maxRounds; round++) {
    busyPaths = applyRound(busyPaths, 'warning');
    // A fix can uncover a finding anywhere, so once these files are clean all are looked at again.
    if (busyPaths.length === 0) busyPaths = applyRound([...watched], 'warning');
    if (busyPaths.length === 0 && options.hints) busyPaths = applyRound([...watched], 'hint');
    if (busyPaths.length === 0) break;
  }
  return {
    rewrites: [...rewrites.values()].filter(({ before, after }) => before !== after),
    leftovers: [...watched].flatMap((path) => leftoversIn(service, path, options)),
  };
}

function leftoversIn(service: Service, path: string, { hints, gate }: FixAllOptions): Leftover[] {
  const left = new FileCheck(service, path)
    .findings()
    .filter(({ severity }) => hints || severity === 'warning');
  return left.map((finding) => ({
    path,
    line: finding.file.lines.lineOf(finding.node.start),
    reason: reasonForLeaving(finding, preferredFix(service, finding, gate)),
  }));
}

function reasonForLeaving({ rule }: Finding, fix: Fix | undefined): string {
  if (!fix) return `There is no automatic fix for this case of ${rule}.`;
  if ('edits' in fix && fix.caveat) return `Its fix is yours to choose, in the editor: ${fix.title}.`;
  if ('edits' in fix) return `Fixing stopped after ${maxRounds} rounds. Run it again.`;
  return `${refusalText(fix)}. ${fix.advice ?? ''}`.trimEnd();
}

function preferredFix(service: Service, finding: Finding, gate: EditGate): Fix | undefined {
  const [preferred] = fixesOf(service, finding);
  return preferred && gate.admit(preferred);
}

/** One for each declaration at most: a second could not join it, and a fix may cost a search of the module. */
function nextFixes(
  service: Service,
  path: string,
  severity: Severity,
  options: FixAllOptions,
): AvailableFix[] {
  const check = new FileCheck(service, path);
  return check.at.file.declarations.flatMap((declaration) => {
    for (const finding of check.findingsIn(declaration)) {
      const fix = finding.severity === severity ? preferredFix(service, finding, options.gate) : undefined;
      if (fix && isSafe(fix)) return fix;
    }
    return [];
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
