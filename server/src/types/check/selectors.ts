import type { Expr, Ident, SelectorExpr } from '../../syntax/ast';
import { integerConstant } from '../constant';
import type { Entity } from '../entity';
import { lookupMember } from '../members';
import { iota, unknownType } from '../universe';
import { unnamedVariable } from '../variable';
import type { Checker } from './checker';
import { typeOperand, unknownOperand, valueOperand, type Operand } from './operand';
import { typeOfEntity } from './records';

export function checkName(checker: Checker, ident: Ident): Operand {
  const { name } = ident;
  // In a header, the name may be one of the type parameters that a receiver declares.
  const declaredHere = checker.postponed && checker.records.entityOf(ident);
  const entity = declaredHere ?? checker.scope.lookup(name) ?? checker.surroundings.lookup(name);
  return refer(checker, ident, ident, entity);
}

export function checkSelector(checker: Checker, selector: SelectorExpr): Operand {
  const { records, surroundings, home } = checker;
  const { name } = selector;
  const base = checker.operand(selector.operand);
  if (base.entity?.kind === 'package') {
    return refer(checker, selector, name, surroundings.lookupImported(base.entity, name.name));
  }
  const selection = lookupMember(
    base.type,
    name.name,
    home.pkg,
    surroundings.isTestFile ? home.pkg : undefined,
  );
  const member = selection?.kind === 'method' ? selection.method : selection?.path.at(-1)?.field;
  if (!selection || !member) return unknownOperand(selector);
  records.setEntity(name, member);
  if (selection.kind === 'field' && base.isType) return unknownOperand(selector);
  records.setSelection(selector, selection);
  if (selection.kind === 'field') return valueOperand(selector, member.type);
  const { signature } = selection;
  if (!base.isType) return valueOperand(selector, signature);
  const params = [unnamedVariable('param', base.type), ...signature.params];
  return valueOperand(selector, { ...signature, params });
}

function refer(checker: Checker, expr: Expr, name: Ident, entity: Entity | undefined): Operand {
  if (!entity) return unknownOperand(expr);
  checker.records.setEntity(name, entity);
  const operand = operandFor(checker, expr, entity);
  operand.entity = entity;
  return operand;
}

function operandFor(checker: Checker, expr: Expr, entity: Entity): Operand {
  if (entity.kind === 'type') return typeOperand(expr, entity.type);
  if (entity.kind !== 'constant') return valueOperand(expr, typeOfEntity(entity));
  if (entity !== iota) return valueOperand(expr, entity.type, entity.value);
  if (checker.iota === undefined) return valueOperand(expr, unknownType);
  return valueOperand(expr, entity.type, integerConstant(checker.iota));
}
