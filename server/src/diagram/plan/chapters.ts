/**
 * A chapter is a run of steps in which a list or a tree keeps one arrangement, which has a place for each node
 * that the run will add. It ends when the structure has come to rest in a shape that the arrangement would belie.
 */
import type { Member } from '../../protocol/picture';
import { chainsOf, type Forest, isInOnePiece, isSameShape } from './forest';
import type { NodeLink, NodeType } from './links';

export type Place = Pick<Member, 'id' | 'parent' | 'side'>;

export interface Chapter {
  firstStep: number;
  places: Place[];
}

interface Arrangement {
  /** Takes the shape in, if it can be drawn rightly together with the earlier ones. */
  admit(forest: Forest): boolean;
  /** Finds places for the new nodes of a shape that it could not admit. */
  tolerate(forest: Forest): void;
  places(): Place[];
}

/** A structure that stays in several pieces for this many steps is meant to be so. */
const restingSteps = 12;
/** A queue would otherwise creep along a row that is mostly empty. */
const mostVacated = 4;

export function chaptersOf(forests: Forest[], type: NodeType): Chapter[] {
  const shapes = forests.filter(
    (forest, index) => index === 0 || !isSameShape(forests[index - 1] ?? forest, forest),
  );
  const chapters: { firstStep: number; arrangement: Arrangement }[] = [];
  let mostNodes = 0;
  shapes.forEach((forest, index) => {
    mostNodes = Math.max(mostNodes, forest.nodes.length);
    const current = chapters.at(-1)?.arrangement;
    const known = new Set([...(current?.places() ?? []).map(({ id }) => id), ...forest.nodes]);
    if (current && known.size <= mostNodes + mostVacated) {
      if (current.admit(forest)) return;
      const lasts = (shapes[index + 1]?.step ?? Infinity) - forest.step >= restingSteps;
      if (!forest.isWellFormed || !(lasts || isInOnePiece(forest))) return current.tolerate(forest);
    }
    const arrangement = type.shape === 'list' ? new ListArrangement() : new TreeArrangement(type.branches);
    arrangement.admit(forest);
    chapters.push({ firstStep: forest.step, arrangement });
  });
  return chapters.map(({ firstStep, arrangement }) => ({ firstStep, places: arrangement.places() }));
}

class TreeArrangement implements Arrangement {
  private readonly nodes = new Set<string>();
  private readonly links = new Map<string, NodeLink>();

  constructor(private readonly branches: string[]) {}

  admit(forest: Forest): boolean {
    const held = [...this.links.values()];
    const clashes = (link: NodeLink): boolean =>
      this.isAbove(link.to, link.from) ||
      held.some(({ from, to, slot }) => (to === link.to) !== (from === link.from && slot === link.slot));
    if ([...forest.links.values()].some(clashes)) return false;
    this.tolerate(forest);
    return true;
  }

  tolerate({ nodes, links }: Forest): void {
    for (const id of nodes) this.nodes.add(id);
    for (const [id, link] of links) {
      const isFree = (this.links.get(id) ?? link).from === link.from;
      if (isFree && !this.isAbove(id, link.from)) this.links.set(id, link);
    }
  }

  places(): Place[] {
    const rank = (id: string): number => this.links.get(id)?.rank ?? 0;
    const ordered = [...this.nodes].sort((a, b) => rank(a) - rank(b));
    return ordered.map((id) => {
      const link = this.links.get(id);
      return link ? { id, parent: link.from, side: this.sideOf(link) } : { id };
    });
  }

  private sideOf({ field }: NodeLink): Place['side'] {
    if (this.branches.length !== 2) return undefined;
    if (field === this.branches[0]) return 'left';
    return field === this.branches[1] ? 'right' : undefined;
  }

  private isAbove(upper: string, lower: string | undefined): boolean {
    return lower !== undefined && (upper === lower || this.isAbove(upper, this.links.get(lower)?.from));
  }
}

/** A chain may run against the row, so a list is reversed by turning its arrows. */
class ListArrangement implements Arrangement {
  private rows: string[][] = [];
  /** The chains of each shape that was admitted. */
  private readonly shapes: string[][][] = [];

  admit(forest: Forest): boolean {
    const chains = chainsOf(forest, this.rows.flat());
    const rows = chains.reduce(withChain, this.rows);
    if (![chains, ...this.shapes].every((shape) => runsAlong(rows, shape))) return false;
    this.rows = rows;
    this.shapes.push(chains);
    this.tolerate(forest);
    return true;
  }

  tolerate(forest: Forest): void {
    for (const chain of [...chainsOf(forest), ...forest.nodes.map((id) => [id])]) {
      const placed = new Set(this.rows.flat());
      const fresh = chain.filter((id) => !placed.has(id));
      if (fresh.length > 0) this.rows.push(fresh);
    }
  }

  /** Nodes that stay alone share the last row. */
  places(): Place[] {
    const rows = [
      ...this.rows.filter(({ length }) => length > 1),
      this.rows.filter(({ length }) => length === 1).flat(),
    ];
    return rows.flatMap((row) => row.map((id, index) => ({ id, parent: row[index - 1] })));
  }
}

/** Joins the rows that the chain runs through, and puts each of its other nodes next to its neighbour. */
function withChain(rows: string[][], chain: string[]): string[][] {
  const touched = [...new Set(chain.flatMap((id) => rows.filter((row) => row.includes(id))))];
  const joined = touched.filter(({ length }) => length > 1).flat();
  const positions = chain.map((id) => joined.indexOf(id)).filter((position) => position >= 0);
  const isBackwards = (positions[0] ?? 0) > (positions.at(-1) ?? 0);
  const ordered = isBackwards ? [...chain].reverse() : chain;
  let next = Math.max(0, joined.indexOf(ordered.find((id) => joined.includes(id)) ?? ''));
  for (const id of ordered) {
    if (!joined.includes(id)) joined.splice(next, 0, id);
    next = joined.indexOf(id) + 1;
  }
  const first = rows.findIndex((row) => touched.includes(row));
  const result = rows.filter((row) => !touched.includes(row));
  result.splice(first < 0 ? result.length : first, 0, joined);
  return result;
}

/** Whether each chain keeps to one direction, and passes over no node that is in a chain at the same time. */
function runsAlong(rows: string[][], chains: string[][]): boolean {
  const linked = new Set(chains.flat());
  const order = rows.flat().filter((id) => linked.has(id));
  return chains.every((chain) => {
    const positions = chain.map((id) => order.indexOf(id));
    return positions.slice(1).every((position, index) => Math.abs(position - (positions[index] ?? 0)) === 1);
  });
}
