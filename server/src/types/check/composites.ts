import type { CompositeLit, Expr } from '../../syntax/ast';
import { toInteger } from '../constant';
import type { Variable } from '../entity';
import { lookupMember } from '../members';
import { coreType } from '../shape';
import type { MapType, StructType, Type } from '../type';
import { unknownType } from '../universe';
import { assignTo } from './assignment';
import type { Checker } from './checker';
import { valueOperand, type Operand } from './operand';
import { settleAsIndex } from './untyped';

export function checkComposite(checker: Checker, literal: CompositeLit, implied: Type | undefined): Operand {
  const type = literal.type ? writtenType(checker, literal, literal.type) : (implied ?? unknownType);
  checker.postpone(() => checkElements(checker, literal, type));
  return valueOperand(literal, type);
}

function writtenType(checker: Checker, literal: CompositeLit, written: Expr): Type {
  if (written.kind !== 'ArrayTypeExpr' || written.length.kind !== 'Ellipsis') return checker.type(written);
  const type: Type = {
    kind: 'array',
    length: countElements(checker, literal),
    element: checker.type(written.element),
  };
  checker.records.setDenotedType(written, type);
  return type;
}

function countElements(checker: Checker, { elements }: CompositeLit): number | undefined {
  let next = 0;
  let length = 0;
  for (const element of elements) {
    if (element.kind === 'BadExpr') return undefined;
    if (element.kind === 'KeyValueExpr') {
      const index = toInteger(checker.value(element.key).value);
      if (index === undefined) return undefined;
      next = Number(index);
    }
    length = Math.max(length, ++next);
  }
  return Number.isSafeInteger(length) ? length : undefined;
}

function checkElements(checker: Checker, literal: CompositeLit, type: Type): void {
  const core = coreType(type);
  const shape = !literal.type && core.kind === 'pointer' ? coreType(core.element) : core;
  literal.elements.forEach((element, position) => {
    const key = element.kind === 'KeyValueExpr' ? element.key : undefined;
    const value = element.kind === 'KeyValueExpr' ? element.value : element;
    switch (shape.kind) {
      case 'struct':
        return checkField(checker, shape, key ?? position, value);
      case 'map':
        return checkEntry(checker, shape, key, value);
      case 'array':
      case 'slice':
        if (key) settleAsIndex(checker, checker.value(key));
        return checkElement(checker, value, shape.element);
      default:
        // A plain name might be a field's, so it is left unresolved.
        if (key && key.kind !== 'Ident') checker.value(key);
        return checkElement(checker, value, unknownType);
    }
  });
}

function checkField(checker: Checker, struct: StructType, key: Expr | number, value: Expr): void {
  const field = typeof key === 'number' ? struct.fields[key] : fieldNamedBy(checker, struct, key);
  checkElement(checker, value, field?.type ?? unknownType);
}

/** From Go 1.27 a key may name a promoted field. */
function fieldNamedBy({ home, records }: Checker, struct: StructType, key: Expr): Variable | undefined {
  if (key.kind !== 'Ident') return undefined;
  const selection = lookupMember(struct, key.name, home.pkg);
  const field = selection?.kind === 'field' ? selection.path.at(-1)?.field : undefined;
  if (field) records.setEntity(key, field);
  return field;
}

function checkEntry(checker: Checker, map: MapType, key: Expr | undefined, value: Expr): void {
  if (key) checkElement(checker, key, map.key);
  checkElement(checker, value, key ? map.element : unknownType);
}

function checkElement(checker: Checker, element: Expr, type: Type): void {
  assignTo(checker, checker.value(element, type), type);
}
