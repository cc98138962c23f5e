import { FactCache } from '../flow/cache';
import type { Span } from '../syntax/ast';
import type { SourceFile } from '../syntax/source';
import type { WorkspaceOptions } from '../workspace/options';
import type { Impact, Workspace } from '../workspace/workspace';
import { Baselines } from './baseline';
import { defaultPolicy, type Policy } from './policy';
import { ProjectFiles } from './project-file';

/** The state that every feature works on. Changes go through it, so that cached facts follow them. */
export class Service {
  /** From the editor's settings or the command line's flags. A project file overrides it. */
  policy = defaultPolicy;
  /** Told when Pointee itself fails on a piece of code. If it returns, the failure costs only that answer. */
  onFailure: (error: unknown, file: SourceFile, span: Span) => void = rethrow;
  /** Told, in a sentence, of code that was checked only in part. */
  onGivingUp: ((reason: string, file: SourceFile, span: Span) => void) | undefined;
  /** Goes up whenever any code may have changed, whether or not it has been read. */
  revision = 0;
  readonly projectFiles: ProjectFiles;
  readonly baselines: Baselines;
  private readonly buffers = new Map<string, string>();

  constructor(
    readonly workspace: Workspace,
    readonly cache = new FactCache(),
  ) {
    this.projectFiles = new ProjectFiles(workspace.store);
    this.baselines = new Baselines(workspace.store);
  }

  /** Throws InputError if the project file that governs this path is faulty. */
  policyFor(path: string): Policy {
    return this.projectFiles.policyFor(path, this.policy);
  }

  /** Sees the same code until the next change, and shares nothing that was read or computed. */
  copy(): Service {
    const copy = new Service(this.workspace.blank(), new FactCache(this.cache.options));
    copy.onFailure = this.onFailure;
    copy.onGivingUp = this.onGivingUp;
    for (const [path, text] of this.buffers) copy.setBuffer(path, text);
    return copy;
  }

  setBuffer(path: string, text: string): Impact | undefined {
    if (this.workspace.store.overlay.read(path) !== text) this.revision++;
    this.buffers.set(path, text);
    return this.follow(this.workspace.setBuffer(path, text));
  }

  /** Undefined closes a buffer. */
  setBuffers(texts: ReadonlyMap<string, string | undefined>): void {
    this.revision++;
    for (const [path, text] of texts) {
      if (text === undefined) this.buffers.delete(path);
      else this.buffers.set(path, text);
    }
    this.follow(this.workspace.setBuffers(texts));
  }

  closeBuffer(path: string): Impact | undefined {
    this.buffers.delete(path);
    return this.follow(this.workspace.closeBuffer(path));
  }

  diskChanged(paths: readonly string[]): Impact | undefined {
    this.revision++;
    return this.follow(this.workspace.diskChanged(paths));
  }

  verify(isWatched: (path: string) => boolean): Impact | undefined {
    return this.follow(this.workspace.verify(isWatched));
  }

  configure(options: WorkspaceOptions): void {
    this.follow(this.workspace.configure(options));
  }

  /** Frees what has been read and worked out. Work that is paused must be given up, as after a change. */
  forget(): void {
    this.workspace.forget();
    this.cache.forget();
    this.revision++;
  }

  /** Runs `experiment`, then puts back every buffer that it set. */
  tentatively<Result>(experiment: () => Result): Result {
    const before = new Map(this.buffers);
    const { revision } = this;
    try {
      return experiment();
    } finally {
      const changed = [...this.buffers].filter(([path, text]) => before.get(path) !== text);
      this.setBuffers(new Map(changed.map(([path]) => [path, before.get(path)])));
      this.revision = revision;
    }
  }

  private follow(impact: Impact | undefined): Impact | undefined {
    if (!impact) return undefined;
    this.cache.advance();
    this.revision++;
    return impact;
  }
}

function rethrow(error: unknown): never {
  throw error;
}
