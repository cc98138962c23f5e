import { remember } from '../../base/memo';
import { fieldOffsets, wordSizeOf } from '../../types/layout';
import type { BuildTarget } from '../../workspace/package';
import { Cell } from './cell';
import type { Shape } from './shape';
import { SliceValue } from './value';
import { Window } from './window';

const FIRST_ADDRESS = { 4: 0x9010000, 8: 0xc000010000 };
const UNKNOWN_SIZE = 4096;

/** A number of bytes into a variable or object. */
export interface Position {
  readonly root: Cell;
  readonly offset: number;
}

/** Made-up addresses. Objects lie side by side in the order of asking, each laid out as gc does it. */
export class Addresses {
  private readonly starts = new Map<object, number>();
  private readonly word: number;
  private next: number;

  constructor(target: BuildTarget) {
    this.word = wordSizeOf(target);
    this.next = FIRST_ADDRESS[wordSizeOf(target)];
  }

  /** Of a cell, of the first element of a slice, or of any other thing that has an identity. */
  of(thing: object): number | undefined {
    if (thing instanceof SliceValue) return this.of(thing.array.peek(thing.offset));
    if (!(thing instanceof Cell)) return this.startOf(thing, this.word);
    const position = positionOf(thing);
    return position && this.at(position);
  }

  at({ root, offset }: Position): number {
    return this.startOf(root, root.shape.size ?? UNKNOWN_SIZE) + offset;
  }

  /** Only an address that was handed out leads anywhere. */
  find(address: number): Position | undefined {
    for (const [root, start] of this.starts) {
      const offset = address - start;
      if (root instanceof Cell && offset >= 0 && offset < (root.shape.size ?? 0)) return { root, offset };
    }
    return undefined;
  }

  private startOf(thing: object, size: number): number {
    return remember(this.starts, thing, () => {
      const start = this.next;
      this.next += Math.max(1, Math.ceil(size / this.word)) * this.word;
      return start;
    });
  }
}

/** Undefined where the layout is unknown. */
export function positionOf(cell: Cell): Position | undefined {
  if (cell instanceof Window) return positionOf(cell.peek(0));
  if (!cell.parent) return { root: cell, offset: 0 };
  const [outer, inner] = [positionOf(cell.parent), offsetOfPart(cell.parent.shape, cell.index)];
  return outer && inner !== undefined ? { root: outer.root, offset: outer.offset + inner } : undefined;
}

export function offsetOfPart({ core, element, shapes }: Shape, index: number): number | undefined {
  if (core.kind === 'struct') return fieldOffsets(core, shapes.target)?.[index];
  return element.size === undefined ? undefined : element.size * index;
}
