/** Cuts a graph down to what can be read at once. */
import { remember } from '../base/memo';
import { addNote, type Arrow, type Box, type Graph, INTEREST, POINTS_ELSEWHERE } from './graph';

type Neighbours = Map<Box, Set<Box>>;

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
const MOST_LINKS = 20;
/** Of the dashed arrows from one reference, in a graph that has too many links. */
const MOST_ALTERNATIVES = 2;
const WORTH_OF_NAME = 4;
const WORTH_OF_NEIGHBOUR = 2;
const MOST_COUNTED_NEIGHBOURS = 4;
/** Keeps what is drawn connected. */
const WORTH_OF_DRAWN_NEIGHBOUR = 8;

export function trimmed(whole: Graph): TrimmedGraph {
  const { boxes, arrows: all } = withoutBareResults(whole);
  const linked = neighboursIn(all);
  const linkCount = [...linked.values()].reduce((sum, { size }) => sum + size, 0) / 2;
  const arrows = linkCount > MOST_LINKS ? withoutFans(all) : all;
  const leastInterest = linked.size > FEW_BOXES ? INTEREST.kept : INTEREST.input;
  const isTelling = (box: Box): boolean => box.interest >= leastInterest || linked.has(box);
  const telling = boxes.filter(isTelling);
  const drawn = mostTelling(telling, neighboursIn(arrows), linked);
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
    const isOnlyTarget = (): boolean => arrows.every((other) => other.from !== from || other.to === to);
    const isBare = to.kind === 'foreign' && to.provenance !== undefined && to.notes.length === 1;
    if (
      kind !== 'points' ||
      from.kind !== 'variable' ||
      tail ||
      head ||
      !isPair ||
      !isBare ||
      !isOnlyTarget()
    ) {
      continue;
    }
    from.notes.push(...to.notes);
    from.interest = Math.max(from.interest, INTEREST.input);
    folded.add(to);
  }
  return {
    boxes: boxes.filter((box) => !folded.has(box)),
    arrows: arrows.filter(({ from, to }) => !folded.has(from) && !folded.has(to)),
  };
}

function withoutFans(arrows: readonly Arrow[]): Arrow[] {
  const fans = new Map<Box, Map<string, Set<Box>>>();
  return arrows.filter(({ kind, certain, from, tail, to }) => {
    if (kind !== 'points' || certain) return true;
    const targets = remember(
      remember(fans, from, () => new Map()),
      tail,
      () => new Set(),
    );
    if (targets.size < MOST_ALTERNATIVES) targets.add(to);
    if (!targets.has(to)) addNote(from, `${tail} ${POINTS_ELSEWHERE}`.trimStart());
    return targets.has(to);
  });
}

function neighboursIn(arrows: readonly Arrow[]): Neighbours {
  const neighbours = new Map<Box, Set<Box>>();
  for (const { from, to } of arrows) {
    remember(neighbours, from, () => new Set()).add(to);
    remember(neighbours, to, () => new Set()).add(from);
  }
  return neighbours;
}

/** `before` is from when no arrow had been dropped. */
function mostTelling(boxes: readonly Box[], neighbours: Neighbours, before: Neighbours): Set<Box> {
  const drawn = new Set<Box>();
  const linksTo = (box: Box): number => [...drawn].filter((other) => neighbours.get(box)?.has(other)).length;
  const worthOf = (box: Box): number =>
    box.interest +
    (box.kind === 'result' ? INTEREST.reachesCaller : 0) +
    (box.kind === 'variable' && linksTo(box) > 0 ? WORTH_OF_NAME : 0) +
    Math.min(neighbours.get(box)?.size ?? 0, MOST_COUNTED_NEIGHBOURS) * WORTH_OF_NEIGHBOUR +
    Math.min(linksTo(box), 1) * WORTH_OF_DRAWN_NEIGHBOUR;
  const candidates = boxes.filter((box) => neighbours.has(box) || !before.has(box));
  let links = 0;
  while (drawn.size < MOST_BOXES && links < MOST_LINKS) {
    const ranked = candidates.filter((box) => !drawn.has(box)).map((box) => ({ box, worth: worthOf(box) }));
    const [best] = ranked.sort((a, b) => b.worth - a.worth);
    if (!best) break;
    links += linksTo(best.box);
    drawn.add(best.box);
  }
  // One that has lost all its arrows would seem to have none.
  const isStranded = (box: Box): boolean => before.has(box) && linksTo(box) === 0;
  return new Set([...drawn].filter((box) => box.kind === 'warning' || !isStranded(box)));
}
