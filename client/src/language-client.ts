import * as vscode from 'vscode';
import {
  DidChangeConfigurationNotification,
  LanguageClient,
  RevealOutputChannelOn,
  type DocumentSelector,
  type InitializeParams,
} from 'vscode-languageclient/node';
import {
  explainRuleCommand,
  openLessonCommand,
  ownClientCapability,
  showFixesCommand,
  showMemoryCommand,
} from '../../server/src/lsp/protocol';
import type { ProblemList } from './problem-list';

export const goDocuments = [
  { language: 'go', scheme: 'file' },
  { language: 'go', scheme: 'untitled' },
] satisfies DocumentSelector;

/** The only commands that a link in a hover may run. */
const trustedCommands = [explainRuleCommand, openLessonCommand, showFixesCommand, showMemoryCommand];

/** Runs `pointee lsp` on the editor's own Node. If the server dies, the library starts another. */
export class PointeeClient extends LanguageClient {
  constructor(context: vscode.ExtensionContext, problems: ProblemList) {
    const server = {
      command: process.execPath,
      args: [context.asAbsolutePath('dist/cli.js'), 'lsp'],
      options: { env: { ...process.env, ELECTRON_RUN_AS_NODE: '1' } },
    };
    super('pointee', 'Pointee', server, {
      documentSelector: goDocuments,
      initializationOptions: () => vscode.workspace.getConfiguration().get('pointee'),
      markdown: { isTrusted: { enabledCommands: trustedCommands } },
      revealOutputChannelOn: RevealOutputChannelOn.Never,
      middleware: { handleDiagnostics: (uri, diagnostics) => problems.set(uri, diagnostics) },
    });
    context.subscriptions.push(
      vscode.workspace.onDidChangeConfiguration(async (change) => {
        if (!change.affectsConfiguration('pointee') || !this.isRunning()) return;
        await this.sendNotification(DidChangeConfigurationNotification.type, { settings: null });
      }),
    );
  }

  protected override fillInitializeParams(params: InitializeParams): void {
    super.fillInitializeParams(params);
    params.capabilities.experimental = { [ownClientCapability]: true };
    // A server that pushes can send the edited function's warnings before it has checked the rest of the file.
    delete params.capabilities.textDocument?.diagnostic;
  }
}
