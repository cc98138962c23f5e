import {
  type CodeAction,
  type CodeActionContext,
  CodeActionKind,
  type CodeActionParams,
  CodeActionTriggerKind,
  type Command,
  LSPErrorCodes,
  MessageType,
  type Range,
  ResponseError,
} from 'vscode-languageserver/node';
import { type DisabledFix, type Fix, isSafe, refusalText } from '../edit/fix';
import {
  explainRuleCommand,
  fixAllKind,
  showFaultCommand,
  showNoticeCommand,
  turnOffRuleCommand,
} from '../protocol/extensions';
import type { Warning } from '../protocol/memory';
import { pathOf } from '../protocol/uris';
import { refactoringsAt } from '../refactor/catalogue';
import type { Refactoring } from '../refactor/refactoring';
import type { Finding } from '../rules/finding';
import { FileCheck, fixesOf } from '../service/check';
import { ignoreFix } from '../service/ignore';
import type { Span } from '../syntax/ast';
import { InputError } from '../workspace/errors';
import { rangeOf, spanOf } from './convert';
import { diagnosticOf } from './diagnostic';
import type { Diagnostics } from './diagnostics';
import type { DiskSync } from './disk-sync';
import { gateFor, type Reach } from './edit-gate';
import { fixAllTitle, planFixAll } from './fix-all';
import type { Notice, Session } from './session';
import { editOfFix } from './workspace-edit';

export const codeActionKinds = [CodeActionKind.QuickFix, CodeActionKind.RefactorRewrite, fixAllKind];

/** What an action carries until the client asks for its edit. */
type Deferred = { readonly task: 'fixAll'; readonly path: string; readonly reach: Reach } | DeferredFix;

interface DeferredFix {
  readonly task: 'quickFix' | 'refactor';
  readonly path: string;
  readonly range: Range;
  readonly version: number | undefined;
}

export class CodeActions {
  constructor(
    private readonly session: Session,
    private readonly diagnostics: Diagnostics,
    private readonly disk: DiskSync,
  ) {}

  list({ textDocument, range, context }: CodeActionParams): CodeAction[] {
    const { session } = this;
    const path = pathOf(textDocument.uri);
    if (!session.isUsersCode(session.service.workspace.file(path))) return [];
    const isIdle =
      this.defersRefactorings(context) &&
      !session.guard(path, () => findingsAt(session, path, range))?.length;
    if (!isIdle) this.disk.verifyAll();
    const isWanted = (kind: string): boolean =>
      context.only?.some((wanted) => `${kind}.`.startsWith(`${wanted}.`)) ?? kind !== fixAllKind;

    const actions: CodeAction[] = [];
    if (isWanted(CodeActionKind.QuickFix)) {
      actions.push(...(session.guard(path, () => this.quickFixesAt(path, range)) ?? []));
    }
    if (isWanted(fixAllKind)) actions.push(this.fixAllAction(path, fixAllKind, this.reachOf(context)));
    if (isWanted(CodeActionKind.RefactorRewrite)) {
      const offered = new Set(actions.map(({ title }) => title));
      const refactorings = session.guard(path, () => this.refactorings(path, range, context)) ?? [];
      actions.push(...refactorings.filter(({ title }) => !offered.has(title)));
    }
    return withoutRepeats(actions).filter((action) => !action.disabled || this.support?.disabledSupport);
  }

  /** Works the edit out now, from the files as they are now. */
  resolve(action: CodeAction): CodeAction {
    const data = action.data as Deferred | undefined;
    if (!data) return action;
    const outcome = this.tryToResolve(action, data);
    if (!('reason' in outcome)) return outcome;
    // VS Code drops this request's error without a word.
    if (this.session.hasOwnClient) this.session.show(outcome.notice);
    throw new ResponseError(LSPErrorCodes.RequestFailed, outcome.reason);
  }

