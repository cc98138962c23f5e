import { MemoTable, remember } from '../workspace/memo';
import type { BasicBlock, Branch, IrFunction, Loop } from './ir';

/** A condition that was last found to be `outcome` whenever some block runs. */
export interface Guard {
  readonly block: BasicBlock;
  readonly branch: Branch;
  readonly outcome: boolean;
}

const dominators = new MemoTable<IrFunction, (BasicBlock | undefined)[]>();

/** Innermost first. */
export function guardsOf(fn: IrFunction, guarded: BasicBlock): Guard[] {
  const parents = remember(dominators, fn, findDominators);
  const guards: Guard[] = [];
  for (let inner: BasicBlock | undefined = guarded; inner; inner = parents[inner.id]) {
    const [block, other] = inner.predecessors;
    if (block?.terminator.kind !== 'branch' || other) continue;
    guards.push({ block, branch: block.terminator, outcome: block.terminator.whenTrue === inner });
  }
  return guards;
}

/** The loops that a block is in, innermost first. */
export function loopsOf(block: BasicBlock): Loop[] {
  const loops: Loop[] = [];
  for (let { loop } = block; loop; loop = loop.parent) loops.push(loop);
  return loops;
}

/** Each block's immediate dominator, by id. */
function findDominators({ blocks }: IrFunction): (BasicBlock | undefined)[] {
  const parents: (BasicBlock | undefined)[] = blocks.map(() => undefined);
  const common = (first: BasicBlock, second: BasicBlock): BasicBlock => {
    let [a, b] = [first, second];
    while (a !== b) {
      if (a.id > b.id) a = parents[a.id] ?? b;
      else b = parents[b.id] ?? a;
    }
    return a;
  };
  for (let changed = true; changed;) {
    changed = false;
    for (const block of blocks.slice(1)) {
      const parent = block.predecessors.filter(({ id }) => id === 0 || parents[id]).reduce(common);
      changed ||= parent !== parents[block.id];
      parents[block.id] = parent;
    }
  }
  return parents;
}
