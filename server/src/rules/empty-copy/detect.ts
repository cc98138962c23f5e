/** Calls of `copy` whose destination has length 0. */
import type { FactCache } from '../../flow/cache';
import type { Facts } from '../../flow/interpret/analyse';
import { lengthOf } from '../../flow/path/evaluate';
import type { PathState } from '../../flow/path/state';
import { hasWitness } from '../../flow/path/witness';
import type { Call, Value } from '../../ir/ir';

export interface EmptyCopy {
  readonly call: Call;
  readonly target: Value;
  readonly source: Value;
}

export function emptyCopiesOf(cache: FactCache, facts: Facts): EmptyCopy[] {
  const found: EmptyCopy[] = [];
  const isEmpty = (slice: Value): boolean => facts.contentsOf(slice).extent.length === 0;
  for (const block of facts.fn.blocks) {
    for (const call of block.instructions) {
      if (call.kind !== 'call' || call.callee.kind !== 'builtin' || call.callee.name !== 'copy') continue;
      const [target, source] = call.args;
      if (!target || !source || !isEmpty(target) || isEmpty(source)) continue;
      const holds = (state: PathState): boolean => missesElements(state, target, source);
      if (hasWitness(cache, facts, [{ at: { block, operation: call }, holds }])) {
        found.push({ call, target, source });
      }
    }
  }
  return found;
}

/** The conditions on the way allow an empty destination and a source that is not. */
function missesElements(state: PathState, target: Value, source: Value): boolean {
  const hasElements = (slice: Value, outcome: boolean): boolean =>
    state.assume(state.terms.less(state.terms.constant(0), lengthOf(state, slice)), outcome);
  return hasElements(target, false) && hasElements(source, true);
}
