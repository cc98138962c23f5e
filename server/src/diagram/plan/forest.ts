/** The shape of a list or a tree at one step. */
import type { NodeLink, NodeType } from './links';

export interface Forest {
  step: number;
  /** Oldest first. */
  nodes: string[];
  /** By the node that each leads to. A link that closes a ring, or is a second way to a node, is left out. */
  links: Map<string, NodeLink>;
  /** The links that were left out. */
  extra: NodeLink[];
  /** It is not halfway through a change: no node has two ways to it, a wrong link back, or is being dropped. */
  isWellFormed: boolean;
}

export function forestOf(
  moment: { step: number; nodes: string[]; links: NodeLink[]; isDropping: boolean },
  type: NodeType,
): Forest {
  const { step, nodes } = moment;
  const onward = moment.links.filter(({ field }) => type.onward.includes(field));
  const targets = new Set(onward.map(({ to }) => to));
  const links = new Map<string, NodeLink>();
  const seen = new Set<string>();
  for (const root of [...nodes.filter((id) => !targets.has(id)), ...nodes]) {
    if (seen.has(root)) continue;
    seen.add(root);
    const queue = [root];
    for (const node of queue) {
      for (const link of onward) {
        if (link.from !== node || seen.has(link.to)) continue;
        seen.add(link.to);
        links.set(link.to, link);
        queue.push(link.to);
      }
    }
  }
  const leadsAstray = ({ field, from, to }: NodeLink): boolean =>
    field === type.back && links.has(from) && links.get(from)?.from !== to;
  const isWellFormed =
    targets.size === onward.length && !moment.isDropping && !moment.links.some(leadsAstray);
  return { step, nodes, links, extra: onward.filter((link) => links.get(link.to) !== link), isWellFormed };
}

/** The runs of two or more nodes in a list, each from its head. A ring starts with whichever is first in `order`. */
export function chainsOf({ links, extra }: Forest, order: string[] = []): string[][] {
  const next = new Map([...links.values()].map(({ from, to }) => [from, to]));
  const heads = [...next.keys()].filter((id) => !links.has(id));
  return heads.map((head) => {
    const chain = [head];
    for (let id = next.get(head); id !== undefined; id = next.get(id)) chain.push(id);
    const isRing = extra.some(({ from, to }) => from === chain.at(-1) && to === head);
    const start = isRing ? chain.indexOf(order.find((id) => chain.includes(id)) ?? head) : 0;
    return [...chain.slice(start), ...chain.slice(0, start)];
  });
}

/** Lone nodes do not count. */
export function isInOnePiece({ links }: Forest): boolean {
  return new Set([...links.values()].map(({ from }) => from).filter((id) => !links.has(id))).size <= 1;
}

export function isSameShape(a: Forest, b: Forest): boolean {
  const isInB = ({ from, to, slot }: NodeLink): boolean =>
    b.links.get(to)?.from === from && b.links.get(to)?.slot === slot;
  return (
    a.isWellFormed === b.isWellFormed &&
    a.nodes.join() === b.nodes.join() &&
    a.links.size === b.links.size &&
    [...a.links.values()].every(isInB)
  );
}
