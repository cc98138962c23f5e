import { TextDocument } from 'vscode-languageserver-textdocument';
import type { Diagnostics } from './diagnostics';
import type { Session } from './session';
import { pathOf } from './uris';

/** Keeps the service's buffers equal to the client's open documents. */
export function followDocuments(session: Session, diagnostics: Diagnostics): void {
  const { connection, service, documents } = session;

  connection.onDidOpenTextDocument(({ textDocument: { uri, languageId, version, text } }) => {
    const path = pathOf(uri);
    documents.set(path, TextDocument.create(uri, languageId, version, text));
    service.setBuffer(path, text);
    diagnostics.opened(path);
  });

  connection.onDidChangeTextDocument(({ textDocument: { uri, version }, contentChanges }) => {
    const path = pathOf(uri);
    const document = documents.get(path);
    if (!document) return;
    TextDocument.update(document, contentChanges, version);
    service.setBuffer(path, document.getText());
    const lastChange = contentChanges.at(-1);
    diagnostics.edited(path, lastChange && 'range' in lastChange ? lastChange.range.start : undefined);
  });

  // Not every client watches files, and for those this is the only sign of a change on disk.
  connection.onDidSaveTextDocument(({ textDocument: { uri } }) => {
    service.diskChanged([pathOf(uri)]);
    diagnostics.surroundingsChanged();
  });

  connection.onDidCloseTextDocument(({ textDocument: { uri } }) => {
    const path = pathOf(uri);
    diagnostics.closing(path);
    documents.delete(path);
    service.closeBuffer(path);
  });
}
