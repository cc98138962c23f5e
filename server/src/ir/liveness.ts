import { MemoTable, remember } from '../base/memo';
import type { BasicBlock, Instruction, IrFunction, Local, Terminator } from './ir';
import { forEachValue, resultsOf, rootOf, successorsOf } from './visit';

const liveLocals = new MemoTable<IrFunction, Set<Local>[]>();

/** The locals that may be read from the start of the block on, before they are next set. */
export function liveAt(fn: IrFunction, block: BasicBlock): ReadonlySet<Local> {
  return remember(liveLocals, fn, findLive)[block.id] ?? new Set();
}

function findLive(fn: IrFunction): Set<Local>[] {
  const live = fn.blocks.map(() => new Set<Local>());
  for (let changed = true; changed;) {
    changed = false;
    for (const block of fn.blocks.toReversed()) {
      const locals = new Set(successorsOf(block).flatMap(({ id }) => [...(live[id] ?? [])]));
      for (const operation of [block.terminator, ...block.instructions.toReversed()]) {
        stepBack(fn, operation, locals);
      }
      changed ||= locals.size !== live[block.id]?.size;
      live[block.id] = locals;
    }
  }
  return live;
}

function stepBack(fn: IrFunction, operation: Instruction | Terminator, live: Set<Local>): void {
  for (const result of resultsOf(operation)) live.delete(result);
  for (const { target } of operation.kind === 'assign' ? operation.stores : []) {
    if (target.kind === 'local') live.delete(target.local);
  }
  if (operation.kind === 'return') for (const result of fn.results) live.add(result);
  if (operation.kind === 'next') live.add(operation.iteration.subject);
  forEachValue(operation, (value) => {
    const root = value.kind === 'load' || value.kind === 'address' ? rootOf(value.place) : undefined;
    if (root?.kind === 'local') live.add(root.local);
  });
}
