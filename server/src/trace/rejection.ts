import type { Sentence } from '../protocol/snapshot';
import type { Home } from '../types/entity';
import { typeInfoOf } from '../types/package';
import type { Program } from './machine/program';

/** Where the compiler would stop: in the user's functions that were run, or anywhere in the traced file. */
export function rejectionOf(program: Program): Sentence | undefined {
  const { pkg, declaration: traced } = program.root.home;
  const entered = program.functions().map(({ home }) => home);
  const neighbours = traced.file.declarations.map((declaration): Home => ({ pkg, declaration }));
  for (const home of [...entered.filter((other) => program.isOwn(other.pkg)), ...neighbours]) {
    const { declaration } = home;
    const { lines, path } = declaration.file;
    const ofFile = declaration.file === traced.file ? '' : ` of ${path.slice(path.lastIndexOf('/') + 1)}`;
    const [fault] = typeInfoOf(home).faults;
    if (fault) return [`Line ${lines.lineOf(fault.node.start)}${ofFile} does not compile.`];
    const isMalformed = declaration.hasErrors() && !declaration.isTooLong() && !declaration.isTooDeep();
    if (isMalformed && declaration !== traced) {
      return [`The declaration on line ${lines.lineOf(declaration.start)}${ofFile} has a syntax error.`];
    }
  }
  return undefined;
}
