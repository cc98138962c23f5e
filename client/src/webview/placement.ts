/** Places blocks: variables at the left, and each object near what refers to it, within the room if it can. */
import type { Block } from '../../../server/src/protocol/picture';
import { bottomOf, clamp, type Point, type Rect, rightOf, shifted, type Size } from './geometry';
import { type Figure, figureOf } from './shapes';

export const spacing = {
  /** Room for the arrows that show a copy. */
  left: 40,
  /** Room for the headings. */
  top: 46,
  /** Room for the arrows that go round. */
  right: 28,
  bottom: 24,
  across: 56,
  down: 28,
};

/** Past this share of the room's width, the text is smaller than it need be. */
const easyWidth = 0.86;
/** A list goes below variables that are no taller than this share of the room, so that their arrows come from above. */
const shortStack = 0.5;

/** What a place costs, beside each pixel of distance from what refers to it. */
const costs = {
  notToTheRight: 90,
  above: 2,
  pastEasyWidth: 1.2,
  pastTheFoot: 0.5,
  outOfSight: 2000,
  wrappedRow: 450,
};

interface Choice {
  figure: Figure;
  at: Point;
  /** The width at which its rows wrap. */
  wrapAt: number;
  cost: number;
}

interface Placed extends Rect, Pick<Choice, 'wrapAt' | 'cost'> {
  block: Block;
}

/** The plain order is given up only for this much less strain. */
const worthReordering = 300;

/** The plain order crosses the fewest arrows, but may push what the steps are about out of sight. */
export function bestPlacement(room: Size, blocks: Block[]): Placement {
  const foreseen = blocks.filter(({ standing }) => standing !== 'late');
  const structures = withHolders(
    foreseen.filter(({ shape }) => shape === 'list' || shape === 'tree'),
    foreseen,
  );
  const changing = withHolders(
    foreseen.filter(({ standing }) => standing === 'changing'),
    foreseen,
  );
  const plain = new Placement(room, foreseen, []);
  const urgent =
    plain.strain() > worthReordering ? new Placement(room, foreseen, [structures, changing]) : plain;
  const best = urgent.strain() + worthReordering < plain.strain() ? urgent : plain;
  best.place(
    blocks.filter(({ standing }) => standing === 'late'),
    [],
  );
  return best;
}

/** With what leads to them, which has to be placed first. */
function withHolders(chosen: Block[], blocks: Block[]): Block[] {
  const all = new Set(chosen);
  for (const { anchor } of all) {
    const holder = blocks.find(({ reserved }) => reserved.flat().some(({ id }) => id === anchor?.unit));
    if (holder) all.add(holder);
  }
  return [...all];
}

/** Two blocks may have the same place if no step shows both. */
export class Placement {
  readonly placed: Placed[] = [];
  /** Where each unit is when its block is at its largest. */
  private readonly units = new Map<string, Rect>();

  constructor(
    private readonly room: Size,
    blocks: Block[],
    firstRounds: Block[][],
  ) {
    this.place(blocks, firstRounds);
  }

  /** The variables go first, then the objects of each of the rounds, and then the rest. */
  place(blocks: Block[], firstRounds: Block[][]): void {
    for (const block of blocks) if (block.shape === 'variables') this.placeVariables(block);
    for (const round of [...firstRounds, blocks]) {
      const done = new Set(this.placed.map(({ block }) => block));
      this.placeObjects(round.filter((block) => !done.has(block)));
    }
  }

  /** How badly the changing blocks are placed. Each node of a structure counts. */
  strain(): number {
    const changing = this.placed.filter(({ block }) => block.standing === 'changing');
    return changing.reduce((sum, { block, cost }) => sum + cost * (block.reserved[0]?.length ?? 0), 0);
  }

  variablesBottom(): number {
    return Math.max(0, ...this.variables().map(bottomOf));
  }

  objectsLeft(): number {
    return Math.max(0, ...this.variables().map(rightOf)) + spacing.across;
  }

  private variables(): Placed[] {
    return this.placed.filter(({ block }) => block.shape === 'variables' && block.standing !== 'late');
  }

  private placeVariables(block: Block): void {
    const figure = reservedFigure(block, Infinity);
    const others = this.contemporariesOf(block);
    const tops = [spacing.top, ...others.map((other) => bottomOf(other) + spacing.down)].sort(
      (a, b) => a - b,
    );
    const y = tops.find((top) => isClear({ ...figure, x: spacing.left, y: top }, others)) ?? spacing.top;
    this.put(block, { figure, at: { x: spacing.left, y }, wrapAt: Infinity, cost: 0 });
  }

