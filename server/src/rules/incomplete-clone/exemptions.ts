/** The fields that a clone may leave out, or share, on purpose. */
import type { FactCache, Query } from '../../flow/cache';
import type { Operation } from '../../flow/events';
import { holdsLock } from '../../flow/locks';
import { functionsNaming, loadedVariable, variableOf } from '../../flow/package-uses';
import { calledFunc } from '../../flow/summary/library';
import { guardsOf } from '../../ir/guards';
import type { IrFunction, Value } from '../../ir/ir';
import { forEachValueIn, operandsOfPlace, operationsOf, rootOf, valuesOf } from '../../ir/visit';
import { behaviourOf } from '../../library/lookup';
import type { Span } from '../../syntax/ast';
import type { SourceFile } from '../../syntax/source';
import { textOf } from '../../syntax/walk';
import type { Variable } from '../../types/entity';
import { isExported } from '../../types/names';
import { kindOf } from '../../types/shape';

const WORKING_STATE = /cache|memo|lazy|scratch|pool|^buf|^te?mp|^once|^mu$|mutex|lock$|^_|^XXX_/i;
const SPEAKS_OF_COPYING =
  /\b(clon|cop[iy]|cach|memoi|laz[iy]|shar|immutable|only|transient|derived|computed|never (changed|modified))/i;
const LIMITS_THE_COPY = /\b(shallow|except|partial|exported|public|resets?)\b/i;

/** A doc comment lies outside its declaration, so it is read again after any edit. */
const methodComments: Query<IrFunction, string> = {
  volatile: true,
  compute: (_cache, { home: { declaration } }) => commentsOn(declaration.file, declaration),
};

const fieldComments: Query<Variable, string> = {
  volatile: true,
  compute: (_cache, { home, ident }) => (home && ident ? commentsOn(home.declaration.file, ident) : ''),
};

/** Its comments say that it is less than a full copy. */
export function isKnownToBePartial(cache: FactCache, method: IrFunction): boolean {
  return LIMITS_THE_COPY.test(cache.get(methodComments, method));
}

export function isExempt(cache: FactCache, method: IrFunction, field: Variable): boolean {
  const { name, type } = field;
  if (WORKING_STATE.test(name) || kindOf(type) === 'chan') return true;
  if (holdsLock(type.kind === 'pointer' ? type.element : type)) return true;
  const words = cache.get(methodComments, method).toLowerCase().split(/\W+/);
  if (words.includes(name.toLowerCase())) return true;
  return SPEAKS_OF_COPYING.test(cache.get(fieldComments, field.origin ?? field));
}

/** It is set where a test has found it empty, or under a `sync.Once`, so the clone will work it out again. */
export function isFilledLazily(cache: FactCache, field: Variable): boolean {
  if (isExported(field.name)) return false;
  const declared = field.origin ?? field;
  return functionsNaming(cache, declared).some((fn) =>
    fn.blocks.some((block) => {
      const sets = block.instructions.some(
        (one) => one.kind === 'assign' && one.stores.some(({ target }) => variableOf(target) === declared),
      );
      if (sets && runsOnce(fn)) return true;
      let isTested = false;
      for (const { branch } of sets ? guardsOf(fn, block) : []) {
        forEachValueIn(branch.condition, (value) => {
          isTested ||= value.kind === 'load' && variableOf(value.place) === declared;
        });
      }
      return isTested;
    }),
  );
}

function runsOnce(literal: IrFunction): boolean {
  return (literal.parent ? operationsOf(literal.parent) : []).some(
    (call) =>
      call.kind === 'call' &&
      calledFunc(call)?.name === 'Do' &&
      call.args.some((arg) => arg.kind === 'closure' && arg.fn === literal),
  );
}

/** Some code sets an element of the map or slice, appends to it, or gives it to a function that may. */
export function isChangedInPlace(cache: FactCache, field: Variable): boolean {
  const declared = field.origin ?? field;
  const isField = (value: Value | undefined): boolean =>
    value !== undefined && loadedVariable(value) === declared;
  const changes = (operation: Operation): boolean => {
    if (operation.kind === 'assign') {
      return operation.stores.some(({ target }) => isField(operandsOfPlace(rootOf(target))[0]));
    }
    if (operation.kind !== 'call' || !isField(operation.args[0])) return false;
    const func = calledFunc(operation);
    return (
      operation.callee.kind === 'builtin' || func?.receiver !== undefined || !!behaviourOf(func)?.reorders
    );
  };
  return functionsNaming(cache, declared).some(
    (fn) =>
      operationsOf(fn).some(changes) ||
      valuesOf(fn).some((value) => value.kind === 'append' && isField(value.base)),
  );
}

/** The comments on the lines of a span, and those that stand directly above it. */
function commentsOn(file: SourceFile, span: Span): string {
  const { lines, text } = file;
  const last = lines.lineOf(span.end);
  let first = lines.lineOf(span.start);
  const found: string[] = [];
  for (const comment of file.comments().toReversed()) {
    const line = lines.lineOf(comment.start);
    if (line > last) continue;
    const standsAlone = text.slice(lines.startOf(line), comment.start).trim() === '';
    if (line < first && (!standsAlone || lines.lineOf(comment.end) < first - 1)) break;
    first = Math.min(first, line);
    found.push(textOf(file, comment));
  }
  return found.join('\n');
}
