import type { Facts } from '../../flow/interpret/analyse';
import { closesGap } from '../../flow/interpret/append';
import { isAlwaysNil } from '../../flow/memory/contents';
import type { Append } from '../../ir/ir';
import { sourceOf } from '../../ir/temporaries';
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
  if (fits === undefined) return may({ ...appends, how: 'either' });
  return must({ ...appends, how: fits ? 'inPlace' : 'move' });
}
