/** Arranges the parts of one thing: a list in rows, a tree in levels, a grid, a stack of calls. */
import { hierarchy, tree } from 'd3-hierarchy';
import { attachmentGaps, type Block, type Member } from '../../../server/src/protocol/picture';
import { bottomOf, type Rect, rightOf, type Size } from './geometry';

export interface LayoutBox extends Size {
  id: string;
  /** It hangs under the box `to`, or stands beside it, `level` below its top. */
  attachment?: { to: string; level?: number };
}

export interface Figure extends Size {
  /** By id, measured from the figure's top left corner. */
  parts: Map<string, Rect>;
}

const gaps = { inRow: 34, betweenRows: 44, inLevel: 20, betweenLevels: 38 };

/** A grid's spine may outgrow the plan by this much before its rows move. */
const mostSqueeze = 8;

/** Each box that is attached to no other, with those that are attached to it. */
export function unitsOf(boxes: LayoutBox[], members: Member[]): Map<string, Figure> {
  const units = new Map<string, Figure>();
  for (const whole of boxes.filter(({ attachment }) => !attachment)) {
    const parts = new Map([[whole.id, { x: 0, y: 0, width: whole.width, height: whole.height }]]);
    const attached = boxes.filter(({ attachment }) => attachment?.to === whole.id);
    attached.sort((a, b) => (a.attachment?.level ?? 0) - (b.attachment?.level ?? 0));
    const planned = members.find(({ id }) => id === whole.id)?.rowsLeft ?? 0;
    const rowsLeft = Math.max(planned, whole.width + attachmentGaps.beside - mostSqueeze);
    let [stackBottom, gridBottom] = [whole.height, 0];
    for (const { id, width, height, attachment } of attached) {
      if (attachment?.level === undefined) {
        parts.set(id, { x: 0, y: stackBottom + attachmentGaps.below, width, height });
        stackBottom += attachmentGaps.below + height;
      } else {
        // Neighbouring rows share their border.
        const y = Math.max(attachment.level, gridBottom) - 1;
        parts.set(id, { x: rowsLeft, y, width, height });
        gridBottom = y + height;
      }
    }
    units.set(whole.id, figureAround(parts));
  }
  return units;
}

/** A row of a list goes on in the next line rather than pass `wrapAt`. */
export function figureOf(shape: Block['shape'], members: Member[], wrapAt: number): Figure {
  return figureAround(shape === 'tree' ? inLevels(members) : inRows(members, wrapAt));
}

function figureAround(parts: Map<string, Rect>): Figure {
  const rects = [...parts.values()];
  return { parts, width: Math.max(0, ...rects.map(rightOf)), height: Math.max(0, ...rects.map(bottomOf)) };
}

function inRows(members: Member[], wrapAt: number): Map<string, Rect> {
  const parts = new Map<string, Rect>();
  let last: Rect | undefined;
  let bottom = -gaps.betweenRows;
  for (const { id, parent, width, height } of members) {
    const x = last ? rightOf(last) + gaps.inRow : 0;
    const goesOn = parent !== undefined && x + width <= wrapAt;
    last =
      last && goesOn
        ? { x, y: last.y, width, height }
        : { x: 0, y: bottom + gaps.betweenRows, width, height };
    bottom = Math.max(bottom, bottomOf(last));
    parts.set(id, last);
  }
  return parts;
}

/** A node of the tree, or an empty place in it. */
type Twig = Partial<Member> & Size;

function inLevels(members: Member[]): Map<string, Rect> {
  const top: Twig = { width: 0, height: 0 };
  const childrenOf = (twig: Twig): Twig[] => {
    if (twig !== top && twig.id === undefined) return [];
    const children = members.filter(({ parent }) => parent === twig.id);
    const [only] = children;
    if (children.length !== 1 || !only?.side) return children;
    // An empty place keeps an only child on its own side.
    const vacancy = { width: only.width / 3, height: 0 };
    return only.side === 'left' ? [only, vacancy] : [vacancy, only];
  };
  const tidy = tree<Twig>()
    .nodeSize([1, 1])
    .separation((a, b) => (a.data.width + b.data.width) / 2 + gaps.inLevel);
  const nodes = tidy(hierarchy(top, childrenOf))
    .descendants()
    .filter(({ data }) => data.id !== undefined);
  const left = Math.min(...nodes.map(({ x, data }) => x - data.width / 2));
  const parts = new Map<string, Rect>();
  for (let depth = 1, y = 0; parts.size < nodes.length; depth++) {
    const level = nodes.filter((node) => node.depth === depth);
    for (const {
      x,
      data: { id = '', width, height },
    } of level) {
      parts.set(id, { x: x - width / 2 - left, y, width, height });
    }
    y += Math.max(...level.map(({ data }) => data.height)) + gaps.betweenLevels;
  }
  return parts;
}
