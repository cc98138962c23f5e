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
import { baseName, isWithin, parentOf } from './paths';
import { Changes, FileStore } from './store';

/** What a change may have made stale. */
export interface Impact {
  /** The directories whose findings could differ now. */
  readonly directories: ReadonlySet<string> | 'all';
  /** Whether `./...` could stand for other files now. */
  readonly hasNewLayout: boolean;
}

export const everything: Impact = { directories: 'all', hasNewLayout: true };

/** A change to one of these can move any import. */
const moduleFileNames = new Set(['go.mod', 'go.work', 'modules.txt']);

/** The user's files and all that they import. Paths are absolute, with forward slashes. */
export class Workspace {
  readonly store: FileStore;
  private packages: Packages;

  constructor(
    fs: FileSystem,
    private options: WorkspaceOptions,
  ) {
    this.store = new FileStore(fs);
    this.packages = new Packages(this.store, options);
  }

  /** One with the same disk and options, that has read nothing and has no buffers. */
  blank(): Workspace {
    return new Workspace(this.store.overlay.disk, this.options);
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

  /** Whose code the file is, with links followed. */
  originOf(path: string): PackageFile['pkg']['origin'] {
    const origins = [path, this.store.realPath(path)].map((each) =>
      this.packages.builds.originOf(parentOf(each)),
    );
    return origins.find((origin) => origin !== 'workspace') ?? 'workspace';
  }

  /** This and the other changes give undefined if nothing that had been read is different. */
  setBuffer(path: string, text: string): Impact | undefined {
    return this.apply(this.store.setBuffer(path, text));
  }

  /** As one change, which costs a package the same however many of its files it has. Undefined closes a buffer. */
  setBuffers(texts: ReadonlyMap<string, string | undefined>): Impact | undefined {
    const changes = new Changes();
    for (const [path, text] of texts) this.store.setBuffer(path, text, changes);
    return this.apply(changes);
  }

  closeBuffer(path: string): Impact | undefined {
    return this.apply(this.store.setBuffer(path, undefined));
  }

  /** Files or folders were created, changed or deleted. A folder stands for everything in it. */
  diskChanged(paths: readonly string[]): Impact | undefined {
    const impact = this.apply(this.store.refresh(paths));
    return paths.some((path) => this.isSignOfDownload(path)) ? this.reloadPackages() : impact;
  }

  /** Looks for changes that nobody has reported. */
  verify(isWatched: (path: string) => boolean): Impact | undefined {
    const isLibrary = this.libraryTest();
    return this.apply(this.store.verify((path) => !isLibrary(path) && !isWatched(path)));
  }

  /** Frees all packages and most trees. A later change to the user's code has the impact that it would have had. */
  forget(): void {
    this.packages.dropAll();
    this.store.forgetTrees(this.libraryTest());
  }

  configure(options: WorkspaceOptions): Impact {
    this.options = options;
    return this.reloadPackages();
  }

  private apply(changes: Changes): Impact | undefined {
    const { edited, reshaped, redeclared, texts, hasNewLayout, hasNewLinks } = changes;
    if (hasNewLinks || [...texts].some((path) => moduleFileNames.has(baseName(path)))) {
      return this.reloadPackages();
    }
    const withAssembly = [...texts].filter((path) => path.endsWith('.s')).map(parentOf);
    if (hasNewLayout || reshaped.size + redeclared.size > 0) this.packages.reindex(edited);
    this.packages.drop([...reshaped, ...withAssembly]);
    this.packages.redeclare([...redeclared]);
    if (texts.size > 0) return { directories: 'all', hasNewLayout };
    if (edited.size === 0 && !hasNewLayout) return undefined;
    return { directories: this.packages.withImporters(edited), hasNewLayout };
  }

  /** Go's own sources and the module cache are taken not to change. */
  private libraryTest(): (path: string) => boolean {
    const roots = [this.options.goroot, this.options.moduleCache].filter((root) => root !== undefined);
    return (path) => roots.some((root) => isWithin(root, path));
  }

  /** `go get` and `go mod download` touch these. */
  private isSignOfDownload(path: string): boolean {
    const [, moduleFile] =
      /^(.*\/go\.(?:mod|work))(?:\.sum)?$/.exec(path.replace(/\/go\.sum$/, '/go.mod')) ?? [];
    return moduleFile !== undefined && this.store.hasText(moduleFile);
  }

  /** Parsed files survive this. Nobody watches the module cache, so it is looked through again. */
  private reloadPackages(): Impact {
    if (this.options.moduleCache !== undefined) this.store.forgetLayoutOf(this.options.moduleCache);
    this.packages = new Packages(this.store, this.options);
    return everything;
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
