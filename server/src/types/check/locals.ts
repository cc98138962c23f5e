import type { AssignStmt, Expr, GenDecl, Ident, TypeSpec, ValueSpec } from '../../syntax/ast';
import type { Variable } from '../entity';
import type { Type } from '../type';
import { unknownType } from '../universe';
import { newVariable } from '../variable';
import { checkAssignedList } from './assignment';
import type { Checker } from './checker';
import { declaredConstants } from './constant-declarations';
import { declaredTypeName } from './type-declarations';

export function checkLocalDeclaration(checker: Checker, declaration: GenDecl): void {
  if (declaration.keyword === 'const') {
    for (const constant of declaredConstants(checker, declaration)) checker.declare(constant.ident, constant);
    return;
  }
  for (const spec of declaration.specs) {
    if (spec.kind === 'TypeSpec') declareType(checker, spec);
    else declareVariables(checker, spec);
  }
}

export function checkShortDeclaration(checker: Checker, { left, right }: AssignStmt): void {
  const targets = left.map((target) => (isNew(checker, target) ? undefined : checker.value(target).type));
  const types = checkAssignedList(checker, right, targets);
  left.forEach((target, index) => {
    if (target.kind === 'Ident' && !targets[index]) {
      declareLocal(checker, target, types[index] ?? unknownType);
    }
  });
}

export function declareLocal(checker: Checker, ident: Ident, type: Type): void {
  checker.declare(ident, newLocal(checker, ident, type));
}

export function newLocal({ home, scope, records }: Checker, ident: Ident, type: Type): Variable {
  const variable = newVariable('local', ident, home, type, { scope: scope.span });
  records.addVariable(variable);
  return variable;
}

function isNew(checker: Checker, target: Expr): boolean {
  return target.kind === 'Ident' && checker.scope.own(target.name)?.kind !== 'variable';
}

function declareVariables(checker: Checker, { names, type, values }: ValueSpec): void {
  const written = type && checker.type(type);
  const targets = names.map(() => written);
  const types = checkAssignedList(checker, values, targets);
  names.forEach((name, index) => declareLocal(checker, name, written ?? types[index] ?? unknownType));
}

/** All of it is resolved before the next statement can add to the scope. */
function declareType(checker: Checker, spec: TypeSpec): void {
  const postponed: (() => unknown)[] = [];
  checker.declare(spec.name, declaredTypeName(checker.with({ postponed }), spec, 'local'));
  for (const work of postponed) work();
}
