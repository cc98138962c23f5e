/**
 * Places the blocks of the server's plan: variables at the left, and each object near what refers to it. Blocks
 * that the picture does not show yet are placed too, so nothing has to move when they appear.
 */
import type { Block, Member } from '../../../server/src/protocol/picture';
import { bottomOf, type Point, type Rect, rightOf, shifted, type Size } from './geometry';
import { type Figure, figureOf, type LayoutBox, unitsOf } from './shapes';

export interface PlacedBox extends Rect {
  id: string;
}

export interface Arrangement extends Size {
  boxes: Map<string, PlacedBox>;
  /** The size that the picture will have at its largest. */
  planned: Size;
  /** Where the objects begin, if any stand beside the variables. */
  objectsLeft: number | undefined;
}

export const spacing = {
  /** Room for the arrows that show a copy. */
  left: 32,
  /** Room for the headings. */
  top: 46,
  /** Room for the arrows that go round. */
  right: 28,
  bottom: 24,
  across: 56,
  down: 28,
};

/** A box may outgrow its place by this much, into the gap beside it, before others make way. */
const slack = { width: 10, height: 8 };

/** What a place costs, beside each pixel of distance from what refers to it. */
const costs = { notToTheRight: 90, above: 2, pastTheSide: 6, pastTheFoot: 2, wrappedRow: 330 };

interface Placed extends Rect {
  block: Block;
  /** The width at which its rows wrap. */
  wrapAt: number;
}

export class Layout {
  /** Boxes that turned out larger than planned. */
  private outgrown = new Map<string, Size>();
  private room: Size | undefined;

  /** `room` is the size that the picture should try to stay within. */
  arrange(boxes: LayoutBox[], blocks: Block[], room: Size): Arrangement {
    // Its height changes with the remarks on each step, which is no reason to move anything.
    if (this.room?.width !== room.width) this.room = room;
    const units = unitsOf(boxes);
    for (const { members } of blocks)
      for (const member of members) this.noteSize(member, units.get(member.id));
    const sized = (members: Member[]): Member[] => members.map((member) => this.withSize(member));
    const placement = new Placement(this.room);
    placement.placeAll(
      blocks.map((block) => ({ ...block, reserved: sized(block.reserved), members: sized(block.members) })),
    );

    const placed = new Map<string, PlacedBox>();
    for (const place of placement.placed) {
      const { shape, members } = place.block;
      for (const [id, slot] of figureOf(shape, members, place.wrapAt).parts) {
        const unit = units.get(id);
        if (!unit) continue;
        const indent = shape === 'tree' ? (slot.width - unit.width) / 2 : 0;
        const corner = { x: Math.round(place.x + slot.x + indent), y: Math.round(place.y + slot.y) };
        for (const [boxId, rect] of unit.parts) placed.set(boxId, { id: boxId, ...shifted(rect, corner) });
      }
    }
    const lefts = placement.placed.filter(({ x }) => x > spacing.left).map(({ x }) => x);
    const isBeside = ({ x, y }: Rect): boolean => x >= Math.min(...lefts) && y < placement.variablesBottom();
    return {
      boxes: placed,
      ...sizeAround([...placed.values()]),
      planned: sizeAround([...placed.values(), ...placement.placed]),
      objectsLeft: [...placed.values()].some(isBeside) ? placement.objectsLeft() : undefined,
    };
  }

  forget(): void {
    this.outgrown = new Map();
    this.room = undefined;
  }

  private noteSize(member: Member, drawn: Size | undefined): void {
    const { width, height } = this.withSize(member);
    if (!drawn || (drawn.width <= width + slack.width && drawn.height <= height + slack.height)) return;
    this.outgrown.set(member.id, {
      width: Math.max(width, drawn.width),
      height: Math.max(height, drawn.height),
    });
  }

  private withSize(member: Member): Member {
    const { width, height } = this.outgrown.get(member.id) ?? member;
    return { ...member, width: Math.max(width, member.width), height: Math.max(height, member.height) };
  }
}

function sizeAround(rects: Rect[]): Size {
  return {
    width: Math.max(0, ...rects.map(rightOf)) + spacing.right,
    height: Math.max(0, ...rects.map(bottomOf)) + spacing.bottom,
  };
}

/** Two blocks may have the same place if no step shows both. */
class Placement {
  readonly placed: Placed[] = [];
  /** Where each unit is when its block is at its largest. */
  private readonly units = new Map<string, Rect>();

  constructor(private readonly room: Size) {}

  placeAll(blocks: Block[]): void {
    for (const isLate of [false, true]) {
      const own = blocks.filter((block) => Boolean(block.isLate) === isLate);
      for (const block of own) if (block.shape === 'variables') this.placeVariables(block);
      this.placeObjects(own.filter(({ shape }) => shape !== 'variables'));
    }
  }

  variablesBottom(): number {
    return Math.max(0, ...this.variables().map(bottomOf));
  }

  objectsLeft(): number {
    return Math.max(0, ...this.variables().map(rightOf)) + spacing.across;
  }

