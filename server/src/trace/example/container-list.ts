import type { Cell } from '../memory/cell';
import type { Shape } from '../memory/shape';
import { Aggregate, type Val, zeroOf } from '../memory/value';
import { elementSpot, EXAMPLE_SITE, SIZE, type Spot, upTo, type Workshop } from './spot';

/** A `list.List`, whose elements form a ring with its `root`. One of many is empty at first, to keep the picture small. */
export function inventContainerList(shop: Workshop, shape: Shape, spot: Spot): Cell {
  const { machine, choices } = shop;
  const size = choices.pick(`${spot.key} size`, spot.role === 'element' ? [0, 1] : [SIZE, 0]) ?? 0;
  const list = machine.allocate(shape, EXAMPLE_SITE, zeroOf(shape));
  const root = list.part(indexOf(shape, 'root'));
  const element = root.shape;
  const ring = [root, ...upTo(size).map(() => machine.allocate(element, EXAMPLE_SITE, zeroOf(element)))];
  const held = element.part(indexOf(element, 'Value'));
  ring.forEach((cell, position) => {
    const fields: Record<string, Val | undefined> = {
      next: ring[(position + 1) % ring.length],
      prev: ring.at(position - 1),
      list: cell === root ? null : list,
      Value: cell === root ? null : shop.inventOrUnknown(held, elementSpot(spot, shape, position - 1)),
    };
    cell.write(new Aggregate(element.fields.map(({ name }) => fields[name])), machine.now);
  });
  list.part(indexOf(shape, 'len')).write(size, machine.now);
  return list;
}

function indexOf({ fields }: Shape, name: string): number {
  return fields.findIndex((field) => field.name === name);
}
