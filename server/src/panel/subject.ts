/** Finds the function that a diagram is of. */
import { functionAt, functionsOf } from '../ir/functions';
import type { IrFunction } from '../ir/ir';
import type { Cursor, Subject } from '../protocol/memory';
import type { Service } from '../service/service';
import type { Span } from '../syntax/ast';
import type { Declaration, SourceFile } from '../syntax/source';
import { declarationAt } from '../syntax/walk';
import { InputError } from '../workspace/errors';
import type { PackageFile } from '../workspace/package';

/** Throws InputError if there is no such function, or if it is too broken to trace. */
export function functionFor(service: Service, subject: Subject): IrFunction {
  const at = service.workspace.file(subject.path);
  const named = subject.name === undefined ? [] : functionsNamed(at, subject.name);
  const distance = (fn: IrFunction): number => Math.abs(linesOf(fn).first - subject.line);
  const nearest = named.sort((a, b) => distance(a) - distance(b))[0];
  const fn = nearest ?? soundFunctionAt(service, subject) ?? bareFunctionOf(at);
  if (!fn) throw new InputError('Put the cursor in a function to see its memory.');
  refuseIfBroken(fn.home.declaration);
  return fn;
}

/** Undefined outside functions. Throws InputError if the code at the cursor is broken. */
export function soundFunctionAt(service: Service, cursor: Cursor): IrFunction | undefined {
  const { file } = service.workspace.file(cursor.path);
  refuseIfBroken(declarationAt(file, offsetOf(file, cursor)));
  return functionAtCursor(service, cursor);
}

/** A name is `f`, `Type.Method` or, for a func literal, `f.func1`. Only `init` and `_` can name several. */
export function functionsNamed({ pkg, file }: PackageFile, name: string): IrFunction[] {
  const parts = name.split('.');
  // Bare statements, and a method whose receiver is broken, have a name only once they are parsed.
  const mayDeclare = ({ keyword, names }: Declaration): boolean =>
    keyword === 'var' || (keyword === 'func' && names.every((declared) => parts.includes(declared)));
  return file.declarations
    .filter(mayDeclare)
    .flatMap((declaration) => functionsOf({ pkg, declaration }))
    .filter((fn) => fn.name === name);
}

/** The function that the statements outside all others form. */
export function bareFunctionOf({ pkg, file }: PackageFile): IrFunction | undefined {
  return file.bareStatements && functionsOf({ pkg, declaration: file.bareStatements })[0];
}

export function functionAtCursor(service: Service, cursor: Cursor): IrFunction | undefined {
  const { pkg, file } = service.workspace.file(cursor.path);
  const fn = functionAt(pkg, file, offsetOf(file, cursor));
  const isInitializer = fn && !fn.func && !fn.literal;
  if (fn && !isInitializer) return fn;
  return cursor.character === undefined
    ? undefined
    : functionAtCursor(service, { ...cursor, character: undefined });
}

export function subjectOf(fn: IrFunction): Subject {
  const { file } = fn.home.declaration;
  const line = linesOf(fn).first;
  return { path: file.path, line, character: spanOf(fn).start - file.lines.startOf(line), name: fn.name };
}

export function linesOf(fn: IrFunction): { first: number; last: number } {
  const { lines } = fn.home.declaration.file;
  const { start, end } = spanOf(fn);
  return { first: lines.lineOf(start), last: lines.lineOf(end - 1) };
}

export function lineText(file: SourceFile, line: number): string {
  return line > file.lines.count ? '' : file.text.slice(file.lines.startOf(line), file.lines.endOf(line));
}

function refuseIfBroken(declaration: Declaration | undefined): void {
  if (declaration?.hasErrors()) refuseAsBroken(declaration);
}

export function refuseAsBroken({ names }: Declaration): never {
  throw new InputError(`${names[0] ?? 'This code'} has a syntax error.`);
}

function spanOf(fn: IrFunction): Span {
  return fn.literal ?? fn.home.declaration;
}

function offsetOf(file: SourceFile, { line, character }: Cursor): number {
  if (line > file.lines.count) return file.text.length;
  const text = lineText(file, line);
  return file.lines.startOf(line) + Math.min(character ?? text.length - text.trimStart().length, text.length);
}
