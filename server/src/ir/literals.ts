import type { CompositeLit, Expr } from '../syntax/ast';
import { coreType } from '../types/shape';
import type { MapType, StructType, Type } from '../types/type';
import type { Builder } from './builder';
import { lowerValue } from './expressions';
import type { MapLiteral, Part, Value } from './ir';
import { assignedTo, unknown } from './make';

export function lowerCompositeLit(b: Builder, node: CompositeLit): Value {
  const type = b.info.typeOf(node);
  const shape = coreType(type);
  if (shape.kind !== 'pointer') return lowerLiteralOf(b, node, type);
  return { kind: 'allocate', type, node, initial: lowerLiteralOf(b, node, shape.element) };
}

function lowerLiteralOf(b: Builder, node: CompositeLit, type: Type): Value {
  const shape = coreType(type);
  switch (shape.kind) {
    case 'struct':
      return lowerStruct(b, node, type, shape);
    case 'array':
      return { kind: 'composite', type, node, parts: lowerElements(b, node, shape.element) };
    case 'slice': {
      const parts = lowerElements(b, node, shape.element);
      const length = parts.reduce((longest, part) => Math.max(longest, part.index + 1), 0);
      return { kind: 'sliceLiteral', type, node, length, parts, implicit: false };
    }
    case 'map':
      return { kind: 'mapLiteral', type, node, entries: lowerEntries(b, node, shape) };
    default: {
      const written = node.elements.flatMap((element) =>
        element.kind === 'KeyValueExpr' ? [element.key, element.value] : [element],
      );
      return unknown(
        written.map((expr) => lowerValue(b, expr)),
        node,
        type,
      );
    }
  }
}

function lowerStruct(b: Builder, node: CompositeLit, type: Type, struct: StructType): Value {
  const parts: Part[] = [];
  let resolved = true;
  for (const [position, element] of node.elements.entries()) {
    const index = element.kind === 'KeyValueExpr' ? fieldIndex(struct, element.key) : position;
    const field = struct.fields[index];
    const value = lowerValue(b, valueOf(element));
    resolved &&= field !== undefined;
    parts.push({ index, value: field ? assignedTo(value, field.type) : value });
  }
  if (!resolved)
    return unknown(
      parts.map((part) => part.value),
      node,
      type,
    );
  return { kind: 'composite', type, node, parts };
}

function fieldIndex(struct: StructType, key: Expr): number {
  return key.kind === 'Ident' ? struct.fields.findIndex((field) => field.name === key.name) : -1;
}

function lowerElements(b: Builder, node: CompositeLit, elementType: Type): Part[] {
  let index = -1;
  return node.elements.map((element) => {
    const key = element.kind === 'KeyValueExpr' ? b.info.constantOf(element.key) : undefined;
    index = key?.kind === 'int' ? Number(key.value) : index + 1;
    return { index, value: assignedTo(lowerValue(b, valueOf(element)), elementType) };
  });
}

function lowerEntries(b: Builder, node: CompositeLit, map: MapType): MapLiteral['entries'] {
  return node.elements.map((element) => ({
    key:
      element.kind === 'KeyValueExpr'
        ? assignedTo(lowerValue(b, element.key), map.key)
        : unknown([], element),
    value: assignedTo(lowerValue(b, valueOf(element)), map.element),
  }));
}

function valueOf(element: Expr): Expr {
  return element.kind === 'KeyValueExpr' ? element.value : element;
}
