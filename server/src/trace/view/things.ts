import type { FuncValue } from '../machine/callable';
import { Cell } from '../memory/cell';
import type { Channel, GoMap } from '../memory/containers';

/** What a cell of a snapshot stands for. */
export type Drawn = Cell | GoMap | Channel;

/** What can have a box of its own. */
export type Thing = Drawn | FuncValue;

/** The same at every step. */
export function idOf(thing: Thing): string {
  if (thing instanceof Cell && thing.parent) return `${idOf(thing.parent)}_${thing.index}`;
  return `c${thing.origin?.serial ?? 0}`;
}
