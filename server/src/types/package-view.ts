import { FIXED, type Input, link, restingOn } from '../base/inputs';
import { remember } from '../base/memo';
import { indexOfWord } from '../syntax/mentions';
import type { Declaration } from '../syntax/source';
import { textOf } from '../syntax/walk';
import { EVERY, inputs } from '../workspace/inputs';
import type { SourcePackage } from '../workspace/package';
import type { TopLevel } from './check/top-level';
import { DeclarationIndex } from './declaration-index';
import type { Entity, Func } from './entity';
import { Lookups, type Reader } from './lookups';

/** A package's names and methods, as its own files see them or as its tests do. */
export class PackageView {
  readonly names = this.lookups(undefined, (name) => [this.declarationOf(name)]);
  /** By the name of the receiver's type. */
  readonly methodsByType = new Map<string, Lookups<TopLevel>>();
  private knownIndex: DeclarationIndex | undefined;
  private hasResolvedAliases = false;

  /** The tests' view adds the test files to `base`, and reads them only for what that lacks. */
  constructor(
    private readonly pkg: SourcePackage,
    private readonly topLevel: (declaration: Declaration) => TopLevel,
    private readonly base?: PackageView,
  ) {}

  lookup(name: string, reader: Reader | undefined): Entity | undefined {
    return this.names.get(name, reader)[0]?.entityNamed(name);
  }

  method(typeName: string, name: string, reader: Reader): Func | undefined {
    return this.methodsOf(typeName).get(name, reader)[0]?.func;
  }

  methods(typeName: string, reader: Reader): Func[] {
    return this.methodsOf(typeName)
      .get(EVERY, reader)
      .flatMap(({ func }) => func ?? []);
  }

  /** Call when the declarations have changed. */
  forgetIndex(): void {
    this.knownIndex = undefined;
    this.hasResolvedAliases = false;
  }

  private get index(): DeclarationIndex {
    // Each lookup stands for what it takes from the index.
    return (this.knownIndex ??= new DeclarationIndex(
      restingOn(FIXED, () => (this.base ? this.pkg.testFiles() : this.pkg.files)),
    ));
  }

  private methodsOf(typeName: string): Lookups<TopLevel> {
    return remember(this.methodsByType, typeName, () =>
      this.lookups(typeName, (name) =>
        name === EVERY ? this.allMethods(typeName) : [this.oneMethod(typeName, name)],
      ),
    );
  }

  private lookups(
    typeName: string | undefined,
    find: (name: string) => (Declaration | undefined)[],
  ): Lookups<TopLevel> {
    const inputOf = (name: string): Input => inputs.name(this.pkg.directory, name, typeName);
    return new Lookups(inputOf, (name) => {
      const found = find(name).filter((declaration) => declaration !== undefined);
      for (const declaration of found) link(inputOf(name), inputs.header(this.pkg.directory, declaration));
      return found.map(this.topLevel);
    });
  }

  private declarationOf(name: string): Declaration | undefined {
    return this.base?.declarationOf(name) ?? this.index.names.get(name);
  }

  private oneMethod(typeName: string, name: string): Declaration | undefined {
    return this.base?.oneMethod(typeName, name) ?? this.indexedMethods(typeName)?.get(name);
  }

  private allMethods(typeName: string): Declaration[] {
    return [...(this.base?.allMethods(typeName) ?? []), ...(this.indexedMethods(typeName)?.values() ?? [])];
  }

  private indexedMethods(typeName: string): ReadonlyMap<string, Declaration> | undefined {
    if (!this.hasResolvedAliases) {
      this.hasResolvedAliases = true;
      for (const receiverName of [...this.index.methods.keys()]) this.resolveAlias(receiverName);
    }
    return this.index.methods.get(typeName);
  }

  private resolveAlias(receiverName: string): void {
    const declaration = this.declarationOf(receiverName);
    if (!declaration || !mayBeAlias(textOf(declaration.file, declaration), receiverName)) return;
    const entity = this.lookup(receiverName, undefined);
    if (entity?.kind !== 'type' || !entity.alias) return;
    const base = entity.type.kind === 'pointer' ? entity.type.element : entity.type;
    if (base.kind === 'named' && base.entity.home?.pkg === this.pkg) {
      this.index.adoptMethods(receiverName, base.entity.name);
    }
  }
}

const afterAliasName = /\s*(=|\/\*)/y;

/** An alias has `=`, or a comment, straight after its name, which spares parsing the other types. */
export function mayBeAlias(code: string, name: string): boolean {
  for (let at = indexOfWord(code, name); at >= 0; at = indexOfWord(code, name, at + 1)) {
    afterAliasName.lastIndex = at + name.length;
    if (afterAliasName.test(code)) return true;
  }
  return false;
}
