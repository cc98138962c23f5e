/**
 * Places boxes in columns: variables in the first, and objects to the right of what points to them.
 * A box stays where it was in the last picture unless another grows into it.
 */
import { bottomOf, clamp, type Rect, rightOf, type Size } from './geometry';

export interface LayoutBox extends Size {
  id: string;
  kind: 'variables' | 'object';
  startsGroup: boolean;
  /** Its arrows from top to bottom: the box that each ends on, and how far down this one it starts. */
  exits: { to: string; y: number }[];
}

export interface PlacedBox extends Rect {
  id: string;
  column: number;
}

/** No box lies between one column's right and the next one's left, so arrows can run there. */
export interface Column {
  left: number;
  right: number;
  /** From top to bottom. */
  boxes: PlacedBox[];
}

export interface Arrangement extends Size {
  boxes: Map<string, PlacedBox>;
  columns: Column[];
}

/** A box, the one that points to it, and the height at which that arrow would be level. */
interface Reached {
  box: LayoutBox;
  from: PlacedBox;
  level: number;
}

export const spacing = {
  /** Room for the arrows that show a copy. */
  left: 40,
  /** Room for the columns' headings. */
  top: 40,
  /** Room for the arrows that turn back. */
  right: 52,
  bottom: 20,
  betweenFrames: 14,
  betweenGroups: 28,
  betweenObjects: 24,
  /** Most arrows start at a variable, so they get the widest gutter. */
  firstGutter: 96,
  gutter: 62,
  /** A column may grow into its gutter, down to this, before the next one has to move. */
  narrowestGutter: 48,
};

/** From a box's top to the middle of its heading, where an arrow to the whole of it ends. */
const headingMiddle = 12;

const tallestListNode = 130;

/** A column may be this much taller than the room before another is started. */
const mostOverhang = 1.2;

/** Kept places are given up when they make the picture this much larger than it need be. */
const mostWaste = 1.25;

const mostRemembered = 500;

export class Layout {
  /** Boxes that have gone are kept too, so that stepping back finds them where they were. */
  private remembered = new Map<string, PlacedBox>();
  private last: Arrangement | undefined;

  /** `room` is the size that the picture should try to stay within. */
  arrange(boxes: LayoutBox[], room: Size): Arrangement {
    let arrangement = new Placement(room, this.remembered, this.last).place(boxes);
    if (this.last && overflow(arrangement, room) > mostWaste) {
      const fresh = new Placement(room, new Map(), undefined).place(boxes);
      if (overflow(arrangement, room) > overflow(fresh, room) * mostWaste) {
        this.forget();
        arrangement = fresh;
      }
    }
    if (this.remembered.size > mostRemembered) this.remembered.clear();
    for (const [id, box] of arrangement.boxes) this.remembered.set(id, box);
    this.last = arrangement;
    return arrangement;
  }

  forget(): void {
    this.remembered = new Map();
    this.last = undefined;
  }
}

function gutterBefore(column: number): number {
  return column === 1 ? spacing.firstGutter : spacing.gutter;
}

function overflow(size: Size, room: Size): number {
  return Math.max(1, size.width / room.width, size.height / room.height);
}

/** One picture's boxes as they are being placed. Their `x` is settled last. */
class Placement {
  private readonly boxes = new Map<string, PlacedBox>();
  private readonly stacks: PlacedBox[][] = [[]];

  constructor(
    private readonly room: Size,
    private readonly remembered: ReadonlyMap<string, PlacedBox>,
    private readonly last: Arrangement | undefined,
  ) {}

  place(boxes: LayoutBox[]): Arrangement {
    const frames = boxes.filter(({ kind }) => kind === 'variables');
    const objects = boxes.filter(({ kind }) => kind === 'object');
    this.stackFrames(frames);
    this.keepPlaces(objects);
    this.placeReachedFrom(frames, objects);
    for (const object of objects) {
      if (this.boxes.has(object.id)) continue;
      this.put(object, 1, this.freePlace(object, 1, spacing.top));
      this.placeReachedFrom([object], objects);
    }
    const columns = this.columns();
    for (const { left, boxes: stack } of columns) for (const box of stack) box.x = left;
    const placed = [...this.boxes.values()];
    const width = Math.max(0, ...placed.map(rightOf)) + spacing.right;
    return {
      boxes: this.boxes,
      columns,
      width,
      height: Math.max(0, ...placed.map(bottomOf)) + spacing.bottom,
    };
  }

  /** A call sits right under its caller, and a goroutine stays put when one above it returns from a call. */
  private stackFrames(frames: LayoutBox[]): void {
    let above: PlacedBox | undefined;
    for (const frame of frames) {
      const gap = frame.startsGroup ? spacing.betweenGroups : spacing.betweenFrames;
      const highest = above ? bottomOf(above) + gap : spacing.top;
      const before = frame.startsGroup ? this.last?.boxes.get(frame.id)?.y : undefined;
      above = this.put(frame, 0, Math.max(highest, before ?? 0));
    }
  }

