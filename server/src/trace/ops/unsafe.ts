/** Addresses, and pointers that `unsafe` moves or shows as another type. */
import { remember } from '../../base/memo';
import { FuncValue } from '../machine/callable';
import type { Machine } from '../machine/machine';
import { Addresses, type Position, positionOf } from '../memory/addresses';
import { Cell } from '../memory/cell';
import { Channel, GoMap } from '../memory/containers';
import { Overlay } from '../memory/overlay';
import type { Shape } from '../memory/shape';
import { SliceValue, type Val } from '../memory/value';

const addressesByRun = new WeakMap<Machine, Addresses>();

/** Of what a pointer, slice, map, channel or func refers to. Knowing one makes the trace inexact. */
export function addressIn(machine: Machine, value: Val): number | undefined {
  if (value === null) return 0;
  const addresses = addressesOf(machine);
  const referent = referentOf(value);
  const address =
    value instanceof Overlay ? addresses.at(value.position) : referent && addresses.of(referent);
  if (address === undefined) return undefined;
  machine.distrust('Real addresses differ from run to run, so these are made up: one for each place.');
  return address;
}

/** To or from `unsafe.Pointer`. Only the user's own code gets to see addresses. */
export function convertUnsafe(machine: Machine, value: Val, to: Shape): Val | undefined {
  if (value === null || value === 0) return to.kind === 'int' ? 0 : null;
  if (to.kind === 'int') return machine.isShown ? addressIn(machine, value) : undefined;
  if (typeof value === 'number') return byteAt(machine, addressesOf(machine).find(value));
  if (!(value instanceof Cell)) return undefined;
  if (to.kind === 'unsafe') return value;
  const isSame = !(value instanceof Overlay) && to.element.identity === value.shape.identity;
  return isSame ? value : reinterpret(machine, value, to.element);
}

/** `unsafe.Add`. A pointer that leaves its object is unknown. */
export function movePointer(machine: Machine, [pointer, distance]: readonly Val[]): Val | undefined {
  const from = pointer instanceof Cell ? placeOf(pointer) : undefined;
  if (!from || typeof distance !== 'number') return undefined;
  const offset = from.offset + distance;
  const isInside = offset >= 0 && offset < (from.root.shape.size ?? 0);
  return isInside ? byteAt(machine, { root: from.root, offset }) : undefined;
}

/** Whether two pointers lead to the same byte, where one may show it as another type than the other. */
export function isSamePlace(a: Cell, b: Cell): boolean {
  const [first, second] = [placeOf(a), placeOf(b)];
  return first !== undefined && first.root === second?.root && first.offset === second.offset;
}

function reinterpret(machine: Machine, cell: Cell, shape: Shape): Cell {
  const position = placeOf(cell) ?? { root: cell.root, offset: NaN };
  const seen = Overlay.at(position, shape, addressesOf(machine));
  if (seen instanceof Overlay) {
    machine.distrust(
      'Memory is seen as another type through ',
      { code: 'unsafe.Pointer' },
      ', which the trace follows only in part.',
    );
  }
  return seen;
}

function byteAt(machine: Machine, position: Position | undefined): Cell | undefined {
  return position && Overlay.at(position, machine.shapes.basic('uint8'), addressesOf(machine));
}

function placeOf(cell: Cell): Position | undefined {
  return cell instanceof Overlay ? cell.position : positionOf(cell);
}

/** A func shows the address of its code, which all closures of one literal share. */
function referentOf(value: Val): object | undefined {
  if (value instanceof FuncValue) {
    const { target } = value;
    if (target.kind === 'closure') return target.instance;
    return target.kind === 'declared' ? target.func : undefined;
  }
  if (value instanceof Cell || value instanceof SliceValue) return value;
  return value instanceof GoMap || value instanceof Channel ? value : undefined;
}

function addressesOf(machine: Machine): Addresses {
  return remember(addressesByRun, machine, () => new Addresses(machine.shapes.target));
}
