import { forEachHeld } from '../machine/held';
import type { Machine } from '../machine/machine';
import { Cell } from '../memory/cell';
import { settled, SliceValue, type Val } from '../memory/value';
import { framesAt, goroutinesAt, variablesAt } from './scope';

const MOST_VISITED = 20_000;

/** Those of the objects that no variable reaches at the step. In a very large heap it claims that of none. */
export function unreachedAt<T extends Val>(machine: Machine, step: number, objects: readonly T[]): T[] {
  const missing = new Set<Val>(objects);
  const seen = new Set<Val>();
  const add = (given: Val): void => {
    const value = settled(given, step);
    const target = value instanceof SliceValue ? value.array : value;
    if (typeof target === 'object') seen.add(target instanceof Cell ? target.root : target);
  };
  const frames = goroutinesAt(machine, step).flatMap((goroutine) => framesAt(goroutine, step));
  if (frames.length > MOST_VISITED / 20) return [];
  for (const { cell } of frames.flatMap((frame) => variablesAt(frame, step))) add(cell);
  for (const cell of machine.globals.cells.values()) add(cell);
  for (const value of seen) {
    missing.delete(value);
    if (missing.size === 0 || seen.size > MOST_VISITED) return [];
    forEachHeld(value, step, add);
  }
  return objects.filter((object) => missing.has(object));
}
