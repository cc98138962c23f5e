import { MessageType, type WorkspaceEdit } from 'vscode-languageserver/node';
import type { Steps } from '../base/steps';
import { FixAll, type FixAllResult, type Rewrite } from '../service/fix-all';
import { Service } from '../service/service';
import { InputError } from '../workspace/errors';
import { baseName } from '../workspace/paths';
import { withoutMark } from '../workspace/read';
import { gateFor, type Reach } from './edit-gate';
import type { LongRequests } from './long-requests';
import type { Notice, Session } from './session';
import { editOfRewrites } from './workspace-edit';

export const fixAllTitle = 'Fix all Pointee warnings in this file';

/** Most files are mended sooner than a copy of the workspace could read them. */
const inPlaceMs = 100;
/** Setting their buffers and putting them back cannot pause. */
const MOST_FILES_IN_PLACE = 100;

/** The edit, and what to tell the user of the warnings that it leaves. */
export function* planFixAll(
  session: Session,
  requests: LongRequests,
  path: string,
  reach: Reach,
): Steps<{ edit: WorkspaceEdit; notice: Notice | undefined }> {
  const { rewrites, leftovers } = yield* mend(session, requests, path, reach);
  const edit = editOfRewrites(session, rewrites);
  const isOnSave = reach === 'this file';
  if (leftovers.length === 0) {
    const isIdle = rewrites.length === 0 && !isOnSave;
    return {
      edit,
      notice: isIdle ? { type: MessageType.Info, text: 'This file has no warnings to fix.' } : undefined,
    };
  }
  const count = leftovers.length === 1 ? 'a warning' : `${leftovers.length} warnings`;
  const notice: Notice = {
    type: MessageType.Warning,
    text: `Fix All left ${count} in ${baseName(path)}.`,
    details: leftovers.map(({ line, reason }) => `Line ${line}: ${reason}`),
    // Every save would meet the same ones again, on lines that move.
    onceFor: isOnSave ? path + leftovers.map(({ reason }) => reason.replace(/:\d+/g, '')).join() : undefined,
  };
  return { edit, notice };
}

/** Rounds after the first need the edits so far. No other request may see those, so work that pauses goes on in a copy. */
function* mend(session: Session, requests: LongRequests, path: string, reach: Reach): Steps<FixAllResult> {
  const { service } = session;
  const bench = { service, gate: gateFor(session, path, reach) };
  const fixAll = new FixAll([path], { hints: false });
  const first = yield* fixAll.nextRound(bench);
  if (first.length === 0) return yield* fixAll.result(bench);

  let copy: Service;
  if (requests.isAlone && first.length <= MOST_FILES_IN_PLACE) {
    const outcome = service.tentatively(() => {
      fixAll.apply(service, first);
      return takeFor(fixAll.finish(bench), inPlaceMs) ?? service.copy();
    });
    if (!(outcome instanceof Service)) return outcome;
    copy = outcome;
  } else {
    copy = service.copy();
    fixAll.apply(copy, first);
  }
  copy.policy = service.policy;
  const result = yield* fixAll.finish({ service: copy, gate: gateFor(session, path, reach, copy) });
  if (copy.verify(() => false) || result.rewrites.some((rewrite) => isOutdated(service, rewrite))) {
    throw new InputError('a file changed on disk while the fixes were worked out');
  }
  return result;
}

function takeFor<Result>(steps: Steps<Result>, ms: number): Result | undefined {
  const end = performance.now() + ms;
  let next = steps.next();
  while (!next.done && performance.now() < end) next = steps.next();
  return next.done ? next.value : undefined;
}

/** A file that only the copy has read can change without the service's noticing. */
function isOutdated({ workspace }: Service, { path, before }: Rewrite): boolean {
  const current = workspace.store.overlay.read(path);
  return current instanceof InputError || withoutMark(current) !== withoutMark(before);
}