  private variables(): Placed[] {
    return this.placed.filter(({ block }) => block.shape === 'variables' && !block.isLate);
  }

  private placeVariables(block: Block): void {
    const figure = reservedFigure(block, Infinity);
    const others = this.contemporariesOf(block);
    const tops = [spacing.top, ...others.map((other) => bottomOf(other) + spacing.down)].sort(
      (a, b) => a - b,
    );
    const y = tops.find((top) => isClear({ ...figure, x: spacing.left, y: top }, others)) ?? spacing.top;
    this.put(block, figure, { x: spacing.left, y }, Infinity);
  }

  /** Nearest first, and from top to bottom, which keeps their arrows from crossing. */
  private placeObjects(blocks: Block[]): void {
    for (let waiting = blocks; waiting.length > 0;) {
      const anchored = waiting.filter(({ anchor }) => anchor && this.units.has(anchor.unit));
      const next = anchored.length > 0 ? anchored : waiting.slice(0, 1);
      next.sort((a, b) => this.sourceOf(a).y - this.sourceOf(b).y);
      for (const block of next) this.placeObject(block);
      waiting = waiting.filter((block) => !next.includes(block));
    }
  }

  private placeObject(block: Block): void {
    const others = this.contemporariesOf(block);
    const source = this.sourceOf(block);
    const lefts = new Set([
      this.objectsLeft(),
      source.x,
      ...others.flatMap((other) => [other.x, rightOf(other) + spacing.across]),
    ]);
    // Only a structure is worth the long arrows to the room under the variables.
    const leftmost = block.shape === 'object' ? this.objectsLeft() : spacing.left;
    const tops = new Set([
      spacing.top,
      source.y,
      ...others.map((other) => bottomOf(other) + spacing.down + headroomOf(block)),
    ]);
    const unwrapped = reservedFigure(block, Infinity);
    let best: { figure: Figure; at: Point; wrapAt: number; cost: number } | undefined;
    for (const x of [...lefts].filter((left) => left >= leftmost)) {
      const wrapAt = this.room.width - spacing.right - x;
      const figure = block.shape === 'list' ? reservedFigure(block, wrapAt) : unwrapped;
      const wrapping =
        (costs.wrappedRow * (figure.height - unwrapped.height)) / (unwrapped.height + spacing.down);
      for (const y of tops) {
        const rect = { x, y, width: figure.width, height: figure.height };
        const cost = this.costOf(rect, source) + wrapping;
        if (cost < (best?.cost ?? Infinity) && isClear(rect, others))
          best = { figure, at: rect, wrapAt, cost };
      }
    }
    if (best) this.put(block, best.figure, best.at, best.wrapAt);
  }

  /** The row that refers to a block. A structure starts level with the top of that row's box, to have room to grow. */
  private sourceOf({ anchor, shape }: Block): Rect {
    const unit = anchor && this.units.get(anchor.unit);
    if (!unit) return { x: spacing.left, y: spacing.top, width: 0, height: 0 };
    return { ...unit, y: unit.y + (shape === 'tree' ? 0 : anchor.y), height: 0 };
  }

  private costOf(rect: Rect, source: Rect): number {
    const isRight = rect.x >= rightOf(source);
    const across = isRight ? rect.x - rightOf(source) : costs.notToTheRight + Math.abs(rect.x - source.x);
    const down = rect.y >= source.y ? rect.y - source.y : costs.above * (source.y - rect.y);
    const pastTheSide = Math.max(0, rightOf(rect) + spacing.right - this.room.width);
    const pastTheFoot = Math.max(0, bottomOf(rect) + spacing.bottom - this.room.height);
    return across + down / 2 + costs.pastTheSide * pastTheSide + costs.pastTheFoot * pastTheFoot;
  }

  private contemporariesOf({ from, until }: Block): Placed[] {
    return this.placed.filter(({ block }) => block.from <= until && from <= block.until);
  }

  private put(block: Block, { width, height, parts }: Figure, { x, y }: Point, wrapAt: number): void {
    this.placed.push({ block, x, y, width, height, wrapAt });
    for (const [id, rect] of parts) this.units.set(id, shifted(rect, { x, y }));
  }
}

/** Arrows come to a list's nodes from above, along lanes. */
function headroomOf({ shape }: Block): number {
  return shape === 'list' ? 12 : 0;
}

function reservedFigure({ shape, reserved, members }: Block, wrapAt: number): Figure {
  const largest = figureOf(shape, reserved, wrapAt);
  const now = figureOf(shape, members, wrapAt);
  return {
    ...largest,
    width: Math.max(largest.width, now.width),
    height: Math.max(largest.height, now.height),
  };
}

function isClear(rect: Rect, others: Rect[]): boolean {
  return others.every(
    (other) =>
      rect.x >= rightOf(other) + spacing.across ||
      other.x >= rightOf(rect) + spacing.across ||
      rect.y >= bottomOf(other) + spacing.down ||
      other.y >= bottomOf(rect) + spacing.down,
  );
}
