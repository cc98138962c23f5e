import { noteRead } from '../base/inputs';
import { type Memo, once, remember } from '../base/memo';
import { takeStoring } from '../base/shared-steps';
import type { Steps } from '../base/steps';
import { filesMentioning } from '../syntax/mentions';
import type { SourceFile } from '../syntax/source';
import type { Location } from './build';
import { constraintOf, holds, impliedGoVersion, nameConstraint } from './constraint';
import { InputError } from './errors';
import { inputs } from './inputs';
import type { BuildTarget, PackageFile, Redeclaration, SourcePackage, Users } from './package';
import { baseName, joinPath } from './paths';
import { splitPrograms, standsAlone } from './programs';
import type { FileStore } from './store';
import { unseenCodeMayMention } from './unseen';

/** What a folder's packages need from the rest of the workspace. */
export interface Neighbourhood {
  readonly store: FileStore;
  readonly listeners: Set<(change: Redeclaration) => void>;
  resolveImport(from: Folder, importPath: string): SourcePackage | undefined;
  dependentsOf(pkg: SourcePackage): SourcePackage[];
  usersOf(declarer: PackageFile): Steps<Users>;
  moduleAround(file: PackageFile): Steps<readonly PackageFile[]>;
  neighboursOf(declarer: PackageFile): Steps<readonly PackageFile[]>;
}

/** The Go files of one directory, in one build and for one target. Nothing is read until it is needed. */
export class Folder {
  /** Set once a package has left out its tests because none of its files was asked for. */
  withheldTests = false;
  private readonly packagesByName = new Map<string, SourcePackage[]>();
  private readonly lonePackages = new Map<SourceFile, SourcePackage>();
  /** Set once a file without a package clause has been placed, by the names that the others declare. */
  private hasPlacedFragment = false;
  private readonly imports = new Map<string, SourcePackage | undefined>();
  private readonly tags: ReadonlySet<string>;
  private readonly candidatePaths = once(() =>
    this.pathsEndingIn('.go').filter((path) => holds(nameConstraint(baseName(path)), this.tags)),
  );
  private readonly unreadablePaths = once(() =>
    this.candidatePaths().filter(
      (path) => !isTest(path) && this.neighbourhood.store.source(path) instanceof InputError,
    ),
  );
  private readonly primaryName = once(() => this.findPrimaryName());
  private readonly excludedFiles = once(() => this.findExcludedFiles());
  private readonly assembly = once(() =>
    this.pathsEndingIn('.s').map((path) => this.neighbourhood.store.text(path)),
  );
  private readonly excludedNames = once(() => this.findExcludedNames());

  constructor(
    private readonly neighbourhood: Neighbourhood,
    readonly location: Location,
    readonly target: BuildTarget,
    /** Whether its tests count. */
    public opened: boolean,
  ) {
    this.tags = location.build.toolchain.tagsFor(target);
  }

  /** What an import of the directory yields. */
  importedPackage(): SourcePackage | undefined {
    const name = this.primaryName();
    return name === undefined ? undefined : this.packagesNamed(name)[0];
  }

  /** For a file that the target includes. */
  packageOf(file: SourceFile): SourcePackage {
    if (this.standsAlone(file)) return this.packageAlone(file);
    const packages = this.packagesNamed(this.nameOf(file));
    const own = packages.length > 1 ? packages.find(({ files }) => files.includes(file)) : undefined;
    return own ?? packages[0] ?? this.packageAlone(file);
  }

  packageAlone(file: SourceFile): SourcePackage {
    return remember(this.lonePackages, file, () =>
      this.createPackage(
        file.packageName?.name ?? 'main',
        () => [file],
        () => [],
      ),
    );
  }

  /** Those that have been asked for. */
  knownPackages(): SourcePackage[] {
    return [...[...this.packagesByName.values()].flat(), ...this.lonePackages.values()];
  }

