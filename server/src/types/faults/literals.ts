import type { CompositeLit } from '../../syntax/ast';
import { underlying } from '../shape';
import type { StructType, Type } from '../type';
import { hasAllFields, surelyLacks } from './certainty';
import type { Inspection } from './inspection';
import { inspectValue } from './values';

export function inspectLiteral(on: Inspection, node: CompositeLit): void {
  const written = on.typeOf(node);
  const type = !node.type && written.kind === 'pointer' ? written.element : written;
  const shape = underlying(type);
  if (shape.kind === 'struct') return inspectFields(on, node, type, shape);
  if (shape.kind !== 'map' && shape.kind !== 'slice' && shape.kind !== 'array') return;
  for (const element of node.elements) {
    const isKeyed = element.kind === 'KeyValueExpr';
    if (isKeyed && shape.kind === 'map') inspectValue(on, on.typed(element.key), shape.key);
    inspectValue(on, on.typed(isKeyed ? element.value : element), shape.element);
  }
}

function inspectFields(on: Inspection, node: CompositeLit, type: Type, struct: StructType): void {
  const { elements } = node;
  if (elements.every(({ kind }) => kind !== 'KeyValueExpr' && kind !== 'BadExpr')) {
    return inspectInOrder(on, node, struct);
  }
  for (const element of elements) {
    if (element.kind !== 'KeyValueExpr' || element.key.kind !== 'Ident') continue;
    const { key, value } = element;
    const field = on.info.entityOf(key);
    if (field?.kind === 'variable') inspectValue(on, on.typed(value), field.type);
    else if (surelyLacks(on.home, type, key.name)) on.report({ kind: 'member', node: key, type });
  }
}

function inspectInOrder(on: Inspection, node: CompositeLit, struct: StructType): void {
  const [given, wanted] = [node.elements.length, struct.fields.length];
  if (given === wanted) {
    node.elements.forEach((element, index) =>
      inspectValue(on, on.typed(element), struct.fields[index]?.type),
    );
  } else if (given > 0 && hasAllFields(struct)) {
    on.report({ kind: 'count', node, of: 'fields', given, wanted });
  }
}
