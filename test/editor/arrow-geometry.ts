// Checks arrows against what is on screen, without the code that routed them.
import type { Locator } from 'playwright-core';

interface Point {
  x: number;
  y: number;
}

interface Area {
  classes: string[];
  left: number;
  top: number;
  right: number;
  bottom: number;
}

/** In pixels on screen. */
const slack = 2;

/** One line for each arrow that misses its cell or crosses a box or another cell, and the number of arrows. */
export async function checkArrows(drawing: Locator): Promise<{ faults: string[]; count: number }> {
  const { arrows, areas } = await measure(drawing);
  const cells = areas.filter(({ classes }) => classes.includes('cell'));
  const boxes = areas.filter(({ classes }) => classes.includes('box'));
  const faults = arrows.flatMap(({ from, to, points }) => {
    const [source, target] = [from, to].map((id) =>
      cells.find(({ classes }) => classes.includes(`cell-${id}`))!,
    );
    const [start, tip] = [points[0], points.at(-1)!];
    // In a list or a tree, any side of a node stands for the whole of it.
    const node = boxes.find((box) => box.classes.includes('linked') && encloses(box, target));
    const goal = node && target.classes.includes('heading') ? node : target;
    const isOwn = (area: Area) => encloses(area, source) || encloses(area, target);
    const crossed = [...boxes, ...cells].filter(
      (area) => !isOwn(area) && points.some((point) => holds(area, point, -slack)),
    );
    const complaints = [
      !holds(source, start, slack) && 'starts outside its cell',
      (!holds(goal, tip, slack) || holds(goal, tip, -slack)) && "does not end on its cell's edge",
      ...crossed.map(({ classes }) => `crosses ${classes.join('.')}`),
    ];
    return complaints.flatMap((complaint) => (complaint ? `${from} → ${to} ${complaint}` : []));
  });
  return { faults, count: arrows.length };
}

function measure(drawing: Locator) {
  return drawing.evaluate((root) => ({
    areas: [...root.querySelectorAll('.box, .cell')].map((element) => {
      const { left, top, right, bottom } = element.getBoundingClientRect();
      return { classes: [...element.classList], left, top, right, bottom };
    }),
    arrows: [...root.querySelectorAll<SVGGElement>('.arrow')].map((arrow) => {
      const line = arrow.querySelector<SVGPathElement>('.line')!;
      const length = line.getTotalLength();
      const samples = Math.min(Math.ceil(length / 6), 100);
      const matrix = line.getScreenCTM()!;
      const points = Array.from({ length: samples + 1 }, (_unused, index) => {
        const { x, y } = line.getPointAtLength((length * index) / samples).matrixTransform(matrix);
        return { x, y };
      });
      return { from: arrow.dataset.from, to: arrow.dataset.to, points };
    }),
  }));
}

function holds({ left, top, right, bottom }: Area, { x, y }: Point, margin: number): boolean {
  return left - margin <= x && x <= right + margin && top - margin <= y && y <= bottom + margin;
}

function encloses(outer: Area, inner: Area): boolean {
  return (
    holds(outer, { x: inner.left, y: inner.top }, 1) && holds(outer, { x: inner.right, y: inner.bottom }, 1)
  );
}
