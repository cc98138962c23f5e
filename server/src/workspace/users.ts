/** Who could refer to a package. Methods can be called without an import, so importers of importers count too. */
import { remember } from '../base/memo';
import type { Steps } from '../base/steps';
import type { SourceFile } from '../syntax/source';
import { importPathsOf } from '../syntax/walk';
import type { Build } from './build';
import { InputError } from './errors';
import type { PackageFile, SourcePackage, Users } from './package';
import type { Packages } from './packages';
import { joinPath } from './paths';
import { mayContain } from './read';
import { allDirectoriesBelow, directoriesBelow } from './tree';

/** Reading a file and finding its declarations is this many times quicker than analysing it. */
const READING_SPEED = 100;
const LOOKUP_COST = 10;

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
export function* usersOf(packages: Packages, declarer: PackageFile): Steps<Users> {
  const { store } = packages;
  const folders = yield* foldersAround(packages, declarer);
  const importers = yield* importersAmong(packages, folders);
  const declaring = store.realPath(declarer.file.path);
  const holders = folders.filter(({ files }) => files.some(({ path }) => store.realPath(path) === declaring));
  const users = reachable(holders, ({ directory }) => importers.get(store.realPath(directory)));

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
  return yield* homesBeside(packages, declarer, [yield* readFolder(packages, declarer.pkg.directory)]);
}

/** All of the user's files, of every target. */
export function* moduleAround(packages: Packages, file: PackageFile): Steps<PackageFile[]> {
  return yield* homesBeside(packages, file, yield* foldersAround(packages, file));
}

function* foldersAround(packages: Packages, { pkg }: PackageFile): Steps<FolderContents[]> {
  const roots = [pkg.directory, ...rootsAround(packages, pkg)];
  const folders: FolderContents[] = [];
  for (const directory of yield* allDirectoriesBelow(packages.builds, roots)) {
    folders.push(yield* readFolder(packages, directory));
  }
  return folders;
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

interface FolderContents {
  readonly directory: string;
  readonly files: readonly SourceFile[];
  readonly unreadable: readonly { path: string; error: InputError }[];
}

function* readFolder({ store }: Packages, directory: string): Steps<FolderContents> {
  const files: SourceFile[] = [];
  const unreadable: { path: string; error: InputError }[] = [];
  for (const { name, kind } of store.list(directory)) {
    if (kind !== 'file' || !/^[^._].*\.go$/s.test(name)) continue;
    const path = joinPath(directory, name);
    const source = store.source(path);
    if (source instanceof InputError) unreadable.push({ path, error: source });
    else files.push(source);
    yield { cost: source instanceof InputError ? 0 : source.text.length / READING_SPEED };
  }
  return { directory, files, unreadable };
}

/** By the real path of each directory in which an import is looked for. */
function* importersAmong(
  { builds, store }: Packages,
  folders: readonly FolderContents[],
): Steps<Map<string, Set<FolderContents>>> {
  const importers = new Map<string, Set<FolderContents>>();
  const known = new Map<Build, Map<string, string[]>>();
  for (const folder of folders.filter(({ files }) => files.length > 0)) {
    yield { cost: LOOKUP_COST };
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
