import { groupBy } from '../base/groups';
import { type Steps, takeAll } from '../base/steps';
import { applyEdits } from '../edit/apply';
import { Combination } from '../edit/combine';
import { type AvailableFix, type Fix, isSafe, refusalText, type TextEdit } from '../edit/fix';
import { firstVariableIn } from '../edit/reach';
import { siteOf } from '../edit/site';
import type { Finding, Severity } from '../rules/finding';
import type { SourceFile } from '../syntax/source';
import type { Home } from '../types/entity';
import { FileCheck, fixesOf } from './check';
import type { EditGate } from './gate';
import type { Service } from './service';

/** Fixes that undo each other must not run for ever. Each round mends at least one finding. */
const maxRounds = 200;
/** A round leaves a declaration when this many of its fixes have clashed for each that fitted in. */
const CLASHES_PER_FIX = 4;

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

/** The code that is being mended, and the gate to it. */
export interface Bench {
  readonly service: Service;
  readonly gate: EditGate;
}

/**
 * Applies preferred fixes to the service's buffers until none is left, and gives the files that changed and the findings that stayed.
 * Nothing is written to disk.
 */
export function fixAll(
  service: Service,
  paths: readonly string[],
  options: FixAllOptions & { readonly gate: EditGate },
): FixAllResult {
  return takeAll(new FixAll(paths, options).finish({ service, gate: options.gate }));
}

/** `fixAll` in steps. Between rounds it holds only text, so it can be given up on one service and finished on a copy. */
export class FixAll {
  private readonly rewrites = new Map<string, Rewrite>();
  private readonly watched: Set<string>;
  /** The paths that had something to fix in the last round. */
  private busyPaths: readonly string[] = [];
  private rounds = 0;

  constructor(
    paths: readonly string[],
    private readonly options: FixAllOptions,
  ) {
    this.watched = new Set(paths);
  }

  /** It changes no buffer. Empty when nothing is left to do. */
  *nextRound(bench: Bench): Steps<Rewrite[]> {
    if (this.rounds >= maxRounds) return [];
    let fixes = yield* this.fixesIn(bench, this.busyPaths, 'warning');
    // A fix can uncover a finding anywhere, so once these files are clean all are looked at again.
    if (fixes.length === 0) fixes = yield* this.fixesIn(bench, [...this.watched], 'warning');
    if (fixes.length === 0 && this.options.hints) {
      fixes = yield* this.fixesIn(bench, [...this.watched], 'hint');
    }
    return rewritesFrom(fixes);
  }

  apply(service: Service, round: readonly Rewrite[]): void {
    this.rounds++;
    for (const rewrite of round) {
      const before = this.rewrites.get(rewrite.path)?.before ?? rewrite.before;
      this.rewrites.set(rewrite.path, { ...rewrite, before });
      if (this.options.follows?.(rewrite.path)) this.watched.add(rewrite.path);
    }
    service.setBuffers(new Map(round.map(({ path, after }) => [path, after])));
  }

  *finish(bench: Bench): Steps<FixAllResult> {
    for (let round = yield* this.nextRound(bench); round.length > 0; round = yield* this.nextRound(bench)) {
      this.apply(bench.service, round);
    }
    return yield* this.result(bench);
  }

  *result(bench: Bench): Steps<FixAllResult> {
    const leftovers: Leftover[] = [];
    for (const path of this.watched) {
      const check = new FileCheck(bench.service, path);
      for (const finding of yield* check.findingsInSteps(check.at.file.declarations)) {
        if (finding.severity !== 'warning' && !this.options.hints) continue;
        const reason = reasonForLeaving(finding, yield* preferredFix(bench, finding));
        leftovers.push({ path, line: finding.file.lines.lineOf(finding.node.start), reason });
      }
    }
    return {
      rewrites: [...this.rewrites.values()].filter(({ before, after }) => before !== after),
      leftovers,
    };
  }

  private *fixesIn(bench: Bench, paths: readonly string[], severity: Severity): Steps<AvailableFix[]> {
    const together = new Combination();
    const busyPaths = new Set<string>();
    for (const path of paths) {
      const check = new FileCheck(bench.service, path);
      const { pkg, file } = check.at;
      for (const declaration of file.declarations) {
        const all = yield* check.findingsInSteps([declaration]);
        const findings = all.filter((finding) => finding.severity === severity);
        if (yield* addFixes(bench, together, { pkg, declaration }, findings)) busyPaths.add(path);
      }
    }
    this.busyPaths = [...busyPaths];
    return together.fixes;
  }
}

/** Gives whether the declaration may have something to fix, now or in the next round. */
function* addFixes(
  bench: Bench,
  together: Combination,
  home: Home,
  findings: readonly Finding[],
): Steps<boolean> {
  let isBusy = false;
  let clashesLeft = 1;
  for (const finding of findings) {
    if (clashesLeft === 0) break;
    const subjects = firstVariableIn(siteOf(home), finding.node);
    // A fix may cost a search of the module.
    if (!together.isFree(finding.file, finding.node, subjects)) {
      isBusy = true;
      continue;
    }
    const fix = yield* preferredFix(bench, finding);
    if (!fix || !isSafe(fix)) continue;
    isBusy = true;
    clashesLeft += together.add(fix, subjects) ? CLASHES_PER_FIX : -1;
  }
  return isBusy;
}

function reasonForLeaving({ rule }: Finding, fix: Fix | undefined): string {
  if (!fix) return `There is no automatic fix for this case of ${rule}.`;
  if ('edits' in fix && fix.caveat) return `Its fix is yours to choose, in the editor: ${fix.title}.`;
  if ('edits' in fix) return `Fixing stopped after ${maxRounds} rounds. Run it again.`;
  return `${refusalText(fix)}. ${fix.advice ?? ''}`.trimEnd();
}

function* preferredFix({ service, gate }: Bench, finding: Finding): Steps<Fix | undefined> {
  const [preferred] = yield* fixesOf(service, finding);
  return preferred && gate.admit(preferred);
}

function rewritesFrom(fixes: readonly AvailableFix[]): Rewrite[] {
  return [...editsByFile(fixes.flatMap((fix) => fix.edits))].map(([file, edits]) => {
    const mark = file.hasByteOrderMark ? '\uFEFF' : '';
    return { path: file.path, before: mark + file.text, after: mark + applyEdits(file.text, edits) };
  });
}

export function editsByFile(edits: readonly TextEdit[]): Map<SourceFile, TextEdit[]> {
  return groupBy(edits, ({ file }) => file);
}