  /** Nearest first, and from top to bottom, which keeps their arrows from crossing. */
  private placeObjects(blocks: Block[]): void {
    for (let waiting = blocks; waiting.length > 0;) {
      const anchored = waiting.filter(({ anchor }) => anchor && this.units.has(anchor.unit));
      const next = anchored.length > 0 ? anchored : waiting.slice(0, 1);
      const heightOf = ({ anchor }: Block): number =>
        anchor ? (this.units.get(anchor.unit)?.y ?? 0) + anchor.y : 0;
      // Of the arrays that one slice goes through, the one that lasts gets the best place.
      next.sort((a, b) => heightOf(a) - heightOf(b) || b.until - b.from - (a.until - a.from));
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
    let best: Choice | undefined;
    for (const x of [...lefts].filter((left) => left >= leftmost)) {
      const wrapAt = this.room.width - spacing.right - x;
      const figure = block.shape === 'list' ? reservedFigure(block, wrapAt) : unwrapped;
      const wrapping =
        (costs.wrappedRow * (figure.height - unwrapped.height)) / (unwrapped.height + spacing.down);
      for (const y of tops) {
        const rect = { x, y, width: figure.width, height: figure.height };
        const cost = this.costOf(rect, source) + wrapping;
        if (cost < (best?.cost ?? Infinity) && isClear(rect, others)) {
          best = { figure, at: rect, wrapAt, cost };
        }
      }
    }
    if (best) this.put(block, best);
  }

  /** The row that refers to a block. A tree starts level with the top of that row's box, to have room to grow. */
  private sourceOf({ anchor, shape }: Block): Rect {
    const unit = anchor && this.units.get(anchor.unit);
    if (!unit) return { x: spacing.left, y: spacing.top, width: 0, height: 0 };
    const isShortStack = unit.x === spacing.left && bottomOf(unit) < this.room.height * shortStack;
    if (shape === 'list' && isShortStack) return { ...unit, y: bottomOf(unit) + spacing.down, height: 0 };
    return {
      ...unit,
      y: Math.max(spacing.top, unit.y + (shape === 'tree' ? 0 : anchor.y - anchor.tipY)),
      height: 0,
    };
  }

  private costOf(rect: Rect, source: Rect): number {
    const isRight = rect.x >= rightOf(source);
    const across = isRight ? rect.x - rightOf(source) : costs.notToTheRight + Math.abs(rect.x - source.x);
    const down = rect.y >= source.y ? rect.y - source.y : costs.above * (source.y - rect.y);
    const pastEasyWidth = Math.max(0, rightOf(rect) + spacing.right - this.room.width * easyWidth);
    const pastTheFoot = Math.max(0, bottomOf(rect) + spacing.bottom - this.room.height);
    const overflow = costs.pastEasyWidth * pastEasyWidth + costs.pastTheFoot * pastTheFoot;
    return across + down / 2 + overflow + costs.outOfSight * this.hiddenShare(rect);
  }

  private hiddenShare({ x, y, width, height }: Rect): number {
    const across = clamp((this.room.width - x) / (width || 1), 0, 1);
    return 1 - across * clamp((this.room.height - y) / (height || 1), 0, 1);
  }

  private contemporariesOf({ from, until }: Block): Placed[] {
    return this.placed.filter(({ block }) => block.from <= until && from <= block.until);
  }

  private put(block: Block, { figure: { width, height, parts }, at: { x, y }, wrapAt, cost }: Choice): void {
    this.placed.push({ block, x, y, width, height, wrapAt, cost });
    for (const [id, rect] of parts) this.units.set(id, shifted(rect, { x, y }));
  }
}

/** Arrows come to a list's nodes from above, along lanes. */
function headroomOf({ shape }: Block): number {
  return shape === 'list' ? 12 : 0;
}

function reservedFigure({ shape, reserved, members }: Block, wrapAt: number): Figure {
  const figures = [...reserved, members].map((arrangement) => figureOf(shape, arrangement, wrapAt));
  return {
    parts: new Map(figures.toReversed().flatMap(({ parts }) => [...parts])),
    width: Math.max(...figures.map(({ width }) => width)),
    height: Math.max(...figures.map(({ height }) => height)),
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
