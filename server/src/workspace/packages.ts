import { link, noteRead, restingOn } from '../base/inputs';
import { remember } from '../base/memo';
import { onceInSteps, takeStoring } from '../base/shared-steps';
import type { Steps } from '../base/steps';
import type { SourceFile } from '../syntax/source';
import type { Build, Location } from './build';
import { Builds } from './builds';
import { type Constraint, constraintOf } from './constraint';
import type { InputError } from './errors';
import { Folder, type Neighbourhood } from './folder';
import { ImportIndex } from './import-index';
import { inputs } from './inputs';
import type { WorkspaceOptions } from './options';
import type { BuildTarget, PackageFile, Redeclaration, SourcePackage, Users } from './package';
import { parentOf } from './paths';
import type { FileStore } from './store';
import { nearestTarget } from './target';
import { targetKey } from './toolchain';
import {
  dependentsOf,
  findUsers,
  type FoundUsers,
  moduleAround,
  neighboursOf,
  reachable,
  usersOf,
} from './users';

/** All that was derived from one directory, and is dropped together. */
interface DirectoryState {
  readonly folders: Map<Build, Map<string, Folder>>;
  readonly homes: Map<SourceFile, PackageFile>;
  /** The one for the configured target. */
  usual?: Folder;
}

/** Creates packages, and drops those that a change makes stale. */
export class Packages implements Neighbourhood {
  readonly builds: Builds;
  readonly index: ImportIndex;
  readonly listeners = new Set<(change: Redeclaration) => void>();
  private readonly directories = new Map<string, DirectoryState>();
  /** For each directory, those that have ever imported it or looked for a package in it. */
  private readonly importers = new Map<string, Set<string>>();
  private readonly opened = new Set<string>();
  private readonly dependents = new Map<SourcePackage, () => Steps<SourcePackage[]>>();
  /** The fixes in a package ask for them again and again. Any change forgets them. */
  private lastUsers: FoundUsers | undefined;
  private usersSearch: (PackageFile & { readonly steps: () => Steps<FoundUsers> }) | undefined;

  constructor(
    readonly store: FileStore,
    private readonly options: WorkspaceOptions,
  ) {
    this.builds = new Builds(store, options);
    this.index = new ImportIndex(this.builds);
  }

  homeOf(file: SourceFile): PackageFile {
    const directory = parentOf(file.path);
    const known = this.directories.get(directory)?.homes.get(file);
    if (known) return known;
    const home = this.homeNear(file, this.options.target, [constraintOf(file)]);
    this.stateOf(directory).homes.set(file, home);
    return home;
  }

  /** The file in a build that has the other one too, if there is such a build. */
  homeBeside(file: SourceFile, other: PackageFile): PackageFile {
    const own = constraintOf(file);
    const both: Constraint = { kind: 'all', operands: [own, constraintOf(other.file)] };
    return this.homeNear(file, other.pkg.target, [both, own]);
  }

  /** The directory for the configured target, with its tests from now on. */
  open(directory: string): Folder {
    if (!this.opened.has(directory)) {
      this.opened.add(directory);
      const folders = this.foldersIn(directory);
      for (const folder of folders) folder.opened = true;
      if (folders.some((folder) => folder.withheldTests)) this.drop([directory]);
    }
    const state = this.stateOf(directory);
    return (state.usual ??= this.folderAt(
      this.builds.buildOf(directory).locate(directory),
      this.options.target,
    ));
  }

  /** Drops the packages of the directories, and those that import them. */
  drop(directories: Iterable<string>): void {
    this.lastUsers = this.usersSearch = undefined;
    const stale = this.withImporters(directories);
    if (stale.size > 0) this.dependents.clear();
    for (const directory of stale) this.directories.delete(directory);
  }

  /** Drops all packages, but still knows who has imported whom. */
  dropAll(): void {
    this.drop(this.directories.keys());
    this.index.forgetAll();
  }

  /** For when folders have come or gone, or these directories may import others now. */
  reindex(directories: Iterable<string>): void {
    this.index.forget(directories);
    this.dependents.clear();
  }

