import { forEachHeld, targetOf } from '../machine/held';
import type { Machine } from '../machine/machine';
import { settled, type Val } from '../memory/value';
import { liveVariablesAt } from './scope';

const MOST_VISITED = 20_000;

/** Those of the objects that no variable reaches at the step. In a very large heap it claims that of none. */
export function unreachedAt<T extends Val>(machine: Machine, step: number, objects: readonly T[]): T[] {
  const missing = new Set<Val>(objects);
  const seen = new Set<Val>();
  const add = (given: Val): void => {
    const target = targetOf(settled(given, step));
    if (typeof target === 'object') seen.add(target);
  };
  const variables = liveVariablesAt(machine, step, MOST_VISITED / 20);
  if (!variables) return [];
  for (const cell of variables) add(cell);
  for (const cell of machine.globals.cells.values()) add(cell);
  for (const value of seen) {
    missing.delete(value);
    if (missing.size === 0 || seen.size > MOST_VISITED) return [];
    forEachHeld(value, step, add);
  }
  return objects.filter((object) => missing.has(object));
}
