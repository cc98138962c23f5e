import { MemoTable, remember } from '../base/memo';
import { indexOfWord } from '../syntax/mentions';
import type { Declaration, SourceFile } from '../syntax/source';
import { textOf } from '../syntax/walk';
import type { SourcePackage } from '../workspace/package';
import type { Surroundings } from './check/checker';
import { TopLevel } from './check/top-level';
import { DeclarationIndex } from './declaration-index';
import type { Entity, Func, Home, PackageName } from './entity';
import { FileImports } from './imports';
import type { TypeInfo } from './info';
import { isExported } from './names';
import { lookupInUniverse, lookupInUnsafe } from './universe';

const packageScopes = new MemoTable<SourcePackage, PackageScope>();

/** Checks the whole declaration. The result is kept until its body changes. */
export function typeInfoOf({ pkg, declaration }: Home): TypeInfo {
  return scopeOf(pkg).topLevel(declaration).info;
}

/** Frees a function's tree and types. If they are wanted after all, they are made anew, with other identities. */
export function releaseBody({ pkg, declaration }: Home): void {
  if (declaration.keyword !== 'func') return;
  scopeOf(pkg).topLevel(declaration).releaseInfo();
  declaration.releaseBody();
}

export function funcOf({ pkg, declaration }: Home): Func | undefined {
  return scopeOf(pkg).topLevel(declaration).func;
}

/** What a top-level declaration declares. These survive an edit to its body. */
export function entitiesOf({ pkg, declaration }: Home): Entity[] {
  return scopeOf(pkg).topLevel(declaration).entities;
}

/** A package-level name, exported or not, outside the test files. */
export function lookupInPackage(pkg: SourcePackage, name: string): Entity | undefined {
  return scopeOf(pkg).lookup(name, false);
}

function scopeOf(pkg: SourcePackage): PackageScope {
  return remember(packageScopes, pkg, () => new PackageScope(pkg));
}

/** Whether the test files of `tester` see those of `pkg`. */
function isTestOf(tester: SourcePackage, pkg: SourcePackage): boolean {
  return tester === pkg || tester.importPath === `${pkg.importPath}_test`;
}

const afterAliasName = /\s*(=|\/\*)/y;

/** An alias has `=`, or a comment, straight after its name, which spares parsing the other types. */
function mayBeAlias(code: string, name: string): boolean {
  for (let at = indexOfWord(code, name); at >= 0; at = indexOfWord(code, name, at + 1)) {
    afterAliasName.lastIndex = at + name.length;
    if (afterAliasName.test(code)) return true;
  }
  return false;
}

class PackageScope {
  private readonly topLevels = new Map<Declaration, TopLevel>();
  private readonly fileScopes = new Map<SourceFile, FileScope>();
  private readonly entities = new Map<string, Entity>();
  private readonly withAliasesResolved = new Set<DeclarationIndex>();
  private readonly own: DeclarationIndex;
  private tests: DeclarationIndex | undefined;

  constructor(readonly pkg: SourcePackage) {
    this.own = new DeclarationIndex(pkg.files);
  }

  topLevel(declaration: Declaration): TopLevel {
    return remember(this.topLevels, declaration, () => {
      const fileScope = remember(this.fileScopes, declaration.file, (file) => new FileScope(this, file));
      return new TopLevel({ pkg: this.pkg, declaration }, fileScope);
    });
  }

  lookup(name: string, withTests: boolean): Entity | undefined {
    const declaration = this.declarationOf(name, withTests);
    if (!declaration) return undefined;
    if (!this.entities.has(name)) {
      for (const entity of this.topLevel(declaration).entities) {
        if (this.declarationOf(entity.name, withTests) === declaration) {
          this.entities.set(entity.name, entity);
        }
      }
    }
    return this.entities.get(name);
  }

  method(typeName: string, name: string, withTests: boolean): Func | undefined {
    const declaration =
      this.methodsIn(this.own, typeName)?.get(name) ??
      (withTests ? this.methodsIn(this.testIndex(), typeName)?.get(name) : undefined);
    return declaration && this.topLevel(declaration).func;
  }

  methods(typeName: string, withTests: boolean): Func[] {
    const indices = withTests ? [this.own, this.testIndex()] : [this.own];
    const declarations = indices.flatMap((index) => [...(this.methodsIn(index, typeName)?.values() ?? [])]);
    return declarations.flatMap((declaration) => this.topLevel(declaration).func ?? []);
  }

  private declarationOf(name: string, withTests: boolean): Declaration | undefined {
    return this.own.names.get(name) ?? (withTests ? this.testIndex().names.get(name) : undefined);
  }

  private testIndex(): DeclarationIndex {
    this.tests ??= new DeclarationIndex(this.pkg.testFiles());
    return this.tests;
  }

  private methodsIn(index: DeclarationIndex, typeName: string): ReadonlyMap<string, Declaration> | undefined {
    if (!this.withAliasesResolved.has(index)) {
      this.withAliasesResolved.add(index);
      for (const receiverName of [...index.methods.keys()]) this.resolveAlias(index, receiverName);
    }
    return index.methods.get(typeName);
  }

  private resolveAlias(index: DeclarationIndex, receiverName: string): void {
    const withTests = index !== this.own;
    const declaration = this.declarationOf(receiverName, withTests);
    if (!declaration || !mayBeAlias(textOf(declaration.file, declaration), receiverName)) return;
    const entity = this.lookup(receiverName, withTests);
    if (entity?.kind !== 'type' || !entity.alias) return;
    const base = entity.type.kind === 'pointer' ? entity.type.element : entity.type;
    if (base.kind === 'named' && base.entity.home?.pkg === this.pkg) {
      index.adoptMethods(receiverName, base.entity.name);
    }
  }
}

class FileScope implements Surroundings {
  readonly isTestFile: boolean;
  private readonly imports: FileImports;
  private readonly resolved = new Map<string, Entity>();

  constructor(
    private readonly packageScope: PackageScope,
    file: SourceFile,
  ) {
    this.isTestFile = file.path.endsWith('_test.go');
    this.imports = new FileImports(packageScope.pkg, file);
  }

  lookup(name: string): Entity | undefined {
    let entity = this.resolved.get(name);
    if (!entity) {
      entity = this.resolve(name);
      if (entity) this.resolved.set(name, entity);
    }
    return entity;
  }

  lookupImported({ importPath, pkg }: PackageName, name: string): Entity | undefined {
    if (importPath === 'unsafe') return lookupInUnsafe(name);
    if (!pkg || !isExported(name)) return undefined;
    return scopeOf(pkg).lookup(name, this.isTestFile && isTestOf(this.packageScope.pkg, pkg));
  }

  methodOf(typeName: string, name: string, tester: SourcePackage | undefined): Func | undefined {
    const withTests = this.isTestFile || (tester !== undefined && isTestOf(tester, this.packageScope.pkg));
    return this.packageScope.method(typeName, name, withTests);
  }

  methodsOf(typeName: string): readonly Func[] {
    return this.packageScope.methods(typeName, this.isTestFile);
  }

  private resolve(name: string): Entity | undefined {
    return (
      this.packageScope.lookup(name, this.isTestFile) ??
      this.imports.likely(name) ??
      this.lookupDotted(name) ??
      lookupInUniverse(name) ??
      this.imports.any(name)
    );
  }

  private lookupDotted(name: string): Entity | undefined {
    if (!isExported(name)) return undefined;
    for (const imported of this.imports.dotted()) {
      const entity = this.lookupImported(imported, name);
      if (entity) return entity;
    }
    return undefined;
  }
}
