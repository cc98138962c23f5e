import type { BasicBlock } from '../../ir/ir';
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

/** The events that one function may cost, over all rounds. Counting them, and not time, keeps results repeatable. */
const EVENTS_PER_INSTRUCTION = 60;
const SPARE_EVENTS = 20_000;
const COMPARISONS_PER_EVENT = 200;

/** Runs the function's blocks, from `m.state`, until no state changes any more. Undefined if that costs too much. */
export function solve(m: Machine): (BlockFacts | undefined)[] | undefined {
  const { blocks } = m.fn;
  const solved: (BlockFacts | undefined)[] = blocks.map(() => undefined);
  const entries: (State | undefined)[] = blocks.map(({ id }) => (id === 0 ? m.state : undefined));
  const stale = blocks.map((block) => block.id === 0);
  const weakeningsSeen = blocks.map(() => Infinity);
  const firstInLoop = blocks.find(isLoopHead)?.id ?? Infinity;
  let next = 0;
  let budget = blocks.reduce(
    (sum, { instructions }) => sum + EVENTS_PER_INSTRUCTION * instructions.length,
    SPARE_EVENTS,
  );

  function flow(target: BasicBlock, state: State): void {
    const entry = target.predecessors.length > 1 ? entries[target.id] : undefined;
    if (entry && !entry.join(state)) return;
    entries[target.id] = entry ?? state.fork();
    stale[target.id] = true;
    next = Math.min(next, target.id);
  }

  /** Gives whether the budget has lasted. */
  function runIfStale(block: BasicBlock): boolean {
    const entry = entries[block.id];
    if (!entry || !stale[block.id]) return true;
    stale[block.id] = false;
    weakeningsSeen[block.id] = m.weakenings;
    m.state = entry.fork();
    executeBlock(m, block, flow);
    solved[block.id] = { events: m.events, entry, ended: m.ended };
    budget -= m.events.length + 1;
    return budget >= m.space.comparisons / COMPARISONS_PER_EVENT;
  }

  /** It last ran while a summary node was still taken for one object. */
  function isOutdated({ id }: BasicBlock): boolean {
    return id >= firstInLoop && (weakeningsSeen[id] ?? Infinity) < m.weakenings;
  }

  while (next >= 0) {
    while (next < blocks.length) {
      const block = blocks[next++] as BasicBlock;
      if (!isExit(block) && !runIfStale(block)) return undefined;
    }
    // An exit replays the deferred calls and leads nowhere, so it waits until the loops around it have settled.
    const isSettled = blocks.filter(isOutdated).every(isExit);
    if (isSettled && !blocks.every(runIfStale)) return undefined;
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
