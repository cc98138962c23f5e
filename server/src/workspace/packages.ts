import type { SourceFile } from '../syntax/source';
import { importPathsOf } from '../syntax/walk';
import type { Build, Location } from './build';
import { Builds } from './builds';
import { constraintOf } from './constraint';
import { InputError } from './errors';
import { Folder, type Neighbourhood } from './folder';
import { remember } from './memo';
import type { WorkspaceOptions } from './options';
import type { BuildTarget, PackageFile, SourcePackage } from './package';
import { parentOf } from './paths';
import type { FileStore } from './store';
import { nearestTarget } from './target';
import { targetKey } from './toolchain';
import { directoriesBelow } from './tree';

/** All that was derived from one directory, and is dropped together. */
interface DirectoryState {
  readonly folders: Map<Build, Map<string, Folder>>;
  readonly homes: Map<SourceFile, PackageFile>;
  /** The directories that imported it, or looked for a package in it. */
  readonly importers: Set<string>;
}

/** Creates packages, and drops those that a change makes stale. */
export class Packages implements Neighbourhood {
  readonly builds: Builds;
  private readonly directories = new Map<string, DirectoryState>();
  private readonly opened = new Set<string>();

  constructor(
    readonly store: FileStore,
    private readonly options: WorkspaceOptions,
  ) {
    this.builds = new Builds(store, options);
  }

  homeOf(file: SourceFile): PackageFile {
    const directory = parentOf(file.path);
    const known = this.directories.get(directory)?.homes.get(file);
    if (known) return known;
    const usual = this.open(directory);
    return remember(this.stateOf(directory).homes, file, () => {
      const { location } = usual;
      const target = file.path.endsWith('.go')
        ? nearestTarget(location.build.toolchain, usual.target, constraintOf(file))
        : undefined;
      return {
        file,
        pkg: target ? this.folderAt(location, target).packageOf(file) : usual.packageAlone(file),
      };
    });
  }

  /** The directory for the configured target, with its tests from now on. */
  open(directory: string): Folder {
    if (!this.opened.has(directory)) {
      this.opened.add(directory);
      const folders = [...this.stateOf(directory).folders.values()].flatMap((byTarget) => [
        ...byTarget.values(),
      ]);
      for (const folder of folders) folder.opened = true;
      if (folders.some((folder) => folder.withheldTests)) this.drop(directory);
    }
    return this.folderAt(this.builds.buildOf(directory).locate(directory), this.options.target);
  }

  /** Drops a directory's packages and those that import them, directly or not. */
  drop(directory: string): void {
    const stale = new Set([directory]);
    for (const current of stale) {
      for (const importer of this.directories.get(current)?.importers ?? []) stale.add(importer);
      this.directories.delete(current);
    }
  }

  resolveImport(from: Folder, importPath: string): SourcePackage | undefined {
    if (importPath === 'C' || importPath === 'unsafe') return undefined;
    const { build, directory } = from.location;
    for (const location of build.candidates(importPath, directory)) {
      this.stateOf(location.directory).importers.add(directory);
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

  /** A package can use a type's methods without importing it, so importers of importers count too. */
  dependentsOf(pkg: SourcePackage): SourcePackage[] {
    const importersByDirectory = new Map<string, SourcePackage[]>();
    const dependents = new Set([pkg]);
    for (const [candidate, files] of this.userPackagesNear(pkg)) {
      const paths = new Set(files.flatMap(importPathsOf));
      for (const path of paths) {
        const imported = candidate.resolveImport(path);
        if (imported) remember(importersByDirectory, imported.directory, () => []).push(candidate);
      }
    }
    for (const dependent of dependents) {
      for (const importer of importersByDirectory.get(dependent.directory) ?? []) dependents.add(importer);
    }
    return [...dependents];
  }

  /** The packages of the same build and of the open folders, for the package's target, with their files. */
  private userPackagesNear(pkg: SourcePackage): Map<SourcePackage, SourceFile[]> {
    const mains = this.builds.buildOf(pkg.directory).mains.map(({ directory }) => directory);
    const roots = [...mains, ...(this.options.roots ?? [])].filter(
      (root) => this.builds.originOf(root) === 'workspace',
    );
    const directories = new Set([
      pkg.directory,
      ...roots.flatMap((root) => directoriesBelow(this.store, root)),
    ]);
    const found = new Map<SourcePackage, SourceFile[]>();
    for (const directory of directories) {
      const folder = this.folderAt(this.open(directory).location, pkg.target);
      for (const path of folder.includedPaths()) {
        const file = this.store.source(path);
        if (!(file instanceof InputError)) remember(found, folder.packageOf(file), () => []).push(file);
      }
    }
    return found;
  }

  private folderAt(location: Location, target: BuildTarget): Folder {
    const { directory, build, origin } = location;
    const byTarget = remember(this.stateOf(directory).folders, build, () => new Map<string, Folder>());
    const opened = origin === 'workspace' || this.opened.has(directory);
    return remember(byTarget, targetKey(target), () => new Folder(this, location, target, opened));
  }

  private stateOf(directory: string): DirectoryState {
    return remember(this.directories, directory, () => ({
      folders: new Map(),
      homes: new Map(),
      importers: new Set<string>(),
    }));
  }
}
