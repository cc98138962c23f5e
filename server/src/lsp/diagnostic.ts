import { DiagnosticSeverity, type Diagnostic } from 'vscode-languageserver/node';
import { rulePagePath } from '../host/rule-pages';
import type { Finding } from '../rules/finding';
import type { FileCheck } from '../service/check';
import { rangeOf } from './convert';
import { diagnosticSource } from './protocol';
import type { Session } from './session';
import { uriOf } from './uris';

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

export function commentDiagnostics(check: FileCheck): Diagnostic[] {
  return check.faultyComments().map(({ span, message }) => ({
    range: rangeOf(check.at.file, span),
    severity: DiagnosticSeverity.Error,
    source: diagnosticSource,
    message,
  }));
}
