import { getHeapStatistics } from 'node:v8';
import { recording } from '../base/inputs';
import { collectGarbage } from '../host/engine';
import { nodeOptions } from '../host/node';
import { defaultPolicy } from '../service/policy';
import type { Service } from '../service/service';
import { InputError } from '../workspace/errors';
import { parentOf } from '../workspace/paths';
import { Observer } from './cache/observations';
import { checkFile } from './check-file';
import { explainFile } from './explain-file';
import type { FileReport, Job } from './file-report';
import { displayPath } from './locations';
import { failureText, openService } from './open-service';

/** What all the threads of a run may keep between folders. One folder's analysis comes on top of it. */
const heapBudgetBytes = 900 * 1024 * 1024;

/** With more than this part of its share still in use, a thread would do little but collect garbage. */
const mostLive = 0.7;

/** Does a job on one file after another. When its share of memory is used up, it forgets all and goes on. */
export class Analyser {
  /** Whoever holds on to this keeps its memory from being freed. */
  service: Service;
  /** If a cache wants to know what is read. */
  readonly observer: Observer | undefined;
  private readonly heapShare: number;
  private folder: string | undefined;
  private readonly failures: string[] = [];

  constructor(
    readonly job: Job,
    threads = 1,
  ) {
    this.heapShare = Math.min(heapBudgetBytes / threads, getHeapStatistics().heap_size_limit / 3);
    if (job.task.command === 'check' && job.task.clean) {
      this.observer = new Observer(nodeOptions(job.settings));
    }
    this.service = this.freshService();
  }

  report(path: string): FileReport {
    const report = recording(this.observer?.recorder, () => this.analyse(path));
    return { ...report, trail: this.observer?.takeTrail() };
  }

  /** A file that cannot be read or analysed costs only itself. */
  private analyse(path: string): FileReport {
    const { used_heap_size: used, heap_size_limit: limit } = getHeapStatistics();
    // The files of a folder need the same facts, so to forget between them would be to work those out for each.
    if (used > (parentOf(path) === this.folder ? limit / 2 : this.heapShare)) this.makeRoom();
    this.folder = parentOf(path);
    const { task } = this.job;
    try {
      const report =
        task.command === 'check' ? checkFile(this.service, path, task) : explainFile(this.service, path);
      return { ...report, notes: [...this.takeFailures(), ...(report.notes ?? [])] };
    } catch (error) {
      if (error instanceof InputError) return { complaints: [error.message] };
      return { notes: [failureText(displayPath(path), error)] };
    }
  }

  /** What Pointee has failed on since this was last asked. */
  takeFailures(): string[] {
    return this.failures.splice(0);
  }

  forget(): void {
    this.service = this.freshService();
    collectGarbage();
  }

  /** V8 lets the heap grow severalfold between collections, so most of it may be garbage. */
  private makeRoom(): void {
    collectGarbage();
    if (getHeapStatistics().used_heap_size > this.heapShare * mostLive) this.forget();
  }

  private freshService(): Service {
    const { settings, task, revision } = this.job;
    const service = openService(settings, (failure) => this.failures.push(failure), {
      disk: this.observer?.disk,
      revision,
    });
    const { hints = false, baseline } = task.command === 'check' ? task : {};
    service.policy = { ...defaultPolicy, hints, baseline };
    return service;
  }
}
