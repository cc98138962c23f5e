import {
  type CancellationToken,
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
  type WorkspaceEdit,
} from 'vscode-languageserver/node';
import { interruptibly } from '../base/interruption';
import type { Steps } from '../base/steps';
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
import type { EditGate } from '../service/gate';
import { ignoreFix } from '../service/ignore';
import type { Span } from '../syntax/ast';
import { InputError } from '../workspace/errors';
import { rangeOf, spanOf } from './convert';
import { diagnosticOf } from './diagnostic';
import type { Diagnostics } from './diagnostics';
import type { DiskSync } from './disk-sync';
import { gateFor, type Reach } from './edit-gate';
import { fixAllTitle, planFixAll } from './fix-all';
import type { LongRequests } from './long-requests';
import type { Notice, Session } from './session';
import { editOfFix } from './workspace-edit';

/** What an action carries until the client asks for its edit. */
type Deferred = { readonly task: 'fixAll'; readonly path: string; readonly reach: Reach } | DeferredFix;

interface DeferredFix {
  readonly task: 'quickFix' | 'refactor';
  readonly path: string;
  readonly range: Range;
  readonly version: number | undefined;
}

type Outcome = ({ readonly edit: WorkspaceEdit } | { readonly reason: string }) & {
  readonly notice?: Notice | undefined;
};

export class CodeActions {
  constructor(
    private readonly session: Session,
    private readonly diagnostics: Diagnostics,
    private readonly disk: DiskSync,
    private readonly requests: LongRequests,
  ) {}

  list(params: CodeActionParams, token: CancellationToken): Promise<CodeAction[] | null> {
    const isAutomatic = params.context.triggerKind === CodeActionTriggerKind.Automatic;
    return this.requests.run(() => this.session.guardSteps('code actions', this.actionsFor(params)), token, {
      isUrgent: !isAutomatic,
      title: isAutomatic ? undefined : 'working out fixes',
      afterPauses: () => this.disk.verifyAll(),
    });
  }

