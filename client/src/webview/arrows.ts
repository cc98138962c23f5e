import type { Arrow } from '../../../server/src/protocol/picture';
import { svg } from './dom';
import type { Point } from './geometry';
import { type Curve, type Path, towards } from './path';

const head = { length: 8, halfWidth: 4 };
const dotRadius = 3.5;

export function drawArrow(arrow: Arrow, path: Path): SVGGElement {
  const classes = `arrow ${arrow.kind}${arrow.changed ? ' changed' : ''}${arrow.isMinor ? ' minor' : ''}`;
  const group = svg('g', { class: classes, 'data-from': arrow.from, 'data-to': arrow.to });
  const curves = path.curves();
  const start = curves[0]?.[0];
  const ending = path.ending();
  if (!start || !ending) return group;
  const line = lineData(start, curves);
  group.append(
    svg('path', { class: 'halo', d: line }),
    svg('path', { class: 'line', d: line }),
    svg('path', { class: 'head', d: headData(ending.tip, ending.from) }),
    arrow.kind === 'copy'
      ? copyLabel(path)
      : svg('circle', { class: 'tail', cx: start.x, cy: start.y, r: dotRadius }),
  );
  return group;
}

function lineData(start: Point, curves: Curve[]): string {
  return `M${pair(start)}${curves.map(([, ...rest]) => `C${rest.map(pair).join(' ')}`).join('')}`;
}

function headData(tip: Point, from: Point): string {
  const base = towards(tip, from, head.length);
  const spread = head.halfWidth / head.length;
  const across = { x: (tip.y - base.y) * spread, y: (base.x - tip.x) * spread };
  const corners = [1, -1].map((sign) => ({ x: base.x + sign * across.x, y: base.y + sign * across.y }));
  return `M${[tip, ...corners].map(pair).join('L')}Z`;
}

function copyLabel(path: Path): SVGTextElement {
  const { upright, ...middle } = path.middle();
  const transform = `translate(${pair(middle)}) rotate(${upright ? -90 : 0})`;
  return svg('text', { transform, y: -5, 'text-anchor': 'middle' }, 'copy');
}

function pair({ x, y }: Point): string {
  return `${x.toFixed(1)},${y.toFixed(1)}`;
}
