/** Which way a flowchart runs. A panel beside the code is tall, so the narrower way is the one that fits. */
import type { Arrow, Box, Graph } from './graph';

/** Rough widths in pixels: a rank with its arrows' labels, a box, and an arrow that passes a rank. */
const RANK_WIDTH = 225;
const BOX_WIDTH = 180;
const LABEL_WIDTH = 70;
/** A chart this narrow fits either way, and reads best from left to right. */
const NARROW = 500;

/** For a chart that runs down, the box that is lowest. Undefined if it runs from left to right. */
export function bottomOf(graph: Graph): Box | undefined {
  const ranks = ranksOf(graph);
  const all = [...ranks.values()];
  const last = Math.max(0, ...all);
  const passes = ({ from, to }: Arrow, rank: number): boolean =>
    (ranks.get(from) ?? 0) < rank && rank < (ranks.get(to) ?? 0);
  const widthOf = (rank: number): number =>
    all.filter((other) => other === rank).length * BOX_WIDTH +
    graph.arrows.filter((arrow) => passes(arrow, rank)).length * LABEL_WIDTH;
  const across = (last + 1) * RANK_WIDTH;
  if (across <= NARROW || across <= Math.max(...all.map(widthOf))) return undefined;
  return graph.boxes.findLast((box) => ranks.get(box) === last);
}

/** As a layered layout would give them: each box is beyond all that lead to it, cycles apart. */
function ranksOf({ boxes, arrows }: Graph): Map<Box, number> {
  const ranks = new Map<Box, number>();
  const entered = new Set<Box>();
  const visit = (box: Box): void => {
    if (entered.has(box)) return;
    entered.add(box);
    const sources = arrows.filter(({ to }) => to === box).map(({ from }) => from);
    sources.forEach(visit);
    ranks.set(box, Math.max(-1, ...sources.map((source) => ranks.get(source) ?? -1)) + 1);
  };
  boxes.forEach(visit);
  // A box that nothing leads to is drawn next to what it leads to.
  for (const box of boxes.filter((each) => ranks.get(each) === 0)) {
    const targets = arrows
      .filter(({ from, to }) => from === box && to !== box)
      .map(({ to }) => ranks.get(to) ?? 1);
    if (targets.length > 0) ranks.set(box, Math.max(0, Math.min(...targets) - 1));
  }
  return ranks;
}
