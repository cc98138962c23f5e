/** Where arrows start and end on a box's cells. */
import { type Arrow, mostLanes } from '../../../server/src/diagram/picture-schema';
import { centreOf, type Point, type Rect, rightOf, shifted } from './geometry';
import type { PlacedBox } from './layout';
import type { End, Port, Side, Wire } from './route';

/** A cell as it was drawn, measured from its box's top left corner. */
export interface CellShape {
  rect: Rect;
  /** A row reaches both sides of its box. A `first` element is at its left side, and other elements at neither. */
  form: 'row' | 'first' | 'element';
  /** The dot of a cell that refers to something. */
  dot: Point | undefined;
}

export interface PlacedCell extends CellShape {
  box: PlacedBox;
}

const lowestLane = 14;
const lanePitch = 6;
/** On a row that has both, the arrow that ends there moves up and the one that starts there down. */
const sidestep = 6;
const dotDrop = 4;

export function wireOf(
  arrow: Arrow,
  arrows: Arrow[],
  cells: ReadonlyMap<string, PlacedCell>,
): Wire | undefined {
  const from = cells.get(arrow.from);
  const to = cells.get(arrow.to);
  if (!from || !to) return undefined;
  if (arrow.kind === 'copy') return copyWire(from, to);
  const isPointedTo = arrows.some((other) => other.kind !== 'copy' && other.to === arrow.from);
  const dot = shifted(from.dot ?? centreOf(from.rect), {
    x: from.box.x,
    y: from.box.y + (isPointedTo ? dotDrop : 0),
  });
  const ports: Port[] = [{ side: 'right', y: dot.y, points: [dot] }];
  // An arrow that heads left starts at its row's left end, if that is free, rather than going round its own box.
  const headsLeft =
    to.box.column < from.box.column || (to.box.column === from.box.column && to.form === 'first');
  if (headsLeft && !isPointedTo) ports.push(sidePort(from, 'left', 0));
  const start = { box: from.box, ports };
  if (to.form === 'row') return { from: start, to: rowEnd(to, to.dot ? -sidestep : 0) };
  if (to.form === 'first') return { from: start, to: { box: to.box, ports: [sidePort(to, 'left', 0)] } };
  const tips = arrows.flatMap((other) => (other.kind === 'copy' ? [] : (cells.get(other.to) ?? [])));
  return { from: start, to: elementEnd(to, tips) };
}

/**
 * Some copies are shown only by the outline of their source: an element of a strip has no lane to spare,
 * and a reference that comes from another column would run beside its own arrow.
 */
function copyWire(from: PlacedCell, to: PlacedCell): Wire | undefined {
  if (from.form !== 'row' || to.form !== 'row') return undefined;
  if (to.dot && from.box.column !== to.box.column) return undefined;
  return { from: rowEnd(from, sidestep), to: rowEnd(to, to.dot ? sidestep : 0) };
}

function rowEnd(cell: PlacedCell, rightOffset: number): End {
  return { box: cell.box, ports: [sidePort(cell, 'left', 0), sidePort(cell, 'right', rightOffset)] };
}

function sidePort({ rect, box }: PlacedCell, side: Side, offset: number): Port {
  const y = box.y + centreOf(rect).y + offset;
  return { side, y, points: [{ x: side === 'left' ? box.x : rightOf(box), y }] };
}

/** An arrow comes along a lane above the strip and turns down. The further it goes, the higher its lane. */
function elementEnd(cell: PlacedCell, tips: PlacedCell[]): End {
  const { box, rect } = cell;
  const inStrip = new Set(
    tips.filter((tip) => tip.box === box && tip.form === 'element' && tip.rect.y === rect.y),
  );
  const tip = shifted({ x: centreOf(rect).x, y: rect.y }, box);
  const port = (side: Side): Port => {
    const passed = [...inStrip].filter((other) =>
      side === 'left' ? other.rect.x < rect.x : other.rect.x > rect.x,
    );
    const y = tip.y - lowestLane - lanePitch * Math.min(passed.length, mostLanes - 1);
    return { side, y, points: [tip, { x: tip.x, y }] };
  };
  return { box, ports: [port('left'), port('right')] };
}
