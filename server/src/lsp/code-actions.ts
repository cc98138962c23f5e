import {
  CodeActionKind,
  CodeActionTriggerKind,
  LSPErrorCodes,
  ResponseError,
  type CodeAction,
  type CodeActionParams,
  type Range,
} from 'vscode-languageserver/node';
import type { Fix } from '../edit/fix';
import { refactoringsAt } from '../refactor/catalogue';
import type { Refactoring } from '../refactor/refactoring';
import type { Finding } from '../rules/finding';
import { FileCheck, fixesOf } from '../service/check';
import { fixAll } from '../service/fix-all';
import { ignoreFix } from '../service/ignore';
import type { Span } from '../syntax/ast';
import { spanOf } from './convert';
import { diagnosticOf } from './diagnostic';
import type { Diagnostics } from './diagnostics';
import { explainRuleCommand, fixAllKind } from './protocol';
import type { Session } from './session';
import { pathOf } from './uris';
import { editOfFix, editOfRewrites } from './workspace-edit';

export const codeActionKinds = [CodeActionKind.QuickFix, CodeActionKind.RefactorRewrite, fixAllKind];

/** What an action carries until the client asks for its edit. */
type Deferred =
  | { readonly task: 'fixAll'; readonly path: string }
  | {
      readonly task: 'refactor';
      readonly path: string;
      readonly range: Range;
      readonly version: number | undefined;
    };

export function codeActions(
  session: Session,
  diagnostics: Diagnostics,
  params: CodeActionParams,
): CodeAction[] {
  const { range, context } = params;
  const path = pathOf(params.textDocument.uri);
  if (!session.isUsersCode(session.service.workspace.file(path))) return [];
  const supports = session.capabilities.textDocument?.codeAction;
  const isWanted = (kind: string): boolean =>
    context.only?.some((wanted) => `${kind}.`.startsWith(`${wanted}.`)) ?? kind !== fixAllKind;
  const canDefer = supports?.dataSupport && supports.resolveSupport?.properties.includes('edit');
  const deferIfAble = (action: CodeAction): CodeAction => (canDefer ? action : withEdit(session, action));

  const actions: CodeAction[] = [];
  if (isWanted(CodeActionKind.QuickFix)) {
    const findings = session.guard(path, () => findingsAt(session, path, range)) ?? [];
    actions.push(...findings.flatMap((finding) => quickFixes(session, finding)));
    if (findings.some(isWarning) && diagnostics.findingsOnShow(path).filter(isWarning).length > 1) {
      actions.push(deferIfAble(fixAllAction(path, CodeActionKind.QuickFix)));
    }
    actions.push(...findings.flatMap((finding) => waysToLiveWith(session, finding)));
  }
  if (isWanted(fixAllKind)) actions.push(deferIfAble(fixAllAction(path, fixAllKind)));
  if (isWanted(CodeActionKind.RefactorRewrite)) {
    // The light bulb asks at every move of the cursor. A user who asks gets to see what is disabled, and why.
    const isAsked = context.triggerKind !== CodeActionTriggerKind.Automatic;
    actions.push(
      ...(session.guard(path, () => refactorings(session, path, range, isAsked || !canDefer)) ?? []),
    );
  }
  return withoutRepeats(actions).filter((action) => !action.disabled || supports?.disabledSupport);
}

export function resolveCodeAction(session: Session, action: CodeAction): CodeAction {
  const resolved = withEdit(session, action);
  if (resolved.disabled) throw new ResponseError(LSPErrorCodes.RequestFailed, resolved.disabled.reason);
  return resolved;
}

/** Findings that start on the lines of the range, or that overlap it. */
function findingsAt(session: Session, path: string, range: Range): Finding[] {
  const check = new FileCheck(session.service, path);
  const { file } = check.at;
  const { start, end } = spanOf(file, range);
  const lines = {
    start: file.lines.startOf(file.lines.lineOf(start)),
    end: file.lines.endOf(file.lines.lineOf(end)),
  };
  const touchesLines = (span: Span): boolean => span.start <= lines.end && lines.start <= span.end;
  return file.declarations
    .filter(touchesLines)
    .flatMap((declaration) => check.findingsIn(declaration))
    .filter(({ node }) => touchesLines(node));
}

function quickFixes(session: Session, finding: Finding): CodeAction[] {
  return fixesOf(session.service, finding).map((fix, index) => ({
    ...actionOf(session, fix, CodeActionKind.QuickFix),
    isPreferred: index === 0,
    diagnostics: [diagnosticOf(session, finding)],
  }));
}

function waysToLiveWith(session: Session, finding: Finding): CodeAction[] {
  const actions: CodeAction[] = [];
  if (session.hasOwnClient) {
    const title = `Explain ${finding.rule}`;
    const command = { title, command: explainRuleCommand, arguments: [finding.rule] };
    actions.push({ title, kind: CodeActionKind.QuickFix, command });
  }
  const ignore = ignoreFix(finding);
  if (ignore) actions.push(actionOf(session, ignore, CodeActionKind.QuickFix));
  return actions.map((action) => ({ ...action, diagnostics: [diagnosticOf(session, finding)] }));
}

function fixAllAction(path: string, kind: string): CodeAction {
  return {
    title: 'Fix all Pointee warnings in this file',
    kind,
    data: { task: 'fixAll', path } satisfies Deferred,
  };
}

function refactorings(session: Session, path: string, range: Range, withEdits: boolean): CodeAction[] {
  const kind = CodeActionKind.RefactorRewrite;
  const data: Deferred = { task: 'refactor', path, range, version: session.documents.get(path)?.version };
  return refactoringsIn(session, path, range).flatMap((refactoring) => {
    const { title } = refactoring;
    if (!withEdits) return { title, kind, data };
    return session.guard(title, () => actionOf(session, refactoring.resolve(), kind)) ?? [];
  });
}

function refactoringsIn({ service }: Session, path: string, range: Range): Refactoring[] {
  const at = service.workspace.file(path);
  return refactoringsAt(service.cache, at, spanOf(at.file, range));
}

function withEdit(session: Session, action: CodeAction): CodeAction {
  const { service } = session;
  const data = action.data as Deferred | undefined;
  if (!data) return action;
  if (data.task === 'fixAll') {
    const rewrites = service.tentatively(() => fixAll(service, [data.path], { hints: false }));
    return { ...action, edit: editOfRewrites(session, rewrites) };
  }
  const isCurrent = session.documents.get(data.path)?.version === data.version;
  const offered = isCurrent ? refactoringsIn(session, data.path, data.range) : [];
  const refactoring = offered.find(({ title }) => title === action.title);
  if (!refactoring) {
    return { ...action, disabled: { reason: 'The code has changed since this was offered.' } };
  }
  return actionOf(session, refactoring.resolve(), CodeActionKind.RefactorRewrite);
}

function actionOf(session: Session, fix: Fix, kind: string): CodeAction {
  if ('disabled' in fix) return { title: fix.title, kind, disabled: { reason: fix.disabled } };
  return { title: fix.title, kind, edit: editOfFix(session, fix) };
}

/** Several lost writes on a line share one fix, and a refactoring may be that same fix. */
function withoutRepeats(actions: readonly CodeAction[]): CodeAction[] {
  const seen = new Set<string>();
  return actions.filter(({ title, edit }) => {
    const key = JSON.stringify([title, edit]);
    return !seen.has(key) && seen.add(key);
  });
}

function isWarning(finding: Finding): boolean {
  return finding.severity === 'warning';
}
