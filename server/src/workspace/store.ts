import { remember } from '../base/memo';
import { type EditableFile, type Extent, parseFile } from '../syntax/file';
import type { SourceFile } from '../syntax/source';
import { importPathsOf } from '../syntax/walk';
import { buildLineOf } from './constraint';
import { InputError } from './errors';
import type { DirectoryEntry, FileSystem } from './file-system';
import { isGenerated } from './generated';
import { type Listing, Overlay } from './overlay';
import { ancestorsOf, baseName, isWithin, joinPath, parentOf } from './paths';
import { hasMark, withoutMark } from './read';

/** What turned out to differ from what had been read. */
export class Changes {
  /** The directories in which a Go file has changed in any way. */
  readonly edited = new Set<string>();
  /** Those among them that may have other packages now, or packages with other files. */
  readonly reshaped = new Set<string>();
  /** The files whose imports have changed, or in which declarations have come, gone, moved or got another header. */
  readonly redeclared = new Set<SourceFile>();
  /** The other files that have changed, such as a go.mod. */
  readonly texts = new Set<string>();
  /** Whether a Go file or a folder came or went. */
  hasNewLayout = false;
  /** Whether a path leads somewhere else than before. */
  hasNewLinks = false;

  addReshaped(directory: string): void {
    this.edited.add(directory);
    this.reshaped.add(directory);
  }

  addEdit(file: SourceFile, extent: Extent): void {
    this.edited.add(parentOf(file.path));
    if (extent === 'package') this.reshaped.add(parentOf(file.path));
    if (extent === 'declarations') this.redeclared.add(file);
  }
}

type Text = string | InputError | undefined;

const absent = 'absent';

/** Reads each file and folder once, and brings what it has read up to date when it is told to. */
export class FileStore {
  readonly overlay: Overlay;
  private readonly sources = new Map<string, EditableFile | InputError>();
  private readonly texts = new Map<string, Text>();
  private readonly listings = new Map<string, Listing>();
  /** The state of the disk at each path, from just before it was read. */
  private readonly stamps = new Map<string, string | undefined>();

  constructor(fs: FileSystem) {
    this.overlay = new Overlay(fs);
  }

  /** A Go file, which is from now on updated in place. */
  source(path: string): SourceFile | InputError {
    return remember(this.sources, path, () => {
      this.stamp(path);
      const text = this.overlay.read(path);
      return text instanceof InputError ? text : parseFile(path, withoutMark(text), hasMark(text));
    });
  }

  /** Any other file. Undefined when there is none. */
  text(path: string): Text {
    return remember(this.texts, path, () => {
      this.stamp(path);
      return this.readText(path);
    });
  }

  /** Sorted by name. Empty for what is not a readable directory. */
  list(directory: string): readonly DirectoryEntry[] {
    const listing = this.listOrError(directory);
    return listing instanceof InputError ? [] : listing;
  }

  listOrError(directory: string): Listing {
    return remember(this.listings, directory, () => {
      this.stamp(directory);
      return this.overlay.list(directory);
    });
  }

  realPath(path: string): string {
    return this.overlay.paths.of(path);
  }

  /** Undefined closes the buffer. */
  setBuffer(path: string, text: string | undefined, changes = new Changes()): Changes {
    const isEdit = text !== undefined && this.overlay.bufferOf(path) !== undefined;
    this.overlay.setBuffer(path, text);
    if (!isEdit) return this.refresh([path], changes);
    for (const spelling of this.overlay.paths.spellingsOf(path)) this.reread(spelling, changes);
    return changes;
  }

  /** Reads again what is known at the paths and below them. A path of which nothing is known costs nothing. */
  refresh(paths: readonly string[], changes = new Changes()): Changes {
    this.rereadAll(new Set(paths.flatMap((path) => this.overlay.paths.atOrBelow(path))), changes);
    for (const path of new Set(paths.flatMap(ancestorsOf))) this.updateEntry(path, changes);
    return changes;
  }

  /** Compares the chosen paths with the disk, for when nobody reports their changes. */
  verify(isChosen: (path: string) => boolean): Changes {
    const suspects: string[] = [];
    for (const [path, stamp] of this.stamps) {
      if (isChosen(path) && (stamp === undefined || stamp !== this.currentStamp(path))) suspects.push(path);
    }
    return this.rereadAll(suspects);
  }

  /** Whether a file that is no Go source has been read, and exists. */
  hasText(path: string): boolean {
    return this.texts.get(path) !== undefined;
  }

