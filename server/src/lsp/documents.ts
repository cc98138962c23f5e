import { TextDocument } from 'vscode-languageserver-textdocument';
import { pathOf } from '../protocol/uris';
import type { Diagnostics } from './diagnostics';
import type { DiskSync } from './disk-sync';
import type { Session } from './session';

/** Keeps the service's buffers equal to the client's open documents. */
export function followDocuments(session: Session, diagnostics: Diagnostics, disk: DiskSync): void {
  const { connection, service, documents } = session;

  connection.onDidOpenTextDocument(({ textDocument: { uri, languageId, version, text } }) => {
    const path = pathOf(uri);
    documents.set(path, TextDocument.create(uri, languageId, version, text));
    const impact = service.setBuffer(path, text);
    disk.verifyUnwatched();
    diagnostics.opened(path, impact);
  });

  connection.onDidChangeTextDocument(({ textDocument: { uri, version }, contentChanges }) => {
    const path = pathOf(uri);
    const document = documents.get(path);
    if (!document) return;
    TextDocument.update(document, contentChanges, version);
    const impact = service.setBuffer(path, document.getText());
    const lastChange = contentChanges.at(-1);
    diagnostics.edited(
      path,
      impact,
      lastChange && 'range' in lastChange ? lastChange.range.start : undefined,
    );
  });

  connection.onDidSaveTextDocument(() => disk.verifyUnwatched());

  connection.onDidCloseTextDocument(({ textDocument: { uri } }) => {
    const path = pathOf(uri);
    diagnostics.closing(path, service.closeBuffer(path));
    documents.delete(path);
  });
}
