import type { Cell as CellView } from '../../protocol/snapshot';
import { Cell } from '../memory/cell';
import { Channel, GoMap } from '../memory/containers';
import type { Shape } from '../memory/shape';
import { Boxed, forEachPresent, settled, SliceValue, Unknown, type Val } from '../memory/value';
import { type Drawn, drawnAs, idOf } from './things';
import { valueText } from './values';

/** How a step marks a cell. */
export function changeOf(cell: Cell, step: number): CellView['change'] {
  const { born, site } = cell.origin;
  if (born === step && site.kind !== 'foreign') return cell.parent ? undefined : {};
  const writer = writerOf(cell, step);
  if (!writer) return undefined;
  if (site.local?.role === 'result' && !site.variable?.name) return cell.parent ? undefined : {};
  if (cell.shape.isAggregate) return writer === cell ? {} : undefined;
  const [old, current] = [settled(cell.ownAt(step - 1), step), settled(cell.ownAt(step), step)];
  const isSame = old === current || (old instanceof Unknown && current instanceof Unknown);
  if (writer !== cell && isSame) return undefined;
  const isReference = typeof old === 'object' && old !== null && !(old instanceof Unknown);
  return isReference && staysTheSame(cell, step) ? {} : { before: beforeText(old, cell.shape, step - 1) };
}

/** The step wrote what was there already. Structs and arrays are not compared. */
export function staysTheSame(cell: Cell, step: number): boolean {
  if (cell.shape.isAggregate) return false;
  const [old, current] = [settled(cell.readAt(step - 1), step), settled(cell.readAt(step), step)];
  if (!(old instanceof SliceValue && current instanceof SliceValue)) return Object.is(old, current);
  const { array, offset, length, capacity } = old;
  return (
    array === current.array &&
    offset === current.offset &&
    length === current.length &&
    capacity === current.capacity
  );
}

/** What the cell referred to until this step, if it now refers to something else. A slice refers to its array. */
export function formerTargetOf(cell: Cell, step: number): Drawn | undefined {
  const [old, current] = [step - 1, step].map((at) => {
    const held = settled(cell.ownAt(at), step);
    const value = held instanceof Boxed ? settled(held.value, step) : held;
    if (value instanceof Cell) return drawnAs(value);
    if (value instanceof SliceValue) return value.array;
    return value instanceof GoMap || value instanceof Channel ? value : undefined;
  });
  return old && (!current || idOf(old) !== idOf(current)) ? old : undefined;
}

function beforeText(value: Val, shape: Shape, step: number): string {
  return value instanceof SliceValue ? `len ${value.length}` : valueText(value, shape, step, 1);
}

/** The cell itself or one around it, if the step wrote that as a whole. */
function writerOf(cell: Cell, step: number): Cell | undefined {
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
