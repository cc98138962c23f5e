import type { GoSettings } from '../host/find-go';
import { nodeOptions } from '../host/node';
import { Analyser } from './analyser';
import { filesFor, printRemarks, reportOnAll } from './batch';
import { PreviousRun } from './cache/previous-run';
import type { FileReport, ReportedFinding } from './file-report';
import { findingText } from './finding-text';
import { applyFixes, rootsForCallers, showFixes } from './fix';
import { absolutePath } from './locations';
import { exitCodes, print, printJson, printJsonList } from './output';
import { sarifLog } from './sarif';

export interface CheckOptions {
  readonly format: 'text' | 'json' | 'sarif';
  readonly hints?: boolean;
  readonly fix?: boolean;
  readonly diff?: boolean;
  readonly jobs?: number;
  readonly cache: boolean;
}

export async function check(given: GoSettings, patterns: string[], options: CheckOptions): Promise<void> {
  const { format, hints = false, jobs } = options;
  const named = new Set(patterns.map(absolutePath));
  const isFixing = options.fix || options.diff;
  const settings = isFixing ? { ...given, roots: rootsForCallers(patterns) } : given;
  // A fix changes files under the run.
  const isCached = options.cache && !isFixing;
  const previous = isCached
    ? new PreviousRun([absolutePath('.'), patterns, hints, nodeOptions(settings)])
    : undefined;
  const analyser = new Analyser({
    settings,
    task: { command: 'check', hints, sarif: format === 'sarif', named, clean: previous?.clean },
  });
  const paths = filesFor(analyser, patterns);
  let reports = await reportOnAll(analyser, paths, jobs ?? (previous?.clean.size ? 1 : undefined));
  previous?.save([{ observations: analyser.takeObservations() }, ...reports]);

  const withFindings = paths.filter((_path, index) => reports[index]?.findings?.length);
  const scope = { named, checked: new Set(paths), withFindings };
  if (options.fix && (await applyFixes(analyser.service, scope))) {
    reports = await reportOnAll(analyser, paths, jobs);
  }
  if (options.diff) showFixes(analyser.service, scope);
  printRemarks([...reports, { notes: analyser.takeFailures() }]);

  const findings = reports.flatMap((report) => report.findings ?? []);
  if (!options.diff) printFindings(findings, format);
  process.exitCode ??= exitCodeFor(reports, findings);
}

function printFindings(findings: readonly ReportedFinding[], format: CheckOptions['format']): void {
  if (format === 'json') printJsonList([findings.map(({ record }) => record)]);
  else if (format === 'sarif') printJson(sarifLog(findings.flatMap(({ sarif }) => sarif ?? [])));
  else print(findings.map(findingText));
}

function exitCodeFor(reports: readonly FileReport[], findings: readonly ReportedFinding[]): number {
  if (findings.some(({ record }) => record.severity === 'warning')) return exitCodes.warnings;
  // Code that could not be read is not known to be clean.
  return reports.some(({ hasSyntaxErrors }) => hasSyntaxErrors) ? exitCodes.couldNotRun : 0;
}
