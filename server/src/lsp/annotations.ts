/** What is drawn in the code itself: CodeLenses, inlay hints and highlighted aliases. */
import {
  type CodeLens,
  CodeLensRefreshRequest,
  type Range,
  type TextDocumentPositionParams,
} from 'vscode-languageserver/node';
import { interruptibly } from '../base/interruption';
import { aliasesAt } from '../explain/aliases';
import { aliasesMethod, showMemoryCommand } from '../protocol/extensions';
import { pathOf } from '../protocol/uris';
import type { Declaration } from '../syntax/source';
import { offsetOf, rangeOf } from './convert';
import type { LongRequests } from './long-requests';
import type { Session } from './session';

export function registerAnnotations(session: Session, requests: LongRequests): void {
  const { connection } = session;
  connection.onCodeLens(({ textDocument }) =>
    session.guard('CodeLens', () => lenses(session, textDocument.uri)),
  );
  connection.languages.inlayHint.on(async (params, token) => {
    const { inlayHints } = await import('./checking');
    const hints = await requests.runAt(
      'inlay hints',
      params.textDocument,
      () => inlayHints(session, params),
      token,
      {
        isUrgent: false,
      },
    );
    return hints ?? [];
  });
  connection.onRequest(aliasesMethod, (params: TextDocumentPositionParams, token) =>
    requests.runAt(
      'aliases',
      params.textDocument,
      () => interruptibly(() => aliases(session, params)),
      token,
    ),
  );
}

/** A client does not ask again by itself when a setting or a file on disk changes. */
export function refreshAnnotations(session: Session): void {
  const { connection, capabilities } = session;
  const logFailure = (error: unknown): void => session.logFailure('asking for a refresh', error);
  if (capabilities.workspace?.inlayHint?.refreshSupport) {
    connection.languages.inlayHint.refresh().catch(logFailure);
  }
  if (capabilities.workspace?.codeLens?.refreshSupport) {
    connection.sendRequest(CodeLensRefreshRequest.type).catch(logFailure);
  }
}

/** Needs no parsing, so it costs little even in a long file. */
function lenses({ service, settings, hasOwnClient }: Session, uri: string): CodeLens[] {
  if (!hasOwnClient || !settings.codeLens) return [];
  const { file } = service.workspace.file(pathOf(uri));
  return file.declarations.filter(hasMemoryToShow).map(({ start }) => ({
    range: rangeOf(file, { start, end: start }),
    command: {
      title: 'Show memory',
      command: showMemoryCommand,
      arguments: [uri, file.lines.lineOf(start)],
    },
  }));
}

/** In a file of a package, text outside the functions is most often a declaration that is being typed. */
function hasMemoryToShow(declaration: Declaration): boolean {
  const { file, keyword, end } = declaration;
  if (declaration === file.bareStatements) return !file.packageName;
  return keyword === 'func' && file.text[end - 1] === '}';
}

function aliases({ service }: Session, { textDocument, position }: TextDocumentPositionParams): Range[] {
  const at = service.workspace.file(pathOf(textDocument.uri));
  return aliasesAt(service.cache, at, offsetOf(at.file, position)).map((span) => rangeOf(at.file, span));
}
