/** Who could refer to a package. Methods can be called without an import, so importers of importers count too. */
import { remember } from '../base/memo';
import type { SourceFile } from '../syntax/source';
import { importPathsOf } from '../syntax/walk';
import type { Build } from './build';
import { InputError } from './errors';
import type { PackageFile, SourcePackage, Users } from './package';
import type { Packages } from './packages';
import { joinPath } from './paths';
import { mayContain } from './read';
import { allDirectoriesBelow, directoriesBelow } from './tree';

/** For the analysis: the packages that `./...` builds for the same target. */
export function dependentsOf(packages: Packages, pkg: SourcePackage): SourcePackage[] {
  const below = rootsAround(packages, pkg).flatMap((root) => directoriesBelow(packages.builds, root));
  const importersByDirectory = new Map<string, Set<SourcePackage>>();
  for (const directory of new Set([pkg.directory, ...below])) {
    const folder = packages.folderAt(packages.open(directory).location, pkg.target);
    for (const path of folder.includedPaths()) {
      const file = packages.store.source(path);
      if (file instanceof InputError) continue;
      const importer = folder.packageOf(file);
      for (const imported of importPathsOf(file).flatMap((each) => importer.resolveImport(each) ?? [])) {
        remember(importersByDirectory, imported.directory, () => new Set()).add(importer);
      }
    }
  }
  return [...reachable([pkg], ({ directory }) => importersByDirectory.get(directory))];
}

/** For an edit, which must miss nobody: the files of every target and folder, each once whatever links lead to it. */
export function usersOf(packages: Packages, declarer: PackageFile): Users {
  const { store } = packages;
  const { directory: own } = declarer.pkg;
  const directories = allDirectoriesBelow(packages.builds, [own, ...rootsAround(packages, declarer.pkg)]);
  const folders = directories.map((directory) => readFolder(packages, directory));
  const importers = importersAmong(packages, folders);
  const declaring = store.realPath(declarer.file.path);
  const holders = folders.filter(({ files }) => files.some(({ path }) => store.realPath(path) === declaring));
  const users = reachable(holders, ({ directory }) => importers.get(store.realPath(directory)));

  const byRealPath = new Map([[declaring, declarer]]);
  for (const file of [...users].flatMap(({ files }) => files)) {
    remember(byRealPath, store.realPath(file.path), () => packages.homeBeside(file, declarer));
  }
  return {
    files: [...byRealPath.values()],
    unreadableMentioning: (word) =>
      folders
        .flatMap(({ unreadable }) => unreadable)
        .find(({ path }) => mayContain(store.overlay.disk, path, word))?.error,
  };
}

interface FolderContents {
  readonly directory: string;
  readonly files: readonly SourceFile[];
  readonly unreadable: readonly { path: string; error: InputError }[];
}

function readFolder({ store }: Packages, directory: string): FolderContents {
  const files: SourceFile[] = [];
  const unreadable: { path: string; error: InputError }[] = [];
  for (const { name, kind } of store.list(directory)) {
    if (kind !== 'file' || !/^[^._].*\.go$/s.test(name)) continue;
    const path = joinPath(directory, name);
    const source = store.source(path);
    if (source instanceof InputError) unreadable.push({ path, error: source });
    else files.push(source);
  }
  return { directory, files, unreadable };
}

/** By the real path of each directory in which an import is looked for. */
function importersAmong(
  { builds, store }: Packages,
  folders: readonly FolderContents[],
): Map<string, Set<FolderContents>> {
  const importers = new Map<string, Set<FolderContents>>();
  const known = new Map<Build, Map<string, string[]>>();
  for (const folder of folders.filter(({ files }) => files.length > 0)) {
    const build = builds.buildOf(folder.directory);
    const locate = (path: string): string[] =>
      [...build.candidates(path, folder.directory)]
        .filter(({ origin }) => origin === 'workspace')
        .map(({ directory }) => store.realPath(directory));
    const located = remember(known, build, () => new Map());
    for (const path of new Set(folder.files.flatMap(importPathsOf))) {
      const places = path.startsWith('.') ? locate(path) : remember(located, path, locate);
      for (const place of places) remember(importers, place, () => new Set()).add(folder);
    }
  }
  return importers;
}

/** The modules of the package's build, and the open folders with their modules. */
function rootsAround({ builds }: Packages, pkg: SourcePackage): string[] {
  const open = builds.options.roots ?? [];
  const modules = [pkg.directory, ...open].flatMap((directory) => builds.buildOf(directory).mains);
  const roots = new Set([...modules.map(({ directory }) => directory), ...open]);
  return [...roots].filter((root) => builds.originOf(root) === 'workspace');
}

export function reachable<Node>(
  starts: Iterable<Node>,
  next: (node: Node) => Iterable<Node> | undefined,
): Set<Node> {
  const reached = new Set(starts);
  for (const node of reached) for (const other of next(node) ?? []) reached.add(other);
  return reached;
}
