/** A map or pointer that a decoder fills in place, and that the loop keeps each time round. */
import type { FactCache } from '../../flow/cache';
import type { AtomTest } from '../../flow/carrying';
import { setsWhole } from '../../flow/copies';
import { repeatedDecodingsOf } from '../../flow/decoding';
import type { Facts } from '../../flow/interpret/analyse';
import { accumulates, retentionsOf } from '../../flow/retention';
import { findSource } from '../../flow/sources';
import type { EventTest } from '../../flow/timeline';
import { isInLoop } from '../../flow/variation';
import { kindOf } from '../../types/shape';
import type { ReusedObject } from './detect';

/** The decoder makes the map if it is nil, and that one then serves for all later turns. */
export function keptDecodedOf(cache: FactCache, facts: Facts): ReusedObject[] {
  return repeatedDecodingsOf(facts).flatMap(({ event, cell, type, local, loop, isRenewal }) => {
    if (!local || cell.object.local !== local || !['map', 'pointer'].includes(kindOf(type))) return [];
    const copies = facts.byKind.read.filter(
      (read) => read.cell === cell && read.use === 'copy' && !read.at.cause && isInLoop(read, loop),
    );
    const isHeld: AtomTest = (atom) =>
      atom.kind !== 'nil' && copies.some(({ contents }) => contents.atoms.includes(atom));
    const isReplaced: EventTest = (later) => isRenewal(later) || setsWhole(later, cell);
    const retentions = retentionsOf(cache, facts, {
      isReference: isHeld,
      overwrites: [event],
      renews: isReplaced,
      counts: ({ keep }) =>
        findSource(facts.fn, keep.values, (value) => copies.some(({ node }) => node === value.node)) !==
          undefined &&
        keep.sink !== 'defer' &&
        accumulates(facts, keep),
    });
    return retentions.map((retention) => ({ ...retention, local, loop }));
  });
}
