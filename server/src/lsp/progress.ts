import { type Connection, type ProgressToken, WorkDoneProgress } from 'vscode-languageserver/node';
import type { Step } from '../base/steps';

/** The total may grow as the work goes on, so a report is sent only when it has really got further. */
export function progressReporter(
  connection: Connection,
  workDoneToken: ProgressToken | undefined,
  unit?: string,
): (step: Step) => void {
  let shown = -1;
  return ({ progress }) => {
    if (!progress || workDoneToken === undefined) return;
    const percentage = Math.floor((100 * progress.done) / progress.total);
    if (percentage <= shown) return;
    shown = percentage;
    const message = unit && `${progress.done} of ${progress.total} ${unit}`;
    void connection.sendProgress(WorkDoneProgress.type, workDoneToken, {
      kind: 'report',
      percentage,
      ...(message && { message }),
    });
  };
}
