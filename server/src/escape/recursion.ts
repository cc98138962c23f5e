import type { FactCache, Query } from '../flow/cache';
import type { Func } from '../types/entity';
import { flowGraphOf } from './build';

/** The functions of its own package that a function may lead to. */
const reachable: Query<Func, ReadonlySet<Func>> = {
  compute(cache, start) {
    const found = new Set([start]);
    for (const func of found) {
      const fn = cache.irOf(func);
      for (const next of fn ? flowGraphOf(fn).mentioned : []) {
        if (next.home?.pkg === start.home?.pkg) found.add(next);
      }
    }
    return found;
  },
  same: (before, after) => before.size === after.size && [...before].every((func) => after.has(func)),
};

export function callsBack(cache: FactCache, callee: Func, caller: Func | undefined): boolean {
  return (
    caller !== undefined && callee.home?.pkg === caller.home?.pkg && cache.get(reachable, callee).has(caller)
  );
}
