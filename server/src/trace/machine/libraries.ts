/** Which library code a trace does not run. */
import { onlyComputes, packageFactsOf } from '../../library/lookup';
import type { Func, Variable } from '../../types/entity';
import { isExported, qualifiedName } from '../../types/names';
import type { Program } from './program';

/** A private name is reached only from code of its package that is already being run. */
export function talksToOutside(program: Program, entity: Func | Variable): boolean {
  const pkg = entity.home?.pkg;
  if (pkg?.origin !== 'standard' || program.isOwn(pkg) || !packageFactsOf(pkg).doesIo) return false;
  if (!isExported(entity.name)) return false;
  return !onlyComputes(entity.kind === 'func' ? qualifiedName(entity) : `${pkg.importPath}.${entity.name}`);
}

/** Its source is not run. That includes the methods of a modelled type, which has no real fields. */
export function isOffLimits(program: Program, func: Func): boolean {
  if (!func.home || talksToOutside(program, func)) return true;
  const receiver = func.receiver?.type;
  const base = receiver?.kind === 'pointer' ? receiver.element : receiver;
  const isModelled = base !== undefined && program.shapes.modelOf(base) !== undefined;
  return isModelled && !onlyComputes(qualifiedName(func));
}
