/** Who could refer to a package. Methods can be called without an import, so importers of importers count too. */
import { remember } from '../base/memo';
import { type Steps, takeAll } from '../base/steps';
import { importPathsOf } from '../syntax/walk';
import { InputError } from './errors';
import { type FolderContents, LOOKUP_COST } from './import-index';
import type { PackageFile, SourcePackage, Users } from './package';
import type { Packages } from './packages';
import { mayContain } from './read';
import { allDirectoriesBelow, directoriesBelow } from './tree';

/** For the analysis: the packages that `./...` builds for the same target. Only the folders of importers are opened. */
export function dependentsOf(packages: Packages, pkg: SourcePackage): SourcePackage[] {
  const below = rootsAround(packages, pkg).flatMap((root) => directoriesBelow(packages.builds, root));
  const folders = takeAll(readAll(packages, new Set([pkg.directory, ...below])));
  const importersByDirectory = new Map<string, Set<SourcePackage>>();
  const suspects = withImportersAmong(packages, folders, folders.slice(0, 1));
  const places = new Set([...suspects].map(({ directory }) => packages.store.realPath(directory)));
  for (const { directory } of folders.filter((folder) => suspects.has(folder))) {
    const folder = packages.folderAt(packages.open(directory).location, pkg.target);
    for (const path of folder.includedPaths()) {
      const file = packages.store.source(path);
      if (file instanceof InputError) continue;
      const importer = folder.packageOf(file);
      const leads = importPathsOf(file).filter((each) =>
        packages.index.placesOf(each, directory).some((place) => places.has(place)),
      );
      for (const imported of leads.flatMap((each) => importer.resolveImport(each) ?? [])) {
        remember(importersByDirectory, imported.directory, () => new Set()).add(importer);
      }
    }
  }
  return [...reachable([pkg], ({ directory }) => importersByDirectory.get(directory))];
}

/** For an edit, which must miss nobody: the files of every target and folder, each once whatever links lead to it. */
export function* usersOf(packages: Packages, declarer: PackageFile): Steps<Users> {
  const { store } = packages;
  const folders = yield* foldersAround(packages, declarer);
  const declaring = store.realPath(declarer.file.path);
  const holders = folders.filter(({ files }) => files.some(({ path }) => store.realPath(path) === declaring));
  const users = withImportersAmong(packages, folders, holders);

  return {
    files: yield* homesBeside(packages, declarer, [...users]),
    unreadableMentioning: (word) =>
      folders
        .flatMap(({ unreadable }) => unreadable)
        .find(({ path }) => mayContain(store.overlay.disk, path, word))?.error,
  };
}

/** The files of the declarer's own folder, of every target. */
export function* neighboursOf(packages: Packages, declarer: PackageFile): Steps<PackageFile[]> {
  return yield* homesBeside(packages, declarer, [yield* packages.index.read(declarer.pkg.directory)]);
}

/** All of the user's files, of every target. */
export function* moduleAround(packages: Packages, file: PackageFile): Steps<PackageFile[]> {
  return yield* homesBeside(packages, file, yield* foldersAround(packages, file));
}

function* foldersAround(packages: Packages, { pkg }: PackageFile): Steps<FolderContents[]> {
  const roots = [pkg.directory, ...rootsAround(packages, pkg)];
  return yield* readAll(packages, yield* allDirectoriesBelow(packages.builds, roots));
}

function* homesBeside(
  packages: Packages,
  declarer: PackageFile,
  folders: readonly FolderContents[],
): Steps<PackageFile[]> {
  const { store } = packages;
  const byRealPath = new Map([[store.realPath(declarer.file.path), declarer]]);
  for (const file of folders.flatMap(({ files }) => files)) {
    yield { cost: LOOKUP_COST };
    remember(byRealPath, store.realPath(file.path), () => packages.homeBeside(file, declarer));
  }
  return [...byRealPath.values()];
}

function* readAll({ index }: Packages, directories: Iterable<string>): Steps<FolderContents[]> {
  const folders: FolderContents[] = [];
  for (const directory of directories) folders.push(yield* index.read(directory));
  return folders;
}

function withImportersAmong(
  { store }: Packages,
  folders: readonly FolderContents[],
  starts: readonly FolderContents[],
): Set<FolderContents> {
  const importers = new Map<string, FolderContents[]>();
  for (const folder of folders) {
    for (const place of folder.imported) remember(importers, place, () => []).push(folder);
  }
  return reachable(starts, ({ directory }) => importers.get(store.realPath(directory)));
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
