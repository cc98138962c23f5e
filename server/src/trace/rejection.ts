import type { Sentence } from '../protocol/snapshot';
import type { Span } from '../syntax/ast';
import { unreadIn } from '../syntax/gaps';
import type { SourceFile } from '../syntax/source';
import type { Home } from '../types/entity';
import { typeInfoOf } from '../types/package';
import type { Program } from './machine/program';
import { oversightIn, unusedImport } from './oversights';

/** Where the compiler would stop, in the user's functions that were run. */
export function rejectionOnPath(program: Program): Sentence | undefined {
  const entered = program.functions().map(({ home }) => home);
  return firstRejection(program, entered);
}

/** The same anywhere in the traced file, all of which has to be checked for that. */
export function rejectionInFile(program: Program): Sentence | undefined {
  const { pkg, declaration: traced } = program.subject.home;
  const neighbours = traced.file.declarations.map((declaration): Home => ({ pkg, declaration }));
  const unused = pkg.origin === 'workspace' ? unusedImport({ pkg, file: traced.file }) : undefined;
  return (
    firstRejection(program, neighbours) ??
    (unused && sentenceFor(program, traced.file, unused.at, unused.what))
  );
}

function firstRejection(program: Program, homes: readonly Home[]): Sentence | undefined {
  const checked = [...new Map(homes.map((home) => [home.declaration, home])).values()].filter(isChecked);
  for (const home of checked) {
    const rejected = rejectedIn(home);
    if (rejected) return sentenceFor(program, home.declaration.file, rejected);
  }
  for (const home of checked) {
    const oversight = oversightIn(home);
    if (oversight) return sentenceFor(program, home.declaration.file, oversight.at, oversight.what);
  }
  return undefined;
}

function sentenceFor({ subject }: Program, file: SourceFile, at: Span, what?: Sentence): Sentence {
  const isTraced = file === subject.home.declaration.file;
  const ofFile = isTraced ? '' : ` of ${file.path.slice(file.path.lastIndexOf('/') + 1)}`;
  const start = `Line ${file.lines.lineOf(at.start)}${ofFile} does not compile`;
  return what ? [`${start}: `, ...what, '.'] : [`${start}.`];
}

function isChecked({ pkg, declaration }: Home): boolean {
  return pkg.origin === 'workspace' && !declaration.isTooLong() && !declaration.isTooDeep();
}

/** Code that is left out on purpose does not count. */
function rejectedIn(home: Home): Span | undefined {
  return unreadIn(home.declaration)[0]?.span ?? typeInfoOf(home).faults[0]?.node;
}
