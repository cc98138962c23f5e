import { FactCache } from '../flow/cache';
import type { Span } from '../syntax/ast';
import type { SourceFile } from '../syntax/source';
import type { FileSystem } from '../workspace/file-system';
import type { WorkspaceOptions } from '../workspace/options';
import type { Workspace } from '../workspace/workspace';
import { defaultPolicy, type Policy } from './policy';
import { ProjectFiles } from './project-file';

/** The state that every feature works on. Changes go through it, so that cached facts follow them. */
export class Service {
  /** From the editor's settings or the command line's flags. A project file overrides it. */
  policy = defaultPolicy;
  /** Told when Pointee itself fails on a piece of code. If it returns, the failure costs only that answer. */
  onFailure: (error: unknown, file: SourceFile, span: Span) => void = rethrow;
  private readonly buffers = new Map<string, string>();
  private readonly projectFiles: ProjectFiles | undefined;

  constructor(
    readonly workspace: Workspace,
    /** Where to look for project files, if anywhere. */
    fs?: FileSystem,
    readonly cache = new FactCache(),
  ) {
    this.projectFiles = fs && new ProjectFiles(fs);
  }

  /** Throws InputError if the project file that governs this path is faulty. */
  policyFor(path: string): Policy {
    return this.projectFiles?.policyFor(path, this.policy) ?? this.policy;
  }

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
    this.projectFiles?.forget();
    this.workspace.diskChanged(paths);
    this.cache.advance();
  }

  configure(options: WorkspaceOptions): void {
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

function rethrow(error: unknown): never {
  throw error;
}
