import { groupBy } from '../base/groups';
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
  /** A package keeps its entity while other imports come and go. */
  private readonly entities = new Map<string, PackageName>();
  /** A guess rests on the bodies too, so it lasts only as long as the text. */
  private guesses = { text: '', byName: new Map<string, PackageName | undefined>() };
  private indexed: { groups: SourceFile['imports']; byLikelyName: Map<string, ImportSpec[]> } | undefined;

  constructor(
    private readonly pkg: SourcePackage,
    private readonly file: SourceFile,
  ) {}

  /** Reads only a package whose path suggests the name. One that is missing is taken to have that name. */
  likely(name: string): PackageName | undefined {
    const groups = this.file.imports;
    if (this.indexed?.groups !== groups) {
      const byLikelyName = groupBy(this.specs, likelyNameOf);
      this.indexed = { groups, byLikelyName };
    }
    return this.named(name, this.indexed.byLikelyName.get(name) ?? []);
  }

  /** Reads every imported package. */
  any(name: string): PackageName | undefined {
    return this.named(name, this.specs);
  }

  dotted(): PackageName[] {
    return this.specs.filter((spec) => spec.name?.name === '.').map((spec) => this.packageName(spec));
  }

  /** The standard package that is meant by a name, although it is not imported. */
  leftOut(name: string): PackageName | undefined {
    if (!this.mayLeaveOut(name) || this.dotted().length > 0) return undefined;
    const { text } = this.file;
    if (this.guesses.text !== text) this.guesses = { text, byName: new Map() };
    return remember(this.guesses.byName, name, () => this.bestFit(name, standardPathsNamed(name)));
  }

  /** In a larger package, the name may be declared in a file that is missing or not yet generated. */
  mayLeaveOut(name: string): boolean {
    const { pkg, file } = this;
    if (standardPathsNamed(name).length === 0 || pkg.hasVariantOf(name)) return false;
    return !file.packageName || pkg.files.every((other) => other === file);
  }

  private get specs(): ImportSpec[] {
    return this.file.imports.flatMap((group) => group.specs);
  }

  private named(name: string, specs: readonly ImportSpec[]): PackageName | undefined {
    return specs.map((spec) => this.packageName(spec)).find((imported) => imported.name === name);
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

  private packageName({ name, path }: Pick<ImportSpec, 'name' | 'path'>): PackageName {
    return remember(this.entities, `${name?.name ?? ''} ${path}`, (): PackageName => {
      const pkg = this.pkg.resolveImport(path);
      return {
        kind: 'package',
        name: name?.name ?? pkg?.name ?? conventionalName(path),
        importPath: path,
        pkg,
      };
    });
  }
}

export function likelyNameOf({ name, path }: ImportSpec): string {
  return name?.name ?? conventionalName(path);
}

function standardPathsNamed(name: string): string[] {
  return standardPackages.filter((path) => conventionalName(path) === name);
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
