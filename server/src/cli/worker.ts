// `dist/worker.js`: a thread of a large run. It answers each list of paths from the main thread with their reports.
import { parentPort, workerData } from 'node:worker_threads';
import { Analyser } from './analyser';
import type { Job } from './file-report';

export interface WorkerData {
  readonly job: Job;
  readonly threads: number;
}

const { job, threads } = workerData as WorkerData;
const analyser = new Analyser(job, threads);
parentPort?.on('message', (paths: string[]) => {
  parentPort?.postMessage(paths.map((path) => analyser.report(path)));
});
