import {
  type CancellationToken,
  DiagnosticSeverity,
  MessageType,
  type WorkDoneProgressReporter,
} from 'vscode-languageserver/node';
import type { WorkspaceCheckSummary } from '../protocol/extensions';
import { FileCheck } from '../service/check';
import { attempt, InputError } from '../workspace/errors';
import type { Diagnostics } from './diagnostics';
import type { Session } from './session';

/** Checks every Go file under the workspace's folders. What it has found stays if it is cancelled. */
export async function checkWorkspace(
  session: Session,
  diagnostics: Diagnostics,
  token: CancellationToken,
  progress: WorkDoneProgressReporter,
): Promise<WorkspaceCheckSummary> {
  const faults = new Set<string>();
  const paths = diagnostics.checkedFiles.list(({ message }) => faults.add(message));
  let [done, warnings, unchecked] = [0, 0, 0];
  progress.begin('Pointee: checking the workspace', 0, undefined, true);
  try {
    // A file with a fault is followed too, so that it is checked once the fault is mended.
    for await (const [path, found] of diagnostics.follow(paths, token)) {
      done++;
      progress.report(Math.floor((100 * done) / paths.length), `${done} of ${paths.length} files`);
      warnings += found.filter(({ severity }) => severity === DiagnosticSeverity.Warning).length;
      const check = session.guard(path, () => attempt(() => new FileCheck(session.service, path)));
      if (check instanceof InputError) faults.add(check.message);
      if (!(check instanceof FileCheck)) unchecked++;
    }
  } finally {
    progress.done();
  }
  const details = [...faults].map((fault) => fault.replace(/[^.?]$/, '$&.'));
  if (faults.size > 0) {
    session.show({ type: MessageType.Error, text: 'Not everything could be checked.', details });
  }
  return { files: paths.length - unchecked, warnings, ...(unchecked > 0 && { unchecked }) };
}
