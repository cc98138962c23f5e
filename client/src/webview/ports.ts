/** Where arrows may start and end on a box's cells. */
import { type Arrow, mostLanes } from '../../../server/src/protocol/picture';
import {
  bottomOf,
  centreOf,
  isUpright,
  type Point,
  type Rect,
  rightOf,
  shifted,
  type Side,
} from './geometry';
import type { PlacedBox } from './layout';
import type { Port, Wire } from './route';

/** A cell as it was drawn, measured from its box's top left corner. */
export interface CellShape {
  rect: Rect;
  /**
   * A `row` reaches both sides of its box, and a `heading` the top as well. A node's heading stands for
   * the node, and a `branch` is at its foot. A `first` element is at its box's left side, and others at neither.
   */
  form: 'row' | 'heading' | 'listNode' | 'treeNode' | 'branch' | 'first' | 'element';
  /** The dot of a cell that refers to something. */
  dot: Point | undefined;
}

export interface PlacedCell extends CellShape {
  box: PlacedBox;
}

const lowestLane = 14;
const lanePitch = 6;
/** On a row that has both, the arrow that uses the unusual side moves over: a start at the left, an end at the right. */
const sidestep = 7;

/** From a node's corner to where an arrow may end on its side. */
const cornerRoom = 8;

/** As so many pixels of detour. */
const reluctance = { awayFromDot: 60, fromAbove: 40, fromBehind: 20, fromBelow: 30, intoRow: 70 };

export function wireOf(
  arrow: Arrow,
  arrows: Arrow[],
  cells: ReadonlyMap<string, PlacedCell>,
): Wire | undefined {
  const from = cells.get(arrow.from);
  const to = cells.get(arrow.to);
  if (!from || !to) return undefined;
  if (arrow.kind === 'copy') return copyWire(from, to);
  const pointers = arrows.flatMap((other) => {
    const [source, tip] = [cells.get(other.from), cells.get(other.to)];
    return other.kind !== 'copy' && source && tip ? { source, tip } : [];
  });
  const tips = pointers.map(({ tip }) => tip);
  const isSource = pointers.some(({ source }) => source === to);
  const startsInNode = [...cells.values()].some((cell) => cell.box === from.box && isNode(cell));
  const joinsNodes = startsInNode && isNode(to) && from.box !== to.box;
  // Halfway through a reversal, two neighbours point to each other from the same field.
  const isOpposed = pointers.some(
    ({ source, tip }) => source.box === to.box && source.rect.y === from.rect.y && tip.box === from.box,
  );
  const drop = joinsNodes && isOpposed && to.box.x < from.box.x ? sidestep : 0;
  const starts = startsOn(from, tips.includes(from) ? sidestep : drop);
  const isPassing = arrow.kind === 'former';
  return {
    // An old arrow starts at the dot, unless it plainly leads back.
    starts: isPassing && to.box.x >= from.box.x ? starts.slice(0, 1) : starts,
    finishes: joinsNodes ? finishesFromNode(from, to, tips, drop) : finishesOn(to, tips, isSource),
    goal: `${arrow.kind} ${arrow.to}`,
    isPassing,
  };
}

function isNode({ form }: CellShape): boolean {
  return form === 'listNode' || form === 'treeNode';
}

function startsOn(cell: PlacedCell, leftDrop: number): Port[] {
  // One that has just become nil has no dot, and its old arrow must not strike through the word.
  const centre = centreOf(cell.rect);
  const edge =
    cell.form === 'branch' ? { ...centre, y: bottomOf(cell.rect) } : { ...centre, x: rightOf(cell.rect) };
  const dot = shifted(cell.dot ?? edge, cell.box);
  if (cell.form === 'branch') return [port(cell.box, 'bottom', [dot])];
  return [port(cell.box, 'right', [dot]), sidePort(cell, 'left', leftDrop, reluctance.awayFromDot)];
}

