import { importPathsOf } from '../syntax/walk';
import { type Build, looksStandard } from './build';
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
    build.toolchain.root === undefined ? NO_GO : undefined,
    ...[build.work, ...build.mains].map((moduleFile) => moduleFile?.problem),
    ...folder.problems().map(({ message }) => `A file of this package is left out: ${message}.`),
    ...unresolved.map((path) => describeImport(packages, build, path)),
  ];
  return [...new Set(sentences)].filter((sentence) => sentence !== undefined);
}

const NO_GO = 'Go was not found, so names from the standard library are unknown. Install Go or set GOROOT.';

function describeImport({ store }: Packages, build: Build, importPath: string): string {
  const [provider] = build.providersOf(importPath);
  if (provider && (provider.directory === undefined || store.list(provider.directory).length === 0)) {
    if (provider.local) return `${provider.path} is replaced by ${provider.directory}, which is missing.`;
    return `${provider.path} ${provider.version} is not downloaded, so its names are unknown. Run go mod download.`;
  }
  const isOwn = build.mains.some(({ modulePath }) => `${importPath}/`.startsWith(`${modulePath}/`));
  if (!provider && !isOwn) {
    if (!looksStandard(importPath))
      return `No required module provides ${importPath}, so its names are unknown.`;
    if (build.toolchain.root === undefined) return NO_GO;
  }
  return `Package ${importPath} was not found, so its names are unknown.`;
}
