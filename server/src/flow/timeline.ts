/** What can happen before and after an event, along the paths of the function. */
import { MemoTable, remember } from '../base/memo';
import { cycleEndOf } from '../ir/cycles';
import type { BasicBlock } from '../ir/ir';
import { successorsOf } from '../ir/visit';
import { spend } from './budget';
import type { FlowEvent } from './events';
import type { Facts } from './interpret/analyse';

export type EventTest = (event: FlowEvent) => boolean;

const blocksBeforeExits = new MemoTable<Facts, Set<BasicBlock>>();
const never: EventTest = () => false;

/** The first event that matches on some path from `from`. A path ends at an event that `blocks`. */
export function findAfter(
  facts: Facts,
  from: FlowEvent,
  matches: EventTest,
  blocks = never,
): FlowEvent | undefined {
  return search(facts, from, 1, (block) => blocksAfter(facts, block), matches, blocks);
}

/** As `findAfter`, where nothing that is listed after `last` can match. It looks no further than it must. */
export function findUpTo(
  facts: Facts,
  from: FlowEvent,
  last: FlowEvent | undefined,
  matches: EventTest,
  blocks = never,
): FlowEvent | undefined {
  if (!last) return undefined;
  const end = cycleEndOf(facts.fn, last.at.block);
  if (end === undefined && from.index >= last.index) return undefined;
  const furthest = end ?? last.at.block.id;
  const next = (block: BasicBlock): readonly BasicBlock[] =>
    blocksAfter(facts, block).filter(({ id }) => id <= furthest);
  const ends: EventTest = (event) => (end === undefined && event === last) || blocks(event);
  return from.at.block.id > furthest ? undefined : search(facts, from, 1, next, matches, ends);
}

/** Whether the function can return after the event. */
export function leadsToExit(facts: Facts, { at }: FlowEvent): boolean {
  return remember(blocksBeforeExits, facts, findBlocksBeforeExits).has(at.block);
}

/** The nearest event that matches on some path to `from`. */
export function findBefore(
  facts: Facts,
  from: FlowEvent,
  matches: EventTest,
  blocks = never,
): FlowEvent | undefined {
  return search(facts, from, -1, (block) => blocksBefore(facts, block), matches, blocks);
}

export function reaches(facts: Facts, from: FlowEvent, to: FlowEvent, blocks = never): boolean {
  return findUpTo(facts, from, to, (event) => event === to, blocks) !== undefined;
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

function blocksAfter(facts: Facts, block: BasicBlock): readonly BasicBlock[] {
  return facts.blocks[block.id]?.ended ? [] : successorsOf(block);
}

function blocksBefore(facts: Facts, block: BasicBlock): readonly BasicBlock[] {
  return block.predecessors.filter(({ id }) => facts.blocks[id]?.ended === false);
}

function findBlocksBeforeExits(facts: Facts): Set<BasicBlock> {
  const found = new Set(facts.byKind.exit.map(({ at }) => at.block));
  for (const block of found) for (const earlier of blocksBefore(facts, block)) found.add(earlier);
  return found;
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
    spend(1 + (facts.blocks[block.id]?.events.length ?? 0));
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