function finishesOn(cell: PlacedCell, tips: PlacedCell[], isSource: boolean): Port[] {
  const { box, form, rect } = cell;
  if (form === 'first') return [sidePort(cell, 'left', 0)];
  if (form === 'element') return elementPorts(cell, tips);
  if (form === 'branch') return [port(box, 'bottom', [{ x: box.x + rect.x + cornerRoom, y: bottomOf(box) }])];
  const cost = form === 'listNode' ? reluctance.intoRow : 0;
  const sides = [
    sidePort(cell, 'left', 0, cost),
    sidePort(cell, 'right', isSource ? -sidestep : 0, cost + reluctance.fromBehind),
  ];
  return form === 'row' ? sides : [...sides, topPort(box, isNode(cell) ? 0 : reluctance.fromAbove)];
}

/**
 * Neighbours in a list are joined by level arrows, and a child points to its parent's foot. That would be misleading
 * while some arrow ends on one of the node's fields, so then only the heading stands for the whole.
 */
function finishesFromNode(from: PlacedCell, to: PlacedCell, tips: PlacedCell[], drop: number): Port[] {
  const { box } = to;
  const usual = finishesOn(to, tips, false);
  if (from.form === 'branch' && box.y > bottomOf(from.box)) return [topPort(box, 0)];
  if (tips.some((tip) => tip.box === box && tip !== to)) return usual;
  const foot = port(box, 'bottom', [{ x: centreOf(box).x, y: bottomOf(box) }], reluctance.fromBelow);
  const y = from.box.y + centreOf(from.rect).y;
  if (from.form === 'branch' || from.box.y !== box.y || y > bottomOf(box) - cornerRoom) {
    return [...usual, foot];
  }
  return [port(box, 'left', [{ x: box.x, y }]), port(box, 'right', [{ x: rightOf(box), y: y + drop }]), foot];
}

/**
 * Some copies are shown only by the outline of their source: an element of a strip has no lane to spare,
 * and a reference that comes from elsewhere would run beside its own arrow.
 */
function copyWire(from: PlacedCell, to: PlacedCell): Wire | undefined {
  if (![from, to].every((cell) => cell.form === 'row' || cell.form === 'heading' || isNode(cell))) {
    return undefined;
  }
  if (to.dot && from.box.x !== to.box.x) return undefined;
  const ports = (cell: PlacedCell, rightOffset: number): Port[] => [
    sidePort(cell, 'left', 0),
    sidePort(cell, 'right', rightOffset, reluctance.fromBehind),
  ];
  return {
    starts: ports(from, sidestep),
    finishes: ports(to, to.dot ? sidestep : 0),
    goal: undefined,
    isPassing: true,
  };
}

function port(box: Rect, side: Side, points: Point[], cost = 0): Port {
  const last = points.at(-1) ?? box;
  const edges = { left: box.x, right: rightOf(box), top: box.y, bottom: bottomOf(box) };
  const exit = isUpright(side) ? { x: last.x, y: edges[side] } : { x: edges[side], y: last.y };
  return { side, points, exit, cost };
}

function sidePort({ rect, box }: PlacedCell, side: 'left' | 'right', offset: number, cost = 0): Port {
  const y = box.y + centreOf(rect).y + offset;
  return port(box, side, [{ x: side === 'left' ? box.x : rightOf(box), y }], cost);
}

function topPort(box: Rect, cost: number): Port {
  return port(box, 'top', [{ x: centreOf(box).x, y: box.y }], cost);
}

/** An arrow comes along a lane above the strip and turns down. The further it goes, the higher its lane. */
function elementPorts({ box, rect }: PlacedCell, tips: PlacedCell[]): Port[] {
  const inStrip = new Set(
    tips.filter((tip) => tip.box === box && tip.form === 'element' && tip.rect.y === rect.y),
  );
  const tip = shifted({ x: centreOf(rect).x, y: rect.y }, box);
  return (['left', 'right'] as const).map((side) => {
    const passed = [...inStrip].filter((other) =>
      side === 'left' ? other.rect.x < rect.x : other.rect.x > rect.x,
    );
    const y = tip.y - lowestLane - lanePitch * Math.min(passed.length, mostLanes - 1);
    return port(box, side, [tip, { x: tip.x, y }]);
  });
}
