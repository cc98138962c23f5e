import { mkdirSync, renameSync, rmSync, writeFileSync } from 'node:fs';
import { relative, sep } from 'node:path';
import { realPath, stat } from '../host/disk';
import { type BaselineEntry, baselineText, pathOfEntry } from '../service/baseline';
import type { Service } from '../service/service';
import { InputError } from '../workspace/errors';
import { parentOf } from '../workspace/paths';
import type { FileReport } from './file-report';
import { displayPath } from './locations';
import { note } from './output';

/** What an earlier baseline says of files that this run did not check in full stays in it. */
export function writeBaseline(
  service: Service,
  baseline: string,
  reports: ReadonlyMap<string, FileReport>,
): void {
  const isChecked = (path: string): boolean => {
    const report = reports.get(path);
    return report?.findings !== undefined && !report.hasSyntaxErrors;
  };
  const kept = earlierEntries(service, baseline).filter((entry) => {
    const path = pathOfEntry(baseline, entry);
    return !isChecked(path) && stat(path) !== undefined;
  });
  const found = [...reports].flatMap(([path, { findings = [] }]) => {
    const file = relative(parentOf(baseline), path).replaceAll(sep, '/');
    return isChecked(path) ? findings.map(({ identity }) => ({ file, ...identity })) : [];
  });
  const entries = [...kept, ...found];
  replaceFile(baseline, baselineText(entries));
  note(
    `${displayPath(baseline)} now holds ${entries.length} ${entries.length === 1 ? 'finding' : 'findings'}`,
  );
}

/** A file that is no baseline is somebody's work. */
export function earlierEntries({ baselines }: Service, baseline: string): readonly BaselineEntry[] {
  try {
    return stat(baseline)?.size === 0 ? [] : (baselines.entriesIn(baseline) ?? []);
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    throw new InputError(`${error.message}. It was left as it is; remove it to write a new baseline`);
  }
}

function replaceFile(path: string, text: string): void {
  const target = realPath(path) ?? path;
  const temporary = `${target}.${process.pid}.tmp`;
  try {
    mkdirSync(parentOf(target), { recursive: true });
    writeFileSync(temporary, text, { flag: 'wx' });
    renameSync(temporary, target);
  } catch (error) {
    if (stat(temporary)) rmSync(temporary);
    throw new InputError(
      `cannot write ${displayPath(path)}: ${error instanceof Error ? error.message : String(error)}`,
    );
  }
}
