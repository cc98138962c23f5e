/** Lists and trees of three nodes, whose links agree with each other. */
import { identical } from '../../types/identity';
import type { Cell } from '../memory/cell';
import type { Shape } from '../memory/shape';
import { Aggregate, type Val, zeroOf } from '../memory/value';
import { makeMap, storeEntry } from '../ops/maps';
import { newSlice } from '../ops/slices';
import { elementSpot, EXAMPLE_SITE, hasWord, SIZE, type Spot, upTo, type Workshop } from './spot';

/** What a field that refers to the node's own type is for. */
type Link = 'next' | 'previous' | 'left' | 'right' | 'parent' | 'children' | 'other';

const LINK_WORDS: readonly (readonly [Link, string])[] = [
  ['previous', 'prev previous back pre before'],
  ['parent', 'parent up father p'],
  ['left', 'left l lhs'],
  ['right', 'right r rhs'],
  ['next', 'next succ after'],
];

/** Each node's links as the ordinals of other nodes. Values ascend with ordinals, so the tree is a search tree. */
type Layout = readonly Partial<Record<Link, readonly number[]>>[];

const LIST: Layout = [{ next: [1] }, { next: [2], previous: [0] }, { previous: [1] }];
const RING: Layout = [
  { next: [1], previous: [2] },
  { next: [2], previous: [0] },
  { next: [0], previous: [1] },
];
const TREE: Layout = [{ parent: [1] }, { left: [0], right: [2], children: [0, 2] }, { parent: [1] }];
const ANCESTRY: Layout = [{ parent: [1] }, { parent: [2] }, {}];

interface Structure {
  readonly nodes: readonly Cell[];
  readonly entry: Cell | undefined;
}

export function isNode(shape: Shape): boolean {
  return linksOf(shape).some((link) => link !== undefined);
}

/** By field. */
function linksOf(node: Shape): (Link | undefined)[] {
  const isLink = ({ kind, model, element }: Shape): boolean =>
    kind === 'pointer' && !model && identical(element.type, node.type);
  const links = node.fields.map(({ name }, index): Link | undefined => {
    const part = node.part(index);
    if (['slice', 'array', 'map'].includes(part.kind)) return isLink(part.element) ? 'children' : undefined;
    if (!isLink(part)) return undefined;
    return LINK_WORDS.find(([, words]) => hasWord(name, words))?.[0] ?? 'other';
  });
  const hasTellingName = links.some((link) => link !== undefined && link !== 'other');
  return links.map((link, index) => (!hasTellingName && index === links.indexOf('other') ? 'next' : link));
}

/** The structures of one example. A `tail` or a `node` is part of the one that an earlier `head` leads to. */
export class Structures {
  private readonly byNodeType = new Map<number, Structure>();

  constructor(private readonly shop: Workshop) {}

  nodeFor(node: Shape, spot: Spot): Val | undefined {
    const earlier = this.byNodeType.get(node.identity);
    const whole = (): Cell | undefined => this.build(node, spot).entry;
    const single = (): Cell | undefined => this.link(node, { ...spot, ordinal: SIZE }, [{}], SIZE)[0];
    const member = (ordinal: number) => () => (earlier ?? this.build(node, spot)).nodes[ordinal];
    if (spot.role === 'element') return this.link(node, spot, [{}], spot.ordinal)[0];
    if (hasWord(spot.name, 'tail last rear back end')) return member(SIZE - 1)();
    if (spot.role === 'field') return earlier?.entry ?? whole();
    if (!earlier) return this.shop.choices.make(spot.key, [whole, member(1), member(0)]);
    if (
      hasWord(spot.name, 'new') ||
      (isAdding(this.shop.clues.functionName) && !hasWord(spot.name, 'at mark after before prev'))
    ) {
      return this.shop.choices.make(spot.key, [single, member(1), whole]);
    }
    const isOwnStructure = /\d$/.test(spot.name) || hasWord(spot.name, 'b other head root list tree');
    const isTree = earlier.entry !== earlier.nodes[0];
    const leaf = spot.series % 2 === 1 ? 0 : 2;
    const inside = member(isTree ? leaf : Math.min(Math.max(spot.series, 1), 2));
    return this.shop.choices.make(spot.key, isOwnStructure ? [whole, inside] : [inside, whole, single]);
  }

  private build(node: Shape, spot: Spot): Structure {
    const links = linksOf(node);
    const has = (...kinds: Link[]): boolean => kinds.some((kind) => links.includes(kind));
    let layout = has('left', 'right', 'children') ? TREE : ANCESTRY;
    if (layout !== TREE && has('next', 'previous')) {
      layout = this.shop.choices.pick(`${node.name} layout`, [LIST, RING]) ?? LIST;
    }
    const isFirst = !this.byNodeType.has(node.identity);
    const nodes = this.link(node, isFirst ? { ...spot, series: 0 } : spot, layout, 0);
    const structure = { nodes, entry: nodes[layout === TREE ? 1 : 0] };
    if (isFirst) this.byNodeType.set(node.identity, structure);
    return structure;
  }

  private link(node: Shape, spot: Spot, layout: Layout, firstOrdinal: number): Cell[] {
    const { machine } = this.shop;
    const nodes = upTo(layout.length).map(() => machine.allocate(node, EXAMPLE_SITE, zeroOf(node)));
    const links = linksOf(node);
    nodes.forEach((cell, position) => {
      const parts = links.map((link, index) => {
        if (link === undefined) return heightOf(node, index, layout, position);
        const targets = (layout[position]?.[link] ?? []).flatMap((ordinal) => nodes[ordinal] ?? []);
        return link === 'children' ? this.children(node.part(index), spot, targets) : (targets[0] ?? null);
      });
      const own = { ...spot, ordinal: firstOrdinal + position, within: [...spot.within, node] };
      cell.write(this.shop.struct(node, own, parts), machine.now);
    });
    return nodes;
  }

  private children(shape: Shape, spot: Spot, nodes: readonly Cell[]): Val {
    const { machine } = this.shop;
    if (shape.kind === 'array') return new Aggregate(nodes.slice(0, shape.length));
    if (shape.kind === 'slice') {
      return nodes.length > 0 ? newSlice(machine, shape.element, EXAMPLE_SITE, nodes) : null;
    }
    const map = makeMap(machine, shape, EXAMPLE_SITE);
    nodes.forEach((child, ordinal) => {
      const key = this.shop.inventOrUnknown(shape.key, { ...elementSpot(spot, shape, ordinal), name: 'key' });
      storeEntry(machine, map, key, child);
    });
    return map;
  }
}

/** A balanced tree keeps such a number in each node, and goes wrong if it is not the true one. */
function heightOf(node: Shape, index: number, layout: Layout, position: number): number | undefined {
  const name = node.fields[index]?.name ?? '';
  if (layout === LIST || node.part(index).kind !== 'int' || !hasWord(name, 'height size')) return undefined;
  if (!layout[position]?.children) return 1;
  return hasWord(name, 'height') ? 2 : SIZE;
}

/** Whether a function of that name puts something new into a collection. */
export function isAdding(functionName: string): boolean {
  return hasWord(functionName, 'add push insert put append prepend enqueue offer register');
}
