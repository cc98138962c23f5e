export interface Point {
  x: number;
  y: number;
}

export interface Size {
  width: number;
  height: number;
}

export interface Rect extends Point, Size {}

export function rightOf(rect: Rect): number {
  return rect.x + rect.width;
}

export function bottomOf(rect: Rect): number {
  return rect.y + rect.height;
}

export function centreOf(rect: Rect): Point {
  return { x: rect.x + rect.width / 2, y: rect.y + rect.height / 2 };
}

export function shifted<Shape extends Point>(shape: Shape, by: Point): Shape {
  return { ...shape, x: shape.x + by.x, y: shape.y + by.y };
}

export function clamp(value: number, least: number, most: number): number {
  return Math.max(least, Math.min(value, most));
}

export type Side = 'left' | 'right' | 'top' | 'bottom';

/** The direction that leads away from a box at each of its sides. */
export const outwards: Record<Side, Point> = {
  left: { x: -1, y: 0 },
  right: { x: 1, y: 0 },
  top: { x: 0, y: -1 },
  bottom: { x: 0, y: 1 },
};

export function outFrom({ x, y }: Point, side: Side, by: number): Point {
  return { x: x + outwards[side].x * by, y: y + outwards[side].y * by };
}

export function isUpright(side: Side): boolean {
  return outwards[side].x === 0;
}

export function distance(a: Point, b: Point): number {
  return Math.hypot(a.x - b.x, a.y - b.y);
}

export function isWithin({ x, y }: Point, rect: Rect, margin: number): boolean {
  return (
    rect.x - margin < x && x < rightOf(rect) + margin && rect.y - margin < y && y < bottomOf(rect) + margin
  );
}
