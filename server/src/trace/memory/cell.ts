import { ALWAYS, History } from './history';
import { InventedFields } from './invented';
import { bytesOfSlots, CELL_BYTES, meter, VERSION_BYTES } from './meter';
import type { Shape } from './shape';
import { Aggregate, forEachPresent, type Origin, partOf, settled, Unknown, type Val } from './value';

/** Going through so many parts is no more work than any other instruction. */
const FREE_PARTS = 16;

/**
 * A variable, an object, or a field or element of one. The cells of parts are made when first needed, and hold
 * `undefined` until they are written: they then read as that part of the enclosing cell's value. So a huge
 * array costs nothing, and a copy of a struct costs one write.
 */
export class Cell extends History<Val | undefined> {
  children: (Cell | undefined)[] | undefined = undefined;

  protected constructor(
    readonly shape: Shape,
    readonly origin: Origin,
    readonly parent: Cell | undefined,
    readonly index: number,
    value: Val | undefined,
  ) {
    super(value, parent || origin.site.kind === 'foreign' ? ALWAYS : origin.born);
  }

  static root(shape: Shape, origin: Origin, value: Val): Cell {
    meter.payer?.note(CELL_BYTES);
    return new Cell(shape, origin, undefined, 0, value);
  }

  get root(): Cell {
    return this.parent ? this.parent.root : this;
  }

  part(index: number): Cell {
    const known = this.children?.[index];
    if (known) return known;
    this.children ??= [];
    meter.payer?.note(CELL_BYTES + bytesOfSlots(1, index + 1 - this.children.length));
    return (this.children[index] = new Cell(this.shape.part(index), this.origin, this, index, undefined));
  }

  /** A part to look at. Unlike `part`, it leaves no sign that the program used it. */
  peek(index: number): Cell {
    return this.children?.[index] ?? new Cell(this.shape.part(index), this.origin, this, index, undefined);
  }

  read(): Val {
    const own = this.value === undefined ? this.ownAt(Infinity) : this.value;
    if (this.children) return this.mergedAt(own, this.children, Infinity);
    return typeof own === 'object' ? settled(own) : own;
  }

  /** Reads a part without making a cell for it. */
  readPart(index: number): Val {
    const child = this.children?.[index];
    return child ? child.read() : settled(partOf(this.ownAt(Infinity), this.shape, index));
  }

  /** Whether that field is an example's, and has been neither invented nor written. */
  isPending(index: number): boolean {
    const own = settled(this.ownAt(Infinity));
    if (!(own instanceof Aggregate) || this.children?.[index] || own.parts[index] !== undefined) return false;
    return own.rest instanceof InventedFields && own.rest.isPending(index);
  }

  /** The value after a step, not yet `settled`. */
  readAt(step: number): Val {
    const own = this.ownAt(step);
    return this.children ? this.mergedAt(own, this.children, step) : own;
  }

  write(value: Val, now: number): void {
    this.keep(value, now);
    if (this.children) payForParts(this.resetParts(now) >> 2);
  }

  /** The value that was last written to the whole of it, whatever was written to its parts since. */
  ownAt(step: number): Val {
    const value = this.at(step);
    if (value !== undefined) return value;
    return this.parent ? partOf(this.parent.ownAt(step), this.parent.shape, this.index) : null;
  }

  private mergedAt(own: Val, children: readonly (Cell | undefined)[], step: number): Val {
    let parts: (Val | undefined)[] | undefined;
    let count = 0;
    forEachPresent(children, (child, index) => {
      count++;
      if (child.at(step) === undefined && !child.children) return;
      parts ??= copyOfParts(own);
      parts[index] = child.readAt(step);
    });
    if (parts) meter.payer?.note(CELL_BYTES + bytesOfSlots(count, parts.length));
    payForParts(count);
    if (!parts) return own;
    if (own instanceof Aggregate) return new Aggregate(parts, own.rest);
    return new Aggregate(parts, own instanceof Unknown ? own : undefined);
  }

  private keep(value: Val | undefined, now: number): void {
    if (!this.wasSetSince(now)) meter.payer?.note(VERSION_BYTES);
    this.set(value, now);
  }

  /** Gives how many there are, at all depths. */
  private resetParts(now: number): number {
    let count = 0;
    forEachPresent(this.children ?? [], (child) => {
      if (child.value !== undefined) child.keep(undefined, now);
      count += 1 + (child.children ? child.resetParts(now) : 0);
    });
    return count;
  }
}

function payForParts(count: number): void {
  if (count > FREE_PARTS) meter.payer?.spend(count);
}

function copyOfParts(whole: Val): (Val | undefined)[] {
  const parts: (Val | undefined)[] = [];
  if (!(whole instanceof Aggregate)) return parts;
  let count = 0;
  forEachPresent(whole.parts, (part, index) => {
    parts[index] = part;
    count++;
  });
  meter.payer?.note(bytesOfSlots(count, parts.length));
  payForParts(count >> 2);
  return parts;
}
