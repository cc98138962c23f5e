import { MemoTable, remember } from '../base/memo';
import type { BasicBlock, IrFunction } from './ir';

const cycleEnds = new MemoTable<IrFunction, (number | undefined)[]>();

/**
 * The highest id of a block that may lead back to this one or to an earlier one. Undefined when no cycle runs
 * through or across it. Blocks are in reverse postorder, so each cycle has an edge that runs backwards.
 */
export function cycleEndOf(fn: IrFunction, block: BasicBlock): number | undefined {
  return remember(cycleEnds, fn, findCycleEnds)[block.id];
}

function findCycleEnds({ blocks }: IrFunction): (number | undefined)[] {
  const ends: (number | undefined)[] = blocks.map(() => undefined);
  let start = 0;
  let end = -1;
  for (const block of blocks) {
    if (block.id > end) start = block.id;
    for (const { id } of block.predecessors) if (id >= block.id) end = Math.max(end, id);
    if (block.id === end) ends.fill(end, start, end + 1);
  }
  return ends;
}