  /** Forgets the listings under a folder, and its files that are not Go. */
  forgetLayoutOf(root: string): void {
    for (const known of [this.listings, this.texts]) {
      for (const path of known.keys()) if (isWithin(root, path)) known.delete(path);
    }
  }

  /**
   * Frees the trees of the files that are not open. Their texts stay, so that a change is still noticed, except where
   * none is expected.
   */
  forgetTrees(isFixed: (path: string) => boolean): void {
    for (const [path, source] of this.sources) {
      if (source instanceof InputError || this.overlay.bufferOf(path) !== undefined) continue;
      if (isFixed(path)) {
        this.sources.delete(path);
        this.stamps.delete(path);
      } else {
        this.sources.set(path, parseFile(path, source.text, source.hasByteOrderMark));
      }
    }
  }

  private rereadAll(paths: Iterable<string>, changes = new Changes()): Changes {
    for (const path of paths) {
      if (this.overlay.paths.refresh(path)) changes.hasNewLinks = true;
      if (!this.stamps.has(path)) continue;
      this.stamp(path);
      this.reread(path, changes);
    }
    return changes;
  }

  private reread(path: string, changes: Changes): void {
    if (this.sources.has(path)) this.rereadSource(path, changes);
    if (this.texts.has(path)) this.rereadText(path, changes);
    if (this.listings.has(path)) this.relist(path, changes);
  }

  private rereadSource(path: string, changes: Changes): void {
    const source = this.sources.get(path);
    const text = this.overlay.kindOf(path) && this.overlay.read(path);
    if (!source || source instanceof InputError || typeof text !== 'string') {
      if (isSameError(source, text)) return;
      this.sources.delete(path);
      return changes.addReshaped(parentOf(path));
    }
    source.hasByteOrderMark = hasMark(text);
    if (source.text === withoutMark(text)) return;
    const role = roleOf(source);
    const extent = source.update(withoutMark(text));
    changes.addEdit(source, roleOf(source) === role ? extent : 'package');
  }

  private rereadText(path: string, changes: Changes): void {
    const [before, after] = [this.texts.get(path), this.readText(path)];
    if (before === after || isSameError(before, after)) return;
    this.texts.set(path, after);
    changes.texts.add(path);
  }

  private relist(directory: string, changes: Changes): void {
    const before = this.list(directory);
    this.listings.set(directory, this.overlay.list(directory));
    const differs = (matters: (entry: DirectoryEntry) => boolean): boolean =>
      namesOf(before.filter(matters)) !== namesOf(this.list(directory).filter(matters));
    const hasOtherFiles = differs(({ name, kind }) => kind === 'file' && /\.(?:go|s)$/.test(name));
    if (hasOtherFiles) changes.addReshaped(directory);
    changes.hasNewLayout ||= hasOtherFiles || differs(({ kind }) => kind !== 'file');
  }

  /** Lists the path's folder again if that is wrong about it. */
  private updateEntry(path: string, changes: Changes): void {
    const name = baseName(path);
    for (const directory of this.overlay.paths.spellingsOf(parentOf(path))) {
      if (name === '' || !this.listings.has(directory)) continue;
      const listed = this.list(directory).find((entry) => entry.name === name)?.kind;
      const kind = this.overlay.kindOf(joinPath(directory, name));
      if ((listed === 'link' ? 'directory' : listed) === kind) continue;
      this.stamp(directory);
      this.relist(directory, changes);
    }
  }

  private readText(path: string): Text {
    if (this.overlay.kindOf(path) !== 'file') return undefined;
    const text = this.overlay.read(path);
    return text instanceof InputError ? text : withoutMark(text);
  }

  private stamp(path: string): void {
    this.stamps.set(path, this.currentStamp(path));
  }

  private currentStamp(path: string): string | undefined {
    const status = this.overlay.disk.stat(path);
    return status ? status.stamp : absent;
  }
}

/** What decides which builds have the file, and how it counts in them. */
export function roleOf(file: SourceFile): string {
  return JSON.stringify([buildLineOf(file), importPathsOf(file).includes('C'), isGenerated(file)]);
}

function isSameError(a: unknown, b: unknown): boolean {
  return a instanceof InputError && b instanceof InputError && a.message === b.message;
}

function namesOf(entries: readonly DirectoryEntry[]): string {
  return entries.map(({ name }) => name).join('/');
}
