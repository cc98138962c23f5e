import * as vscode from 'vscode';
import { State, type LanguageClient } from 'vscode-languageclient/node';
import { reportsSameMistake } from './gopls-overlap';
import { rulePageLink } from './rule-pages';

const duplicatesSetting = 'pointee.goplsDuplicates';

interface Entry {
  readonly uri: vscode.Uri;
  readonly all: readonly vscode.Diagnostic[];
  shown?: readonly vscode.Diagnostic[];
}

/** Shows the server's diagnostics, less those that gopls reports on the same line. */
export class ProblemList implements vscode.Disposable {
  private readonly collection = vscode.languages.createDiagnosticCollection('pointee');
  private readonly entries = new Map<string, Entry>();
  private readonly subscriptions = vscode.Disposable.from(
    this.collection,
    vscode.languages.onDidChangeDiagnostics(({ uris }) => {
      this.show(uris.flatMap((uri) => this.entries.get(uri.toString()) ?? []));
    }),
    vscode.workspace.onDidChangeConfiguration((change) => {
      if (change.affectsConfiguration(duplicatesSetting)) this.show([...this.entries.values()]);
    }),
  );

  set(uri: vscode.Uri, diagnostics: readonly vscode.Diagnostic[]): void {
    for (const diagnostic of diagnostics) linkToRulePage(diagnostic);
    const entry = { uri, all: diagnostics };
    if (diagnostics.length > 0) this.entries.set(uri.toString(), entry);
    else this.entries.delete(uri.toString());
    this.show([entry]);
  }

  /** A new server does not know what the last one reported, so it could never take that back. */
  clearWhenStopped(client: LanguageClient): vscode.Disposable {
    return client.onDidChangeState(({ newState }) => {
      if (newState !== State.Stopped) return;
      this.entries.clear();
      this.collection.clear();
    });
  }

  dispose(): void {
    this.subscriptions.dispose();
  }

  private show(entries: readonly Entry[]): void {
    for (const entry of entries) {
      const { uri, all, shown } = entry;
      const others = hidesDuplicates() ? vscode.languages.getDiagnostics(uri) : [];
      const wanted = all.filter((own) => !others.some((other) => isDuplicate(own, other)));
      // Setting the collection fires the event that leads here, so an unchanged list must not be set again.
      if (shown?.length === wanted.length && wanted.every((own, index) => own === shown[index])) continue;
      entry.shown = wanted;
      this.collection.set(uri, wanted);
    }
  }
}

function hidesDuplicates(): boolean {
  const choice = vscode.workspace.getConfiguration().get(duplicatesSetting);
  return choice === 'auto' ? vscode.extensions.getExtension('golang.go') !== undefined : choice === 'hide';
}

function isDuplicate(own: vscode.Diagnostic, other: vscode.Diagnostic): boolean {
  const rule = ruleOf(own);
  return (
    rule !== undefined &&
    own.range.start.line === other.range.start.line &&
    reportsSameMistake(rule, other.source)
  );
}

function linkToRulePage(diagnostic: vscode.Diagnostic): void {
  const rule = ruleOf(diagnostic);
  if (rule !== undefined) diagnostic.code = { value: rule, target: rulePageLink(rule) };
}

function ruleOf({ code }: vscode.Diagnostic): string | undefined {
  return typeof code === 'object' ? String(code.value) : undefined;
}
