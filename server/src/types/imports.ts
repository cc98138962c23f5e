import { remember } from '../base/memo';
import { Lexer } from '../syntax/lexer';
import type { ImportSpec, SourceFile } from '../syntax/source';
import type { SourcePackage } from '../workspace/package';
import { DeclarationIndex } from './declaration-index';
import type { PackageName } from './entity';
import { isExported } from './names';
import { standardPackages } from './standard-packages';

/** The packages that one file imports. Finding a package's name means reading it, so that is put off. */
export class FileImports {
  private readonly specs: readonly ImportSpec[];
  private readonly byLikelyName = new Map<string, ImportSpec[]>();
  /** A guess rests on the bodies too, so it lasts only as long as the text. */
  private guesses = { text: '', byName: new Map<string, PackageName | undefined>() };

  constructor(
    private readonly pkg: SourcePackage,
    private readonly file: SourceFile,
  ) {
    this.specs = file.imports.flatMap((group) => group.specs);
    for (const spec of this.specs) {
      remember(this.byLikelyName, spec.name?.name ?? conventionalName(spec.path), () => []).push(spec);
    }
  }

  /** Reads only a package whose path suggests the name. One that is missing is taken to have that name. */
  likely(name: string): PackageName | undefined {
    const candidates = this.byLikelyName.get(name);
    return candidates?.map((spec) => this.packageName(spec)).find((imported) => imported.name === name);
  }

  /** Reads every imported package, and then tries the standard ones that are not imported. */
  any(name: string): PackageName | undefined {
    const imported = this.specs.map((spec) => this.packageName(spec));
    return imported.find((each) => each.name === name) ?? this.leftOut(name);
  }

  dotted(): PackageName[] {
    return this.specs.filter((spec) => spec.name?.name === '.').map((spec) => this.packageName(spec));
  }

  private leftOut(name: string): PackageName | undefined {
    const paths = standardPackages.filter((path) => conventionalName(path) === name);
    if (paths.length === 0 || !this.mayLeaveOutImports(name)) return undefined;
    const { text } = this.file;
    if (this.guesses.text !== text) this.guesses = { text, byName: new Map() };
    return remember(this.guesses.byName, name, () => this.bestFit(name, paths));
  }

  /** In a fragment `list` may as well be a variable that is not shown, so the package must have what is selected. */
  private bestFit(name: string, paths: readonly string[]): PackageName | undefined {
    const selected = namesSelectedFrom(this.file, name);
    let best: PackageName | undefined;
    let mostFound = 0;
    for (const path of paths) {
      const candidate = this.packageName({ name: undefined, path });
      const index = candidate.pkg && new DeclarationIndex(candidate.pkg.files);
      const found = selected.filter((member) => index?.names.has(member) ?? true).length;
      if (found > mostFound) [best, mostFound] = [candidate, found];
    }
    return best;
  }

  /** In a larger package, the name may be declared in a file that is missing or not yet generated. */
  private mayLeaveOutImports(name: string): boolean {
    const { pkg, file } = this;
    if (pkg.hasVariantOf(name) || this.dotted().length > 0) return false;
    return !file.packageName || pkg.files.every((other) => other === file);
  }

  private packageName({ name, path }: Pick<ImportSpec, 'name' | 'path'>): PackageName {
    const pkg = this.pkg.resolveImport(path);
    return {
      kind: 'package',
      name: name?.name ?? pkg?.name ?? conventionalName(path),
      importPath: path,
      pkg,
    };
  }
}

/** The exported names that follow `qualifier.` in the file. */
function namesSelectedFrom({ text }: SourceFile, qualifier: string): string[] {
  const selected = new Set<string>();
  for (const lexer = new Lexer(text); !lexer.at('end');) {
    const isQualifier = lexer.at('name') && lexer.previousKind !== '.' && lexer.word() === qualifier;
    lexer.next();
    if (isQualifier && lexer.accept('.') && lexer.at('name')) selected.add(lexer.word());
  }
  return [...selected].filter(isExported);
}

/** `example.com/go-yaml/v3` and `gopkg.in/yaml.v3` are both `yaml`. */
function conventionalName(importPath: string): string {
  const unversioned = importPath.replace(/\/v\d+$/, '');
  const last = unversioned.slice(unversioned.lastIndexOf('/') + 1);
  return last.replace(/^go-|[.-].*$/g, '');
}