  private keepPlaces(objects: LayoutBox[]): void {
    const known = objects.flatMap((box) => {
      const before = this.remembered.get(box.id);
      return before ? { box, before } : [];
    });
    known.sort((a, b) => a.before.y - b.before.y);
    for (const { box, before } of known.filter(({ box }) => this.last?.boxes.has(box.id))) {
      const above = this.stacks[before.column]?.at(-1);
      this.put(box, before.column, Math.max(before.y, above ? bottomOf(above) + spacing.betweenObjects : 0));
    }
    for (const { box, before } of known.filter(({ box }) => !this.boxes.has(box.id))) {
      if (this.isFree(box, before.column, before.y)) this.put(box, before.column, before.y);
    }
  }

  /** Breadth first, so that an object lies beside the nearest thing that points to it. */
  private placeReachedFrom(roots: LayoutBox[], objects: LayoutBox[]): void {
    const waiting = new Map(objects.map((box) => [box.id, box]));
    for (let sources = roots; sources.length > 0;) {
      const reached = sources.flatMap((source) => this.takeReachedFrom(source, waiting));
      const unplaced = reached.filter(({ box }) => !this.boxes.has(box.id));
      // Each starts high enough to leave room below for the rest, which keeps their arrows from crossing.
      let needed = unplaced.reduce((sum, { box }) => sum + box.height + spacing.betweenObjects, 0);
      const floor = Math.max(this.lowest(), this.room.height * 0.75);
      for (const { box, from, level } of unplaced) {
        this.placeBeside(box, from, Math.min(level, floor - needed));
        needed -= box.height + spacing.betweenObjects;
      }
      sources = reached.map(({ box }) => box);
    }
  }

  private takeReachedFrom(source: LayoutBox, waiting: Map<string, LayoutBox>): Reached[] {
    const from = this.boxes.get(source.id);
    return source.exits.flatMap((exit) => {
      const box = waiting.get(exit.to);
      waiting.delete(exit.to);
      // The nodes of a list stand in a row rather than on a staircase.
      const drop = source.kind === 'object' && source.height < tallestListNode ? 0 : exit.y - headingMiddle;
      return from && box ? { box, from, level: from.y + drop } : [];
    });
  }

  /** Where no further column fits, it goes below, and from the bottom to the top of a new column. */
  private placeBeside(box: LayoutBox, from: PlacedBox, level: number): void {
    const columns = this.columns();
    const next = from.column + 1;
    const left = (columns[from.column]?.right ?? 0) + gutterBefore(next);
    const below = bottomOf(from) + spacing.betweenObjects;
    const nearby = this.freePlace(box, from.column, below);
    // A picture that is zoomed out for its height has that much more room across.
    const zoom = Math.max(1, Math.max(this.lowest(), nearby + box.height) / this.room.height);
    const fits = from.column === 0 || left + box.width + spacing.right / 2 <= this.room.width * zoom;
    // Lists and trees would interleave if a node could turn down to anywhere but right below its parent.
    const isNode = box.height === from.height;
    const turnsDown = !fits && (!isNode || (nearby === below && next >= columns.length));
    if (!turnsDown) this.put(box, next, this.freePlace(box, next, level));
    else if (nearby + box.height <= this.room.height * mostOverhang) this.put(box, from.column, nearby);
    else this.put(box, next, this.freePlace(box, next, spacing.top));
  }

  private isFree(box: LayoutBox, column: number, y: number): boolean {
    return this.gapsFor(box, column).some(({ from, to }) => from <= y && y <= to);
  }

  /** The free place nearest to `wanted`. Going above it would cross earlier arrows, so that counts for more. */
  private freePlace(box: LayoutBox, column: number, wanted: number): number {
    const cost = (y: number): number =>
      (y < wanted ? 2 * (wanted - y) : y - wanted) + 3 * Math.max(0, y + box.height - this.room.height);
    const places = this.gapsFor(box, column).map(({ from, to }) => clamp(wanted, from, to));
    return places.reduce((best, y) => (cost(y) < cost(best) ? y : best));
  }

  /** The ranges that the box's top could lie in. The last has no end. */
  private gapsFor(box: LayoutBox, column: number): { from: number; to: number }[] {
    const gaps = [];
    let from = spacing.top;
    for (const other of this.stacks[column] ?? []) {
      const to = other.y - spacing.betweenObjects - box.height;
      if (to >= from) gaps.push({ from, to });
      from = bottomOf(other) + spacing.betweenObjects;
    }
    return [...gaps, { from, to: Infinity }];
  }

  private lowest(): number {
    return Math.max(0, ...this.stacks.flatMap((stack) => stack.slice(-1).map(bottomOf)));
  }

  private put({ id, width, height }: LayoutBox, column: number, y: number): PlacedBox {
    const placed = { id, column, x: 0, y: Math.round(y), width, height };
    while (this.stacks.length <= column) this.stacks.push([]);
    this.stacks[column]?.push(placed);
    this.stacks[column]?.sort((a, b) => a.y - b.y);
    this.boxes.set(id, placed);
    return placed;
  }

  private columns(): Column[] {
    const columns: Column[] = [];
    this.stacks.forEach((boxes, index) => {
      const previous = columns.at(-1);
      const before = this.last?.columns[index]?.left ?? -Infinity;
      let left = spacing.left;
      if (previous) {
        left =
          before >= previous.right + spacing.narrowestGutter ? before : previous.right + gutterBefore(index);
      }
      columns.push({ left, right: left + Math.max(0, ...boxes.map(({ width }) => width)), boxes });
    });
    return columns;
  }
}
