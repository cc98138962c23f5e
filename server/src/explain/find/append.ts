import type { Facts } from '../../flow/interpret/analyse';
import { closesGap } from '../../flow/interpret/append';
import type { Cell } from '../../flow/memory/cell';
import { type Contents, isAlwaysNil, isFull } from '../../flow/memory/contents';
import { calledFunc } from '../../flow/summary/library';
import type { Append } from '../../ir/ir';
import { sourceOf } from '../../ir/temporaries';
import { behaviourOf } from '../../library/lookup';
import type { Context } from '../../wording/context';
import { type Claim, may, must } from '../claims/claim';
import { sourceText } from './source';

/** Whether it stays on its array. */
export function appendClaim(context: Context, facts: Facts, value: Append): Claim {
  const base = sourceOf(facts.fn, value.base);
  if (base.kind === 'slice' && closesGap(value)) {
    return must({ kind: 'appends', subject: sourceText(context, base.operand.node), how: 'closeGap' });
  }
  const appends = { kind: 'appends', subject: sourceText(context, base.node) } as const;
  const fits = facts.byKind.append.find((event) => event.value === value)?.fits;
  if (isAlwaysNil(facts.contentsOf(value.base))) return must({ ...appends, how: 'first' });
  if (fits === undefined || (!fits && isPiece(facts.contentsOf(value.base)))) {
    return may({ ...appends, how: 'either' });
  }
  return must({ ...appends, how: fits ? 'inPlace' : 'move' });
}

export function isSurelyFull(contents: Contents): boolean {
  return isFull(contents) && !isPiece(contents);
}

/** Flow takes an append to a full slice to move it. With nothing to append it stays, which matters if it has an array. */
export function mayNotBeMade(facts: Facts, { object: { origin } }: Cell): boolean {
  if (origin.kind !== 'made' || origin.site.kind !== 'append' || !origin.site.spread) return false;
  const base = facts.contentsOf(origin.site.base);
  const isMaybeEmpty = facts.contentsOf(origin.site.spread).extent.length === undefined;
  return (
    isMaybeEmpty && base.extent.capacity !== 0 && base.atoms.some((atom) => atom.kind === 'ref' && atom.full)
  );
}

/** Flow takes every piece of a split to be full, which keeps rules silent. The last may have room. */
function isPiece({ atoms }: Contents): boolean {
  return atoms.some(
    (atom) =>
      atom.kind === 'ref' &&
      atom.site?.kind === 'call' &&
      behaviourOf(calledFunc(atom.site))?.splits !== undefined,
  );
}
