import type { Sentence } from '../protocol/snapshot';
import type { Span } from '../syntax/ast';
import { unreadIn } from '../syntax/gaps';
import type { Home } from '../types/entity';
import { typeInfoOf } from '../types/package';
import type { Program } from './machine/program';

/** Where the compiler would stop, in the user's functions that were run. */
export function rejectionOnPath(program: Program): Sentence | undefined {
  const entered = program.functions().map(({ home }) => home);
  return firstRejection(program, entered);
}

/** The same anywhere in the traced file, all of which has to be checked for that. */
export function rejectionInFile(program: Program): Sentence | undefined {
  const { pkg, declaration: traced } = program.subject.home;
  const neighbours = traced.file.declarations.map((declaration): Home => ({ pkg, declaration }));
  return firstRejection(program, neighbours);
}

function firstRejection(program: Program, homes: readonly Home[]): Sentence | undefined {
  const traced = program.subject.home.declaration;
  for (const home of homes) {
    const rejected = home.pkg.origin === 'workspace' ? rejectedIn(home) : undefined;
    if (!rejected) continue;
    const { file } = home.declaration;
    const ofFile = file === traced.file ? '' : ` of ${file.path.slice(file.path.lastIndexOf('/') + 1)}`;
    return [`Line ${file.lines.lineOf(rejected.start)}${ofFile} does not compile.`];
  }
  return undefined;
}

/** Code that is left out on purpose does not count, nor does what is only too large to read. */
function rejectedIn(home: Home): Span | undefined {
  const { declaration } = home;
  if (declaration.isTooLong() || declaration.isTooDeep()) return undefined;
  return unreadIn(declaration)[0]?.span ?? typeInfoOf(home).faults[0]?.node;
}
