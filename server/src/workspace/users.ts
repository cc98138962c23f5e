/** Who could refer to a package. Methods can be called without an import, so importers of importers count too. */
import { groupBy } from '../base/groups';
import { remember } from '../base/memo';
import type { Steps } from '../base/steps';
import { filesMentioning } from '../syntax/mentions';
import type { SourceFile } from '../syntax/source';
import { importPathsOf } from '../syntax/walk';
import { constraintOf } from './constraint';
import { InputError } from './errors';
import { type FolderContents, LOOKUP_COST } from './import-index';
import type { PackageFile, SourcePackage, Users } from './package';
import type { Packages } from './packages';
import { mayContain } from './read';
import { allDirectoriesBelow, directoriesBelow } from './tree';

/** Placing a file in its package, and following its imports. */
const OPENING_COST = 100;

/** For the analysis: the packages that `./...` builds for the same target. Only the folders of importers are opened. */
export function* dependentsOf(packages: Packages, pkg: SourcePackage): Steps<SourcePackage[]> {
  const below = rootsAround(packages, pkg).flatMap((root) => directoriesBelow(packages.builds, root));
  const folders = yield* readAll(packages, new Set([pkg.directory, ...below]));
  const importersByDirectory = new Map<string, Set<SourcePackage>>();
  const suspects = reachable(folders.slice(0, 1), importersAmong(packages, folders));
  const places = new Set([...suspects].map(({ directory }) => packages.store.realPath(directory)));
  for (const { directory, files } of folders.filter((folder) => suspects.has(folder))) {
    yield { cost: files.length * OPENING_COST };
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

/** The users of one file, which are also those of the neighbours that `serves` admits. */
export interface FoundUsers {
  readonly files: readonly PackageFile[];
  readonly unreadable: FolderContents['unreadable'];
  readonly near: Users['near'];
  serves(declarer: PackageFile): boolean;
}

/** For an edit, which must miss nobody: the files of every target and folder, each once whatever links lead to it. */
export function* findUsers(packages: Packages, declarer: PackageFile): Steps<FoundUsers> {
  const realPathOf = ({ path }: SourceFile): string => packages.store.realPath(path);
  const folders = yield* foldersAround(packages, declarer);
  const spellings = groupBy(
    folders.flatMap((folder) => folder.files.map((file) => ({ folder, file }))),
    ({ file }) => realPathOf(file),
  );
  const holdersOf = (file: SourceFile): FolderContents[] =>
    (spellings.get(realPathOf(file)) ?? []).map(({ folder }) => folder);
  const importersOf = importersAmong(packages, folders);
  const users = [...reachable(holdersOf(declarer.file), importersOf)];
  const files = inOrderOf(users, yield* homesBeside(packages, declarer, users));
  const homes = new Map(files.map(({ file, pkg }) => [file, pkg]));
  const isUnlinked = (file: SourceFile): boolean => spellings.get(realPathOf(file))?.length === 1;
  const constraint = constraintOf(declarer.file);
  const isPlain = isUnlinked(declarer.file);
  const byRealPath = new Map(files.map((at) => [realPathOf(at.file), at]));
  const nearby = new Map<string, PackageFile[]>();
  return {
    files,
    near(file, isExported) {
      const holders = holdersOf(file);
      return remember(nearby, [isExported, ...holders.map(({ directory }) => directory)].join(), () => {
        const around = isExported ? [...holders, ...holders.flatMap(importersOf)] : holders;
        const paths = new Set([file, ...around.flatMap((folder) => folder.files)].map(realPathOf));
        return [...paths].flatMap((path) => byRealPath.get(path) ?? []);
      });
    },
    unreadable: folders.flatMap(({ unreadable }) => unreadable),
    serves: ({ pkg, file }) =>
      pkg === declarer.pkg &&
      homes.get(file) === pkg &&
      (file === declarer.file ||
        (isPlain && isUnlinked(file) && JSON.stringify(constraintOf(file)) === JSON.stringify(constraint))),
  };
}

/** Which of a package's files asked first must make no difference. */
function inOrderOf(folders: readonly FolderContents[], files: readonly PackageFile[]): PackageFile[] {
  const places = new Map(folders.flatMap((folder) => folder.files).map((file, place) => [file, place]));
  return files.toSorted((a, b) => (places.get(a.file) ?? -1) - (places.get(b.file) ?? -1));
}

export function usersOf({ store }: Packages, declarer: PackageFile, found: FoundUsers): Users {
  const ownFirst = (files: readonly PackageFile[]): PackageFile[] => [
    ...files.filter(({ file }) => file === declarer.file),
    ...files.filter(({ file }) => file !== declarer.file),
  ];
  return {
    get files() {
      return ownFirst(found.files);
    },
    common: found.files,
    near: found.near,
    mentioning: (name) => ownFirst(filesMentioning(found.files, ({ file }) => file, name)),
    unreadableMentioning: (word) =>
      found.unreadable.find(({ path }) => mayContain(store.overlay.disk, path, word))?.error,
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

function importersAmong(
  { store }: Packages,
  folders: readonly FolderContents[],
): (imported: FolderContents) => FolderContents[] {
  const importers = new Map<string, FolderContents[]>();
  for (const folder of folders) {
    for (const place of folder.imported) remember(importers, place, () => []).push(folder);
  }
  return ({ directory }) => importers.get(store.realPath(directory)) ?? [];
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
