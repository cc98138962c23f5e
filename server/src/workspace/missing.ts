import { importPathsOf } from '../syntax/walk';
import { type Build, looksStandard } from './build';
import type { Folder } from './folder';
import type { PackageFile } from './package';
import type { Packages } from './packages';

/** Sentences on why some names in a file are unknown, each with what to do about it where that is clear. */
export function describeMissing(packages: Packages, { pkg, file }: PackageFile): string[] {
  const folder = packages.open(pkg.directory);
  const { build } = folder.location;
  const unresolved = importPathsOf(file).filter(
    (path) => path !== 'C' && path !== 'unsafe' && !pkg.resolveImport(path),
  );
  const sentences = [
    ...(packages.builds.options.problems ?? []),
    build.toolchain.root === undefined ? NO_GO : undefined,
    ...[build.work, ...build.mains].map((moduleFile) => moduleFile?.problem),
    ...folder.problems().map(({ message }) => `A file of this package is left out: ${message}.`),
    ...unresolved.map((path) => describeImport(packages, folder, path)),
  ];
  return [...new Set(sentences)].filter((sentence) => sentence !== undefined);
}

export const NO_GO =
  'Go was not found, so names from the standard library are unknown. Install Go or set GOROOT.';

function describeImport(packages: Packages, from: Folder, importPath: string): string {
  // It is not repeated, since a terminal would obey it.
  if (/\p{Cc}/u.test(importPath)) return 'An import path has a control character, so its names are unknown.';
  const [problem] = packages.problemsOfImport(from, importPath);
  if (problem) return `The names of ${importPath} are unknown: ${problem.message}.`;
  return describeAbsence(packages, from.location.build, importPath);
}

function describeAbsence({ store }: Packages, build: Build, importPath: string): string {
  const [provider] = build.providersOf(importPath);
  if (provider && (provider.directory === undefined || store.list(provider.directory).length === 0)) {
    if (provider.local) return `${provider.path} is replaced by ${provider.directory}, which is missing.`;
    return `${provider.path} ${provider.version} is not downloaded, so its names are unknown. Run go mod download.`;
  }
  const isOwn = build.mains.some(({ modulePath }) => `${importPath}/`.startsWith(`${modulePath}/`));
  if (!provider && !isOwn) {
    if (!looksStandard(importPath)) {
      return `No required module provides ${importPath}, so its names are unknown.`;
    }
    if (build.toolchain.root === undefined) return NO_GO;
  }
  return `Package ${importPath} was not found, so its names are unknown.`;
}
