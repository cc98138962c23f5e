/** A copy whose children grow in code that is not at hand. */
import type { FactCache } from '../../flow/cache';
import { firstOf } from '../../flow/carrying';
import { factsOf } from '../../flow/facts';
import { functionsNaming } from '../../flow/package-uses';
import { samePath } from '../../flow/summary/effect-set';
import { pathOf } from '../../flow/summary/export-paths';
import { DEREF, type Path } from '../../flow/summary/summary';
import { fieldOfCell } from '../../flow/typing';
import type { IrFunction } from '../../ir/ir';
import { isExported, namedTypeName } from '../../types/names';
import type { Type } from '../../types/type';
import type { CodeLocation } from '../shared/writes-through';
import { changes } from './bases';
import type { CopiedSlice } from './struct-copies';

/** A library exports both the method that copies its receiver and one that appends to the copy, for anyone to call. */
export function growthOffered(
  cache: FactCache,
  copier: IrFunction,
  { value, child }: CopiedSlice,
  path: Path,
): CodeLocation[] | undefined {
  const field = fieldOfCell(child);
  const [receiver] = copier.params;
  const [result] = copier.results;
  if (!field || !receiver || !result || !isOffered(copier) || path.input !== 0) return undefined;
  const isOwnType = (type: Type): boolean => ownerName(type) === ownerName(receiver.type);
  if (!isOwnType(value.type) && !isOwnType(result.type)) return undefined;
  const methods = functionsNaming(cache, field).filter(
    (fn) => isOffered(fn) && fn.params[0] && ownerName(fn.params[0].type) === ownerName(result.type),
  );
  return firstOf(methods, (method) => {
    const facts = factsOf(cache, method);
    const growth = facts.byKind.write.find(
      ({ how, cell }) =>
        how === 'grow' && samePath(pathOf(method, cell), { input: 0, steps: [DEREF, ...child.steps] }),
    );
    const isOnlyChange =
      growth && !facts.byKind.write.some((write) => write.how !== 'grow' && changes(write, growth.cell));
    return isOnlyChange ? [{ facts, node: growth.node }] : undefined;
  });
}

function isOffered({ func, home }: IrFunction): boolean {
  const receiver = func?.receiver && ownerName(func.receiver.type)?.split('.').at(-1);
  return (
    func !== undefined &&
    receiver !== undefined &&
    isExported(func.name) &&
    isExported(receiver) &&
    home.pkg.name !== 'main'
  );
}

function ownerName(type: Type): string | undefined {
  return namedTypeName(type.kind === 'pointer' ? type.element : type);
}
