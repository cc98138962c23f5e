import { remember } from '../base/memo';
import type { ImportSpec, SourceFile } from '../syntax/source';
import type { SourcePackage } from '../workspace/package';
import type { PackageName } from './entity';

/** The packages that one file imports. Finding a package's name means reading it, so that is put off. */
export class FileImports {
  private readonly specs: readonly ImportSpec[];
  private readonly byLikelyName = new Map<string, ImportSpec[]>();

  constructor(
    private readonly pkg: SourcePackage,
    file: SourceFile,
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

  /** Reads every imported package. */
  any(name: string): PackageName | undefined {
    return this.specs.map((spec) => this.packageName(spec)).find((imported) => imported.name === name);
  }

  dotted(): PackageName[] {
    return this.specs.filter((spec) => spec.name?.name === '.').map((spec) => this.packageName(spec));
  }

  private packageName({ name, path }: ImportSpec): PackageName {
    const pkg = this.pkg.resolveImport(path);
    return {
      kind: 'package',
      name: name?.name ?? pkg?.name ?? conventionalName(path),
      importPath: path,
      pkg,
    };
  }
}

/** `example.com/go-yaml/v3` and `gopkg.in/yaml.v3` are both `yaml`. */
function conventionalName(importPath: string): string {
  const unversioned = importPath.replace(/\/v\d+$/, '');
  const last = unversioned.slice(unversioned.lastIndexOf('/') + 1);
  return last.replace(/^go-|[.-].*$/g, '');
}
