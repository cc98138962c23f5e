import { remember } from '../base/memo';
import type { Declaration, SourceFile } from '../syntax/source';

/** The top-level declarations of some files by name, found without parsing. Of duplicates, the first counts. */
export class DeclarationIndex {
  readonly names = new Map<string, Declaration>();
  /** By the name of the receiver's type, then by the method's. */
  readonly methods = new Map<string, Map<string, Declaration>>();

  constructor(files: readonly SourceFile[]) {
    for (const file of files) for (const declaration of file.declarations) this.add(declaration);
  }

  /** Files the methods that were declared on an alias under the type that it stands for. */
  adoptMethods(alias: string, typeName: string): void {
    for (const [name, declaration] of this.methods.get(alias) ?? []) {
      this.methodsOf(typeName).set(name, declaration);
    }
  }

  private methodsOf(typeName: string): Map<string, Declaration> {
    return remember(this.methods, typeName, () => new Map());
  }

  private add(declaration: Declaration): void {
    const { receiverName, names } = declaration;
    const table = receiverName === undefined ? this.names : this.methodsOf(receiverName);
    for (const name of names) {
      const isReferable = name !== '_' && (name !== 'init' || receiverName !== undefined);
      if (isReferable && !table.has(name)) table.set(name, declaration);
    }
  }
}
