/** How often a block runs. */
import type { BasicBlock, IrFunction } from '../../ir/ir';
import { successorsOf } from '../../ir/visit';

/** Those that lead back to themselves. One that is written in a loop but leaves it, as a `return` does, is not. */
export function repeatedBlocksOf({ blocks }: IrFunction): Set<BasicBlock> {
  const repeated = new Set<BasicBlock>();
  for (const header of blocks) {
    // Blocks are in reverse postorder, so only the edges that close a loop run backwards.
    const body = new Set(header.predecessors.filter(({ id }) => id >= header.id));
    for (const block of body) {
      repeated.add(block);
      if (block !== header) for (const earlier of block.predecessors) body.add(earlier);
    }
  }
  return repeated;
}

/** Whether the function cannot return without running the block. */
export function runsOnEveryCall({ blocks }: IrFunction, wanted: BasicBlock): boolean {
  const reached = new Set(blocks.slice(0, 1));
  for (const block of reached) {
    if (block === wanted) continue;
    if (block.terminator.kind === 'return') return false;
    for (const next of successorsOf(block)) reached.add(next);
  }
  return true;
}
