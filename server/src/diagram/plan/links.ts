/** Finds the types whose values link to each other, and whether they make lists or trees. */
import { partsOf } from '../cells';
import type { Box, BoxedCell, Link, ObjectBox, Scene } from '../scene';

/** A reference from one struct to another of its kind. It may go through a slice or a map that the first holds. */
export interface NodeLink {
  /** That of the structs, or of the interface that holds them. */
  type: string;
  /** The types of the two structs. */
  ends: [string, string];
  /** The ids of the two boxes. */
  from: string;
  to: string;
  /** The struct's own field. */
  field: string;
  /** Tells the links of one node apart: `.Left`, `.children[2]`. */
  slot: string;
  /** Orders them from left to right. */
  rank: number;
  /** The field itself is the pointer. */
  isDirect: boolean;
}

export interface NodeType {
  shape: 'list' | 'tree';
  /** The fields that lead on, in order of declaration. */
  onward: string[];
  /** The field that leads to the previous node, or to the parent. */
  back: string | undefined;
  /** Those of `onward` that are drawn side by side at the foot of a tree's node. */
  branches: string[];
  /** The ids of nodes that stand in for nil at a tree's leaves. */
  sentinels: Set<string>;
}

const backName = /^(prev|pred|back|parent|father|up$|p$)/i;
const mostBranches = 4;
const ranksPerField = 1e6;

export function isNode(box: Box): box is ObjectBox & { cell: { content: { kind: 'struct' } } } {
  return box.kind === 'object' && box.cell.content.kind === 'struct';
}

/** The links that end on the whole of another object, by the box that they start in. */
export function linksByBox({ links }: Scene): Map<Box, Link[]> {
  const byBox = new Map<Box, Link[]>();
  for (const link of links) {
    const { from, to } = link;
    if (to.parent || to.box.kind !== 'object' || to.box === from.box) continue;
    byBox.set(from.box, [...(byBox.get(from.box) ?? []), link]);
  }
  return byBox;
}

export function nodeLinksOf(scene: Scene): NodeLink[] {
  const byBox = linksByBox(scene);
  const candidates = scene.boxes
    .filter(isNode)
    .flatMap((node) => (node.unreachable ? [] : linksFrom(node, byBox)));
  // An interface joins nodes only if a struct that has one is also held in one.
  const isRecursive = ({ type, ends: [source] }: NodeLink): boolean =>
    candidates.some((other) => other.type === type && other.ends[1] === source);
  return candidates.filter(isRecursive);
}

function linksFrom(node: ObjectBox, byBox: Map<Box, Link[]>): NodeLink[] {
  return (byBox.get(node) ?? []).flatMap((link) => {
    const field = fieldOf(link.from);
    const first = partsOf(node.cell).indexOf(field.cell) * ranksPerField;
    const onward = isNode(link.to.box) ? [link] : (byBox.get(link.to.box) ?? []);
    return onward.flatMap(({ from, to }, position): NodeLink[] => {
      const holder = from.parent?.cell.content.kind === 'interface' ? from.parent : from;
      if (!isNode(to.box) || (holder === from && to.cell.type !== node.cell.type)) return [];
      return [
        {
          type: holder === from ? node.cell.type : holder.cell.type,
          ends: [node.cell.type, to.cell.type],
          from: node.id,
          to: to.box.id,
          field: field.cell.label,
          slot: from === link.from ? from.path : link.from.path + from.path,
          rank: first + (Number(holder.cell.label) || position),
          isDirect: holder === field,
        },
      ];
    });
  });
}

/** The part of its box's own cell that a cell lies in. */
function fieldOf(boxed: BoxedCell): BoxedCell {
  return boxed.parent?.parent ? fieldOf(boxed.parent) : boxed;
}

/** By type. `moments` holds the links of each scene. */
export function nodeTypesOf(scenes: Scene[], moments: NodeLink[][]): Map<string, NodeType> {
  const nodes = scenes.flatMap(({ boxes }) => boxes.filter(isNode));
  const types = new Map<string, NodeType>();
  for (const type of new Set(moments.flat().map((link) => link.type))) {
    const own = moments.map((links) => links.filter((link) => link.type === type));
    const structs = [...new Set(own.flat().flatMap(({ ends }) => ends))];
    const examples = structs.flatMap(
      (struct) => nodes.findLast(({ cell }) => cell.type === struct)?.cell ?? [],
    );
    const pointers = examples.flatMap(partsOf).filter((field) => [type, `*${type}`].includes(field.type));
    const nodeType = nodeTypeOf([...new Set(pointers.map(({ label }) => label))], own);
    for (const name of [type, ...structs]) types.set(name, nodeType);
  }
  return types;
}

function nodeTypeOf(pointers: string[], moments: NodeLink[][]): NodeType {
  const links = moments.flat();
  const fields = [...new Set([...pointers, ...links.map(({ field }) => field)])];
  const back = fields.length > 1 ? backFieldOf(fields, moments) : undefined;
  const onward = fields.filter((field) => field !== back);
  const isCollection = (field: string): boolean =>
    links.some((link) => link.field === field && /\[/.test(link.slot));
  // A list's nodes may have further links, which lead anywhere.
  const next = onward.length === 1 || !isMostlyTree(onward, moments) ? nextFieldOf(onward) : undefined;
  if (next !== undefined && !isCollection(next)) {
    return { shape: 'list', onward: [next], back, branches: [], sentinels: new Set() };
  }
  const branches = onward.filter((field) => pointers.includes(field));
  return {
    shape: 'tree',
    onward,
    back,
    branches: branches.length <= mostBranches ? branches : [],
    sentinels: sentinelsOf(onward, moments),
  };
}

/** A sentinel leads nowhere, and is at once both children of one node and the child of another. */
function sentinelsOf(onward: string[], moments: NodeLink[][]): Set<string> {
  const sentinels = moments.flatMap((moment) => {
    const links = moment.filter(({ field, isDirect }) => isDirect && onward.includes(field));
    return links
      .map(({ to }) => to)
      .filter((node) => {
        const parents = links.filter(({ to }) => to === node).map(({ from }) => from);
        const distinct = new Set(parents).size;
        return distinct > 1 && distinct < parents.length && !links.some(({ from }) => from === node);
      });
  });
  return new Set(sentinels);
}

function nextFieldOf(onward: string[]): string | undefined {
  return onward.length === 1 ? onward[0] : onward.find((field) => /^next/i.test(field));
}

/** Without a telling name, it is the field that most often answers a link in another field. */
function backFieldOf(fields: string[], moments: NodeLink[][]): string | undefined {
  const named = fields.find((field) => backName.test(field));
  if (named !== undefined) return named;
  const links = moments.findLast((moment) => moment.length > 0) ?? [];
  const isAnswer = ({ from, to, field, isDirect }: NodeLink): boolean =>
    isDirect && links.some((other) => other.from === to && other.to === from && other.field !== field);
  const answers = links.filter(isAnswer);
  if (answers.length * 3 < links.length || answers.length === 0) return undefined;
  const count = (field: string): number => answers.filter((link) => link.field === field).length;
  return fields.reduce((best, field) => (count(field) >= count(best) ? field : best));
}

function isMostlyTree(onward: string[], moments: NodeLink[][]): boolean {
  const targets = moments.map((links) =>
    links.filter(({ field }) => onward.includes(field)).map(({ to }) => to),
  );
  const joined = targets.filter((ids) => new Set(ids).size < ids.length);
  return joined.length * 3 <= targets.filter((ids) => ids.length > 1).length;
}
