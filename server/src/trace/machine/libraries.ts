/** Which library code a trace does not run. */
import { packageFactsOf } from '../../library/lookup';
import type { Func } from '../../types/entity';
import type { SourcePackage } from '../../workspace/package';
import type { Program } from './program';

export function talksToOutside(program: Program, pkg: SourcePackage): boolean {
  if (pkg.origin !== 'standard' || program.isOwn(pkg)) return false;
  return packageFactsOf(pkg).doesIo === true;
}

/** Its source is not run. That includes the methods of a modelled type, which has no real fields. */
export function isOffLimits(program: Program, func: Func): boolean {
  if (!func.home || talksToOutside(program, func.home.pkg)) return true;
  const receiver = func.receiver?.type;
  const base = receiver?.kind === 'pointer' ? receiver.element : receiver;
  return base !== undefined && program.shapes.modelOf(base) !== undefined;
}
