/**
 * Finds the address of a range loop's value variable, kept and later written through.
 * Sound because the variable is a copy, so the write cannot reach the element. The write itself must be
 * found.
 * Leaves alone pointers that are only read through, and a changed copy that is stored back.
 */
import { code, elementOf, nameOf } from '../../wording/code';
import type { Rule } from '../rule';
import { rangeByIndexFix } from '../shared/fixes/range';
import { relatedAt } from '../shared/related';
import { rangeCopyAddressesOf } from './detect';

export const rangeCopyAddress: Rule = {
  id: 'range-copy-address',
  category: 'aliasing',
  severity: 'warning',
  summary: "The address of a loop's copy is kept, and code writes through it",
  check({ cache, facts, home }) {
    return rangeCopyAddressesOf(cache, facts).map(({ local, address, copy, write }) => {
      const isMap = copy.source.kind === 'load' && copy.source.place.kind === 'mapEntry';
      return {
        node: address.node,
        message: `${nameOf(local)} is a copy of ${elementOf(home, copy.loop, isMap)}, so writes through ${code(home, address.node)} never reach ${code(home, copy.loop.subject)}`,
        related: [relatedAt(write, 'this writes to the copy')],
        fixes: () => [rangeByIndexFix(home, copy.loop, 'share')],
      };
    });
  },
};