  private get support(): NonNullable<Session['capabilities']['textDocument']>['codeAction'] {
    return this.session.capabilities.textDocument?.codeAction;
  }

  private get canDefer(): boolean {
    return Boolean(this.support?.dataSupport && this.support.resolveSupport?.properties.includes('edit'));
  }

  /** The light bulb asks at every move of the cursor. A user who asks gets to see what is disabled, and why. */
  private defersRefactorings({ triggerKind }: CodeActionContext): boolean {
    return this.canDefer && triggerKind === CodeActionTriggerKind.Automatic;
  }

  /** Only Pointee's own client tells a user's request from a save, and a save must change no other file. */
  private reachOf({ triggerKind }: CodeActionContext): Reach {
    return this.session.hasOwnClient && triggerKind === CodeActionTriggerKind.Invoked
      ? 'all files'
      : 'this file';
  }

  private tryToResolve(action: CodeAction, data: Deferred): CodeAction | { reason: string; notice: Notice } {
    const { session } = this;
    const refusal = (fix: Omit<DisabledFix, 'title'>): { reason: string; notice: Notice } => ({
      reason: fix.disabled,
      notice: noticeOf({ title: action.title, ...fix }),
    });
    try {
      this.disk.verifyAll();
      if (data.task === 'fixAll') {
        const { edit, notice } = planFixAll(session, data.path, data.reach);
        if (notice) session.show(notice);
        return { ...action, edit };
      }
      const offered = this.findAgain(action.title, data);
      if (!offered) return refusal({ disabled: 'the code has changed since this was offered' });
      const fix = gateFor(session, data.path).admit(offered);
      return 'disabled' in fix ? refusal(fix) : { ...action, edit: editOfFix(session, fix) };
    } catch (error) {
      session.logFailure(action.title, error);
      return refusal({
        disabled: error instanceof InputError ? error.message : 'Pointee failed, and its log has the cause',
      });
    }
  }

  private findAgain(title: string, { task, path, range, version }: DeferredFix): Fix | undefined {
    const { session } = this;
    if (session.documents.get(path)?.version !== version) return undefined;
    if (task === 'refactor') {
      return refactoringsIn(session, path, range)
        .find((each) => each.title === title)
        ?.resolve();
    }
    return findingsAt(session, path, range)
      .filter(({ file, node }) => spanOf(file, range).start === node.start)
      .flatMap((finding) => fixesOf(session.service, finding))
      .find((fix) => fix.title === title);
  }

  private quickFixesAt(path: string, range: Range): CodeAction[] {
    const findings = findingsAt(this.session, path, range);
    const hasOthers =
      findings.some(isWarning) && this.diagnostics.findingsOnShow(path).filter(isWarning).length > 1;
    const about = (finding: Finding, actions: CodeAction[]): CodeAction[] =>
      actions.map((action) => ({ ...action, diagnostics: [diagnosticOf(this.session, finding)] }));
    return [
      ...findings.flatMap((finding) => about(finding, this.quickFixes(finding))),
      ...(hasOthers ? [this.fixAllAction(path, CodeActionKind.QuickFix, 'all files')] : []),
      ...findings.flatMap((finding) => about(finding, this.waysToLiveWith(finding))),
    ];
  }

  private quickFixes(finding: Finding): CodeAction[] {
    const { session } = this;
    const { file, node } = finding;
    const gate = gateFor(session, file.path);
    const fixes = fixesOf(session.service, finding).map((fix) => gate.admit(fix));
    const data = this.deferred('quickFix', file.path, rangeOf(file, node));
    const actions = fixes.map((fix, index) => ({
      ...this.actionOf(fix, data),
      isPreferred: index === 0 && isSafe(fix),
    }));
    // VS Code says that it can show a disabled action, but hides it from the light bulb.
    const hidesReasons = session.hasOwnClient || !this.support?.disabledSupport;
    const refusals = fixes.filter((fix) => 'disabled' in fix);
    if (!hidesReasons || refusals.length < fixes.length) return actions;
    return [
      ...actions,
      ...refusals.map((fix) => commandAction(noticeCommand(refusalText(fix), noticeOf(fix)))),
    ];
  }

