/** Which version of each module a build uses, and where its files are: see go.dev/ref/mod. */
import { type ModuleFile, type ModuleVersion, readModuleFile, type Replacement } from './module-file';
import { joinPath } from './paths';
import type { FileStore } from './store';
import { compareVersions, minorVersion } from './version';

export interface Dependency extends ModuleVersion {
  /** Undefined when there is no module cache to look in. */
  readonly directory: string | undefined;
  /** Replaced by a folder. */
  readonly local: boolean;
}

/** From this version on, go.mod lists every module that provides a package to the build. */
const COMPLETE_REQUIREMENTS_SINCE = 17;

/** Minimal version selection: the highest version that anything requires. Earlier replacements win. */
export function selectDependencies(
  store: FileStore,
  moduleCache: string | undefined,
  mains: readonly ModuleFile[],
  replaces: readonly Replacement[],
): Dependency[] {
  const selected = new Map<string, Dependency>();
  const visited = new Set<string>();
  const incomplete = mains.some((main) => (minorVersion(main.goVersion) ?? 0) < COMPLETE_REQUIREMENTS_SINCE);
  const queue = mains.flatMap((main) => main.requires);
  for (const required of queue) {
    const { path, version } = required;
    if (visited.has(`${path}@${version}`)) continue;
    visited.add(`${path}@${version}`);
    const source = replacementOf(required, replaces) ?? required;
    const local = typeof source === 'string';
    const directory = local ? source : moduleCache && joinPath(moduleCache, cacheName(source));
    const rival = selected.get(path);
    if (!rival || compareVersions(version, rival.version) > 0) {
      selected.set(path, { path, version, directory, local });
    }
    if (incomplete || local) queue.push(...requirementsOf(store, moduleCache, source));
  }
  for (const { path, by } of replaces) {
    // `go mod tidy` would add the missing requirement, and the user has already said where the code is.
    if (typeof by === 'string' && !selected.has(path)) {
      selected.set(path, { path, version: '', directory: by, local: true });
    }
  }
  return [...selected.values()].filter(({ path }) => !mains.some((main) => main.modulePath === path));
}

function replacementOf(
  module: ModuleVersion,
  replaces: readonly Replacement[],
): Replacement['by'] | undefined {
  const matches = replaces.filter(({ path }) => path === module.path);
  const exact = matches.find(({ version }) => version === module.version);
  return (exact ?? matches.find(({ version }) => version === undefined))?.by;
}

function requirementsOf(
  store: FileStore,
  moduleCache: string | undefined,
  source: Replacement['by'],
): ModuleVersion[] {
  if (typeof source === 'string') return readModuleFile(store, joinPath(source, 'go.mod'))?.requires ?? [];
  if (moduleCache === undefined) return [];
  const downloaded = `cache/download/${escapeCase(source.path)}/@v/${escapeCase(source.version)}.mod`;
  const file =
    readModuleFile(store, joinPath(moduleCache, downloaded)) ??
    readModuleFile(store, joinPath(moduleCache, `${cacheName(source)}/go.mod`));
  return file?.requires ?? [];
}

function cacheName({ path, version }: ModuleVersion): string {
  return escapeCase(`${path}@${version}`);
}

/** The cache must work on disks that ignore case, so it writes `A` as `!a`. */
function escapeCase(text: string): string {
  return text.replace(/[A-Z]/g, (letter) => `!${letter.toLowerCase()}`);
}

export function unescapeCase(text: string): string {
  return text.replace(/!([a-z])/g, (_escape, letter: string) => letter.toUpperCase());
}

/** The Go version of each vendored package, by import path, where vendor/modules.txt records one. */
export function readVendoredVersions(store: FileStore, vendor: string): Map<string, number> {
  const versions = new Map<string, number>();
  const text = store.text(joinPath(vendor, 'modules.txt'));
  let version: number | undefined;
  for (const line of typeof text === 'string' ? text.split(/\r?\n/) : []) {
    if (line.startsWith('#')) version = minorVersion(/^##.*\bgo (\S+)/.exec(line)?.[1]);
    else if (version !== undefined) versions.set(line, version);
  }
  return versions;
}

/** Whether `go work vendor` made the folder, and not `go mod vendor`. */
export function isVendoredForWorkspace(store: FileStore, vendor: string): boolean {
  const text = store.text(joinPath(vendor, 'modules.txt'));
  const annotations = typeof text === 'string' ? /^## (.*)/.exec(text)?.[1] : undefined;
  return annotations?.split(';').some((entry) => entry.trim() === 'workspace') ?? false;
}
