/** Writes to one piece of memory by goroutines that run at the same time. */
import type { FactCache } from '../../flow/cache';
import type { WriteEvent } from '../../flow/events';
import { goroutinesOf, runsDuring, runTogether } from '../../flow/goroutines';
import { locksHeldAt } from '../../flow/held-locks';
import type { Facts } from '../../flow/interpret/analyse';
import { liesBetween } from '../../flow/timeline';
import { mayFollowOthers } from './guards';
import { bareWritesOf, type GoroutineWrite, isInMap } from './writes';

export interface Race {
  readonly write: GoroutineWrite;
  /** The same write, where a loop starts the goroutine again; another goroutine's; or the starter's own. */
  readonly rival: GoroutineWrite | WriteEvent;
}

export function racesOf(cache: FactCache, facts: Facts): Race[] {
  const goroutines = goroutinesOf(facts);
  const isAlone = goroutines.length === 1 && !goroutines[0]?.start.at.block.loop;
  // What a lone goroutine shares with its starter is looked for only in a literal, which costs no other function.
  if (isAlone && !goroutines[0]?.literal) return [];
  const writes = goroutines.flatMap((goroutine) => bareWritesOf(cache, facts, goroutine));
  return writes.flatMap((write) => {
    const rival =
      [write, ...writes].find((other) => clash(cache, facts, write, other)) ??
      startersWrite(cache, facts, write);
    return rival ? [{ write, rival }] : [];
  });
}

function clash(cache: FactCache, facts: Facts, a: GoroutineWrite, b: GoroutineWrite): boolean {
  if (a.cell !== b.cell || a.index !== b.index) return false;
  const { object } = a.cell;
  if (a.goroutine === b.goroutine) {
    return a === b && runTogether(cache, facts, a.goroutine, b.goroutine, object);
  }
  if (isOrdered(a) || isOrdered(b)) return false;
  return (
    runTogether(cache, facts, a.goroutine, b.goroutine, object) ||
    runTogether(cache, facts, b.goroutine, a.goroutine, object)
  );
}

function isOrdered({ own, store }: GoroutineWrite): boolean {
  return mayFollowOthers(own.facts, own.write) || mayFollowOthers(store.facts, store.write);
}

/**
 * The two sides often talk through a pipe or a socket, which orders their writes. So here, unlike between
 * goroutines that are started alike, any call that may wait counts as waiting.
 */
function startersWrite(cache: FactCache, facts: Facts, write: GoroutineWrite): WriteEvent | undefined {
  const { goroutine, cell, store } = write;
  if ((cell.isRepeated() && !isInMap(store.write)) || isOrdered(write)) return undefined;
  const { start } = goroutine;
  return facts.byKind.write.find(
    (own) =>
      own.cell === cell &&
      own.certain &&
      own.store?.declares === false &&
      own.node.start > start.node.end &&
      own.node.kind !== 'ReturnStmt' &&
      locksHeldAt(facts, own).length === 0 &&
      !liesBetween(
        facts,
        start,
        own,
        ({ kind, at }) => kind === 'join' && at.operation !== start.at.operation,
      ) &&
      runsDuring(cache, facts, goroutine, own, cell.object),
  );
}
