import * as vscode from 'vscode';
import {
  DidChangeConfigurationNotification,
  ErrorAction,
  type ErrorHandler,
  type InitializeParams,
  LanguageClient,
  RevealOutputChannelOn,
} from 'vscode-languageclient/node';
import { findChangesCommand } from '../../server/src/protocol/changes';
import {
  explainRuleCommand,
  openLessonCommand,
  ownClientCapability,
  showFixesCommand,
  showMemoryCommand,
} from '../../server/src/protocol/extensions';
import { goDocuments } from './documents';
import { affectsGoExtensionSettings, goExtensionSettings } from './go-extension';
import { isLesson } from './lessons';
import type { ProblemList } from './problem-list';
import { tourMiddleware } from './tour';

/** The only commands that a link in a hover may run. */
const trustedCommands = [
  explainRuleCommand,
  findChangesCommand,
  openLessonCommand,
  showFixesCommand,
  showMemoryCommand,
];

/** What a write gives when the server has just died, on Unix and on Windows. */
const brokenPipe = /EPIPE|ECONNRESET|EOF|destroyed/;

/** Runs `pointee lsp` on the editor's own Node. If the server dies, the library starts another. */
export class PointeeClient extends LanguageClient {
  constructor(context: vscode.ExtensionContext, problems: ProblemList) {
    // As a module it is forked, which is how Electron is made to run as Node, from its helper on macOS.
    const server = { module: context.asAbsolutePath('dist/cli.js'), args: ['lsp'] };
    super('pointee', 'Pointee', server, {
      documentSelector: goDocuments,
      initializationOptions: settingsForServer,
      markdown: { isTrusted: { enabledCommands: trustedCommands } },
      revealOutputChannelOn: RevealOutputChannelOn.Never,
      middleware: {
        ...tourMiddleware((uri) => isLesson(context, uri)),
        handleDiagnostics: (uri, diagnostics) => problems.set(uri, diagnostics),
        workspace: { configuration: () => [settingsForServer()] },
      },
    });
    const announceChange = async (): Promise<void> => {
      if (this.isRunning()) {
        await this.sendNotification(DidChangeConfigurationNotification.type, { settings: null });
      }
    };
    context.subscriptions.push(
      vscode.workspace.onDidGrantWorkspaceTrust(announceChange),
      vscode.workspace.onDidChangeConfiguration(async (change) => {
        if (change.affectsConfiguration('pointee') || affectsGoExtensionSettings(change)) {
          await announceChange();
        }
      }),
    );
  }

  /** The library stops for good at a broken pipe, if it hears of that before it hears that the server has ended. */
  override createDefaultErrorHandler(maxRestartCount?: number): ErrorHandler {
    const usual = super.createDefaultErrorHandler(maxRestartCount);
    return {
      error: (error, message, count) =>
        brokenPipe.test(error.message)
          ? { action: ErrorAction.Continue, handled: true }
          : usual.error(error, message, count),
      closed: () => usual.closed(),
    };
  }

  protected override fillInitializeParams(params: InitializeParams): void {
    super.fillInitializeParams(params);
    params.capabilities.experimental = { [ownClientCapability]: true };
    // A server that pushes can send the edited function's warnings before it has checked the rest of the file.
    delete params.capabilities.textDocument?.diagnostic;
  }
}

function settingsForServer(): object {
  return { ...vscode.workspace.getConfiguration().get<object>('pointee'), go: goExtensionSettings() };
}
