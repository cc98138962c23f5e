import type { Finding } from '../rules/finding';
import { FileCheck } from '../service/check';
import { isGenerated } from '../workspace/generated';
import { defaultPolicy } from '../service/policy';
import type { Service } from '../service/service';
import type { SourceFile } from '../syntax/source';
import { strayTextIn } from '../syntax/stray';
import { expandPatterns, readOrComplain } from './files';
import { applyFixes, showFixes } from './fix';
import { absolutePath, locationOf, locationText } from './locations';
import { complain, exitCodes, note, print, printJson, withProgress } from './output';
import { findingRecord, findingText } from './report';
import { sarifLog } from './sarif';

export interface CheckOptions {
  readonly format: 'text' | 'json' | 'sarif';
  readonly hints?: boolean;
  readonly fix?: boolean;
  readonly diff?: boolean;
}

export function check(service: Service, patterns: string[], options: CheckOptions): void {
  service.policy = { ...defaultPolicy, hints: options.hints ?? false };
  const paths = pathsToCheck(service, patterns);
  if (options.fix) applyFixes(service, paths);

  const findings: Finding[] = [];
  let hasSyntaxErrors = false;
  withProgress(paths, (path) => {
    const fileCheck = new FileCheck(service, path);
    const { file } = fileCheck.at;
    findings.push(...fileCheck.findings());
    for (const { span, message } of fileCheck.faultyComments()) {
      complain(`${locationText(locationOf(file, span.start))}: ${message}`);
    }
    for (const { offset, message } of syntaxErrorsIn(file)) {
      note(`${locationText(locationOf(file, offset))}: ${message}`);
      hasSyntaxErrors = true;
    }
  });

  noteWhatIsMissing(service, paths);

  if (options.diff) showFixes(service, paths);
  else printFindings(service, findings, options.format);

  if (findings.some(({ severity }) => severity === 'warning')) process.exitCode ??= exitCodes.warnings;
  // Code that could not be read is not known to be clean.
  if (hasSyntaxErrors) process.exitCode ??= exitCodes.couldNotRun;
}

function pathsToCheck(service: Service, patterns: string[]): string[] {
  const named = new Set(patterns.map(absolutePath));
  return expandPatterns(service, patterns).filter((path) => {
    const at = readOrComplain(service, path);
    return at !== undefined && (named.has(path) || !isGenerated(at.file));
  });
}

/** Pointee is silent about what it cannot see, and that must not pass for a clean result unremarked. */
function noteWhatIsMissing({ workspace }: Service, paths: readonly string[]): void {
  const importers = paths.filter((path) => workspace.file(path).file.imports.length > 0);
  for (const sentence of new Set(importers.flatMap((path) => workspace.missing(path)))) note(sentence);
}

function syntaxErrorsIn(file: SourceFile): { offset: number; message: string }[] {
  if (!file.packageName) return [{ offset: 0, message: 'the package clause is missing' }];
  const stray = strayTextIn(file).map((offset) => ({
    offset,
    message: 'syntax error: expected a declaration',
  }));
  const broken = file.declarations
    .filter((declaration) => declaration.hasErrors())
    .map(({ start, keyword, names }) => ({
      offset: start,
      message: `${[keyword, ...names.slice(0, 1)].join(' ')} has a syntax error, so it was not checked`,
    }));
  return [...stray, ...broken];
}

function printFindings(service: Service, findings: Finding[], format: CheckOptions['format']): void {
  if (format === 'json') printJson(findings.map(findingRecord));
  else if (format === 'sarif') printJson(sarifLog(service, findings));
  else print(findings.map(findingText));
}
