import { isCapturedByValue } from '../../escape/escape';
import type { FuncValue } from '../machine/callable';
import { Cell } from '../memory/cell';
import type { Channel, GoMap } from '../memory/containers';
import { Overlay } from '../memory/overlay';
import { Window } from '../memory/window';

/** What a cell of a snapshot stands for. */
export type Drawn = Cell | GoMap | Channel;

/** What can have a box of its own. */
export type Thing = Drawn | FuncValue;

/** A part of an array has no cell in a picture, so its first element stands for it. */
export function drawnAs(cell: Cell): Cell {
  if (cell instanceof Overlay) return cell.beneath;
  return cell instanceof Window ? cell.peek(0) : cell;
}

export function isCopiedIntoClosures({ origin: { site } }: Cell): boolean {
  return site.fn !== undefined && site.local !== undefined && isCapturedByValue(site.fn, site.local);
}

/** The same at every step. */
export function idOf(thing: Thing): string {
  if (thing instanceof Cell && thing.parent) return `${idOf(thing.parent)}_${thing.index}`;
  return `c${thing.origin?.serial ?? 0}`;
}
