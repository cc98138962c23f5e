import type { GoFrame } from '../machine/frame';
import type { Machine } from '../machine/machine';
import { Cell } from '../memory/cell';
import { Channel, GoMap } from '../memory/containers';
import { Boxed, settled, SliceValue } from '../memory/value';
import { nextChangeOf } from './changes';
import { framesAt, globalsAt, goroutinesAt, variablesAt } from './scope';
import { type Drawn, idOf } from './things';
import { valueText } from './values';

/** An expression that reaches something, and the call in which it can be written. */
export interface Name {
  readonly text: string;
  readonly frame: GoFrame | undefined;
  /** The variable that it starts from. */
  readonly variable: Cell;
  /** It follows no pointer, slice or map. */
  readonly isDirect: boolean;
  /** The cells that hold the pointers, slices and maps that it follows. */
  readonly via: readonly Cell[];
}

export interface NamedSlice extends Name {
  readonly slice: SliceValue;
}

const MOST_VISITED = 400;
const MOST_PARTS = 16;
const MOST_ALIASES = 3;
const NEAREST_FRAMES = 6;

/** The ways in which the user's variables reach memory at one step, shortest first. */
export class Names {
  private readonly cells = new Map<Cell, Name[]>();
  private readonly slices = new Map<Cell, NamedSlice[]>();
  private readonly containers = new Map<GoMap | Channel, Name[]>();
  private readonly pending: { cell: Cell; name: Name }[] = [];

  constructor(
    machine: Machine,
    private readonly step: number,
  ) {
    const running = machine.steps[step]?.frame.goroutine;
    const others = goroutinesAt(machine, step)
      .filter((goroutine) => goroutine !== running)
      .slice(0, 2);
    const frames = [...(running ? [running] : []), ...others].flatMap((goroutine) =>
      framesAt(goroutine, step).slice(-NEAREST_FRAMES).reverse(),
    );
    for (const frame of frames) {
      for (const { name, cell, local } of variablesAt(frame, step)) {
        if (local?.variable?.name) {
          this.add(cell, { text: name, frame, variable: cell, isDirect: true, via: [] });
        }
      }
    }
    for (const { name, cell } of globalsAt(machine, step)) {
      this.add(cell, { text: name, frame: undefined, variable: cell, isDirect: true, via: [] });
    }
    for (const [count, { cell, name }] of this.pending.entries()) {
      if (count > MOST_VISITED) break;
      this.explore(cell, name, 0);
    }
  }

  of(cell: Cell): Name[] {
    const own = this.cells.get(cell) ?? [];
    const { parent, index } = cell;
    if (!parent) return own;
    const inside = this.of(parent).map((name) => ({ ...name, text: partText(name.text, parent, index) }));
    const elements = this.slicesOf(parent)
      .filter(({ slice }) => index >= slice.offset && index < slice.offset + slice.length)
      .map((name) => ({
        ...name,
        text: `${operand(name.text)}[${index - name.slice.offset}]`,
        isDirect: false,
      }));
    return [
      ...inside.filter(({ isDirect }) => isDirect),
      ...elements,
      ...inside.filter(({ isDirect }) => !isDirect),
      ...own,
    ];
  }

  slicesOf(array: Cell): NamedSlice[] {
    return this.slices.get(array) ?? [];
  }

  ofContainer(container: GoMap | Channel): Name[] {
    return this.containers.get(container) ?? [];
  }

  /** The nearest things that the step wrote in. */
  changed(): Name[] {
    const wasWritten = (target: Drawn): boolean => nextChangeOf(target, this.step - 1) === this.step;
    const names = [...this.cells, ...this.slices, ...this.containers].flatMap(([target, [name]]) =>
      name && target.origin.born < this.step && wasWritten(target) ? [name] : [],
    );
    return names.filter(
      (name, index) => names.findIndex(({ variable }) => variable === name.variable) === index,
    );
  }

  private add(cell: Cell, name: Name): void {
    if (remember(this.cells, cell, name)) this.pending.push({ cell, name });
  }

  private explore(cell: Cell, name: Name, nesting: number): void {
    const { shape } = cell;
    if (shape.isAggregate) {
      for (
        let index = 0;
        nesting < 2 && index < Math.min(shape.fields.length + shape.length, MOST_PARTS);
        index++
      ) {
        this.explore(cell.peek(index), { ...name, text: partText(name.text, cell, index) }, nesting + 1);
      }
      return;
    }
    const value = settled(cell.ownAt(this.step), this.step);
    const via = [...name.via, cell];
    const further = (text: string): Name => ({ ...name, text, isDirect: false, via });
    if (value instanceof Cell) {
      this.add(value, further(`*${name.text}`));
    } else if (value instanceof SliceValue) {
      if (!remember(this.slices, value.array, { ...name, via, slice: value })) return;
      for (let index = 0; index < Math.min(value.length, MOST_PARTS); index++) {
        this.pending.push({
          cell: value.array.peek(value.offset + index),
          name: further(`${operand(name.text)}[${index}]`),
        });
      }
    } else if (value instanceof GoMap || value instanceof Channel) {
      remember(this.containers, value, { ...name, via });
      if (value instanceof Channel || this.ofContainer(value).length > MOST_ALIASES) return;
      for (const { key, cell: entry } of value.entriesAt(this.step, MOST_PARTS)) {
        const isWritable = typeof settled(key instanceof Boxed ? key.value : key, this.step) !== 'object';
        if (isWritable) {
          this.add(entry, further(`${operand(name.text)}[${valueText(key, value.shape.key, this.step)}]`));
        }
      }
    }
  }
}

/** Whether the name depends on what the cell holds, so that it cannot explain that. */
export function goesThrough({ via }: Name, cell: Cell): boolean {
  return via.some((followed) => idOf(followed) === idOf(cell));
}

/** Returns whether it is the first. */
function remember<Key, Item>(lists: Map<Key, Item[]>, key: Key, item: Item): boolean {
  const list = lists.get(key) ?? [];
  lists.set(key, list);
  return list.push(item) === 1;
}

/** Go follows one pointer by itself before a field or an array's index. */
function partText(whole: string, { shape }: Cell, index: number): string {
  const base = operand(whole.replace(/^\*/, ''));
  return shape.kind === 'struct' ? `${base}.${shape.fields[index]?.name ?? ''}` : `${base}[${index}]`;
}

function operand(text: string): string {
  return text.startsWith('*') ? `(${text})` : text;
}
