import { type Placement, placementOf } from '../escape/escape';
import type { FactCache } from '../flow/cache';
import { functionsOf } from '../ir/functions';
import type { Ident } from '../syntax/ast';
import type { Home, Variable } from '../types/entity';
import { sizeOf } from '../types/layout';
import { typeInfoOf } from '../types/package';
import { type Kind, kindOf } from '../types/shape';
import { typeText } from '../types/text';
import type { PackageFile } from '../workspace/package';

export interface VariableDescription {
  readonly ident: Ident;
  readonly name: string;
  readonly type: string;
  readonly kind: Kind;
  /** In bytes. */
  readonly size: number | undefined;
  readonly storage: Placement['storage'] | 'static';
}

/** Every variable and parameter that a file declares, in source order. */
export function describeVariables(cache: FactCache, { pkg, file }: PackageFile): VariableDescription[] {
  return file.declarations.flatMap((declaration) => describeDeclaration(cache, { pkg, declaration }));
}

function describeDeclaration(cache: FactCache, home: Home): VariableDescription[] {
  const storages = storagesIn(cache, home);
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
    };
  });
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
