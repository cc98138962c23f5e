import type { Cell, Content, SliceContent } from '../protocol/snapshot';

export type ArrayContent = Extract<Content, { kind: 'array' }>;

/** The indices from `start` up to, but not including, `end`. An unknown end is infinite. */
export interface IndexRange {
  start: number;
  end: number;
}

/** One element of an array, or a run of elements that the snapshot leaves out. */
export interface Slot extends IndexRange {
  element: Cell | undefined;
}

/** The cells directly inside a cell. */
export function partsOf({ content }: Cell): Cell[] {
  switch (content.kind) {
    case 'interface':
      return [content.value];
    case 'struct':
      return content.fields;
    case 'array':
      return content.elements;
    case 'map':
      return content.entries;
    case 'channel':
      return content.buffer;
    case 'closure':
      return content.captures;
    default:
      return [];
  }
}

/** The value in an interface, or any other cell itself. */
export function unboxed(cell: Cell): Cell {
  return cell.content.kind === 'interface' ? cell.content.value : cell;
}

/** A map, a channel or a closure: what a value refers to without being a pointer. */
export function isRuntimeObject({ content }: Cell): boolean {
  return content.kind === 'map' || content.kind === 'channel' || content.kind === 'closure';
}

export function isContainer(cell: Cell): boolean {
  return cell.content.kind === 'struct' || cell.content.kind === 'array' || isRuntimeObject(cell);
}

/** What follows a cell's name to name one of its parts: `.next`, `[2]`, or nothing for an interface's value. */
export function selectorOf(whole: Cell, part: Cell): string {
  switch (whole.content.kind) {
    case 'interface':
      return '';
    case 'struct':
    case 'closure':
      return `.${part.label}`;
    default:
      return `[${part.label}]`;
  }
}

export function slotsOf(array: ArrayContent): Slot[] {
  const slots: Slot[] = [];
  let next = 0;
  array.indices.forEach((index, position) => {
    if (index > next) slots.push({ start: next, end: index, element: undefined });
    next = index + 1;
    slots.push({ start: index, end: next, element: array.elements[position] });
  });
  const length = array.length ?? Infinity;
  if (length > next) slots.push({ start: next, end: length, element: undefined });
  return slots;
}

/** The elements that a slice can index. */
export function windowOf(slice: SliceContent): IndexRange {
  return { start: slice.offset, end: slice.offset + (slice.length ?? Infinity) };
}

/** The elements that an append to a slice would overwrite. */
export function spareOf(slice: SliceContent): IndexRange {
  const { end } = windowOf(slice);
  return { start: end, end: slice.capacity === undefined ? end : slice.offset + slice.capacity };
}

export function overlaps(a: IndexRange, b: IndexRange): boolean {
  return Math.max(a.start, b.start) < Math.min(a.end, b.end);
}

/** A slice's window as Go would write it: `[1:3]`. */
export function windowText(slice: SliceContent): string {
  const { start, end } = windowOf(slice);
  return `[${start}:${end === Infinity ? '?' : end}]`;
}

/** How many of a cell's parts the snapshot leaves out. Arrays say so by their slots. */
export function hiddenCountOf({ content }: Cell): number {
  return 'hidden' in content ? content.hidden : 0;
}

/** What there is to know of a container beside its parts. */
export function remarkOn({ content }: Cell): string | undefined {
  switch (content.kind) {
    case 'map':
      if (content.partial) return 'may have other entries';
      return content.entries.length + content.hidden === 0 ? 'no entries' : undefined;
    case 'channel': {
      const held = content.buffer.length + content.hidden;
      const fill = content.capacity === 0 ? 'unbuffered' : `holds ${held} of ${content.capacity ?? '?'}`;
      return content.closed ? `closed, ${fill}` : fill;
    }
    case 'closure':
      return content.captures.length === 0 ? 'captures nothing' : undefined;
    case 'struct':
      return content.fields.length + content.hidden === 0 ? 'no fields' : undefined;
    case 'array':
      return content.length === 0 ? 'no elements' : undefined;
    default:
      return undefined;
  }
}
