import { type Placement, placementOf } from '../escape/escape';
import type { FactCache } from '../flow/cache';
import { functionsOf } from '../ir/functions';
import { operationsOf } from '../ir/visit';
import type { Ident } from '../syntax/ast';
import type { Home, Variable } from '../types/entity';
import { sizeOf } from '../types/layout';
import { typeInfoOf } from '../types/package';
import { type Kind, kindOf } from '../types/shape';
import { typeText } from '../types/text';
import type { PackageFile } from '../workspace/package';
import { type NewBytes, storageOfNewBytes } from './find/string';

export interface VariableDescription {
  readonly ident: Ident;
  readonly name: string;
  readonly type: string;
  readonly kind: Kind;
  /** In bytes. */
  readonly size: number | undefined;
  readonly storage: Placement['storage'] | 'static';
  /** For a string that is given new bytes: where those are, since `storage` is only that of its header. */
  readonly newBytes?: NewBytes | undefined;
}

/** Every variable and parameter that a file declares, in source order. */
export function describeVariables(cache: FactCache, { pkg, file }: PackageFile): VariableDescription[] {
  return file.declarations.flatMap((declaration) => describeDeclaration(cache, { pkg, declaration }));
}

function describeDeclaration(cache: FactCache, home: Home): VariableDescription[] {
  const storages = storagesIn(cache, home);
  const bytes = newBytesIn(cache, home);
  return typeInfoOf(home).variables.flatMap((variable) => {
    const { ident, name, type, role } = variable;
    if (!ident) return [];
    return {
      ident,
      name,
      type: typeText(type, home.pkg),
      kind: kindOf(type),
      size: sizeOf(type, home.pkg.target),
      storage: role === 'global' ? 'static' : (storages.get(variable) ?? 'unknown'),
      newBytes: bytes.get(variable),
    };
  });
}

function newBytesIn(cache: FactCache, home: Home): Map<Variable, NewBytes> {
  const found = new Map<Variable, NewBytes>();
  for (const fn of functionsOf(home)) {
    const stores = operationsOf(fn).flatMap((operation) =>
      operation.kind === 'assign' ? operation.stores : [],
    );
    for (const store of stores) {
      const variable = store.target.kind === 'local' ? store.target.local.variable : undefined;
      const where = variable && storageOfNewBytes(cache, fn, store);
      if (where && found.get(variable) !== 'heap') found.set(variable, where);
    }
  }
  return found;
}

function storagesIn(cache: FactCache, home: Home): Map<Variable, Placement['storage']> {
  const storages = new Map<Variable, Placement['storage']>();
  for (const fn of functionsOf(home)) {
    for (const local of fn.locals) {
      if (local.variable && local.role !== 'capture') {
        storages.set(local.variable, placementOf(cache, fn, local).storage);
      }
    }
  }
  return storages;
}