  /** Whether its packages have the same files and variants, now that a file's declarations have changed. */
  survivesRedeclaration(file: SourceFile): boolean {
    if (this.hasPlacedFragment || !this.includes(file)) return false;
    return [...this.packagesByName].every(([name, packages]) => {
      if (!this.mayBeSplit(name)) return true;
      const [before, after] = [packages.map(({ files }) => files), this.programsNamed(name)];
      return pathsOf(before) === pathsOf(after);
    });
  }

  /** The paths of the files that the target includes, tests too, and of those that cannot be read. */
  includedPaths(): string[] {
    return this.candidatePaths().filter((path) => {
      const source = this.neighbourhood.store.source(path);
      return source instanceof InputError || this.includes(source);
    });
  }

  /** Why some of the files that an importer would see cannot be read. */
  problems(): InputError[] {
    return this.unreadablePaths()
      .map((path) => this.neighbourhood.store.source(path))
      .filter((source) => source instanceof InputError);
  }

  private packagesNamed(name: string): SourcePackage[] {
    return remember(this.packagesByName, name, () => this.createPackages(name));
  }

  private createPackages(name: string): SourcePackage[] {
    const named = (tests: boolean): SourceFile[] => this.filesNamed(name, tests);
    if (this.isExternalTest(name)) {
      return [
        this.createPackage(
          name,
          () => [...named(false), ...named(true)],
          () => [],
        ),
      ];
    }
    const tests = (): SourceFile[] => {
      this.withheldTests ||= !this.opened && this.candidatePaths().some(isTest);
      return this.opened ? named(true) : [];
    };
    if (!this.mayBeSplit(name)) return [this.createPackage(name, () => named(false), tests)];
    return this.programsNamed(name).map((files, index) =>
      this.createPackage(name, () => files, index === 0 ? tests : () => []),
    );
  }

  private filesNamed(name: string, tests: boolean): SourceFile[] {
    return [...this.included(tests)].filter((file) => this.nameOf(file) === name && !this.standsAlone(file));
  }

  private get isInModule(): boolean {
    return this.location.build.mains.length > 0;
  }

  private mayBeSplit(name: string): boolean {
    return !this.isExternalTest(name) && (name === 'main' || !this.isInModule);
  }

  private programsNamed(name: string): (readonly SourceFile[])[] {
    return splitPrograms(this.filesNamed(name, false), this.isInModule);
  }

  private createPackage(
    name: string,
    findFiles: () => readonly SourceFile[],
    findTests: () => readonly SourceFile[],
  ): SourcePackage {
    const { directory, importPath, origin, goVersion } = this.location;
    const { toolchain } = this.location.build;
    const files = once(findFiles);
    const versions = new Map<SourceFile, number>();
    const tests = once(findTests);
    // Whoever takes its files, or what is remembered of it, may rest on any of them.
    const whole = <Result>(result: Result): Result => {
      noteRead(inputs.folder(directory));
      return result;
    };
    let memos: Memo | undefined;
    const pkg: SourcePackage = {
      get memos() {
        return whole(memos);
      },
      set memos(value) {
        memos = value;
      },
      name,
      importPath: this.isExternalTest(name) ? `${importPath}_test` : importPath,
      directory,
      origin,
      target: this.target,
      get files() {
        return whole(files());
      },
      testFiles: () => whole(tests()),
      unseenCodeMentions: (word) => {
        noteRead(inputs.unseen(directory));
        const mentions = this.excludedFilesMention(word) || unseenCodeMayMention(files(), word);
        // A gap that comes is seen in the new text, but one that goes is not.
        return mentions && whole(true);
      },
      hasVariantOf: (declared) => this.excludedNames().has(declared),
      resolveImport: (path) =>
        remember(this.imports, path, () => this.neighbourhood.resolveImport(this, path)),
      goVersionOf: (file) => remember(versions, file, () => languageVersion(file, goVersion)),
      compilerVersion: toolchain.root === undefined ? undefined : toolchain.version,
      dependents: () => this.neighbourhood.dependentsOf(pkg),
      usersOf: (file) => takeStoring(pkg.usersInSteps(file)),
      usersInSteps: (file) => this.neighbourhood.usersOf({ pkg, file }),
      neighboursInSteps: (file) => this.neighbourhood.neighboursOf({ pkg, file }),
      moduleInSteps: (file) => this.neighbourhood.moduleAround({ pkg, file }),
      fileAt: (path) => {
        noteRead(inputs.anything());
        return [...this.read([path])][0];
      },
      realPathOf: (file) => this.neighbourhood.store.realPath(file.path),
      onRedeclaration: (listener) => this.neighbourhood.listeners.add(listener),
    };
    return pkg;
  }

