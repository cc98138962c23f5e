/** What can happen before and after an event, along the paths of the function. */
import type { BasicBlock } from '../ir/ir';
import { successorsOf } from '../ir/visit';
import type { FlowEvent } from './events';
import type { Facts } from './interpret/analyse';

export type EventTest = (event: FlowEvent) => boolean;

const never: EventTest = () => false;

/** The first event that matches on some path from `from`. A path ends at an event that `blocks`. */
export function findAfter(
  facts: Facts,
  from: FlowEvent,
  matches: EventTest,
  blocks = never,
): FlowEvent | undefined {
  const next = (block: BasicBlock): readonly BasicBlock[] =>
    facts.blocks[block.id]?.ended ? [] : successorsOf(block);
  return search(facts, from, 1, next, matches, blocks);
}

/** The nearest event that matches on some path to `from`. */
export function findBefore(
  facts: Facts,
  from: FlowEvent,
  matches: EventTest,
  blocks = never,
): FlowEvent | undefined {
  const next = (block: BasicBlock): readonly BasicBlock[] =>
    block.predecessors.filter(({ id }) => facts.blocks[id]?.ended === false);
  return search(facts, from, -1, next, matches, blocks);
}

export function reaches(facts: Facts, from: FlowEvent, to: FlowEvent, blocks = never): boolean {
  return findAfter(facts, from, (event) => event === to, blocks) !== undefined;
}

/** Every event that matches on some path from `from`. */
export function allAfter(facts: Facts, from: FlowEvent, matches: EventTest, blocks = never): FlowEvent[] {
  const found = new Set<FlowEvent>();
  const collect: EventTest = (event) => {
    if (matches(event)) found.add(event);
    return false;
  };
  findAfter(facts, from, collect, blocks);
  return [...found];
}

/** The events that match and come last before `from`, one for each way there. */
export function latestBefore(facts: Facts, from: FlowEvent, matches: EventTest): FlowEvent[] {
  const found = new Set<FlowEvent>();
  findBefore(facts, from, never, (event) => matches(event) && found.add(event).size > 0);
  return [...found];
}

/** Whether an event that matches lies on some path from one event to the other that does not pass the first again. */
export function liesBetween(facts: Facts, from: FlowEvent, to: FlowEvent, matches: EventTest): boolean {
  const between = new Set(allAfter(facts, from, matches, (event) => event === to || event === from));
  if (between.size === 0) return false;
  return (
    findBefore(
      facts,
      to,
      (event) => between.has(event),
      (event) => event === from,
    ) !== undefined
  );
}

function search(
  facts: Facts,
  from: FlowEvent,
  direction: 1 | -1,
  next: (block: BasicBlock) => readonly BasicBlock[],
  matches: EventTest,
  blocks: EventTest,
): FlowEvent | undefined {
  const queue: BasicBlock[] = [];
  const seen = new Set<BasicBlock>();
  const scan = (block: BasicBlock, start: number | undefined): FlowEvent | undefined => {
    for (let index = start ?? -1; facts.events[index]?.at.block === block; index += direction) {
      const event = facts.events[index];
      if (!event || matches(event)) return event;
      if (blocks(event)) return undefined;
    }
    for (const neighbour of next(block)) {
      if (!seen.has(neighbour)) queue.push(neighbour);
      seen.add(neighbour);
    }
    return undefined;
  };
  let found = scan(from.at.block, from.index + direction);
  for (const block of queue) {
    if (found) break;
    found = scan(block, facts.blocks[block.id]?.events.at(direction === 1 ? 0 : -1)?.index);
  }
  return found;
}
