import { Cell } from './cell';
import { meter, SLOT_BYTES } from './meter';
import type { Shape } from './shape';
import { Aggregate, partOf, type Val } from './value';

const windows = new WeakMap<Cell, Window[]>();

/** A part of an array that a pointer treats as a whole one, as `(*[2]int)(s)` does. It holds nothing itself. */
export class Window extends Cell {
  private constructor(
    shape: Shape,
    readonly array: Cell,
    readonly offset: number,
  ) {
    super(shape, array.origin, undefined, 0, null);
  }

  /** The same part gives the same cell, so that pointers to it are equal. */
  static on(array: Cell, offset: number, shape: Shape): Cell {
    if (offset === 0 && array.shape.length === shape.length) return array;
    const known = windows.get(array) ?? [];
    const window = known.find((other) => other.offset === offset && other.shape.length === shape.length);
    if (window) return window;
    const made = new Window(shape, array, offset);
    windows.set(array, [made, ...known]);
    return made;
  }

  override get root(): Cell {
    return this.array.root;
  }

  override part(index: number): Cell {
    return this.array.part(this.offset + index);
  }

  override peek(index: number): Cell {
    return this.array.peek(this.offset + index);
  }

  override read(): Val {
    return this.readAt(Infinity);
  }

  override readPart(index: number): Val {
    return this.array.readPart(this.offset + index);
  }

  override readAt(step: number): Val {
    meter.payer?.note(this.shape.length * SLOT_BYTES);
    meter.payer?.spend(this.shape.length);
    return new Aggregate(
      Array.from({ length: this.shape.length }, (_, index) => this.peek(index).readAt(step)),
    );
  }

  override write(value: Val, now: number): void {
    for (let index = 0; index < this.shape.length; index++) {
      meter.payer?.spend(1);
      this.part(index).write(partOf(value, this.shape, index), now);
    }
  }
}
