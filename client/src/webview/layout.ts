/**
 * Gives each box its place from the server's plan. Blocks that the picture does not show yet are placed too,
 * so nothing has to move when they appear.
 */
import type { Block, Member } from '../../../server/src/protocol/picture';
import { bottomOf, type Rect, rightOf, shifted, type Size } from './geometry';
import { bestPlacement, spacing } from './placement';
import { figureOf, type LayoutBox, unitsOf } from './shapes';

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

/** A box may outgrow its place by this much, into the gap beside it, before others make way. */
const slack = { width: 10, height: 8 };

export class Layout {
  /** Boxes that turned out larger than planned. */
  private outgrown = new Map<string, Size>();
  private room: Size | undefined;

  /** `room` is the size that the picture should try to stay within. */
  arrange(boxes: LayoutBox[], blocks: Block[], room: Size): Arrangement {
    if (!this.room || !this.isFor(room)) this.room = room;
    const current = blocks.flatMap(({ members }) => members);
    const units = unitsOf(boxes, current);
    for (const member of current) this.noteSize(member, units.get(member.id));
    const sized = (members: Member[]): Member[] => members.map((member) => this.withSize(member));
    const placement = bestPlacement(
      this.room,
      blocks.map((block) => ({
        ...block,
        reserved: block.reserved.map(sized),
        members: sized(block.members),
      })),
    );

    const placed = new Map<string, PlacedBox>();
    for (const place of placement.placed) {
      const { shape, members } = place.block;
      for (const [id, slot] of figureOf(shape, members, place.wrapAt).parts) {
        for (const [boxId, rect] of units.get(id)?.parts ?? []) {
          const indent = shape === 'tree' ? (slot.width - rect.width) / 2 : 0;
          const corner = { x: Math.round(place.x + slot.x + indent), y: Math.round(place.y + slot.y) };
          placed.set(boxId, { id: boxId, ...shifted(rect, corner) });
        }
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

  /** The room's height changes with the remarks on each step, which is no reason to move anything. */
  isFor(room: Size): boolean {
    return this.room?.width === room.width;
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