  private waysToLiveWith(finding: Finding): CodeAction[] {
    const { session } = this;
    const { rule, file, node } = finding;
    const comment = ignoreFix(finding);
    const fix = comment && gateFor(session, file.path).admit(comment);
    const ignore =
      fix && 'edits' in fix
        ? [this.actionOf(fix, this.deferred('quickFix', file.path, rangeOf(file, node)))]
        : [];
    if (!session.hasOwnClient) return ignore;

    const projectFile = session.service.projectFiles.pathFor(file.path);
    const turnOff = {
      title: `Turn off ${rule} in ${projectFile === undefined ? 'your settings' : 'this project'}`,
      command: turnOffRuleCommand,
      arguments: projectFile === undefined ? [rule] : [rule, session.uriOf(projectFile)],
    };
    const explain = { title: `Explain ${rule}`, command: explainRuleCommand, arguments: [rule] };
    const show = isWarning(finding) ? [commandAction(showFault(finding))] : [];
    return [...show, commandAction(explain), ...ignore, commandAction(turnOff)];
  }

  private fixAllAction(path: string, kind: string, reach: Reach): CodeAction {
    const title = fixAllTitle;
    if (this.canDefer) return { title, kind, data: { task: 'fixAll', path, reach } satisfies Deferred };
    const { edit, notice } = planFixAll(this.session, path, reach);
    return { title, kind, edit, command: notice && noticeCommand(title, notice) };
  }

  private refactorings(path: string, range: Range, context: CodeActionContext): CodeAction[] {
    const { session } = this;
    const data = this.deferred('refactor', path, range);
    const gate = gateFor(session, path);
    return refactoringsIn(session, path, range).flatMap(({ title, resolve }) => {
      if (this.defersRefactorings(context)) return { title, kind: CodeActionKind.RefactorRewrite, data };
      return session.guard(title, () => this.actionOf(gate.admit(resolve()), data)) ?? [];
    });
  }

  /** Another file can change while the action is on offer, so an edit to one waits until the user chooses it. */
  private actionOf(fix: Fix, data: DeferredFix): CodeAction {
    const { title } = fix;
    const kind = data.task === 'refactor' ? CodeActionKind.RefactorRewrite : CodeActionKind.QuickFix;
    if ('disabled' in fix) return { title, kind, disabled: { reason: fix.disabled } };
    if (this.canDefer && fix.edits.some(({ file }) => file.path !== data.path)) return { title, kind, data };
    return { title, kind, edit: editOfFix(this.session, fix) };
  }

  private deferred(task: DeferredFix['task'], path: string, range: Range): DeferredFix {
    return { task, path, range, version: this.session.documents.get(path)?.version };
  }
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

function refactoringsIn({ service }: Session, path: string, range: Range): Refactoring[] {
  const at = service.workspace.file(path);
  return refactoringsAt(service.cache, at, spanOf(at.file, range));
}

function noticeOf(fix: DisabledFix): Notice {
  return { type: MessageType.Warning, text: `${refusalText(fix)}.`, details: fix.advice ? [fix.advice] : [] };
}

function noticeCommand(title: string, notice: Notice): Command {
  return { title, command: showNoticeCommand, arguments: [notice] };
}

function showFault({ rule, file: { path, lines }, node }: Finding): Command {
  const line = lines.lineOf(node.start);
  const warning: Warning = { rule, path, line, character: node.start - lines.startOf(line) };
  return { title: 'Show how this goes wrong', command: showFaultCommand, arguments: [warning] };
}

function commandAction(command: Command): CodeAction {
  return { title: command.title, kind: CodeActionKind.QuickFix, command };
}

/** Several lost writes on a line share one fix. */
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