  private standsAlone(file: SourceFile): boolean {
    this.hasPlacedFragment ||= !file.packageName;
    return standsAlone(file, () => [...this.included(false)]);
  }

  private isExternalTest(name: string): boolean {
    return name.endsWith('_test') && name !== this.primaryName();
  }

  /** A file whose package clause is still being typed belongs with its neighbours. */
  private nameOf(file: SourceFile): string {
    return file.packageName?.name ?? this.primaryName() ?? 'main';
  }

  /** Reads only until two files agree, or one agrees with the folder's name. */
  private findPrimaryName(): string | undefined {
    const names: string[] = [];
    for (const { packageName } of this.included(false)) {
      const name = packageName?.name;
      if (name === undefined) continue;
      if (name === baseName(this.location.importPath) || (name !== 'main' && names.includes(name))) {
        return name;
      }
      names.push(name);
    }
    return names.find((name) => name !== 'main') ?? names[0];
  }

  private findExcludedFiles(): SourceFile[] {
    const visible = this.pathsEndingIn('.go').filter((path) => !/^[._]/.test(baseName(path)));
    return [...this.read(visible)].filter((file) => !this.includes(file));
  }

  private excludedFilesMention(word: string): boolean {
    // Assembly reaches a field as `T_field`, so there the word may be part of a longer one.
    if (this.assembly().some((text) => typeof text === 'string' && text.includes(word))) return true;
    return filesMentioning(this.excludedFiles(), (file) => file, word).length > 0;
  }

  private findExcludedNames(): Set<string> {
    const variants = this.excludedFiles().filter(
      (file) => !isTest(file.path) && this.nameOf(file) === this.primaryName(),
    );
    return new Set(variants.flatMap((file) => file.declarations.flatMap(({ names }) => names)));
  }

  private *included(tests: boolean): Generator<SourceFile> {
    for (const file of this.read(this.candidatePaths().filter((path) => isTest(path) === tests))) {
      if (this.includes(file)) yield file;
    }
  }

  private includes(file: SourceFile): boolean {
    return holds(constraintOf(file), this.tags);
  }

  private *read(paths: string[]): Generator<SourceFile> {
    for (const path of paths) {
      const source = this.neighbourhood.store.source(path);
      if (!(source instanceof InputError)) yield source;
    }
  }

  private pathsEndingIn(extension: string): string[] {
    const { directory } = this.location;
    return this.neighbourhood.store
      .list(directory)
      .filter(({ name, kind }) => kind === 'file' && name.endsWith(extension))
      .map(({ name }) => joinPath(directory, name));
  }
}

function pathsOf(groups: readonly (readonly SourceFile[])[]): string {
  return JSON.stringify(groups.map((files) => files.map(({ path }) => path)));
}

function isTest(path: string): boolean {
  return path.endsWith('_test.go');
}

/** A build line sets its file's version, but never to one from before Go 1.21, when it could not. */
function languageVersion(file: SourceFile, moduleVersion: number): number {
  const implied = impliedGoVersion(file);
  return implied === 0 ? moduleVersion : Math.max(implied, 21);
}
