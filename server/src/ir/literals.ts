import type { CompositeLit, Expr } from '../syntax/ast';
import type { FieldStep } from '../types/info';
import { lookupMember } from '../types/members';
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

/** A value of a struct literal, and the fields that lead to it: from Go 1.27 a key may name a promoted field. */
interface Entry {
  readonly path: readonly FieldStep[];
  readonly value: Value;
}

function lowerStruct(b: Builder, node: CompositeLit, type: Type, struct: StructType): Value {
  const entries = node.elements.map((element, index) => ({
    path: pathOfElement(b, struct, element, index),
    value: lowerValue(b, valueOf(element)),
  }));
  if (entries.every(({ path }) => path.length > 0)) return structOf(node, type, entries);
  return unknown(
    entries.map(({ value }) => value),
    node,
    type,
  );
}

function pathOfElement(
  b: Builder,
  struct: StructType,
  element: Expr,
  position: number,
): readonly FieldStep[] {
  const key = element.kind === 'KeyValueExpr' ? element.key : undefined;
  if (key && key.kind !== 'Ident') return [];
  const index = key ? struct.fields.findIndex((field) => field.name === key.name) : position;
  const field = struct.fields[index];
  if (field) return [{ index, field }];
  const promoted = key && lookupMember(struct, key.name, b.fn.home.pkg);
  return promoted?.kind === 'field' ? promoted.path : [];
}

function structOf(node: CompositeLit, type: Type, entries: readonly Entry[]): Value {
  const parts = new Map<number, Part>();
  for (const { path, value } of entries) {
    const [step] = path;
    if (!step || parts.has(step.index)) continue;
    const { index, field } = step;
    const part =
      path.length === 1
        ? assignedTo(value, field.type)
        : structOf(node, field.type, entriesIn(entries, index));
    parts.set(index, { index, value: part });
  }
  return { kind: 'composite', type, node, parts: [...parts.values()] };
}

function entriesIn(entries: readonly Entry[], index: number): Entry[] {
  return entries
    .filter(({ path }) => path[0]?.index === index)
    .map(({ path, value }) => ({ path: path.slice(1), value }));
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
