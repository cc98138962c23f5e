import { remember } from '../base/memo';
import { Build, type Surroundings } from './build';
import { unescapeCase } from './dependencies';
import { emptyModuleFile, type ModuleFile, readModuleFile } from './module-file';
import type { WorkspaceOptions } from './options';
import type { SourcePackage } from './package';
import { ancestorsOf, baseName, isWithin, joinPath, parentOf, pathBelow, resolvePath } from './paths';
import type { FileStore } from './store';
import { Toolchain } from './toolchain';
import { switchedToolchain } from './toolchain-switch';

/** Finds the module and the build of a directory. It is replaced when a go.mod or go.work changes. */
export class Builds implements Surroundings {
  readonly moduleCache: string | undefined;
  private readonly moduleFiles = new Map<string, ModuleFile | undefined>();
  private readonly builds = new Map<ModuleFile | undefined, Build>();
  private readonly toolchains = new Map<string | undefined, Toolchain>();

  constructor(
    readonly store: FileStore,
    readonly options: WorkspaceOptions,
  ) {
    this.moduleCache = options.moduleCache;
  }

  moduleOf(directory: string): ModuleFile | undefined {
    return this.nearestModule(directory) ?? this.nearestModule(this.store.realPath(directory));
  }

  buildOf(directory: string): Build {
    const module = this.moduleOf(this.vendorOwnerOf(directory) ?? directory);
    const work = this.workOf(directory, module);
    const root = work ?? module;
    return remember(this.builds, root, () => {
      const mains = work ? work.uses.map((used) => this.moduleAt(used)) : [module];
      const found = mains.filter((main) => main !== undefined);
      return new Build(this, this.toolchainFor(root), found, work);
    });
  }

  originOf(directory: string): SourcePackage['origin'] {
    const { store, options } = this;
    const real = store.realPath(directory);
    const isIn = (root: string | undefined): boolean =>
      root !== undefined && isWithin(store.realPath(root), real);
    if (isIn(options.goroot) || this.gorootOf(this.moduleOf(directory)) !== undefined) return 'standard';
    const vendored = this.vendorOwnerOf(directory) ?? this.vendorOwnerOf(real);
    return isIn(this.moduleCache) || vendored !== undefined ? 'dependency' : 'workspace';
  }

  private nearestModule(directory: string): ModuleFile | undefined {
    for (const ancestor of ancestorsOf(directory)) {
      const module = this.moduleAt(ancestor);
      if (module) return module;
    }
    return undefined;
  }

  private moduleAt(directory: string): ModuleFile | undefined {
    const path = joinPath(directory, 'go.mod');
    if (!this.moduleFileAt(path) && baseName(directory).includes('@')) {
      this.moduleFiles.set(path, this.impliedModuleAt(directory));
    }
    return this.moduleFiles.get(path);
  }

  /** A module from before go.mod has none in the cache, where its folder's name gives its path. */
  private impliedModuleAt(directory: string): ModuleFile | undefined {
    const name = this.moduleCache === undefined ? undefined : pathBelow(this.moduleCache, directory);
    if (name === undefined) return undefined;
    return { ...emptyModuleFile(directory), modulePath: unescapeCase(name.replace(/@[^/]*$/, '')) };
  }

  private moduleFileAt(path: string): ModuleFile | undefined {
    return remember(this.moduleFiles, path, () => readModuleFile(this.store, path));
  }

  /** The directory of the go.mod or go.work whose vendor folder holds the directory. */
  private vendorOwnerOf(directory: string): string | undefined {
    return ancestorsOf(parentOf(directory))
      .filter((ancestor) => baseName(ancestor) === 'vendor')
      .map(parentOf)
      .find((owner) => this.moduleAt(owner) ?? this.moduleFileAt(joinPath(owner, 'go.work')));
  }

  /** A module that the nearest go.work does not use is built alone. */
  private workOf(directory: string, module: ModuleFile | undefined): ModuleFile | undefined {
    const setting = this.options.environment?.GOWORK;
    if (setting === 'off') return undefined;
    const paths =
      setting && setting !== 'auto'
        ? [resolvePath(directory, setting)]
        : ancestorsOf(module?.directory ?? directory).map((ancestor) => joinPath(ancestor, 'go.work'));
    const work = paths.map((path) => this.moduleFileAt(path)).find((file) => file !== undefined);
    if (!work || this.vendorOwnerOf(directory) === work.directory) return work;
    return module && work.uses.includes(module.directory) ? work : undefined;
  }

  /** The installation whose own source the module is. */
  private gorootOf(module: ModuleFile | undefined): string | undefined {
    if (module?.modulePath !== 'std' && module?.modulePath !== 'cmd') return undefined;
    const source = module.modulePath === 'cmd' ? parentOf(module.directory) : module.directory;
    return baseName(source) === 'src' && this.moduleAt(source)?.modulePath === 'std'
      ? parentOf(source)
      : undefined;
  }

  private toolchainFor(file: ModuleFile | undefined): Toolchain {
    const own = this.gorootOf(file);
    if (own !== undefined) return this.toolchainAt(own);
    const installed = this.toolchainAt(this.options.goroot);
    const newer = file && switchedToolchain(this.store, this.options, installed, file);
    return newer === undefined ? installed : this.toolchainAt(newer);
  }

  private toolchainAt(root: string | undefined): Toolchain {
    return remember(
      this.toolchains,
      root,
      () => new Toolchain(this.store, root, this.options.environment ?? {}),
    );
  }
}
