import type { BasicBlock } from '../../ir/ir';
import { EVENT_COST, spend } from '../budget';
import type { FlowEvent } from '../events';
import type { State } from '../memory/state';
import { executeBlock } from './execute';
import type { Machine } from './machine';

export interface BlockFacts {
  readonly events: readonly FlowEvent[];
  readonly entry: State;
  /** A call that never returns cuts it off from its successors. */
  readonly ended: boolean;
}

/** Runs the function's blocks, from `m.state`, until no state changes any more. */
export function solve(m: Machine): (BlockFacts | undefined)[] {
  const { blocks } = m.fn;
  const solved: (BlockFacts | undefined)[] = blocks.map(() => undefined);
  const entries: (State | undefined)[] = blocks.map(({ id }) => (id === 0 ? m.state : undefined));
  const stale = blocks.map((block) => block.id === 0);
  const weakeningsSeen = blocks.map(() => Infinity);
  const firstInLoop = blocks.find(isLoopHead)?.id ?? Infinity;
  let next = 0;

  function flow(target: BasicBlock, state: State): void {
    const entry = target.predecessors.length > 1 ? entries[target.id] : undefined;
    if (entry && !entry.join(state)) return;
    entries[target.id] = entry ?? state.fork();
    stale[target.id] = true;
    next = Math.min(next, target.id);
  }

  function runIfStale(block: BasicBlock): void {
    const entry = entries[block.id];
    if (!entry || !stale[block.id]) return;
    stale[block.id] = false;
    weakeningsSeen[block.id] = m.weakenings;
    m.state = entry.fork();
    executeBlock(m, block, flow);
    solved[block.id] = { events: m.events, entry, ended: m.ended };
    spend(EVENT_COST * (m.events.length + 1));
  }

  /** It last ran while a summary node was still taken for one object. */
  function isOutdated({ id }: BasicBlock): boolean {
    return id >= firstInLoop && (weakeningsSeen[id] ?? Infinity) < m.weakenings;
  }

  while (next >= 0) {
    while (next < blocks.length) {
      const block = blocks[next++] as BasicBlock;
      if (!isExit(block)) runIfStale(block);
    }
    // An exit replays the deferred calls and leads nowhere, so it waits until the loops around it have settled.
    const isSettled = blocks.filter(isOutdated).every(isExit);
    if (isSettled) blocks.forEach(runIfStale);
    const outdated = blocks.filter(isOutdated);
    for (const { id } of outdated) stale[id] = true;
    next = outdated[0]?.id ?? -1;
  }
  return solved;
}

function isExit({ terminator }: BasicBlock): boolean {
  return terminator.kind === 'return' || terminator.kind === 'unreachable';
}

function isLoopHead(block: BasicBlock): boolean {
  return block.predecessors.some(({ id }) => id >= block.id);
}
