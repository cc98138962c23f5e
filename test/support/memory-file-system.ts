import { nodeFileSystem } from '../../server/src/host/node';
import type { DirectoryEntry, FileStatus, FileSystem } from '../../server/src/workspace/file-system';
import { isWithin, pathBelow } from '../../server/src/workspace/paths';

/** Files in a map. Paths below `mounted` are read from the real disk. */
export class MemoryFileSystem implements FileSystem {
  readonly files: Map<string, string | Uint8Array>;
  /** Every path whose contents were asked for. */
  readonly reads: string[] = [];

  constructor(
    files: Record<string, string | Uint8Array> = {},
    private readonly mounted?: string,
  ) {
    this.files = new Map(Object.entries(files));
  }

  stat(path: string): FileStatus | undefined {
    if (this.isMounted(path)) return nodeFileSystem.stat(path);
    const content = this.files.get(path);
    if (content !== undefined) return { kind: 'file', size: content.length, stamp: String(content) };
    return [...this.files.keys()].some((file) => isWithin(path, file))
      ? { kind: 'directory', size: 0, stamp: undefined }
      : undefined;
  }

  readFile(path: string): Uint8Array {
    this.reads.push(path);
    if (this.isMounted(path)) return nodeFileSystem.readFile(path);
    const content = this.files.get(path);
    if (content === undefined) throw new Error('no such file or directory');
    return typeof content === 'string' ? new TextEncoder().encode(content) : content;
  }

  readDirectory(path: string): DirectoryEntry[] {
    if (this.isMounted(path)) return nodeFileSystem.readDirectory(path);
    const entries = new Map<string, DirectoryEntry>();
    for (const file of this.files.keys()) {
      const [name, ...deeper] = pathBelow(path, file)?.split('/') ?? [];
      if (name) entries.set(name, { name, kind: deeper.length > 0 ? 'directory' : 'file' });
    }
    if (entries.size === 0) throw new Error('no such file or directory');
    return [...entries.values()];
  }

  realPath(path: string): string | undefined {
    return this.stat(path) && path;
  }

  isWritable(path: string): boolean {
    return this.files.has(path);
  }

  private isMounted(path: string): boolean {
    return this.mounted !== undefined && isWithin(this.mounted, path);
  }
}
