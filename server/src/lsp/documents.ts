import * as v from 'valibot';
import { TextDocument } from 'vscode-languageserver-textdocument';
import { type VisibleCode, visibleMethod } from '../protocol/extensions';
import { pathOf } from '../protocol/uris';
import type { Diagnostics } from './diagnostics';
import type { DiskSync } from './disk-sync';
import type { HeapKeeper } from './heap-keeper';
import type { Session } from './session';

const lineSchema = v.pipe(v.number(), v.integer(), v.minValue(0));
const visibleSchema: v.GenericSchema<VisibleCode> = v.object({
  parts: v.array(v.object({ uri: v.string(), firstLine: lineSchema, lastLine: lineSchema })),
});

/** Keeps the service's buffers equal to the client's open documents. */
export function followDocuments(
  session: Session,
  diagnostics: Diagnostics,
  disk: DiskSync,
  heap: HeapKeeper,
): void {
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
    diagnostics.edited(path, service.setBuffer(path, document.getText()));
  });

  connection.onNotification(visibleMethod, (params: unknown) => {
    session.guard(visibleMethod, () => diagnostics.scrolled(v.parse(visibleSchema, params)));
  });

  connection.onDidSaveTextDocument(() => {
    disk.verifyUnwatched();
    diagnostics.saved();
  });

  connection.onDidCloseTextDocument(({ textDocument: { uri } }) => {
    const path = pathOf(uri);
    diagnostics.closing(path, service.closeBuffer(path));
    documents.delete(path);
    heap.noteClosedFile();
  });
}
