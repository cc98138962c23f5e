import type { GoSettings } from '../host/find-go';
import { readRevision } from '../host/git';
import { nodeOptions } from '../host/node';
import { Analyser } from './analyser';
import { annotationOf } from './annotations';
import { filesFor, printRemarks, reportOnAll } from './batch';
import { PreviousRun } from './cache/previous-run';
import type { CheckTask, FileReport, ReportedFinding } from './file-report';
import { findingText } from './finding-text';
import { applyFixes, rootsForCallers, showFixes } from './fix';
import { absolutePath } from './locations';
import { exitCodes, print, printJson, printJsonList } from './output';
import { sarifLog } from './sarif';
import { newSince } from './since';
import { earlierEntries, writeBaseline } from './write-baseline';

export interface CheckOptions {
  readonly format: 'text' | 'json' | 'sarif' | 'github';
  readonly hints?: boolean;
  readonly fix?: boolean;
  readonly diff?: boolean;
  readonly jobs?: number;
  readonly cache: boolean;
  /** False for `--no-baseline`. */
  readonly baseline?: string | false;
  readonly writeBaseline?: string;
  readonly since?: string;
}

export async function check(given: GoSettings, patterns: string[], options: CheckOptions): Promise<void> {
  const { format, hints = false, jobs, since } = options;
  const named = new Set(patterns.map(absolutePath));
  const isFixing = options.fix || options.diff;
  const settings = isFixing ? { ...given, roots: rootsForCallers(patterns) } : given;
  const revision = since === undefined ? undefined : readRevision(absolutePath('.'), since);
  const newBaseline = options.writeBaseline === undefined ? undefined : absolutePath(options.writeBaseline);
  // A fix changes files under the run.
  const isCached = options.cache && !isFixing;
  const previous = isCached
    ? new PreviousRun([absolutePath('.'), patterns, hints], nodeOptions(settings))
    : undefined;
  const task: CheckTask = {
    command: 'check',
    hints,
    fixes: format === 'json' || format === 'sarif' ? format : undefined,
    named,
    baseline: baselineOf(options),
    clean: previous?.clean,
  };
  const analyser = new Analyser({ settings, task });
  // Its refusal should not have to wait for the whole run.
  if (newBaseline !== undefined) earlierEntries(analyser.service, newBaseline);
  const paths = filesFor(analyser, patterns);
  let reports = await reportOnAll(analyser, paths, jobs ?? (previous?.isMostlyClean ? 1 : undefined));
  previous?.save(paths, reports, analyser.observer?.takeTrail());

  const withFindings = paths.filter((_path, index) => reports[index]?.findings?.length);
  const scope = { named, checked: new Set(paths), withFindings };
  if (options.fix && (await applyFixes(analyser.service, scope))) {
    reports = await reportOnAll(analyser, paths, jobs);
  }
  if (options.diff) showFixes(analyser.service, scope);
  printRemarks([...reports, { notes: analyser.takeFailures() }]);

  const byPath = new Map(paths.map((path, index) => [path, reports[index] ?? {}]));
  if (newBaseline !== undefined) {
    writeBaseline(analyser.service, newBaseline, byPath);
    process.exitCode ??= exitCodeFor(reports, []);
    return;
  }
  const findings = revision
    ? await newSince(revision, { settings, task }, byPath, jobs)
    : reports.flatMap((report) => report.findings ?? []);
  if (!options.diff) printFindings(findings, format);
  process.exitCode ??= exitCodeFor(reports, findings);
}

/** A baseline that is being written has to see every finding. */
function baselineOf({ baseline, writeBaseline }: CheckOptions): CheckTask['baseline'] {
  if (writeBaseline !== undefined) return false;
  return typeof baseline === 'string' ? absolutePath(baseline) : baseline;
}

function printFindings(findings: readonly ReportedFinding[], format: CheckOptions['format']): void {
  if (format === 'json') printJsonList([findings.map(({ record }) => record)]);
  else if (format === 'sarif') printJson(sarifLog(findings.flatMap(({ sarif }) => sarif ?? [])));
  else print(findings.map(format === 'github' ? annotationOf : findingText));
}

function exitCodeFor(reports: readonly FileReport[], findings: readonly ReportedFinding[]): number {
  if (findings.some(({ record }) => record.severity === 'warning')) return exitCodes.warnings;
  // Code that could not be read is not known to be clean.
  return reports.some(({ hasSyntaxErrors }) => hasSyntaxErrors) ? exitCodes.couldNotRun : 0;
}
