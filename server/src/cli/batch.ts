import { once } from 'node:events';
import { availableParallelism } from 'node:os';
import { join } from 'node:path';
import { Worker } from 'node:worker_threads';
import { remember } from '../base/memo';
import { stat } from '../host/disk';
import { tuneForAnalysis } from '../host/engine';
import { parentOf } from '../workspace/paths';
import type { Analyser } from './analyser';
import type { FileReport } from './file-report';
import { absolutePath } from './locations';
import { complain, note, Progress } from './output';
import { WorkQueue } from './work-queue';
import type { WorkerData } from './worker';

/** Each thread starts cold and reads the shared imports again, which pays only on this much source. */
const bytesPerThread = 2 * 1024 * 1024;
/** More would leave each too little of the memory budget. */
const maxThreads = 4;
/** For all threads together. With less, much of a function's analysis would outlast a collection, and be moved. */
const youngMegabytes = 384;

export function filesFor({ service }: Analyser, patterns: readonly string[]): string[] {
  return service.workspace.expand(patterns, absolutePath('.'), ({ message }) => complain(message));
}

/**
 * Reports on each file, in the order given whatever the number of threads.
 * Without `threads`, their number suits the amount of source.
 */
export async function reportOnAll(
  analyser: Analyser,
  paths: readonly string[],
  threads?: number,
): Promise<FileReport[]> {
  tuneForAnalysis();
  const folders = new Map<string, string[]>();
  for (const path of paths) remember(folders, parentOf(path), () => []).push(path);
  const count = Math.min(threads ?? suitableThreads(paths), folders.size);

  const progress = new Progress(paths.length);
  const byPath = new Map<string, FileReport | undefined>();
  const record = (path: string, report: FileReport | undefined): void => {
    byPath.set(path, report);
    progress.advance();
  };
  if (count > 1) await inThreads(analyser, [...folders.values()], count, record);
  else for (const path of paths) record(path, analyser.report(path));
  progress.end();

  return paths.map((path) => byPath.get(path) ?? {});
}

/** Many files may meet the same trouble, which is said once. */
export function printRemarks(reports: readonly FileReport[]): void {
  for (const message of new Set(reports.flatMap(({ notes = [] }) => notes))) note(message);
  for (const message of new Set(reports.flatMap(({ complaints = [] }) => complaints))) complain(message);
}

function suitableThreads(paths: readonly string[]): number {
  const bytes = paths.reduce((sum, path) => sum + (stat(path)?.size ?? 0), 0);
  return Math.min(Math.floor(bytes / bytesPerThread), availableParallelism(), maxThreads);
}

/** A folder goes whole to one thread, because its files need the same facts. */
async function inThreads(
  analyser: Analyser,
  folders: readonly string[][],
  threads: number,
  record: (path: string, report: FileReport | undefined) => void,
): Promise<void> {
  const workerData: WorkerData = { job: analyser.job, threads };
  const resourceLimits = { maxYoungGenerationSizeMb: youngMegabytes / threads };
  const workers = Array.from(
    { length: threads },
    () => new Worker(join(__dirname, 'worker.js'), { workerData, resourceLimits }),
  );
  const queue = new WorkQueue(folders, threads);
  const keepBusy = async (worker: Worker, thread: number): Promise<void> => {
    for (let paths = queue.next(thread); paths; paths = queue.next(thread)) {
      worker.postMessage(paths);
      const [reports] = (await once(worker, 'message')) as [FileReport[]];
      for (const [index, path] of paths.entries()) record(path, reports[index]);
    }
  };
  // This thread has read every file to list it, and needs none of them now.
  analyser.forget();
  try {
    await Promise.all(workers.map(keepBusy));
  } finally {
    await Promise.all(workers.map((worker) => worker.terminate()));
  }
}
