import {
  DiagnosticSeverity,
  type CancellationToken,
  type WorkDoneProgressReporter,
} from 'vscode-languageserver/node';
import { isGenerated } from '../workspace/generated';
import type { Diagnostics } from './diagnostics';
import type { WorkspaceCheckSummary } from './protocol';
import type { Session } from './session';

/** Checks every Go file under the workspace's folders. What it has found stays if it is cancelled. */
export async function checkWorkspace(
  session: Session,
  diagnostics: Diagnostics,
  token: CancellationToken,
  progress: WorkDoneProgressReporter,
): Promise<WorkspaceCheckSummary> {
  const { workspace } = session.service;
  const filesUnder = (root: string): string[] =>
    session.guard(root, () =>
      workspace.expand(['./...'], root, (error) => session.logFailure(root, error)),
    ) ?? [];
  const paths = [...new Set(session.roots.flatMap(filesUnder))];
  const summary = { files: 0, warnings: 0 };
  progress.begin('Pointee: checking the workspace', 0, undefined, true);
  try {
    for (const [done, path] of paths.entries()) {
      progress.report(Math.floor((100 * done) / paths.length), `${done} of ${paths.length} files`);
      const file = session.guard(path, () => workspace.file(path).file);
      if (!file || isGenerated(file)) continue;
      const found = await diagnostics.pin(path, token);
      summary.files++;
      summary.warnings += found.filter(({ severity }) => severity === DiagnosticSeverity.Warning).length;
    }
  } finally {
    progress.done();
  }
  return summary;
}
