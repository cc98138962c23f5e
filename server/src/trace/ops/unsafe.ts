/** Addresses, and pointers that `unsafe` moves or shows as another type. */
import { remember } from '../../base/memo';
import { FuncValue } from '../machine/callable';
import type { Machine } from '../machine/machine';
import { Undecided } from '../machine/signals';
import { Addresses, type Position, positionOf } from '../memory/addresses';
import { Cell } from '../memory/cell';
import { Channel, GoMap } from '../memory/containers';
import { Overlay } from '../memory/overlay';
import type { Shape } from '../memory/shape';
import { SliceValue, type Val } from '../memory/value';

const addressesByRun = new WeakMap<Machine, Addresses>();

/** For the run that tests whether a printed address matters: another number, of another length. */
const STRETCH = 16;

/** Of what a pointer, slice, map, channel or func refers to. */
export function printedAddress(machine: Machine, value: Val): number | undefined {
  if (value === null) return 0;
  const address = addressIn(machine, value);
  return address && machine.choose(1, 'address') > 0 ? address * STRETCH + 1 : address;
}

/** To or from `unsafe.Pointer`. Only the user's own code gets to see addresses. */
export function convertUnsafe(machine: Machine, value: Val, to: Shape): Val | undefined {
  if (value === null || value === 0) return to.kind === 'int' ? 0 : null;
  if (to.kind === 'int') return machine.isShown ? addressAsNumber(machine, value) : undefined;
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

/** `unsafe.Slice`, from an element of an array that is long enough. */
export function sliceFrom(machine: Machine, [first, length]: readonly Val[]): Val | undefined {
  const array = first instanceof Cell ? first.parent : undefined;
  if (first instanceof Cell && array && typeof length === 'number') {
    if (length >= 0 && first.index + length <= array.shape.length) {
      return new SliceValue(array, first.index, length, length);
    }
  }
  if (!machine.isShown) throw new Undecided('unsafe.Slice');
  machine.distrust({ code: 'unsafe.Slice' }, ' is followed only within an array.');
  return undefined;
}

/** Whether two pointers lead to the same byte, where one may show it as another type than the other. */
export function isSamePlace(a: Cell, b: Cell): boolean {
  const [first, second] = [placeOf(a), placeOf(b)];
  return first !== undefined && first.root === second?.root && first.offset === second.offset;
}

/** No second run could try all that arithmetic can find out about it. */
export function addressAsNumber(machine: Machine, value: Val): number | undefined {
  if (value === null) return 0;
  const address = addressIn(machine, value);
  if (address !== undefined) {
    machine.distrust('Real addresses differ from run to run, so this one is made up.');
  }
  return address;
}

function addressIn(machine: Machine, value: Val): number | undefined {
  const addresses = addressesOf(machine);
  if (value instanceof Overlay) return addresses.at(value.position);
  const referent = referentOf(value);
  return referent && addresses.of(referent);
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
