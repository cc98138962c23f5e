import type { Cell } from '../memory/cell';
import { Channel, GoMap } from '../memory/containers';
import { forEachPresent } from '../memory/value';

/** What a cell of a snapshot stands for. */
export type Drawn = Cell | GoMap | Channel;

/** The cell itself or one around it, if the step wrote that as a whole. */
export function writerOf(cell: Cell, step: number): Cell | undefined {
  if (cell.at(step) !== undefined) return cell.writtenAt(step) ? cell : undefined;
  return cell.parent && writerOf(cell.parent, step);
}

/** The first step after the given one that writes it, a part of it, or all of what it is in. */
export function nextChangeOf(target: Drawn, after: number): number | undefined {
  let first = Infinity;
  const consider = (step: number | undefined): void => {
    if (step !== undefined && step > after) first = Math.min(first, step);
  };
  const considerAll = (cell: Cell): void => {
    consider(cell.nextWrite(after));
    forEachPresent(cell.children ?? [], considerAll);
  };
  if (target instanceof GoMap || target instanceof Channel) {
    if (target instanceof Channel) consider(target.closedAt);
    for (const { cell, removedAt } of target.entries) {
      considerAll(cell);
      consider(removedAt);
    }
  } else {
    considerAll(target);
    for (let outer = target.parent; outer; outer = outer.parent) consider(outer.nextWrite(after));
  }
  return first === Infinity ? undefined : first;
}
