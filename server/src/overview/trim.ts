/** Cuts a graph down to what can be read at once. */
import { remember } from '../base/memo';
import { type Arrow, type Box, type Graph, INTEREST } from './graph';

export interface TrimmedGraph extends Graph {
  /** Variables of which there is nothing to draw. */
  readonly plain: readonly Box[];
  /** What there was no room for. */
  readonly omitted: readonly Box[];
}

/** Beside more than these, a variable that has no arrow and is not written is only named. */
const FEW_BOXES = 3;
const MOST_BOXES = 18;
/** Pairs of boxes with an arrow between them. */
const MOST_LINKS = 24;
const WORTH_OF_NEIGHBOUR = 2;
const MOST_COUNTED_NEIGHBOURS = 4;
/** Keeps what is drawn connected. */
const WORTH_OF_DRAWN_NEIGHBOUR = 8;

export function trimmed(whole: Graph): TrimmedGraph {
  const { boxes, arrows } = withoutBareResults(whole);
  const neighbours = neighboursIn(arrows);
  const leastInterest = neighbours.size > FEW_BOXES ? INTEREST.kept : INTEREST.input;
  const isTelling = (box: Box): boolean => box.interest >= leastInterest || neighbours.has(box);
  const telling = boxes.filter(isTelling);
  const drawn = mostTelling(telling, neighbours);
  return {
    boxes: telling.filter((box) => drawn.has(box)),
    arrows: arrows.filter(({ from, to }) => drawn.has(from) && drawn.has(to)),
    plain: boxes.filter((box) => box.kind === 'variable' && !isTelling(box)),
    omitted: telling.filter((box) => !drawn.has(box)),
  };
}

/** What a call gave to one variable, and that leads nowhere, becomes a note on that variable. */
function withoutBareResults({ boxes, arrows }: Graph): Graph {
  const neighbours = neighboursIn(arrows);
  const folded = new Set<Box>();
  for (const { kind, from, to, tail, head } of arrows) {
    const isPair = neighbours.get(to)?.size === 1 && !folded.has(to);
    const isOnlyTarget = () => arrows.every((other) => other.from !== from || other.to === to);
    const isBare = to.kind === 'foreign' && to.provenance !== undefined && to.notes.length === 1;
    if (
      kind !== 'points' ||
      from.kind !== 'variable' ||
      tail ||
      head ||
      !isPair ||
      !isBare ||
      !isOnlyTarget()
    )
      continue;
    from.notes.push(...to.notes);
    from.interest = Math.max(from.interest, INTEREST.input);
    folded.add(to);
  }
  return {
    boxes: boxes.filter((box) => !folded.has(box)),
    arrows: arrows.filter(({ from, to }) => !folded.has(from) && !folded.has(to)),
  };
}

function neighboursIn(arrows: readonly Arrow[]): Map<Box, Set<Box>> {
  const neighbours = new Map<Box, Set<Box>>();
  for (const { from, to } of arrows) {
    remember(neighbours, from, () => new Set()).add(to);
    remember(neighbours, to, () => new Set()).add(from);
  }
  return neighbours;
}

function mostTelling(boxes: readonly Box[], neighbours: Map<Box, Set<Box>>): Set<Box> {
  const drawn = new Set<Box>();
  const linksTo = (box: Box): number => [...drawn].filter((other) => neighbours.get(box)?.has(other)).length;
  const worthOf = (box: Box): number =>
    box.interest +
    Math.min(neighbours.get(box)?.size ?? 0, MOST_COUNTED_NEIGHBOURS) * WORTH_OF_NEIGHBOUR +
    Math.min(linksTo(box), 1) * WORTH_OF_DRAWN_NEIGHBOUR;
  let links = 0;
  while (drawn.size < MOST_BOXES && links < MOST_LINKS) {
    const ranked = boxes.filter((box) => !drawn.has(box)).map((box) => ({ box, worth: worthOf(box) }));
    const [best] = ranked.sort((a, b) => b.worth - a.worth);
    if (!best) break;
    links += linksTo(best.box);
    drawn.add(best.box);
  }
  // One that has lost all its arrows would seem to have none.
  const isStranded = (box: Box): boolean => neighbours.has(box) && linksTo(box) === 0;
  return new Set([...drawn].filter((box) => box.kind === 'warning' || !isStranded(box)));
}
