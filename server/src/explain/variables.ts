import type { FactCache } from '../flow/cache';
import type { Ident } from '../syntax/ast';
import { sizeOf } from '../types/layout';
import { typeInfoOf } from '../types/package';
import { kindOf, type Kind } from '../types/shape';
import { typeText } from '../types/text';
import type { PackageFile } from '../workspace/package';

export interface VariableDescription {
  readonly ident: Ident;
  readonly name: string;
  readonly type: string;
  readonly kind: Kind;
  /** In bytes. */
  readonly size: number | undefined;
  readonly storage: 'stack' | 'heap' | 'static' | 'unknown';
}

/** Every variable and parameter that a file declares, in source order. */
export function describeVariables(_cache: FactCache, { pkg, file }: PackageFile): VariableDescription[] {
  return file.declarations.flatMap((declaration) =>
    typeInfoOf({ pkg, declaration }).variables.flatMap(({ ident, name, type, role }) => {
      if (!ident) return [];
      const storage = role === 'global' ? 'static' : 'unknown';
      return {
        ident,
        name,
        type: typeText(type, pkg),
        kind: kindOf(type),
        size: sizeOf(type, pkg.target),
        storage,
      };
    }),
  );
}
