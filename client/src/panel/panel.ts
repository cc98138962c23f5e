import * as v from 'valibot';
import * as vscode from 'vscode';
import { type LanguageClient, State } from 'vscode-languageclient/node';
import { withoutLinks } from '../../../server/src/protocol/links';
import { choicesKey, type Cursor, type Standpoint, type View } from '../../../server/src/protocol/memory';
import type { Overview } from '../../../server/src/protocol/overview';
import { affectsGoExtensionSettings } from '../go-extension';
import { EditorLink } from './editor-link';
import { offerExport, offerOverviewExport, saveExport } from './export';
import { type ToExtension, toExtensionSchema, type ToWebview } from './messages';
import { Navigator, type Origin } from './navigator';
import { pageHtml } from './page-html';
import { releaseTrace, requestOverview, requestView } from './server';
import { pickStart } from './start-picker';

/** Joins the webview, the text editor and the server. It lives until the user closes the panel. */
export class MemoryPanel {
  private readonly navigator: Navigator;
  private readonly editors: EditorLink;
  /** VS Code unloads a hidden webview, which then needs these again. */
  private view: View | undefined;
  private overview: Overview | undefined;
  private problem: string | undefined;
  private isDisposed = false;

  constructor(
    private readonly panel: vscode.WebviewPanel,
    private readonly client: LanguageClient,
    extensionUri: vscode.Uri,
    standpoint: Standpoint,
  ) {
    this.navigator = new Navigator(
      {
        request: (request) => requestView(client, request),
        onView: (view, origin) => this.show(view, origin),
        requestOverview: (request) => requestOverview(client, request),
        onOverview: (overview) => this.showOverview(overview),
        onProblem: (problem) => this.showProblem(problem),
      },
      standpoint,
    );
    const onCursor = (cursor: Cursor): void => {
      if (panel.visible) this.navigator.move({ to: 'cursor', cursor }, 'editor');
    };
    this.editors = new EditorLink({ onCursor, onChange: () => this.refresh() }, () => panel.viewColumn);

    let wasVisible = panel.visible;
    const subscriptions = vscode.Disposable.from(
      this.editors,
      panel.webview.onDidReceiveMessage((message: unknown) => this.receive(message)),
      panel.onDidChangeViewState(() => {
        if (!panel.visible) this.editors.showStep(undefined);
        else if (!wasVisible) this.refresh();
        wasVisible = panel.visible;
      }),
      client.onDidChangeState(({ newState }) => {
        if (newState === State.Running) this.refresh();
        else if (newState === State.Stopped) this.showProblem("Pointee's server has stopped.");
      }),
      vscode.languages.onDidChangeDiagnostics(() => {
        if ((this.overview ?? this.view)?.awaitsWarnings) this.refresh();
      }),
      vscode.workspace.onDidChangeConfiguration((event) => {
        if (event.affectsConfiguration('pointee') || affectsGoExtensionSettings(event)) this.refresh();
      }),
    );
    panel.onDidDispose(() => {
      this.isDisposed = true;
      subscriptions.dispose();
      releaseTrace(client);
    });
    panel.iconPath = vscode.Uri.joinPath(extensionUri, 'media', 'icon.png');
    loadPage(panel.webview, extensionUri);
  }

  open(cursor: Cursor): void {
    this.navigator.open(cursor);
    if (!this.panel.active) this.panel.reveal();
  }

  openAt(standpoint: Standpoint): void {
    this.navigator.show(standpoint);
    if (!this.panel.active) this.panel.reveal();
  }

  refresh(): void {
    if (this.panel.visible) this.navigator.move({ to: 'same' }, 'editor');
  }

  private show(view: View, origin: Origin): void {
    if (this.isDisposed) return;
    const hasMoved =
      view.standpoint.step !== this.view?.standpoint.step || view.position.line !== this.view.position.line;
    this.view = view;
    this.overview = undefined;
    this.problem = undefined;
    this.post({ type: 'view', view });
    this.panel.title = `Memory: ${view.name}`;
    this.editors.showStep(this.panel.visible ? view.position : undefined);
    if (origin === 'panel' && hasMoved) this.editors.moveCursor(view.position).catch(showFailure);
  }

  private showOverview(overview: Overview): void {
    if (this.isDisposed) return;
    this.overview = overview;
    this.problem = undefined;
    this.post({ type: 'overview', overview, standpoint: this.navigator.standpoint });
    this.panel.title = `Overview: ${overview.name}`;
    this.editors.showStep(undefined);
  }

  private showProblem(problem: string): void {
    if (this.isDisposed) return;
    this.problem = problem;
    this.post({ type: 'problem', text: problem });
    this.editors.showStep(undefined);
  }

  private async offerStarts(): Promise<void> {
    const { view, navigator } = this;
    const start = view && (await pickStart(this.client, view));
    const isSameSubject =
      view && choicesKey(view.standpoint.subject) === choicesKey(navigator.standpoint.subject);
    if (start !== undefined && isSameSubject) navigator.startFrom(start);
  }

  private post(message: ToWebview): void {
    if (!this.isDisposed) void this.panel.webview.postMessage(message);
  }

  private receive(message: unknown): void {
    const parsed = v.safeParse(toExtensionSchema, message);
    if (parsed.success) this.handle(parsed.output)?.catch(showFailure);
    else {
      this.client.error(
        'The memory panel sent a message that cannot be read.',
        v.summarize(parsed.issues),
        false,
      );
    }
  }

  private handle(message: ToExtension): Promise<void> | undefined {
    const { navigator } = this;
    switch (message.type) {
      case 'ready':
        if (this.overview) {
          this.post({ type: 'overview', overview: this.overview, standpoint: navigator.standpoint });
        } else if (this.view) this.post({ type: 'view', view: this.view });
        if (this.problem) this.post({ type: 'problem', text: this.problem });
        break;
      case 'move':
        navigator.move(message.move, 'panel');
        break;
      case 'flip':
        navigator.flip(message.assumption);
        break;
      case 'set':
        navigator.set(message.param, message.value);
        break;
      case 'pick-start':
        return this.offerStarts();
      case 'overview':
        if (message.isShown) navigator.showOverview();
        else navigator.leaveOverview();
        break;
      case 'unfold':
        navigator.unfold(message.cell);
        break;
      case 'fold':
        navigator.fold();
        break;
      case 'reveal':
        return this.editors.moveCursor(message.position);
      case 'export':
        if (this.overview) return offerOverviewExport(this.overview);
        return offerExport(this.client, navigator.standpoint, (format) =>
          this.post({ type: 'capture', format }),
        );
      case 'captured':
        return saveExport(navigator.standpoint, message.format, message.data);
      case 'failed':
        showFailure(message.text);
    }
    return undefined;
  }
}

function loadPage(webview: vscode.Webview, extensionUri: vscode.Uri): void {
  const dist = vscode.Uri.joinPath(extensionUri, 'dist');
  const address = (name: string): string => webview.asWebviewUri(vscode.Uri.joinPath(dist, name)).toString();
  webview.options = { enableScripts: true, enableForms: false, localResourceRoots: [dist] };
  webview.html = pageHtml({
    script: address('webview.js'),
    styles: address('webview.css'),
    source: webview.cspSource,
  });
}

function showFailure(error: unknown): void {
  const cause = withoutLinks(error instanceof Error ? error.message : String(error));
  void vscode.window.showErrorMessage(`Memory diagram: ${cause}`);
}
