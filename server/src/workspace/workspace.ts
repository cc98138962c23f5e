import { MAX_FUNCTION_LINES } from '../syntax/declaration';
import { MAX_NESTING } from '../syntax/nesting';
import type { SourceFile } from '../syntax/source';
import { attempt, InputError } from './errors';
import { expandPatterns, type OnUnreadable } from './expand';
import type { FileSystem } from './file-system';
import { describeMissing } from './missing';
import type { WorkspaceOptions } from './options';
import type { PackageFile } from './package';
import { Packages } from './packages';
import { baseName } from './paths';
import { FileStore } from './store';

/** A change to one of these can move any import. A new go.sum is the sign that modules were downloaded. */
const moduleFileNames = new Set(['go.mod', 'go.sum', 'go.work', 'go.work.sum', 'modules.txt']);

/** The user's files and all that they import. Paths are absolute, with forward slashes. */
export class Workspace {
  private readonly store: FileStore;
  private packages: Packages;

  constructor(
    fs: FileSystem,
    private options: WorkspaceOptions,
  ) {
    this.store = new FileStore(fs);
    this.packages = new Packages(this.store, options);
  }

  /** Throws `InputError` when the file cannot be analysed. */
  file(path: string): PackageFile {
    const source = this.store.source(path);
    if (source instanceof InputError) throw source;
    checkLimits(source);
    return this.packages.homeOf(source);
  }

  /** The Go files that files, folders and `folder/...` stand for, each once. Throws `InputError`. */
  expand(patterns: readonly string[], cwd: string, onUnreadable?: OnUnreadable): string[] {
    return expandPatterns(this.packages, patterns, cwd, onUnreadable);
  }

  /** Sentences on what is missing for a file to be understood in full. */
  missing(path: string): string[] {
    const home = attempt(() => this.file(path));
    if (home instanceof InputError) return [`This file is not analysed: ${home.message}.`];
    return describeMissing(this.packages, home);
  }

  setBuffer(path: string, text: string): void {
    this.store.setBuffer(path, text);
    this.refreshFile(path);
  }

  closeBuffer(path: string): void {
    this.store.setBuffer(path, undefined);
    this.refreshFile(path);
  }

  /** Files or folders were created, changed or deleted. A folder stands for everything in it. */
  diskChanged(paths: readonly string[]): void {
    for (const path of paths) {
      const kind = this.store.kindOf(path);
      const wasUsedAsFolder = kind !== 'file' && this.store.knowsTree(path);
      if (wasUsedAsFolder || kind === 'directory') this.store.refreshTree(path);
      if (wasUsedAsFolder) this.reloadPackages();
      else this.refreshFile(path);
    }
  }

  configure(options: WorkspaceOptions): void {
    this.options = options;
    this.reloadPackages();
  }

  private refreshFile(path: string): void {
    if (moduleFileNames.has(baseName(path))) this.reloadPackages();
    else for (const directory of this.store.refreshFile(path)) this.packages.drop(directory);
  }

  /** Parsed files survive this. */
  private reloadPackages(): void {
    this.store.forgetMissingDirectories();
    this.packages = new Packages(this.store, this.options);
  }
}

function checkLimits(file: SourceFile): void {
  const refused = file.declarations.find((declaration) => declaration.isTooLong() || declaration.isTooDeep());
  if (!refused) return;
  const breach = refused.isTooLong()
    ? `starts a function that is too long: the limit is ${MAX_FUNCTION_LINES} lines`
    : `is nested too deeply: the limit is ${MAX_NESTING} levels`;
  throw new InputError(`${file.path}:${file.lines.lineOf(refused.start)} ${breach}`);
}
