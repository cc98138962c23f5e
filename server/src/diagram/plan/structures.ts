/** The lists and trees of a run of scenes. Nodes that are ever linked belong to one structure throughout. */
import type { Scene } from '../scene';
import { type Forest, forestOf } from './forest';
import { isNode, type NodeLink, type NodeType } from './links';

export interface Moment {
  step: number;
  scene: Scene;
  links: NodeLink[];
}

export interface Structure {
  type: NodeType;
  nodes: Set<string>;
}

/** What is placed as a whole: a structure, or a lone unit by its id. */
export type Subject = string | Structure;

/** By the id of each node's box. */
export function structuresOf(
  moments: Moment[],
  types: ReadonlyMap<string, NodeType>,
): Map<string, Structure> {
  const structures = new Map<string, Structure>();
  for (const { from, to, field, type: name } of moments.flatMap(({ links }) => links)) {
    const type = types.get(name);
    if (!type?.onward.includes(field) || type.sentinels.has(to)) continue;
    const structure = structures.get(from) ?? { type, nodes: new Set([from]) };
    structures.set(from, structure);
    if (structure.nodes.has(to)) continue;
    for (const id of structures.get(to)?.nodes ?? [to]) {
      structure.nodes.add(id);
      structures.set(id, structure);
    }
  }
  return structures;
}

/** Its shape at each of the moments at which it has a node. */
export function forestsOf({ type, nodes }: Structure, moments: Moment[]): Forest[] {
  return moments.flatMap(({ step, scene, links }) => {
    const boxes = scene.boxes.filter(isNode).filter(({ id }) => nodes.has(id));
    if (boxes.length === 0) return [];
    const own = links.filter(({ from, to }) => nodes.has(from) && nodes.has(to));
    const isDropping = boxes.some(({ unreachable }) => unreachable);
    return forestOf({ step, nodes: boxes.map(({ id }) => id), links: own, isDropping }, type);
  });
}
