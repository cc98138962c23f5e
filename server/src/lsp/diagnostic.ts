import { type Diagnostic, DiagnosticSeverity } from 'vscode-languageserver/node';
import { rulePagePath } from '../host/rule-pages';
import { diagnosticSource } from '../protocol/extensions';
import { uriOf } from '../protocol/uris';
import type { Finding } from '../rules/finding';
import type { FileCheck } from '../service/check';
import { rangeOf } from './convert';
import type { Session } from './session';

const severities = { warning: DiagnosticSeverity.Warning, hint: DiagnosticSeverity.Hint };

export function diagnosticOf(session: Session, finding: Finding): Diagnostic {
  return {
    range: rangeOf(finding.file, finding.node),
    severity: severities[finding.severity],
    source: diagnosticSource,
    code: finding.rule,
    codeDescription: { href: uriOf(rulePagePath(finding.rule)) },
    message: finding.message,
    relatedInformation: finding.related.map(({ file, node, message }) => ({
      location: { uri: session.uriOf(file.path), range: rangeOf(file, node) },
      message,
    })),
  };
}

/** All of a file's, in the order of its text. */
export function diagnosticsOf(
  session: Session,
  check: FileCheck,
  findings: readonly Finding[],
): Diagnostic[] {
  const inOrder = findings.toSorted((a, b) => a.node.start - b.node.start);
  return [...commentDiagnostics(check), ...inOrder.map((finding) => diagnosticOf(session, finding))];
}

function commentDiagnostics(check: FileCheck): Diagnostic[] {
  return check.faultyComments().map(({ span, message }) => ({
    range: rangeOf(check.at.file, span),
    severity: DiagnosticSeverity.Error,
    source: diagnosticSource,
    message,
  }));
}
