import {
  type CancellationToken,
  LSPErrorCodes,
  ResponseError,
  type TextDocumentPositionParams,
  type WorkDoneProgressParams,
} from 'vscode-languageserver/node';
import { findChanges, type Site } from '../flow/changes/changes';
import { type ChangesAnswer, type ChangeSite, changesMethod } from '../protocol/changes';
import { pathOf } from '../protocol/uris';
import type { SourceFile } from '../syntax/source';
import { describeSite, gapsIn } from '../wording/changes';
import { InputError } from '../workspace/errors';
import { offsetOf, rangeOf } from './convert';
import { progressReporter } from './progress';
import type { Session } from './session';
import type { Surveys } from './surveys';

type Params = TextDocumentPositionParams & WorkDoneProgressParams;

const MAX_CODE_LENGTH = 200;

export function registerChanges(session: Session, surveys: Surveys): void {
  session.connection.onRequest(changesMethod, async (params: Params, token): Promise<ChangesAnswer> => {
    try {
      return await listChanges(session, surveys, params, token);
    } catch (error) {
      if (error instanceof ResponseError) throw error;
      if (error instanceof InputError) return { problem: `${error.message}.` };
      session.logFailure('finding changes', error);
      return { problem: 'the search failed; the Output view has the cause.' };
    }
  });
}

async function listChanges(
  session: Session,
  surveys: Surveys,
  params: Params,
  token: CancellationToken,
): Promise<ChangesAnswer> {
  const { workspace } = session.service;
  const path = pathOf(params.textDocument.uri);
  const { file } = workspace.file(path);
  const [text, offset] = [file.text, offsetOf(file, params.position)];
  const isCancelled = (): boolean => token.isCancellationRequested;
  const onStep = progressReporter(session.connection, params.workDoneToken, 'functions');
  // A change to another file starts the search again. One to this file may have moved the name.
  while (!isCancelled()) {
    const at = workspace.file(path);
    if (at.file.text !== text) return { problem: 'the file was edited during the search.' };
    const answer = await surveys.run(findChanges, path, offset, isCancelled, onStep);
    if (!answer) continue;
    const changes = answer.result;
    if (!changes) return { problem: 'put the cursor on the name of a field or a variable.' };
    const sites = changes.sites.flatMap((site) => {
      const source = at.pkg.fileAt(site.path);
      return source ? changeSiteOf(session, source, site) : [];
    });
    return { name: changes.name, sites, gaps: [...gapsIn(changes), ...workspace.missing(path)] };
  }
  throw new ResponseError(LSPErrorCodes.RequestCancelled, 'Cancelled');
}

function changeSiteOf(session: Session, file: SourceFile, site: Site): ChangeSite {
  const line = file.lines.lineOf(site.start);
  return {
    uri: session.uriOf(file.path),
    range: rangeOf(file, { start: site.start, end: Math.min(site.end, file.lines.endOf(line)) }),
    group: site.group,
    how: describeSite(site),
    certain: site.certain,
    code: file.text.slice(file.lines.startOf(line), file.lines.endOf(line)).trim().slice(0, MAX_CODE_LENGTH),
  };
}
