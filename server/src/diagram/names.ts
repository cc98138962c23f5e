import type { Cell } from '../protocol/snapshot';
import { isRuntimeObject, partsOf, selectorOf } from './cells';
import { cellsReachedBy, type Link, type Scene } from './scene';

/** Names every cell, by id, as the user's code would reach it by the shortest way: `shop.stock[0]`, `*p`. */
export function namesOf(scene: Scene): Map<string, string> {
  const names = new Map<string, string>();
  const linksByCell = new Map(scene.links.map((link) => [link.from.cell.id, link]));
  const queue: { link: Link; name: string }[] = [];

  /** `base` is what selectors follow, since Go writes `p.next` for `(*p).next`. */
  const assign = (cell: Cell, name: string, base = name.startsWith('*') ? `(${name})` : name): void => {
    if (names.has(cell.id)) return;
    names.set(cell.id, name);
    const link = linksByCell.get(cell.id);
    if (link) queue.push({ link, name });
    for (const part of partsOf(cell)) {
      if (cell.content.kind === 'closure') assign(part, part.label);
      else assign(part, cell.content.kind === 'interface' ? name : base + selectorOf(cell, part));
    }
  };

  const follow = (link: Link, name: string): void => {
    const base = name.startsWith('*') ? `(${name})` : name;
    const { cell } = link.to;
    if (link.slice) {
      const { offset } = link.slice;
      for (const element of cellsReachedBy(link)) {
        assign(element, element === cell ? name : `${base}[${Number(element.label) - offset}]`);
      }
    } else if (isRuntimeObject(cell) || isCapture(link.from.cell)) {
      assign(cell, name);
    } else {
      assign(cell, !link.to.parent && cell.label ? cell.label : `*${name}`, base);
    }
  };

  const followAll = (): void => {
    for (const { link, name } of queue) follow(link, name);
    queue.length = 0;
  };

  for (const box of scene.boxes) {
    if (box.kind === 'variables') for (const cell of box.variables) assign(cell, cell.label);
  }
  followAll();
  for (const box of scene.boxes) {
    if (box.kind === 'object') assign(box.cell, box.cell.label || `object ${box.number}`);
    followAll();
  }
  return names;
}

/** By the id of a pointer to a variable or to a part of one: `&x`, `&p.Name`. */
export function addressesOf({ links }: Scene): Map<string, string> {
  const toVariables = links.filter(({ to, slice }) => to.box.kind === 'variables' && !slice);
  return new Map(toVariables.map(({ from, to }) => [from.cell.id, `&${to.path}`]));
}

function isCapture({ content }: Cell): boolean {
  return content.kind === 'pointer' && content.captured === true;
}
