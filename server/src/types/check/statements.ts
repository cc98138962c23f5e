import type {
  AssignStmt,
  Expr,
  ForStmt,
  IfStmt,
  RangeStmt,
  SendStmt,
  Stmt,
  SwitchStmt,
  TypeSwitchStmt,
} from '../../syntax/ast';
import { unparen } from '../../syntax/walk';
import { categoryOf, isInteger, isUntypedNil } from '../basics';
import { coreType } from '../shape';
import type { Type } from '../type';
import { basic, runeType, unknownType } from '../universe';
import { checkAssigned, checkAssignedList } from './assignment';
import type { Checker } from './checker';
import { throughPointer } from './indexing';
import { checkLocalDeclaration, checkShortDeclaration, declareLocal, newLocal } from './locals';
import { settleAsShiftCount } from './operators';
import { settle } from './untyped';

export function checkStatements(checker: Checker, statements: readonly Stmt[]): void {
  for (const statement of statements) checkStatement(checker, statement);
}

function checkStatement(checker: Checker, statement: Stmt | undefined): void {
  switch (statement?.kind) {
    case 'GenDecl':
      return checkLocalDeclaration(checker, statement);
    case 'LabeledStmt':
      return checkStatement(checker, statement.statement);
    case 'ExprStmt':
      return settle(checker, checker.operand(statement.expression));
    case 'GoStmt':
    case 'DeferStmt':
      return settle(checker, checker.operand(statement.call));
    case 'IncDecStmt':
      return settle(checker, checker.value(statement.operand));
    case 'SendStmt':
      return checkSend(checker, statement);
    case 'AssignStmt':
      return checkAssignment(checker, statement);
    case 'ReturnStmt':
      return checkReturn(checker, statement.results);
    case 'Block':
      return checkStatements(checker.inside(statement), statement.statements);
    case 'IfStmt':
      return checkIf(checker, statement);
    case 'SwitchStmt':
      return checkSwitch(checker.inside(statement), statement);
    case 'TypeSwitchStmt':
      return checkTypeSwitch(checker.inside(statement), statement);
    case 'SelectStmt':
      for (const clause of statement.clauses) {
        const inner = checker.inside(clause);
        checkStatement(inner, clause.communication);
        checkStatements(inner, clause.statements);
      }
      return;
    case 'ForStmt':
      return checkFor(checker.inside(statement), statement);
    case 'RangeStmt':
      return checkRange(checker.inside(statement), statement);
    case 'BadStmt':
      return checker.records.setVariablesInScope(statement, checker.scope.variables());
  }
}

function checkSend(checker: Checker, { channel, value }: SendStmt): void {
  const core = coreType(checker.value(channel).type);
  checkAssigned(checker, value, core.kind === 'chan' ? core.element : unknownType);
}

function checkAssignment(checker: Checker, statement: AssignStmt): void {
  const { operator, left, right } = statement;
  if (operator === ':=') return checkShortDeclaration(checker, statement);
  const targets = left.map((target) => checkTarget(checker, target));
  if (operator === '<<' || operator === '>>') {
    for (const count of right) settleAsShiftCount(checker, checker.value(count));
  } else {
    checkAssignedList(checker, right, targets);
  }
}

/** Undefined for `_`, which takes any type. */
function checkTarget(checker: Checker, target: Expr): Type | undefined {
  const inner = unparen(target);
  return inner.kind === 'Ident' && inner.name === '_' ? undefined : checker.value(target).type;
}

function checkReturn(checker: Checker, values: readonly Expr[]): void {
  const targets = checker.results.map((result) => result.type);
  checkAssignedList(checker, values, targets);
}

/** A chain of `else if` is followed in a loop, since it can be very long. */
function checkIf(outer: Checker, first: IfStmt): void {
  let checker = outer;
  let statement: IfStmt['otherwise'] = first;
  while (statement?.kind === 'IfStmt') {
    if (statement.init) checker = checker.inside(statement);
    checkStatement(checker, statement.init);
    checkAssigned(checker, statement.condition, undefined);
    checkStatement(checker, statement.body);
    statement = statement.otherwise;
  }
  checkStatement(checker, statement);
}

function checkSwitch(checker: Checker, { init, tag, clauses }: SwitchStmt): void {
  checkStatement(checker, init);
  const tagType = tag ? checkAssigned(checker, tag, undefined).type : basic('bool');
  for (const clause of clauses) {
    for (const value of clause.values) checkAssigned(checker, value, tagType);
    checkStatements(checker.inside(clause), clause.statements);
  }
}

function checkTypeSwitch(checker: Checker, { init, binding, subject, clauses }: TypeSwitchStmt): void {
  checkStatement(checker, init);
  const subjectType = checker.value(subject).type;
  for (const clause of clauses) {
    const [only, ...others] = clause.values.map((value) => checkTypeCase(checker, value));
    const inner = checker.inside(clause);
    if (binding) {
      const variable = newLocal(inner, binding, only && others.length === 0 ? only : subjectType);
      inner.scope.add(variable);
      inner.records.setClauseVariable(clause, variable);
    }
    checkStatements(inner, clause.statements);
  }
}

/** Undefined for `nil`. */
function checkTypeCase(checker: Checker, expr: Expr): Type | undefined {
  const inner = unparen(expr);
  const isNil = inner.kind === 'Ident' && inner.name === 'nil' && isUntypedNil(checker.operand(expr).type);
  return isNil ? undefined : checker.type(expr);
}

function checkFor(checker: Checker, { init, condition, post, body }: ForStmt): void {
  checkStatement(checker, init);
  if (condition) checkAssigned(checker, condition, undefined);
  checkStatement(checker, post);
  checkStatement(checker, body);
}

function checkRange(checker: Checker, { key, value, declares, subject, body }: RangeStmt): void {
  const operand = checker.value(subject);
  const [keyType] = declares ? [] : [key, value].map((target) => target && checkTarget(checker, target));
  settle(checker, operand, categoryOf(operand.type) === 'string' ? undefined : keyType);
  if (declares) {
    const types = iterationTypes(operand.type);
    [key, value].forEach((target, index) => {
      if (target?.kind === 'Ident') declareLocal(checker, target, types[index] ?? unknownType);
    });
  }
  checkStatement(checker, body);
}

function iterationTypes(subject: Type): readonly Type[] {
  const core = throughPointer(coreType(subject));
  switch (core.kind) {
    case 'array':
    case 'slice':
      return [basic('int'), core.element];
    case 'map':
      return [core.key, core.element];
    case 'chan':
      return [core.element];
    case 'func': {
      const yieldType = coreType(core.params[0]?.type ?? unknownType);
      return yieldType.kind === 'func' ? yieldType.params.map((param) => param.type) : [];
    }
    default:
      if (categoryOf(core) === 'string') return [basic('int'), runeType];
      return isInteger(core) ? [subject] : [];
  }
}
