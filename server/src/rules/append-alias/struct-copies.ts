/** The slices that a function leaves in two places by copying a struct, or a field into the same field of another. */
import { MemoTable, remember } from '../../base/memo';
import { readOf } from '../../flow/carrying';
import type { WriteEvent } from '../../flow/events';
import type { Facts } from '../../flow/interpret/analyse';
import type { Cell } from '../../flow/memory/cell';
import { isFull, partAt } from '../../flow/memory/contents';
import { fieldOfCell } from '../../flow/typing';
import type { Value } from '../../ir/ir';
import { sourceOf } from '../../ir/temporaries';
import type { Variable } from '../../types/entity';
import { coreType } from '../../types/shape';
import type { Type } from '../../types/type';

export interface CopiedSlice {
  readonly write: WriteEvent;
  /** The struct or field that is read. */
  readonly value: Value;
  /** The way from that to the slice. */
  readonly fields: readonly Variable[];
  readonly parent: Cell;
  readonly child: Cell;
}

/** How many structs deep a slice is looked for. */
const MAX_NESTING = 3;

const copies = new MemoTable<Facts, CopiedSlice[]>();

/** Those that may have room to spare. */
export function copiedSlicesOf(facts: Facts): readonly CopiedSlice[] {
  return remember(copies, facts, () =>
    facts.byKind.write.flatMap((write) =>
      write.store && write.certain && write.how === 'set'
        ? copiesIn(facts, write, write.store.value, write.cell)
        : [],
    ),
  );
}

export function cellBelow(cell: Cell, steps: readonly number[]): Cell {
  return steps.reduce((outer, step) => outer.child(step), cell);
}

function copiesIn(facts: Facts, write: WriteEvent, held: Value, target: Cell): CopiedSlice[] {
  const value = sourceOf(facts.fn, held);
  switch (value.kind) {
    case 'allocate':
      return copiesIn(facts, write, value.initial, facts.space.made(value).root);
    case 'box':
      return value.operand.kind === 'allocate' ? copiesIn(facts, write, value.operand, target) : [];
    case 'composite':
      if (coreType(value.type).kind !== 'struct') return [];
      return value.parts.flatMap((part) => copiesIn(facts, write, part.value, target.child(part.index)));
    case 'load': {
      const isField = value.place.kind === 'field' && target.parent !== undefined;
      const paths = coreType(value.type).kind === 'struct' || isField ? slicesIn(value.type, 0) : [];
      const read = paths.length > 0 ? readOf(facts, write, value.place) : undefined;
      if (!read?.certain || !read.cell.isSingle() || target.isRepeated()) return [];
      return paths
        .filter((steps) => !isFull(partAt(facts.space, read.contents, steps)))
        .map((steps) => ({
          write,
          value,
          fields: fieldsAlong(read.cell, steps),
          parent: cellBelow(read.cell, steps),
          child: cellBelow(target, steps),
        }))
        .filter(({ parent, child }) => fieldOfCell(parent) === fieldOfCell(child));
    }
    default:
      return [];
  }
}

function fieldsAlong(start: Cell, steps: readonly number[]): Variable[] {
  return steps.flatMap((_, depth) => fieldOfCell(cellBelow(start, steps.slice(0, depth + 1))) ?? []);
}

function slicesIn(type: Type, depth: number): number[][] {
  const shape = coreType(type);
  if (shape.kind === 'slice') return [[]];
  if (shape.kind !== 'struct' || depth === MAX_NESTING) return [];
  return shape.fields.flatMap((field, index) =>
    slicesIn(field.type, depth + 1).map((steps) => [index, ...steps]),
  );
}
