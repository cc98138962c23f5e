/** The functions of a package that may cut a field's slice short, found without lowering the others. */
import type { FactCache, Query } from '../../flow/cache';
import { functionsOf } from '../../ir/functions';
import type { IrFunction } from '../../ir/ir';
import { textOf } from '../../syntax/walk';
import type { Variable } from '../../types/entity';
import { declarationsWith } from '../../workspace/inputs';

const SLICING_FROM_START = /\[0?\s*:[^\]]/;

export function functionsSlicing(cache: FactCache, field: Variable): readonly IrFunction[] {
  return cache.get(slicingQuery, field);
}

const slicingQuery: Query<Variable, IrFunction[]> = {
  volatile: true,
  same: (before, after) => before.length === after.length && before.every((fn, index) => fn === after[index]),
  compute(_cache, { home, name }) {
    if (!home) return [];
    const { pkg } = home;
    const isAboutField = (line: string): boolean => line.includes(name) && SLICING_FROM_START.test(line);
    return declarationsWith(pkg, name, 'own')
      .filter((declaration) => textOf(declaration.file, declaration).split('\n').some(isAboutField))
      .filter((declaration) => !declaration.hasErrors())
      .flatMap((declaration) => functionsOf({ pkg, declaration }));
  },
};
