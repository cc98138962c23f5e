import { once } from '../base/memo';
import {
  type Dependency,
  isVendoredForWorkspace,
  readVendoredVersions,
  selectDependencies,
} from './dependencies';
import { goFlag } from './go-flags';
import type { ModuleFile } from './module-file';
import type { WorkspaceOptions } from './options';
import type { SourcePackage } from './package';
import { baseName, isLocalPath, joinPath, pathBelow, resolvePath } from './paths';
import type { FileStore } from './store';
import type { Toolchain } from './toolchain';
import { minorVersion, NEWEST_GO_VERSION } from './version';

/** A directory as one build sees it. */
export interface Location {
  /** What its imports are resolved in. */
  readonly build: Build;
  readonly directory: string;
  readonly importPath: string;
  readonly origin: SourcePackage['origin'];
  readonly goVersion: number;
}

/** What a build needs to know of the world outside it. */
export interface Surroundings {
  readonly store: FileStore;
  readonly moduleCache: string | undefined;
  readonly options: WorkspaceOptions;
  /** The nearest module at or above a directory. */
  moduleOf(directory: string): ModuleFile | undefined;
  /** The build that a file opened in the directory belongs to. */
  buildOf(directory: string): Build;
  originOf(directory: string): SourcePackage['origin'];
}

/** What Go assumes of a module that does not say. */
const UNSTATED_GO_VERSION = 16;
const VENDOR_BY_DEFAULT_SINCE = 14;

/** The modules that are built together: one go.mod, those of a go.work, or none for loose files. */
export class Build {
  private knownDependencies: Dependency[] | undefined;
  private vendoredVersions: Map<string, number> | undefined;
  private readonly usesVendor = once(() => this.decideOnVendor());

  constructor(
    private readonly surroundings: Surroundings,
    readonly toolchain: Toolchain,
    readonly mains: readonly ModuleFile[],
    readonly work: ModuleFile | undefined,
  ) {}

  /** For a directory of one of the main modules, of their vendor folder, or of no module. */
  locate(directory: string): Location {
    const { store } = this.surroundings;
    const below = (root: string): string | undefined =>
      pathBelow(root, directory) ?? pathBelow(store.realPath(root), store.realPath(directory));
    const vendored = this.vendor === undefined ? undefined : below(this.vendor);
    if (vendored) return this.inVendor(directory, vendored);
    const module = this.surroundings.moduleOf(directory);
    const origin = this.surroundings.originOf(directory);
    if (!module) {
      const goVersion = Math.max(NEWEST_GO_VERSION, this.toolchain.version);
      return { build: this, directory, importPath: `_/${baseName(directory)}`, origin, goVersion };
    }
    const importPath = joinPath(importPrefixOf(module), below(module.directory) ?? '');
    return { build: this, directory, importPath, origin, goVersion: goVersionOf(module) };
  }

  /** The directories that could hold an imported package, in the order in which they count. */
  *candidates(importPath: string, from: string): Generator<Location> {
    if (isLocalPath(importPath)) {
      if (importPath.startsWith('.')) yield this.locate(resolvePath(from, importPath));
      return;
    }
    if (!/^[^/]+(?:\/[^/]+)*$/.test(importPath) || /(?:^|\/)\.\.?(?:\/|$)/.test(importPath)) return;
    if (this.toolchain.root !== undefined && looksStandard(importPath)) {
      const source = joinPath(this.toolchain.root, 'src');
      const build = this.surroundings.buildOf(
        importPath.startsWith('cmd/') ? joinPath(source, 'cmd') : source,
      );
      const directory = joinPath(source, importPath);
      yield { build, directory, importPath, origin: 'standard', goVersion: this.toolchain.version };
    }
    yield* this.inMainModules(importPath);
    if (this.vendor !== undefined && this.usesVendor()) {
      yield this.inVendor(joinPath(this.vendor, importPath), importPath);
    }
    yield* this.inDependencies(importPath);
  }

  /** The required modules whose path the import path starts with, the longest first. */
  providersOf(importPath: string): Dependency[] {
    if (!this.knownDependencies) {
      const { store, moduleCache } = this.surroundings;
      const overrides = this.work?.replaces ?? [];
      const own = this.mains.flatMap((main) => main.replaces);
      const replaces = [...overrides, ...own.filter(({ path }) => !overrides.some((r) => r.path === path))];
      const dependencies = selectDependencies(store, moduleCache, this.mains, replaces);
      this.knownDependencies = dependencies.sort((a, b) => b.path.length - a.path.length);
    }
    return this.knownDependencies.filter(({ path }) => pathBelow(path, importPath) !== undefined);
  }

  private get vendor(): string | undefined {
    const root = this.work ?? this.mains[0];
    return root && joinPath(root.directory, 'vendor');
  }

  /** As the go command chooses its `-mod`. */
  private decideOnVendor(): boolean {
    const { store, options } = this.surroundings;
    const mode = goFlag(options.environment?.GOFLAGS, 'mod');
    // The library is built from its own vendor folder whatever the flags say.
    if (['std', 'cmd'].includes(this.mains[0]?.modulePath ?? '')) return true;
    if (mode) return mode === 'vendor';
    const version = minorVersion((this.work ?? this.mains[0])?.goVersion) ?? 0;
    if (this.vendor === undefined || version < VENDOR_BY_DEFAULT_SINCE) return false;
    return isVendoredForWorkspace(store, this.vendor) === (this.work !== undefined);
  }

  private *inMainModules(importPath: string): Generator<Location> {
    for (const module of this.mains) {
      const rest = module.modulePath === undefined ? undefined : pathBelow(module.modulePath, importPath);
      if (rest === undefined) continue;
      const directory = joinPath(module.directory, rest);
      // A nested module is no part of the one around it.
      if (this.surroundings.moduleOf(directory)?.directory === module.directory) yield this.locate(directory);
    }
  }

  private inVendor(directory: string, path: string): Location {
    const { store } = this.surroundings;
    const [main] = this.mains;
    this.vendoredVersions ??= readVendoredVersions(store, this.vendor ?? directory);
    const goVersion = this.vendoredVersions.get(path) ?? (main ? goVersionOf(main) : UNSTATED_GO_VERSION);
    if (!main || this.surroundings.originOf(directory) !== 'standard') {
      return { build: this, directory, importPath: path, origin: 'dependency', goVersion };
    }
    const importPath = joinPath(importPrefixOf(main), `vendor/${path}`);
    return { build: this, directory, importPath, origin: 'standard', goVersion };
  }

  private *inDependencies(importPath: string): Generator<Location> {
    for (const { path, directory: root, local } of this.providersOf(importPath)) {
      if (root === undefined) continue;
      const directory = joinPath(root, pathBelow(path, importPath) ?? '');
      const module = this.surroundings.moduleOf(directory);
      if (module?.directory !== root) continue;
      const origin = local ? this.surroundings.originOf(directory) : 'dependency';
      yield { build: this, directory, importPath, origin, goVersion: goVersionOf(module) };
    }
  }
}

/** Only the standard library's paths are promised to have no dot in their first element. */
export function looksStandard(importPath: string): boolean {
  return !/^[^/]*\./.test(importPath);
}

function importPrefixOf({ modulePath, directory }: ModuleFile): string {
  return modulePath === 'std' ? '' : (modulePath ?? `_/${baseName(directory)}`);
}

function goVersionOf(module: ModuleFile): number {
  return minorVersion(module.goVersion) ?? (module.problem ? NEWEST_GO_VERSION : UNSTATED_GO_VERSION);
}
