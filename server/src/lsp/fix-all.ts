import { MessageType, type WorkspaceEdit } from 'vscode-languageserver/node';
import { fixAll } from '../service/fix-all';
import { baseName } from '../workspace/paths';
import { gateFor, type Reach } from './edit-gate';
import type { Notice, Session } from './session';
import { editOfRewrites } from './workspace-edit';

export const fixAllTitle = 'Fix all Pointee warnings in this file';

/** The edit, and what to tell the user of the warnings that it leaves. */
export function planFixAll(
  session: Session,
  path: string,
  reach: Reach,
): { edit: WorkspaceEdit; notice: Notice | undefined } {
  const { service } = session;
  const gate = gateFor(session, path, reach);
  const { rewrites, leftovers } = service.tentatively(() => fixAll(service, [path], { hints: false, gate }));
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
