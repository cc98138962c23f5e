/** Where arrows start and end on a box's cells. */
import { type Arrow, mostLanes } from '../../../server/src/protocol/picture';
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

interface Pointer {
  source: PlacedCell;
  tip: PlacedCell;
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
  const pointers = arrows.flatMap((other) => {
    const [source, tip] = [cells.get(other.from), cells.get(other.to)];
    return other.kind !== 'copy' && source && tip ? { source, tip } : [];
  });
  return { from: startOf({ source: from, tip: to }, pointers), to: finishOn(to, pointers) };
}

function startOf(pointer: Pointer, pointers: Pointer[]): End {
  const { source } = pointer;
  const arriving = pointers.filter(({ tip }) => tip === source);
  const isCrowded = (side: Side): boolean => arriving.some((other) => arrivalSide(other) === side);
  if (headsLeft(pointer)) {
    return { box: source.box, ports: [sidePort(source, 'left', isCrowded('left') ? sidestep : 0)] };
  }
  const dot = shifted(source.dot ?? centreOf(source.rect), source.box);
  const y = dot.y + (isCrowded('right') ? dotDrop : 0);
  return { box: source.box, ports: [{ side: 'right', y, points: [{ x: dot.x, y }] }] };
}

function finishOn(cell: PlacedCell, pointers: Pointer[]): End {
  if (cell.form === 'first') return { box: cell.box, ports: [sidePort(cell, 'left', 0)] };
  if (cell.form === 'element') return elementEnd(cell, pointers);
  const leaving = pointers.find(({ source }) => source === cell);
  const leavingSide = leaving && (headsLeft(leaving) ? 'left' : 'right');
  const port = (side: Side): Port => sidePort(cell, side, side === leavingSide ? -sidestep : 0);
  return { box: cell.box, ports: [port('left'), port('right')] };
}

/** Such an arrow starts at its row's left end, rather than going round its own box. */
function headsLeft({ source, tip }: Pointer): boolean {
  return tip.box.column < source.box.column || (tip.box.column === source.box.column && tip.form === 'first');
}

function arrivalSide({ source, tip }: Pointer): Side {
  return source.box.column < tip.box.column ? 'left' : 'right';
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
function elementEnd(cell: PlacedCell, pointers: Pointer[]): End {
  const tips = pointers.map(({ tip }) => tip);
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
