/** What an interface value holds. */
import type { Box } from '../ir/ir';
import { isInterface } from '../types/shape';
import type { Facts } from './interpret/analyse';
import { allAtoms, type Contents } from './memory/contents';
import { typeOfCell } from './typing';

/** An interface value, in the terms of the function that made it. */
export interface Holding {
  readonly facts: Facts;
  readonly contents: Contents;
}

/** The conversions that made the interface value, if on every path it is one of those. */
export function certainBoxesOf(holding: Holding): Box[] {
  const boxes = boxesIn(holding.contents);
  return coversAll(holding, boxes) ? boxes : [];
}

export function boxesIn({ atoms }: Contents): Box[] {
  return atoms.flatMap((atom) => (atom.kind === 'mark' && atom.site.kind === 'box' ? [atom.site] : []));
}

/** The references of a boxed value stand beside its mark. Any other atom is another path's interface. */
export function coversAll({ facts, contents }: Holding, boxes: readonly Box[]): boolean {
  const inside = boxes.flatMap(({ operand }) => allAtoms(facts.contentsOf(operand)));
  return contents.atoms.every((atom) => {
    if (atom.kind === 'mark') return true;
    const mayBeInterface =
      atom === facts.space.unknown || (atom.kind === 'symbol' && isInterface(typeOfCell(atom.cell)));
    return atom.kind !== 'nil' && inside.includes(atom) && !mayBeInterface;
  });
}