  /** Keeps the files' packages if it can, and tells the listeners. */
  redeclare(files: readonly SourceFile[]): void {
    const survives = (file: SourceFile): boolean =>
      this.foldersIn(parentOf(file.path)).every((folder) => folder.survivesRedeclaration(file));
    this.drop(files.filter((file) => !survives(file)).map(({ path }) => parentOf(path)));
    const directories = new Set(files.map(({ path }) => parentOf(path)));
    const [edited, reached] = [
      this.packagesIn(directories),
      this.packagesIn(this.withImporters(directories)),
    ];
    for (const pkg of reached) pkg.memos = undefined;
    for (const listener of this.listeners) listener({ edited, reached });
  }

  /** The directories, and those that import them, directly or not. */
  withImporters(directories: Iterable<string>): Set<string> {
    return reachable(directories, (directory) => this.importers.get(directory));
  }

  resolveImport(from: Folder, importPath: string): SourcePackage | undefined {
    if (importPath === 'C' || importPath === 'unsafe') return undefined;
    const { build, directory } = from.location;
    for (const location of build.candidates(importPath, directory)) {
      remember(this.importers, location.directory, () => new Set()).add(directory);
      link(inputs.shape(directory), inputs.shape(location.directory));
      const pkg = this.folderAt(location, from.target).importedPackage();
      if (pkg) return pkg;
    }
    return undefined;
  }

  /** What could not be read in the directories where an import is looked for. */
  problemsOfImport(from: Folder, importPath: string): InputError[] {
    const { build, directory } = from.location;
    return [...build.candidates(importPath, directory)].flatMap((location) =>
      this.folderAt(location, from.target).problems(),
    );
  }

  dependentsOf(pkg: SourcePackage): SourcePackage[] {
    const search = remember(this.dependents, pkg, () => onceInSteps(() => dependentsOf(this, pkg)));
    return restingOn(inputs.importers(), () => takeStoring(search()));
  }

  /** The steps must not be resumed after a change. */
  *usersOf(declarer: PackageFile): Steps<Users> {
    noteRead(inputs.anything());
    if (!this.lastUsers?.serves(declarer)) {
      if (this.usersSearch?.pkg !== declarer.pkg || this.usersSearch.file !== declarer.file) {
        this.usersSearch = { ...declarer, steps: onceInSteps(() => findUsers(this, declarer)) };
      }
      this.lastUsers = yield* this.usersSearch.steps();
    }
    return usersOf(this, declarer, this.lastUsers);
  }

  moduleAround(file: PackageFile): Steps<PackageFile[]> {
    noteRead(inputs.anything());
    return moduleAround(this, file);
  }

  neighboursOf(declarer: PackageFile): Steps<PackageFile[]> {
    noteRead(inputs.anything());
    return neighboursOf(this, declarer);
  }

  folderAt(location: Location, target: BuildTarget): Folder {
    const { directory, build, origin } = location;
    const byTarget = remember(this.stateOf(directory).folders, build, () => new Map<string, Folder>());
    const opened = origin === 'workspace' || this.opened.has(directory);
    return remember(byTarget, targetKey(target), () => new Folder(this, location, target, opened));
  }

  /** For the target nearest to the preferred one that meets the first of the constraints that can be met. */
  private homeNear(
    file: SourceFile,
    preferred: BuildTarget,
    constraints: readonly Constraint[],
  ): PackageFile {
    const usual = this.open(parentOf(file.path));
    const { location } = usual;
    for (const constraint of file.path.endsWith('.go') ? constraints : []) {
      const target = nearestTarget(location.build.toolchain, preferred, constraint);
      if (target) return { file, pkg: this.folderAt(location, target).packageOf(file) };
    }
    return { file, pkg: usual.packageAlone(file) };
  }

  private foldersIn(directory: string): Folder[] {
    const byBuild = this.directories.get(directory)?.folders.values() ?? [];
    return [...byBuild].flatMap((byTarget) => [...byTarget.values()]);
  }

  private packagesIn(directories: ReadonlySet<string>): SourcePackage[] {
    return [...directories]
      .flatMap((each) => this.foldersIn(each))
      .flatMap((folder) => folder.knownPackages());
  }

  private stateOf(directory: string): DirectoryState {
    return remember(this.directories, directory, () => ({
      folders: new Map(),
      homes: new Map(),
    }));
  }
}
