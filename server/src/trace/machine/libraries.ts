/** What is known about library functions that have no model. */
import type { Func } from '../../types/entity';
import { qualifiedName } from '../../types/names';
import type { SourcePackage } from '../../workspace/package';
import type { Program } from './program';

/** These, and the packages below them, talk to the runtime or the outside world, so their source is not run. */
const OUTSIDE_WORLD = [
  'crypto',
  'database',
  'encoding/gob',
  'encoding/json',
  'encoding/xml',
  'flag',
  'fmt',
  'hash/maphash',
  'html/template',
  'internal/abi',
  'internal/cpu',
  'internal/godebug',
  'internal/poll',
  'internal/reflectlite',
  'internal/runtime',
  'internal/sync',
  'internal/syscall',
  'log',
  'math/rand',
  'net',
  'os',
  'plugin',
  'reflect',
  'runtime',
  'syscall',
  'testing',
  'text/template',
  'unique',
  'weak',
];

/** Plain Go within those. */
const SELF_CONTAINED = ['net/http/internal/ascii', 'net/netip', 'net/textproto', 'net/url'];

/** By qualified name. */
const READ_ONLY = [
  /^(bytes|cmp|path|path\/filepath|strings|time|unicode)\.\w+$/,
  /^(context|log|log\/slog|math|regexp|testing\.common)\./,
  /^(strconv|unicode\/utf8)\.(?!Append|Encode)\w+$/,
  /^encoding\/json\.Marshal/,
  /^errors\.(?!As$)/,
  /^fmt\.(Errorf|Print|Sprint)/,
  /^maps\.(All|Clone|Equal|Keys|Values)/,
  /^os\.(File\.Write|Getenv|LookupEnv|WriteFile)/,
  /^reflect\.(DeepEqual|TypeOf)/,
  /^slices\.(All|Backward|BinarySearch|Clone|Compare|Concat|Contains|Equal|Index|IsSorted|Max|Min|Values)/,
  /^sort\.Search/,
  /^time\.Time\.(?!Append|Gob|Unmarshal)/,
];

export function talksToOutside(program: Program, pkg: SourcePackage): boolean {
  if (pkg.origin !== 'standard' || program.isOwn(pkg)) return false;
  const { importPath } = pkg;
  const isOutside = OUTSIDE_WORLD.some((outer) => `${importPath}/`.startsWith(`${outer}/`));
  return isOutside && !SELF_CONTAINED.includes(importPath);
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
  const name = qualifiedName(func);
  return READ_ONLY.some((pattern) => pattern.test(name));
}
