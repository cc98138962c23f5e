import { markReads, noteRead, readsSince } from '../base/inputs';
import type { Finding } from '../rules/finding';
import { FileCheck } from '../service/check';
import { faultsIn, faultsOf } from '../service/faults';
import { identityOf } from '../service/identity';
import type { Service } from '../service/service';
import type { Span } from '../syntax/ast';
import type { SourceFile } from '../syntax/source';
import { isGenerated } from '../workspace/generated';
import { inputs } from '../workspace/inputs';
import { NO_GO } from '../workspace/missing';
import { outlineOf } from './cache/outline';
import type { CheckTask, CleanDeclaration, FileReport, FindingRecord, ReportedFinding } from './file-report';
import { describedFixesOf, fixRecordsOf, gateForDescribing } from './fix-records';
import { locationOf, locationText } from './locations';
import { sarifResult } from './sarif';

const READ_AS_FRAGMENT = 'the package clause is missing, so this was read as a fragment';

export function checkFile(service: Service, path: string, task: CheckTask): FileReport {
  const check = new FileCheck(service, path);
  const { file } = check.at;
  if (isGenerated(file) && !task.named.has(path)) return {};

  const known = task.clean?.get(file.path);
  const outline = task.clean && !known ? outlineOf(file) : undefined;
  const findings: ReportedFinding[] = [];
  const clean: CleanDeclaration[] = [];
  const faults = faultsOf(file);
  const counts = new Map<string, number>();
  const gate = gateForDescribing(service, file.path);
  for (const [index, declaration] of file.declarations.entries()) {
    if (known?.has(index)) continue;
    const mark = markReads();
    noteRead(inputs.text(declaration));
    const found = check.findingsIn(declaration);
    if (task.clean && check.isClean(declaration)) clean.push([index, readsSince(mark)]);
    for (const finding of found) {
      const identity = identityOf(finding, declaration);
      const fixes = task.fixes ? describedFixesOf(service, finding, gate) : [];
      const sarif = task.fixes === 'sarif' ? sarifResult(finding, fixes, identity, counts) : undefined;
      findings.push({
        record: { ...recordOf(finding), fixes: task.fixes === 'json' ? fixRecordsOf(fixes) : undefined },
        identity,
        excerpt: excerptOf(finding.file, finding.node),
        sarif,
      });
    }
    faults.push(...faultsIn(declaration));
    // What is freed at once dies young, and costs the garbage collector nothing.
    check.release(declaration);
  }
  // Pointee is silent about what it cannot see, and that must not pass for a clean result unremarked.
  const missing = service.workspace
    .missing(path)
    .filter((sentence) => sentence !== NO_GO || file.imports.length > 0 || !file.packageName);
  const syntaxErrors = faults.map(({ offset, message }) => placed(file, offset, message));
  const isFragment = !file.packageName && file.declarations.length > 0;
  return {
    findings,
    clean,
    outline,
    // Among the files of a package, one without the clause breaks the build.
    hasSyntaxErrors:
      syntaxErrors.length > 0 || (isFragment && check.at.pkg.files.some(({ packageName }) => packageName)),
    notes: [...(isFragment ? [placed(file, 0, READ_AS_FRAGMENT)] : []), ...syntaxErrors, ...missing],
    complaints: check.faultyComments().map(({ span, message }) => placed(file, span.start, message)),
  };
}

function recordOf({ file, node, rule, severity, message, related }: Finding): Omit<FindingRecord, 'fixes'> {
  return {
    ...locationOf(file, node.start),
    rule,
    severity,
    message,
    related: related.map((other) => ({
      ...locationOf(other.file, other.node.start),
      message: other.message,
    })),
  };
}

function excerptOf({ lines, text }: SourceFile, span: Span): ReportedFinding['excerpt'] {
  const line = lines.lineOf(span.start);
  const lineEnd = lines.endOf(line);
  const before = text.slice(lines.startOf(line), span.start).trimStart();
  const marked = text.slice(span.start, Math.min(span.end, lineEnd));
  return {
    code: before + text.slice(span.start, lineEnd),
    marks: before.replace(/[^\t]/gu, ' ') + marked.replace(/./gu, '^'),
  };
}

function placed(file: SourceFile, offset: number, message: string): string {
  return `${locationText(locationOf(file, offset))}: ${message}`;
}
