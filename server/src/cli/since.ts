/** Leaves out the findings that a revision had already. */
import { remember } from '../base/memo';
import type { Revision } from '../host/git';
import { byDeclaration, unknownAmong } from '../service/identity';
import { joinPath, parentOf } from '../workspace/paths';
import { Analyser } from './analyser';
import { reportOnAll } from './batch';
import type { CheckTask, FileReport, Job, ReportedFinding } from './file-report';

/**
 * The folders that have findings now are checked as they were, with all that they import, so a finding that a
 * change elsewhere has caused is new too. Findings are compared within a folder, since functions move between files.
 */
export async function newSince(
  revision: Revision,
  job: Job & { readonly task: CheckTask },
  reports: ReadonlyMap<string, FileReport>,
  threads: number | undefined,
): Promise<ReportedFinding[]> {
  const byEarlierFolder = new Map<string, ReportedFinding[]>();
  for (const [path, { findings = [] }] of reports) {
    const folder = parentOf(revision.moved.get(path) ?? path);
    if (findings.length > 0) remember(byEarlierFolder, folder, () => []).push(...findings);
  }
  const analyser = new Analyser({
    ...job,
    revision,
    task: { ...job.task, fixes: undefined, clean: undefined },
  });
  const paths = [...byEarlierFolder.keys()].flatMap((folder) => goFilesIn(analyser, folder));
  const earlier = await reportOnAll(analyser, paths, threads);

  const fresh = [...byEarlierFolder].flatMap(([folder, findings]) => {
    const known = paths.flatMap((path, index) =>
      parentOf(path) === folder ? (earlier[index]?.findings ?? []) : [],
    );
    return unknownAmong(findings, byDeclaration(known.map(({ identity }) => identity)));
  });
  const isFresh = new Set(fresh);
  return [...reports.values()].flatMap(({ findings = [] }) =>
    findings.filter((finding) => isFresh.has(finding)),
  );
}

/** Whatever their build constraints, since one that is named on the command line is checked all the same. */
function goFilesIn({ service }: Analyser, folder: string): string[] {
  return service.workspace.store
    .list(folder)
    .filter(({ kind, name }) => kind === 'file' && name.endsWith('.go'))
    .map(({ name }) => joinPath(folder, name));
}
