/** Keeps the text editor and the panel on the same line, both ways. */
import * as vscode from 'vscode';
import type { Cursor, View } from '../../../server/src/protocol/memory';
import type { SourcePosition } from '../../../server/src/protocol/snapshot';
import { pathOf, uriOf } from '../../../server/src/protocol/uris';
import { isAnalysed } from '../documents';

export interface EditorListener {
  /** The user moved the cursor to another line, or typed there. */
  onCursor(cursor: Cursor): void;
  /** Code changed somewhere else. */
  onChange(): void;
}

/** Long enough to let a burst of keys pass, and short enough to feel live. */
const editDelayMs = 120;
/** The server must hear of a change on disk before it is asked again. */
const diskDelayMs = 600;

export class EditorLink implements vscode.Disposable {
  private readonly highlight = vscode.window.createTextEditorDecorationType({
    isWholeLine: true,
    backgroundColor: new vscode.ThemeColor('editor.stackFrameHighlightBackground'),
    outline: '1px dotted',
    outlineColor: new vscode.ThemeColor('contrastActiveBorder'),
    overviewRulerColor: new vscode.ThemeColor('editorOverviewRuler.rangeHighlightForeground'),
    overviewRulerLane: vscode.OverviewRulerLane.Full,
  });
  private readonly disposables: vscode.Disposable[];
  private step: View['position'] | undefined;
  /** VS Code reports the panel's own moves of the cursor late, and like the user's. */
  private readonly ownMoves = new Set<string>();
  private lastLine: string | undefined;
  private timer: NodeJS.Timeout | undefined;

  constructor(
    private readonly listener: EditorListener,
    private readonly panelColumn: () => vscode.ViewColumn | undefined,
  ) {
    const watcher = vscode.workspace.createFileSystemWatcher('**/{*.go,go.mod}');
    const onDisk = (): void => this.after(diskDelayMs, () => listener.onChange());
    this.disposables = [
      this.highlight,
      watcher,
      watcher.onDidChange(onDisk),
      watcher.onDidCreate(onDisk),
      watcher.onDidDelete(onDisk),
      vscode.workspace.onDidChangeTextDocument((event) => this.onEdit(event)),
      vscode.window.onDidChangeTextEditorSelection((event) => this.onSelection(event)),
      vscode.window.onDidChangeVisibleTextEditors(() => this.showStep(this.step)),
    ];
  }

  /** Highlights the step's lines wherever they are on screen. */
  showStep(step: View['position'] | undefined): void {
    this.step = step;
    for (const editor of vscode.window.visibleTextEditors) {
      const isThere = step?.path === pathIn(editor.document);
      editor.setDecorations(
        this.highlight,
        isThere ? [new vscode.Range(step.line - 1, 0, step.endLine - 1, 0)] : [],
      );
    }
  }

  /** Moves the cursor and leaves the focus in the panel. */
  async moveCursor({ path, line, character }: SourcePosition): Promise<void> {
    const position = new vscode.Position(line - 1, character);
    const selection = new vscode.Selection(position, position);
    const editor = vscode.window.visibleTextEditors.find(({ document }) => pathIn(document) === path);
    this.lastLine = lineKey({ path, line });
    if (!editor?.selection.isEqual(selection)) this.ownMoves.add(this.lastLine);
    if (editor) {
      editor.selection = selection;
      editor.revealRange(selection, vscode.TextEditorRevealType.InCenterIfOutsideViewport);
    } else {
      const options = { viewColumn: this.sourceColumn(), preserveFocus: true, preview: true, selection };
      await vscode.window.showTextDocument(vscode.Uri.parse(uriOf(path)), options);
    }
  }

  dispose(): void {
    clearTimeout(this.timer);
    for (const disposable of this.disposables) disposable.dispose();
  }

  private sourceColumn(): vscode.ViewColumn {
    const columns = vscode.window.visibleTextEditors.flatMap(({ viewColumn }) => viewColumn ?? []);
    const beside =
      this.panelColumn() === vscode.ViewColumn.One ? vscode.ViewColumn.Two : vscode.ViewColumn.One;
    return columns.find((column) => column !== this.panelColumn()) ?? beside;
  }

  private onSelection({ textEditor, selections, kind }: vscode.TextEditorSelectionChangeEvent): void {
    if (!isAnalysed(textEditor.document)) return;
    const cursor = cursorIn(textEditor.document, selections[0]?.active ?? textEditor.selection.active);
    const isClick = kind === vscode.TextEditorSelectionChangeKind.Mouse;
    if (isClick || kind === vscode.TextEditorSelectionChangeKind.Keyboard) this.ownMoves.clear();
    else if (this.ownMoves.delete(lineKey(cursor)) || textEditor !== vscode.window.activeTextEditor) return;
    if (!isClick && lineKey(cursor) === this.lastLine) return;
    this.lastLine = lineKey(cursor);
    // The redraw that is due after an edit will go to the cursor anyway.
    if (this.timer) this.after(editDelayMs, () => this.followCursorIn(textEditor.document));
    else this.listener.onCursor({ path: cursor.path, line: cursor.line });
  }

  private onEdit({ document, contentChanges }: vscode.TextDocumentChangeEvent): void {
    if (!isAnalysed(document) || contentChanges.length === 0) return;
    this.after(editDelayMs, () => this.followCursorIn(document));
  }

  private followCursorIn(document: vscode.TextDocument): void {
    const editor = vscode.window.activeTextEditor;
    if (editor?.document !== document) this.listener.onChange();
    else this.listener.onCursor({ path: pathIn(document), line: editor.selection.active.line + 1 });
  }

  private after(delayMs: number, act: () => void): void {
    clearTimeout(this.timer);
    this.timer = setTimeout(() => {
      this.timer = undefined;
      act();
    }, delayMs);
  }
}

export function cursorIn(document: vscode.TextDocument, { line, character }: vscode.Position): Cursor {
  return { path: pathIn(document), line: line + 1, character };
}

function pathIn(document: vscode.TextDocument): string {
  return pathOf(document.uri.toString());
}

function lineKey({ path, line }: Cursor): string {
  return `${line} ${path}`;
}
