import type { BasicLit, Expr, FuncLit, ParenExpr, StarExpr } from '../../syntax/ast';
import { isUntyped } from '../basics';
import { valueOfLiteral } from '../literal';
import { coreType } from '../shape';
import type { BasicType, Type } from '../type';
import { basic, pointerTo, unknownType } from '../universe';
import { checkCall } from './calls';
import type { Checker } from './checker';
import { checkComposite } from './composites';
import { checkIndex, checkSlicing } from './indexing';
import { typeOperand, unknownOperand, valueOperand, type Operand } from './operand';
import { checkBinary, checkUnary } from './operators';
import { checkName, checkSelector } from './selectors';
import { resolveSignature } from './type-expressions';

const literalTypes: Record<BasicLit['literal'], BasicType> = {
  int: basic('untyped int'),
  float: basic('untyped float'),
  imaginary: basic('untyped complex'),
  rune: basic('untyped rune'),
  string: basic('untyped string'),
};

export function checkExpression(checker: Checker, expr: Expr, implied: Type | undefined): Operand {
  switch (expr.kind) {
    case 'Ident':
      return checkName(checker, expr);
    case 'SelectorExpr':
      return checkSelector(checker, expr);
    case 'BasicLit':
      return valueOperand(expr, literalTypes[expr.literal], valueOfLiteral(expr));
    case 'CallExpr':
      return checkCall(checker, expr);
    case 'BinaryExpr':
      return checkBinary(checker, expr);
    case 'UnaryExpr':
      return checkUnary(checker, expr);
    case 'IndexExpr':
      return checkIndex(checker, expr);
    case 'SliceExpr':
      return checkSlicing(checker, expr);
    case 'CompositeLit':
      return checkComposite(checker, expr, implied);
    case 'FuncLit':
      return checkFuncLiteral(checker, expr);
    case 'ParenExpr':
      return checkParentheses(checker, expr);
    case 'StarExpr':
      return checkStar(checker, expr);
    case 'TypeAssertExpr':
      checker.value(expr.operand);
      return valueOperand(expr, checker.type(expr.type));
    case 'BadExpr':
      checker.records.setVariablesInScope(expr, checker.scope.variables());
      return unknownOperand(expr);
    case 'KeyValueExpr':
    case 'Ellipsis':
      return unknownOperand(expr);
    default:
      return typeOperand(expr, checker.type(expr));
  }
}

function checkFuncLiteral(checker: Checker, literal: FuncLit): Operand {
  const signature = resolveSignature(checker, literal.type, { scope: literal });
  checker.postpone(() => checker.checkBody(literal.body, signature));
  return valueOperand(literal, signature);
}

function checkParentheses(checker: Checker, expr: ParenExpr): Operand {
  const inner = checker.operand(expr.operand);
  return { ...inner, expr, parts: isUntyped(inner.type) ? [inner] : undefined };
}

function checkStar(checker: Checker, expr: StarExpr): Operand {
  const { isType, type } = checker.operand(expr.operand);
  if (isType) return typeOperand(expr, pointerTo(type));
  const pointer = coreType(type);
  return valueOperand(expr, pointer.kind === 'pointer' ? pointer.element : unknownType);
}