  /** Works the edit out now, from the files as they are now. */
  async resolve(action: CodeAction, token: CancellationToken): Promise<CodeAction> {
    const data = action.data as Deferred | undefined;
    if (!data) return action;
    const { notice, ...outcome } = await this.requests.run(() => this.tryToResolve(action, data), token, {
      title: 'working out the edit',
      afterPauses: () => this.disk.verifyAll(),
    });
    // VS Code drops this request's error without a word.
    if (notice && ('edit' in outcome || this.session.hasOwnClient)) this.session.show(notice);
    if ('edit' in outcome) return { ...action, edit: outcome.edit };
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

  private *actionsFor({ textDocument, range, context }: CodeActionParams): Steps<CodeAction[]> {
    const { session } = this;
    const path = pathOf(textDocument.uri);
    if (!session.isUsersCode(session.service.workspace.file(path))) return [];
    const isIdle =
      this.defersRefactorings(context) &&
      !(yield* session.guardSteps(path, findingsAt(session, path, range)))?.length;
    if (!isIdle) this.disk.verifyAll();
    const isWanted = (kind: string): boolean =>
      context.only?.some((wanted) => `${kind}.`.startsWith(`${wanted}.`)) ?? kind !== fixAllKind;

    const actions: CodeAction[] = [];
    if (isWanted(CodeActionKind.QuickFix)) {
      actions.push(...((yield* session.guardSteps(path, this.quickFixesAt(path, range))) ?? []));
    }
    if (isWanted(fixAllKind)) actions.push(yield* this.fixAllAction(path, fixAllKind, this.reachOf(context)));
    if (isWanted(CodeActionKind.RefactorRewrite)) {
      const offered = new Set(actions.map(({ title }) => title));
      const refactorings = (yield* session.guardSteps(path, this.refactorings(path, range, context))) ?? [];
      actions.push(...refactorings.filter(({ title }) => !offered.has(title)));
    }
    return withoutRepeats(actions).filter((action) => !action.disabled || this.support?.disabledSupport);
  }

  private *tryToResolve(action: CodeAction, data: Deferred): Steps<Outcome> {
    const { session } = this;
    const refusal = (fix: Omit<DisabledFix, 'title'>): Outcome => ({
      reason: fix.disabled,
      notice: noticeOf({ title: action.title, ...fix }),
    });
    try {
      this.disk.verifyAll();
      if (data.task === 'fixAll') return yield* planFixAll(session, this.requests, data.path, data.reach);
      const offered = yield* this.findAgain(action.title, data);
      if (!offered) return refusal({ disabled: 'the code has changed since this was offered' });
      const fix = gateFor(session, data.path).admit(offered);
      return 'disabled' in fix ? refusal(fix) : { edit: editOfFix(session, fix) };
    } catch (error) {
      session.logFailure(action.title, error);
      return refusal({
        disabled: error instanceof InputError ? error.message : 'Pointee failed, and its log has the cause',
      });
    }
  }

  private *findAgain(title: string, { task, path, range, version }: DeferredFix): Steps<Fix | undefined> {
    const { session } = this;
    if (session.documents.get(path)?.version !== version) return undefined;
    if (task === 'refactor') {
      const refactoring = (yield* refactoringsIn(session, path, range)).find((each) => each.title === title);
      return refactoring && (yield* interruptibly(refactoring.resolve));
    }
    for (const finding of yield* findingsAt(session, path, range)) {
      if (spanOf(finding.file, range).start !== finding.node.start) continue;
      const fix = (yield* fixesOf(session.service, finding)).find((each) => each.title === title);
      if (fix) return fix;
    }
    return undefined;
  }

  private *quickFixesAt(path: string, range: Range): Steps<CodeAction[]> {
    const findings = yield* findingsAt(this.session, path, range);
    const hasOthers =
      findings.some(isWarning) && this.diagnostics.findingsOnShow(path).filter(isWarning).length > 1;
    const gate = gateFor(this.session, path);
    const fixes: CodeAction[] = [];
    const others: CodeAction[] = [];
    for (const finding of findings) {
      const diagnostics = [diagnosticOf(this.session, finding)];
      for (const action of yield* this.quickFixes(finding, gate)) fixes.push({ ...action, diagnostics });
      for (const action of this.waysToLiveWith(finding, gate)) others.push({ ...action, diagnostics });
    }
    // Last, since working its edit out may replace the nodes of the findings.
    const fixAll = hasOthers ? [yield* this.fixAllAction(path, CodeActionKind.QuickFix, 'all files')] : [];
    return [...fixes, ...fixAll, ...others];
  }

  private *quickFixes(finding: Finding, gate: EditGate): Steps<CodeAction[]> {
    const { session } = this;
    const { file, node } = finding;
    const fixes = (yield* fixesOf(session.service, finding)).map((fix) => gate.admit(fix));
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

  private waysToLiveWith(finding: Finding, gate: EditGate): CodeAction[] {
    const { session } = this;
    const { rule, file, node } = finding;
    const comment = ignoreFix(finding);
    const fix = comment && gate.admit(comment);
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

  private *fixAllAction(path: string, kind: string, reach: Reach): Steps<CodeAction> {
    const title = fixAllTitle;
    if (this.canDefer) return { title, kind, data: { task: 'fixAll', path, reach } satisfies Deferred };
    const { edit, notice } = yield* planFixAll(this.session, this.requests, path, reach);
    return { title, kind, edit, command: notice && noticeCommand(title, notice) };
  }

  private *refactorings(path: string, range: Range, context: CodeActionContext): Steps<CodeAction[]> {
    const { session } = this;
    const data = this.deferred('refactor', path, range);
    const offers = yield* refactoringsIn(session, path, range);
    if (this.defersRefactorings(context)) {
      return offers.map(({ title }) => ({ title, kind: CodeActionKind.RefactorRewrite, data }));
    }
    const gate = gateFor(session, path);
    const actions: CodeAction[] = [];
    for (const { title, resolve } of offers) {
      const fix = yield* session.guardSteps(title, interruptibly(resolve));
      if (fix) actions.push(this.actionOf(gate.admit(fix), data));
    }
    return actions;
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
function* findingsAt(session: Session, path: string, range: Range): Steps<Finding[]> {
  const check = new FileCheck(session.service, path);
  const { file } = check.at;
  const { start, end } = spanOf(file, range);
  const lines = {
    start: file.lines.startOf(file.lines.lineOf(start)),
    end: file.lines.endOf(file.lines.lineOf(end)),
  };
  const touchesLines = (span: Span): boolean => span.start <= lines.end && lines.start <= span.end;
  const findings = yield* check.findingsInSteps(file.declarations.filter(touchesLines));
  return findings.filter(({ node }) => touchesLines(node));
}

function refactoringsIn({ service }: Session, path: string, range: Range): Steps<Refactoring[]> {
  const at = service.workspace.file(path);
  return interruptibly(() => refactoringsAt(service.cache, at, spanOf(at.file, range)));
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
