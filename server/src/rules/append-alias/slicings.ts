/** The functions of a package that may cut a field's slice short, found without lowering the others. */
import { restingOn } from '../../base/inputs';
import { remember } from '../../base/memo';
import type { FactCache, Query } from '../../flow/cache';
import { functionsOf } from '../../ir/functions';
import type { IrFunction } from '../../ir/ir';
import type { Declaration } from '../../syntax/source';
import { textOf } from '../../syntax/walk';
import type { Variable } from '../../types/entity';
import { declarationsWith, inputs } from '../../workspace/inputs';
import type { SourcePackage } from '../../workspace/package';

const SLICING_FROM_START = /\[0?\s*:[^\]]/;

export function functionsSlicing(cache: FactCache, field: Variable): readonly IrFunction[] {
  return cache.get(slicingQuery, field);
}

const slicingQuery: Query<Variable, IrFunction[]> = {
  volatile: true,
  same: (before, after) => before.length === after.length && before.every((fn, index) => fn === after[index]),
  compute(cache, { home, name }) {
    if (!home) return [];
    const { pkg } = home;
    const slicers = restingOn(inputs.word(pkg.directory, name), () =>
      remember(cache.get(slicersQuery, pkg), name, () => findSlicers(pkg, name)),
    );
    return slicers.flatMap((declaration) => functionsOf({ pkg, declaration }));
  },
};

/** By the field's name, which many types may share, until the next edit. */
const slicersQuery: Query<SourcePackage, Map<string, Declaration[]>> = {
  volatile: true,
  compute: () => new Map(),
};

function findSlicers(pkg: SourcePackage, name: string): Declaration[] {
  const isAboutField = (line: string): boolean => line.includes(name) && SLICING_FROM_START.test(line);
  return declarationsWith(pkg, name, 'own')
    .filter((declaration) => textOf(declaration.file, declaration).split('\n').some(isAboutField))
    .filter((declaration) => !declaration.hasErrors());
}
