/** The entities of each package, and how they follow an edit to its declarations. */
import { link } from '../base/inputs';
import { remember } from '../base/memo';
import type { Declaration, SourceFile } from '../syntax/source';
import { inputs } from '../workspace/inputs';
import type { Redeclaration, SourcePackage } from '../workspace/package';
import { TopLevel } from './check/top-level';
import { FileScope, ReadingScope } from './file-scope';
import type { Lookup, Lookups } from './lookups';
import { PackageView } from './package-view';

type Table = Lookups<object | string>;

/** Not among the package's memos, which go with any edit to a declaration. */
const scopes = new WeakMap<SourcePackage, PackageScope>();

export function scopeOf(pkg: SourcePackage): PackageScope {
  return remember(scopes, pkg, createScope);
}

function createScope(pkg: SourcePackage): PackageScope {
  pkg.onRedeclaration(followRedeclaration);
  return new PackageScope(pkg);
}

function viewOf(pkg: SourcePackage, withTests: boolean): PackageView {
  return scopeOf(pkg).view(withTests);
}

class PackageScope {
  readonly topLevels = new Map<Declaration, TopLevel>();
  private readonly fileScopes = new Map<SourceFile, FileScope>();
  private readonly own: PackageView;
  private readonly withTests: PackageView;

  constructor(private readonly pkg: SourcePackage) {
    const topLevel = (declaration: Declaration): TopLevel => this.topLevel(declaration);
    this.own = new PackageView(pkg, topLevel);
    this.withTests = new PackageView(pkg, topLevel, this.own);
  }

  view(withTests: boolean): PackageView {
    return withTests ? this.withTests : this.own;
  }

  topLevel(declaration: Declaration): TopLevel {
    return remember(this.topLevels, declaration, () => {
      const { pkg } = this;
      const scope = remember(this.fileScopes, declaration.file, (file) => new FileScope(pkg, file, viewOf));
      const [header, text] = [inputs.header(pkg.directory, declaration), inputs.text(declaration)];
      link(inputs.folder(pkg.directory), text);
      link(text, header);
      link(header, inputs.shape(pkg.directory));
      return new TopLevel({ pkg, declaration }, new ReadingScope(scope, header));
    });
  }

  nameTables(): Table[] {
    const ofFiles = [...this.fileScopes.values()].flatMap(({ tables }) => tables);
    return [this.own.names, this.withTests.names, ...ofFiles];
  }

  methodTables(): Table[] {
    return [...this.own.methodsByType.values(), ...this.withTests.methodsByType.values()];
  }

  /** Whoever holds the entities of a declaration that is gone has a lookup that found it, and no longer would. */
  forgetDeclarations(): void {
    this.own.forgetIndex();
    this.withTests.forgetIndex();
    const present = new Set([...this.fileScopes.keys()].flatMap(({ declarations }) => declarations));
    for (const declaration of this.topLevels.keys()) {
      if (!present.has(declaration)) this.topLevels.delete(declaration);
    }
  }

  forget(stale: ReadonlySet<unknown>): void {
    for (const table of [...this.nameTables(), ...this.methodTables()]) table.forget(stale);
    for (const [declaration, topLevel] of this.topLevels) {
      if (stale.has(topLevel)) this.topLevels.delete(declaration);
      else if (topLevel.bodyLookups.some((lookup) => stale.has(lookup))) topLevel.releaseInfo();
    }
  }
}

function followRedeclaration({ edited, reached }: Redeclaration): void {
  const [editedScopes, reachedScopes] = [existingScopesOf(edited), existingScopesOf(reached)];
  for (const scope of editedScopes) scope.forgetDeclarations();
  forgetWithReaders(outdatedIn(editedScopes.flatMap((scope) => scope.nameTables())), reachedScopes);
  // After the names, since a method may be declared on an alias, which has to be resolved.
  forgetWithReaders(outdatedIn(editedScopes.flatMap((scope) => scope.methodTables())), reachedScopes);
}

function existingScopesOf(packages: readonly SourcePackage[]): PackageScope[] {
  return packages.flatMap((pkg) => scopes.get(pkg) ?? []);
}

function outdatedIn(tables: readonly Table[]): Lookup[] {
  return tables.flatMap((table) => table.all()).filter((lookup) => !lookup.stillHolds());
}

/**
 * A header that made a stale lookup gets new entities, which makes the lookups that found it stale in turn. A body is
 * only checked again. Whoever asks for a type's method does so in the name of the type's header, so the type is replaced
 * when the answer changes, and with it all that is remembered of the type.
 */
function forgetWithReaders(outdated: readonly Lookup[], reached: readonly PackageScope[]): void {
  if (outdated.length === 0) return;
  const dependents = new Map<unknown, object[]>();
  const add = (dependent: object, restsOn: readonly unknown[]): void => {
    for (const each of restsOn) remember(dependents, each, () => []).push(dependent);
  };
  for (const scope of reached) {
    for (const topLevel of scope.topLevels.values()) add(topLevel, topLevel.headerLookups);
    for (const table of [...scope.nameTables(), ...scope.methodTables()]) {
      for (const lookup of table.all()) add(lookup, lookup.found);
    }
  }
  const stale = new Set<object>(outdated);
  for (const each of stale) for (const dependent of dependents.get(each) ?? []) stale.add(dependent);
  for (const scope of reached) scope.forget(stale);
}
