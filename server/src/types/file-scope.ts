import type { Input } from '../base/inputs';
import type { SourceFile } from '../syntax/source';
import { EVERY, inputs } from '../workspace/inputs';
import type { SourcePackage } from '../workspace/package';
import type { Surroundings } from './check/checker';
import type { Entity, Func, PackageName } from './entity';
import { FileImports } from './imports';
import { Lookups, Reader } from './lookups';
import { isExported } from './names';
import type { PackageView } from './package-view';
import { lookupInUniverse, lookupInUnsafe } from './universe';

/** What a file sees outside its declarations. Each answer is noted for the reader that asked. */
export class FileScope {
  readonly isTestFile: boolean;
  private readonly imports: FileImports;
  private readonly likelyImports = new Lookups(
    (name) => inputs.importNamed(this.file, name),
    (name) => listOf(this.imports.likely(name)),
  );
  private readonly otherImports = new Lookups(
    () => inputs.importNamed(this.file, EVERY),
    (name) => listOf(this.imports.any(name)),
  );
  private readonly dottedImports = new Lookups(
    () => inputs.importNamed(this.file, '.'),
    () => this.imports.dotted(),
  );
  private readonly text = new Lookups(
    () => inputs.folder(this.pkg.directory),
    () => [this.file.text],
  );

  constructor(
    private readonly pkg: SourcePackage,
    private readonly file: SourceFile,
    private readonly viewOf: (pkg: SourcePackage, withTests: boolean) => PackageView,
  ) {
    this.isTestFile = file.path.endsWith('_test.go');
    this.imports = new FileImports(pkg, file);
  }

  get tables(): Lookups<object | string>[] {
    return [this.likelyImports, this.otherImports, this.dottedImports, this.text];
  }

  lookup(name: string, reader: Reader): Entity | undefined {
    return (
      this.viewOf(this.pkg, this.isTestFile).lookup(name, reader) ??
      this.likelyImports.get(name, reader)[0] ??
      this.lookupDotted(name, reader) ??
      lookupInUniverse(name) ??
      this.otherImports.get(name, reader)[0] ??
      this.lookupLeftOut(name, reader)
    );
  }

  lookupImported({ importPath, pkg }: PackageName, name: string, reader: Reader): Entity | undefined {
    if (importPath === 'unsafe') return lookupInUnsafe(name);
    if (!pkg || !isExported(name)) return undefined;
    return this.viewOf(pkg, this.isTestFile && isTestOf(this.pkg, pkg)).lookup(name, reader);
  }

  /** Where the methods of the file's types are found. */
  viewFor(tester: SourcePackage | undefined): PackageView {
    return this.viewOf(this.pkg, this.isTestFile || (tester !== undefined && isTestOf(tester, this.pkg)));
  }

  noteWholeFile(reader: Reader): void {
    this.text.get('', reader);
  }

  private lookupDotted(name: string, reader: Reader): Entity | undefined {
    if (!isExported(name)) return undefined;
    for (const imported of this.dottedImports.get('', reader)) {
      const entity = this.lookupImported(imported, name, reader);
      if (entity) return entity;
    }
    return undefined;
  }

  private lookupLeftOut(name: string, reader: Reader): PackageName | undefined {
    if (!this.imports.mayLeaveOut(name)) return undefined;
    this.noteWholeFile(reader);
    return this.imports.leftOut(name);
  }
}

/** A file's scope, for one header or one body. */
export class ReadingScope extends Reader implements Surroundings {
  constructor(
    private readonly scope: FileScope,
    input: Input,
  ) {
    super(input);
  }

  get isTestFile(): boolean {
    return this.scope.isTestFile;
  }

  lookup(name: string): Entity | undefined {
    return this.scope.lookup(name, this);
  }

  lookupImported(imported: PackageName, name: string): Entity | undefined {
    return this.scope.lookupImported(imported, name, this);
  }

  methodOf(typeName: string, name: string, tester: SourcePackage | undefined): Func | undefined {
    return this.scope.viewFor(tester).method(typeName, name, this);
  }

  methodsOf(typeName: string): readonly Func[] {
    return this.scope.viewFor(undefined).methods(typeName, this);
  }

  noteWholeFile(): void {
    this.scope.noteWholeFile(this);
  }

  fork(input: Input): Surroundings {
    return new ReadingScope(this.scope, input);
  }
}

/** Whether the test files of `tester` see those of `pkg`. */
function isTestOf(tester: SourcePackage, pkg: SourcePackage): boolean {
  return tester === pkg || tester.importPath === `${pkg.importPath}_test`;
}

function listOf(imported: PackageName | undefined): PackageName[] {
  return imported ? [imported] : [];
}
