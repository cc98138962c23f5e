/** Fixes as `--format json` and SARIF describe them, for another program to apply. */
import { takeAll } from '../base/steps';
import { type Fix, isSafe, type TextEdit } from '../edit/fix';
import type { Finding } from '../rules/finding';
import { fixesOf } from '../service/check';
import { EditGate } from '../service/gate';
import type { Service } from '../service/service';
import type { EditRecord, FixRecord } from './file-report';
import { locationOf } from './locations';

/** One for all of a file's findings, since it reads each file that it judges. */
export function gateForDescribing(service: Service, path: string): EditGate {
  return new EditGate(service.workspace, { isChosen: (other) => other === path, ignoresReadOnly: true });
}

export function describedFixesOf(service: Service, finding: Finding, gate: EditGate): Fix[] {
  return takeAll(fixesOf(service, finding)).map((fix) => gate.admit(fix));
}

export function fixRecordsOf(fixes: readonly Fix[]): FixRecord[] {
  return fixes.map((fix, index) =>
    'edits' in fix
      ? { title: fix.title, preferred: index === 0 && isSafe(fix), edits: fix.edits.map(editRecordOf) }
      : { title: fix.title, preferred: false, edits: [], disabled: fix.disabled },
  );
}

function editRecordOf({ file, start, end, text }: TextEdit): EditRecord {
  const { line: endLine, column: endColumn } = locationOf(file, end);
  return { ...locationOf(file, start), endLine, endColumn, text };
}
