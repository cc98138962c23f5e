/** What is known about library functions that have no model. */
import type { Func } from '../../types/entity';
import { qualifiedName } from '../../types/names';
import type { SourcePackage } from '../../workspace/package';
import type { Program } from './program';

/** Packages that talk to the runtime or the outside world, so that running their source would tell nothing. */
const OUTSIDE_WORLD =
  /^(runtime|reflect|syscall|os|net|log|flag|fmt|testing|plugin|unique|weak|crypto|hash\/maphash|math\/rand|encoding\/(json|xml|gob)|(text|html)\/template|database|internal\/(abi|godebug|poll|reflectlite|runtime|sync|syscall|cpu))(\/|$)/;

/** Plain Go within those. */
const SELF_CONTAINED = /^net\/(url|netip|textproto|http\/internal\/ascii)$/;

const READ_ONLY =
  /^(strings\.\w+|strconv\.(?!Append)\w+|bytes\.\w+|unicode\.\w+|unicode\/utf8\.(?!Append|Encode)\w+|math\..*|path(\/filepath)?\.\w+|cmp\.\w+|errors\.(?!As$)\w+|time\.(\w+|Time\.(?!Unm|Gob|App)\w+)|fmt\.(Sprint|Print|Errorf)\w*|log(\/slog)?\..*|os\.(Getenv|LookupEnv|WriteFile|File\.Write\w*)|reflect\.(TypeOf|DeepEqual)|slices\.(Contains|Index|Equal|Compare|BinarySearch|Clone|Max|Min|IsSorted|All|Values|Backward|Concat)\w*|maps\.(Clone|Keys|Values|All|Equal)|sort\.Search\w*|encoding\/json\.Marshal\w*|testing\.common\..*|context\..*|regexp\..*)$/;

export function talksToOutside(program: Program, pkg: SourcePackage): boolean {
  if (pkg.origin !== 'standard' || program.isOwn(pkg)) return false;
  return OUTSIDE_WORLD.test(pkg.importPath) && !SELF_CONTAINED.test(pkg.importPath);
}

/** Its source is not run. That includes the methods of a modelled type, which has no real fields. */
export function isOffLimits(program: Program, func: Func): boolean {
  if (!func.home || talksToOutside(program, func.home.pkg)) return true;
  const receiver = func.receiver?.type;
  const base = receiver?.kind === 'pointer' ? receiver.element : receiver;
  return base !== undefined && program.shapes.modelOf(base) !== undefined;
}

/** It writes nothing that its arguments reach. */
export function onlyReads(func: Func): boolean {
  return READ_ONLY.test(qualifiedName(func));
}
