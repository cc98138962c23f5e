import { MemoTable, remember } from '../base/memo';
import type { BasicBlock, Branch, IrFunction, Loop, Value } from './ir';
import { operandsOfValue } from './visit';

/** A condition that was last found to be `outcome` whenever some block runs. */
export interface Guard {
  readonly block: BasicBlock;
  readonly branch: Branch;
  readonly outcome: boolean;
}

interface Chain {
  readonly guard: Guard;
  readonly outer: Chain | undefined;
}

const chains = new MemoTable<IrFunction, (Chain | undefined)[]>();

/** Innermost first. */
export function guardsOf(fn: IrFunction, guarded: BasicBlock): Guard[] {
  const guards: Guard[] = [];
  for (let chain = remember(chains, fn, findChains)[guarded.id]; chain; chain = chain.outer) {
    guards.push(chain.guard);
  }
  return guards;
}

/** Code that tests `cap` knows whether there is room, better than the analysis does. */
export function isGuardedByCapacity(fn: IrFunction, block: BasicBlock): boolean {
  const asksCapacity = (value: Value): boolean =>
    (value.kind === 'intrinsic' && value.name === 'cap') || operandsOfValue(value).some(asksCapacity);
  return guardsOf(fn, block).some(({ branch }) => asksCapacity(branch.condition));
}

/** The loops that a block is in, innermost first. */
export function loopsOf(block: BasicBlock): Loop[] {
  const loops: Loop[] = [];
  for (let { loop } = block; loop; loop = loop.parent) loops.push(loop);
  return loops;
}

/** Each block's guards, by id. A block comes after those that dominate it. */
function findChains(fn: IrFunction): (Chain | undefined)[] {
  const found: (Chain | undefined)[] = [];
  const parents = findDominators(fn);
  for (const inner of fn.blocks) {
    const parent = parents[inner.id];
    const outer = parent && found[parent.id];
    const [block, other] = inner.predecessors;
    if (block?.terminator.kind !== 'branch' || other) found.push(outer);
    else {
      found.push({
        guard: { block, branch: block.terminator, outcome: block.terminator.whenTrue === inner },
        outer,
      });
    }
  }
  return found;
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
