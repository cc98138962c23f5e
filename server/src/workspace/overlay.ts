import { attempt, InputError } from './errors';
import type { DirectoryEntry, FileSystem } from './file-system';
import { ancestorsOf, baseName, isWithin, parentOf } from './paths';
import { checkSize, readOrExplain, readText } from './read';
import { RealPaths } from './real-paths';

export type Listing = readonly DirectoryEntry[] | InputError;

/** The disk with unsaved buffers laid over it. It remembers no contents. */
export class Overlay {
  readonly paths: RealPaths;
  /** By real path, so that a buffer also wins when its file is reached through a link. */
  private readonly buffers = new Map<string, string>();
  private readonly openPaths = new Map<string, string>();

  constructor(readonly disk: FileSystem) {
    this.paths = new RealPaths(disk);
  }

  /** Undefined closes the buffer. */
  setBuffer(path: string, text: string | undefined): void {
    const real = this.openPaths.get(path) ?? this.paths.of(path);
    if (text === undefined) {
      this.openPaths.delete(path);
      if (![...this.openPaths.values()].includes(real)) this.buffers.delete(real);
    } else {
      this.openPaths.set(path, real);
      this.buffers.set(real, text);
    }
  }

  bufferOf(path: string): string | undefined {
    return this.buffers.get(this.openPaths.get(path) ?? this.paths.of(path));
  }

  /** The name under which the file has a buffer, if it has one. */
  openPathOf(path: string): string | undefined {
    if (this.openPaths.has(path)) return path;
    const real = this.paths.of(path);
    return [...this.openPaths].find(([, target]) => target === real)?.[0];
  }

  /** A folder exists as soon as a buffer lies in it. */
  kindOf(path: string): 'file' | 'directory' | undefined {
    if (this.bufferOf(path) !== undefined) return 'file';
    const kind = this.disk.stat(path)?.kind;
    if (kind) return kind === 'other' ? 'file' : kind;
    const real = this.paths.of(path);
    return [...this.buffers.keys()].some((buffer) => isWithin(real, buffer)) ? 'directory' : undefined;
  }

  /** With its byte-order mark, if it has one. */
  read(path: string): string | InputError {
    return attempt(() => {
      const buffer = this.bufferOf(path);
      if (buffer === undefined) return readText(this.disk, path);
      checkSize(path, buffer.length);
      return buffer;
    });
  }

  /** Sorted by name. */
  list(directory: string): Listing {
    const onDisk = attempt(() => readOrExplain(directory, () => this.disk.readDirectory(directory)));
    const entries = new Map(onDisk instanceof InputError ? [] : onDisk.map((entry) => [entry.name, entry]));
    const real = this.paths.of(directory);
    for (const buffer of this.buffers.keys()) {
      if (!isWithin(real, buffer)) continue;
      const step = ancestorsOf(buffer).find((path) => path !== real && parentOf(path) === real);
      if (step === undefined || entries.has(baseName(step))) continue;
      entries.set(baseName(step), { name: baseName(step), kind: step === buffer ? 'file' : 'directory' });
    }
    if (entries.size === 0) return onDisk;
    return [...entries.values()].sort((a, b) => (a.name < b.name ? -1 : 1));
  }
}
