import { wordSizeOf } from '../../types/layout';
import { type Addresses, offsetOfPart, type Position } from './addresses';
import { Cell } from './cell';
import type { Shape } from './shape';
import { Aggregate, settled, SliceValue, Unknown, type Val } from './value';

const MOST_PARTS = 64;
const SOURCE = 'after unsafe access';

/**
 * Memory that `unsafe` shows as another type than it has. It holds nothing itself. A read gives the words of a
 * slice, a string or a pointer, and is otherwise unknown. A write makes what lies beneath unknown.
 */
export class Overlay extends Cell {
  private constructor(
    shape: Shape,
    readonly position: Position,
    private readonly addresses: Addresses,
  ) {
    super(shape, position.root.origin, undefined, 0, null);
  }

  /** The real cell, if one of that type starts there. */
  static at(position: Position, shape: Shape, addresses: Addresses): Cell {
    const same = cellsAround(position).find(
      ({ root, offset }) => offset === 0 && root.shape.identity === shape.identity,
    );
    return same?.root ?? new Overlay(shape, position, addresses);
  }

  /** The smallest real cell that holds all of it. */
  get beneath(): Cell {
    const size = this.shape.size ?? Infinity;
    const around = cellsAround(this.position);
    const holder = around.findLast(({ root, offset }) => offset + size <= (root.shape.size ?? 0));
    return holder?.root ?? this.root;
  }

  override get root(): Cell {
    return this.position.root;
  }

  override part(index: number): Cell {
    const { root, offset } = this.position;
    const inner = offset + (offsetOfPart(this.shape, index) ?? NaN);
    return Overlay.at({ root, offset: inner }, this.shape.part(index), this.addresses);
  }

  override peek(index: number): Cell {
    return this.part(index);
  }

  override read(): Val {
    return this.readAt(Infinity);
  }

  override readPart(index: number): Val {
    return this.part(index).read();
  }

  override ownAt(step: number): Val {
    return this.readAt(step);
  }

  override readAt(step: number): Val {
    const { shape } = this;
    const length = shape.kind === 'struct' ? shape.fields.length : shape.length;
    if (!shape.isAggregate || length > MOST_PARTS) return this.wordAt(step) ?? new Unknown(shape, SOURCE);
    return new Aggregate(Array.from({ length }, (_, index) => this.part(index).readAt(step)));
  }

  override write(_: Val, now: number): void {
    const { beneath } = this;
    beneath.write(new Unknown(beneath.shape, SOURCE), now);
  }

  private wordAt(step: number): number | undefined {
    const { kind, size, model, shapes } = this.shape;
    const leaf = cellsAround(this.position).at(-1);
    if (!leaf || kind !== 'int' || size !== wordSizeOf(shapes.target)) return undefined;
    if ((model ?? leaf.root.shape.model) !== undefined) return undefined;
    const value = settled(leaf.root.readAt(step), step);
    return this.wordsOf(value, leaf.root.shape, size)[leaf.offset / size];
  }

  private wordsOf(value: Val, shape: Shape, word: number): (number | undefined)[] {
    if (value === null) return [0, 0, 0].slice(0, (shape.size ?? 0) / word);
    if (value instanceof SliceValue) return [this.addresses.of(value), value.length, value.capacity];
    if (value instanceof Cell) return [value instanceof Overlay ? undefined : this.addresses.of(value)];
    if (typeof value === 'string') return [undefined, value.length];
    return shape.kind === 'int' && shape.size === word && typeof value === 'number' && value >= 0
      ? [value]
      : [];
  }
}

/** The cells that hold a byte, outermost first, each with how far into it that byte is. */
function cellsAround(position: Position): Position[] {
  const { root, offset } = position;
  const { shape } = root;
  if (!(offset >= 0 && offset < Math.max(shape.size ?? Infinity, 1))) return [];
  if (!shape.isAggregate || shape.size === 0) return [position];
  const index =
    shape.kind === 'array'
      ? Math.floor(offset / (shape.element.size ?? NaN))
      : shape.fields.findLastIndex((_, field) => (offsetOfPart(shape, field) ?? Infinity) <= offset);
  const start = index >= 0 ? offsetOfPart(shape, index) : undefined;
  if (start === undefined) return [position];
  return [position, ...cellsAround({ root: root.part(index), offset: offset - start })];
}
