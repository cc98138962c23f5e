import { collectGarbage, heapBytes } from '../host/engine';
import type { Service } from '../service/service';
import { parentOf } from '../workspace/paths';

const megabyte = 2 ** 20;
/** How much a copy may add to the heap. A new one has to read its libraries again, so less costs time. */
const MOST_BYTES = 256 * megabyte;
/** An idle process would keep the garbage, but less than this is not worth a collection's pause. */
const NEGLIGIBLE_BYTES = 64 * megabyte;

interface Copy {
  readonly service: Service;
  readonly revision: number;
  directory: string;
}

/** Copies of the service in which to check many closed files, so that their trees and facts can be dropped together. */
export class ScratchService {
  private copy: Copy | undefined;
  /** The size of the heap without any copy, those that wait for collection included. */
  private bytesBefore: number | undefined;

  constructor(private readonly original: Service) {}

  /** It sees the same code as the original until the next change. */
  serviceFor(path: string): Service {
    const { original } = this;
    const directory = parentOf(path);
    // The files of one package need much the same facts.
    const isFull = this.copy?.directory !== directory && this.addedBytes() > MOST_BYTES;
    if (isFull || this.copy?.revision !== original.revision) this.drop();
    this.bytesBefore ??= heapBytes();
    this.copy ??= { service: original.copy(), revision: original.revision, directory };
    this.copy.directory = directory;
    this.copy.service.policy = original.policy;
    return this.copy.service;
  }

  drop(): void {
    this.copy = undefined;
    if (this.addedBytes() < NEGLIGIBLE_BYTES) return;
    collectGarbage();
    this.bytesBefore = undefined;
  }

  private addedBytes(): number {
    return this.bytesBefore === undefined ? 0 : heapBytes() - this.bytesBefore;
  }
}
