import type { BasicBlock } from '../../ir/ir';
import { successorsOf } from '../../ir/visit';
import type { FlowEvent } from '../events';
import type { Facts } from '../interpret/analyse';

/** Whether the function cannot return without one of the events happening. */
export function isUnavoidable(facts: Facts, events: readonly FlowEvent[]): boolean {
  const barred = new Set(events.map(({ at }) => at.block));
  const reached = new Set<BasicBlock>(facts.fn.blocks.slice(0, 1));
  for (const block of reached) {
    if (barred.has(block) || facts.blocks[block.id]?.ended !== false) continue;
    if (block.terminator.kind === 'return') return false;
    for (const next of successorsOf(block)) reached.add(next);
  }
  return events.length > 0;
}
