import type { BasicBlock } from '../ir/ir';
import { successorsOf } from '../ir/visit';
import type { Facts } from '../flow/interpret/analyse';

/** Whether control, once in `start`, comes to `goal` before it returns or starts again. A panic does not count. */
export function alwaysLeadsTo(facts: Facts, start: BasicBlock, goal: BasicBlock): boolean {
  if (start === goal) return true;
  if (start.loop !== goal.loop) return false;
  const before = new Set([goal]);
  for (const block of before) for (const earlier of block.predecessors) before.add(earlier);
  const reached = new Set([start]);
  for (const block of reached) {
    const panics = facts.blocks[block.id]?.ended !== false || block.terminator.kind === 'unreachable';
    if (block === goal || panics) continue;
    if (!before.has(block) || successorsOf(block).includes(start)) return false;
    for (const next of successorsOf(block)) reached.add(next);
  }
  return reached.has(goal);
}
