import { FactCache } from '../flow/cache';
import type { Workspace } from '../workspace/workspace';

/** The state that every feature works on. Changes go through it, so that cached facts follow them. */
export class Service {
  readonly cache = new FactCache();
  private readonly buffers = new Map<string, string>();

  constructor(readonly workspace: Workspace) {}

  setBuffer(path: string, text: string): void {
    this.buffers.set(path, text);
    this.workspace.setBuffer(path, text);
    this.cache.advance();
  }

  closeBuffer(path: string): void {
    this.buffers.delete(path);
    this.workspace.closeBuffer(path);
    this.cache.advance();
  }

  diskChanged(paths: string[]): void {
    this.workspace.diskChanged(paths);
    this.cache.advance();
  }

  configure(options: Parameters<Workspace['configure']>[0]): void {
    this.workspace.configure(options);
    this.cache.advance();
  }

  /** Runs `experiment`, then puts back every buffer that it set. */
  tentatively<Result>(experiment: () => Result): Result {
    const before = new Map(this.buffers);
    try {
      return experiment();
    } finally {
      for (const [path, text] of this.buffers) {
        const original = before.get(path);
        if (original === undefined) this.closeBuffer(path);
        else if (original !== text) this.setBuffer(path, original);
      }
    }
  }
}
