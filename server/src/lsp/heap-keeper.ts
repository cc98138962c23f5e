import { collectGarbage, compactHeap, heapBytes, heapLimitBytes, heapPagesBytes } from '../host/engine';

const megabyte = 2 ** 20;
/** Work that takes the heap past this is ended. The share leaves room for the step that does so. */
const MOST_BYTES = 2048 * megabyte;
const MOST_OF_LIMIT = 0.6;
/** With less than this share to spare, the work would spend its time on collections. */
const LEAST_SPARE = 0.1;
/** What a resting server may hold, beyond what its open files need. */
const SLACK_BYTES = 128 * megabyte;
/** One long search is often followed by another, which can use what was read for it. */
const restMs = 60_000;

/** What fills the heap. */
export interface Tenant {
  /** Drops all that was read, and works out again what the open files need. False if the user interrupts that. */
  startAfresh(): Promise<boolean>;
  /** Drops all that was read, and ends the work under way. */
  giveUp(reason: string): void;
  log(sentence: string): void;
}

/** Bounds the memory of long work, and gives it back once the server has come to rest. */
export class HeapKeeper {
  private readonly mostBytes = Math.min(MOST_BYTES, MOST_OF_LIMIT * heapLimitBytes());
  /** What the open files needed at the last fresh start. */
  private neededBytes = 0;
  private readonly rest = setTimeout(() => void this.tidy(), restMs).unref();

  constructor(private readonly tenant: Tenant) {}

  noteWork(): void {
    this.rest.refresh();
  }

  noteClosedFile(): void {
    this.neededBytes = 0;
  }

  /** Call it between the steps of long work. */
  charge(): void {
    this.noteWork();
    if (heapBytes() < this.mostBytes || liveBytes() < (1 - LEAST_SPARE) * this.mostBytes) return;
    this.tenant.giveUp(`the work needed more than ${sizeText(this.mostBytes)} of memory`);
  }

  private async tidy(): Promise<void> {
    const allowed = this.neededBytes + SLACK_BYTES;
    if (heapBytes() > allowed && liveBytes() > allowed) {
      const before = heapBytes();
      if (!(await this.tenant.startAfresh())) return;
      this.neededBytes = liveBytes();
      this.tenant.log(`Freed memory at rest: from ${sizeText(before)} to ${sizeText(this.neededBytes)}.`);
    }
    if (heapPagesBytes() > heapBytes() + SLACK_BYTES) compactHeap();
  }
}

function liveBytes(): number {
  collectGarbage();
  return heapBytes();
}

function sizeText(bytes: number): string {
  return `${Math.round(bytes / megabyte)} MB`;
}
