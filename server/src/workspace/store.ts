import { type EditableFile, parseFile } from '../syntax/file';
import type { SourceFile } from '../syntax/source';
import { buildLineOf } from './constraint';
import { attempt, InputError } from './errors';
import type { DirectoryEntry, FileSystem } from './file-system';
import { remember } from './memo';
import { ancestorsOf, baseName, isWithin, joinPath, parentOf, pathBelow } from './paths';
import { checkSize, hasMark, readOrExplain, readText, withoutMark } from './read';

/** The disk with unsaved buffers laid over it. Each Go file is read once, and then updated in place. */
export class FileStore {
  /** By real path, so that a buffer also wins when its file is reached through a link. */
  private readonly buffers = new Map<string, string>();
  private readonly openPaths = new Map<string, string>();
  private readonly sources = new Map<string, EditableFile | InputError>();
  private readonly listings = new Map<string, readonly DirectoryEntry[] | InputError>();
  private readonly realPaths = new Map<string, string>();
  private readonly aliases = new Map<string, Set<string>>();

  constructor(private readonly fs: FileSystem) {}

  source(path: string): SourceFile | InputError {
    return remember(this.sources, path, () => {
      const text = this.read(path);
      return text instanceof InputError ? text : parseFile(path, withoutMark(text), hasMark(text));
    });
  }

  /** Not cached. Undefined when there is no such file. */
  text(path: string): string | InputError | undefined {
    if (this.kindOf(path) !== 'file') return undefined;
    const text = this.read(path);
    return text instanceof InputError ? text : withoutMark(text);
  }

  /** Not cached. */
  kindOf(path: string): 'file' | 'directory' | undefined {
    if (this.bufferOf(path) !== undefined) return 'file';
    const kind = this.fs.stat(path)?.kind;
    return kind === 'other' ? 'file' : kind;
  }

  /** Sorted by name. Empty for what is not a readable directory. */
  list(directory: string): readonly DirectoryEntry[] {
    const listing = this.listOrError(directory);
    return listing instanceof InputError ? [] : listing;
  }

  listOrError(directory: string): readonly DirectoryEntry[] | InputError {
    return remember(this.listings, directory, () => this.readListing(directory));
  }

  /** For what does not exist yet, the real path that it would have. */
  realPath(path: string): string {
    let real = this.realPaths.get(path);
    if (real === undefined) {
      const parent = parentOf(path);
      real =
        this.fs.realPath(path) ?? (parent === path ? path : joinPath(this.realPath(parent), baseName(path)));
      this.realPaths.set(path, real);
      this.aliases.set(real, (this.aliases.get(real) ?? new Set<string>()).add(path));
    }
    return real;
  }

  /** Undefined closes the buffer. Call `refreshFile` afterwards. */
  setBuffer(path: string, text: string | undefined): void {
    const real = this.openPaths.get(path) ?? this.realPath(path);
    if (text === undefined) {
      this.openPaths.delete(path);
      if (![...this.openPaths.values()].includes(real)) this.buffers.delete(real);
    } else {
      this.openPaths.set(path, real);
      this.buffers.set(real, text);
    }
  }

  /** Reads a file again. Returns the directories in which more than function bodies has changed. */
  refreshFile(path: string): string[] {
    const siblings = this.aliasesOf(parentOf(path)).map((directory) => joinPath(directory, baseName(path)));
    const changed = [...new Set([...this.aliasesOf(path), ...siblings])].filter((alias) =>
      this.reread(alias),
    );
    return changed.map(parentOf);
  }

  /** Forgets what is known of a folder's contents, and reads its files again. */
  refreshTree(root: string): void {
    const roots = this.aliasesOf(root);
    const isBelow = (path: string): boolean => roots.some((alias) => isWithin(alias, path));
    const affected = [...this.realPaths].filter(([path, real]) => isBelow(path) || isBelow(real));
    for (const [path, real] of affected) {
      this.realPaths.delete(path);
      this.aliases.get(real)?.delete(path);
      this.listings.delete(path);
    }
    for (const alias of roots) this.forgetListingsAbove(alias);
    for (const [path] of affected) this.rereadSource(path);
  }

  /** Whether anything was ever looked for in the path, as a directory. */
  knowsTree(root: string): boolean {
    if (this.sources.has(root) && !this.listings.has(root)) return false;
    for (const [path, real] of this.realPaths) {
      if (pathBelow(root, path) || pathBelow(root, real)) return true;
    }
    return this.aliasesOf(root).some((alias) => this.listings.has(alias));
  }

  /** A module may have been downloaded since, and nobody watches the module cache. */
  forgetMissingDirectories(): void {
    for (const [directory, listing] of this.listings) {
      if (listing instanceof InputError) this.listings.delete(directory);
    }
  }

  private aliasesOf(path: string): string[] {
    return [...(this.aliases.get(this.realPath(path)) ?? [])];
  }

  private bufferOf(path: string): string | undefined {
    return this.buffers.get(this.openPaths.get(path) ?? this.realPath(path));
  }

  private read(path: string): string | InputError {
    return attempt(() => {
      const buffer = this.bufferOf(path);
      if (buffer === undefined) return readText(this.fs, path);
      checkSize(path, buffer.length);
      return buffer;
    });
  }

  private readListing(directory: string): readonly DirectoryEntry[] | InputError {
    const onDisk = attempt(() => readOrExplain(directory, () => this.fs.readDirectory(directory)));
    const entries = new Map(onDisk instanceof InputError ? [] : onDisk.map((entry) => [entry.name, entry]));
    const real = this.realPath(directory);
    for (const buffer of this.buffers.keys()) {
      const step = ancestorsOf(buffer).find((path) => path !== real && parentOf(path) === real);
      if (step === undefined || entries.has(baseName(step))) continue;
      entries.set(baseName(step), { name: baseName(step), kind: step === buffer ? 'file' : 'directory' });
    }
    if (entries.size === 0) return onDisk;
    return [...entries.values()].sort((a, b) => (a.name < b.name ? -1 : 1));
  }

  private reread(path: string): boolean {
    // An editor may hold Go under any name, but only `.go` files are found by their folder.
    if (!path.endsWith('.go')) return this.rereadSource(path);
    const name = baseName(path);
    const directory = parentOf(path);
    const listed = this.listings.has(directory) && this.list(directory).some((entry) => entry.name === name);
    const cameOrWent = listed !== (this.kindOf(path) === 'file');
    if (cameOrWent) this.forgetListingsAbove(path);
    return this.rereadSource(path) || cameOrWent;
  }

  private forgetListingsAbove(path: string): void {
    for (const directory of ancestorsOf(path)) this.listings.delete(directory);
  }

  private rereadSource(path: string): boolean {
    const source = this.sources.get(path);
    if (!source) return false;
    const text = this.read(path);
    if (source instanceof InputError || text instanceof InputError) return this.sources.delete(path);
    const buildLine = buildLineOf(source);
    source.hasByteOrderMark = hasMark(text);
    return source.update(withoutMark(text)) === 'declarations' || buildLineOf(source) !== buildLine;
  }
}
