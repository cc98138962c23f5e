/** Making a `reflect.Value`, going through its pointers and interfaces, and setting the whole of it. */
import { FuncValue, type Model } from '../../machine/callable';
import { LIBRARY_SITE, type Machine } from '../../machine/machine';
import { Undecided } from '../../machine/signals';
import { Cell } from '../../memory/cell';
import { type Access, Reflected } from '../../memory/reflected';
import type { Shape } from '../../memory/shape';
import { Aggregate, Boxed, partOf, settled, SliceValue, Unknown, type Val, zeroOf } from '../../memory/value';
import { prober } from '../../ops/assertions';
import { equal } from '../../ops/compare';
import { addressAsNumber, convertUnsafe } from '../../ops/unsafe';
import type { Models } from '../arguments';
import { type Kind, kindOf, KINDS } from './kinds';
import { misuse } from './package';
import { typeArg, typeValue } from './type-values';
import { asInterface, Checks, valueArg, type ValueMethod, valueMethods } from './values';

const REFERENCES: readonly Kind[] = ['chan', 'func', 'map', 'ptr', 'slice', 'unsafe.Pointer'];

function unboxed(box: Val | undefined, access?: Access): Reflected | null {
  if (box === null) return null;
  if (!(box instanceof Boxed) || !box.shape.isResolved) throw new Undecided('an unknown type');
  return Reflected.of(box.shape, box.value, access);
}

/** Of a pointer or an interface. */
export function elementOf(value: Reflected): Reflected | null {
  const held = value.read();
  if (kindOf(value.type) === 'interface') return unboxed(held, value.inherited);
  if (held === null) return null;
  if (!(held instanceof Cell)) throw new Undecided('unknown memory');
  return Reflected.at(value.type.element, held, value.access);
}

function isZero(machine: Machine, shape: Shape, given: Val): boolean {
  const value = settled(given);
  if (value instanceof Unknown) throw new Undecided('an unknown value');
  if (!(value instanceof Aggregate)) return equal(machine, shape, value, zeroOf(shape)) === true;
  const length = shape.fields.length + shape.length;
  machine.budget.spend(length);
  for (let index = 0; index < length; index++) {
    const isBlank = shape.fields[index]?.name === '_';
    if (!isBlank && !isZero(machine, shape.part(index), partOf(value, shape, index))) return false;
  }
  return true;
}

function exposed(check: Checks, given: Val | undefined): Val {
  const value = check.valid(given);
  if (value.access === 'exported') return asInterface(value);
  throw misuse(check.machine, `${check.name}: cannot return value obtained from unexported field or method`);
}

function maker(name: string, make: (machine: Machine, shape: Shape) => Reflected): Model {
  return (machine, [type]) => {
    if (type === null) throw misuse(machine, `reflect: ${name}(nil)`);
    return [make(machine, typeArg(machine, type))];
  };
}

function addressOf(check: Checks, self: Val): Cell {
  const cell = valueArg(self)?.cell;
  if (!cell) throw misuse(check.machine, `${check.name} of unaddressable value`);
  return cell;
}

function address(machine: Machine, reference: Val): Val {
  return addressAsNumber(machine, reference) ?? machine.unknown(machine.shapes.basic('uintptr'));
}

/** A slice with no room left does not point where its elements would be. */
export function referent(check: Checks, self: Val): Val {
  const held = check.valid(self, [...REFERENCES, 'string']).read();
  const isOpen = held instanceof SliceValue ? held.capacity === 0 : held instanceof Unknown;
  if (isOpen || typeof held === 'string') throw new Undecided('an address');
  return held instanceof SliceValue ? held.array.part(held.offset) : held;
}

const set: ValueMethod = (check, self, [other]) => {
  const write = check.settable(self);
  write(check.assigned(check.exported(other), check.valid(self).type, 'reflect.Set'));
  return [];
};

export const REFERENCE_MODELS: Models = {
  'reflect.ValueOf': (_, [box]) => [unboxed(box)],
  'reflect.Zero': maker('Zero', (_, shape) => Reflected.of(shape, zeroOf(shape))),
  'reflect.New': maker('New', (machine, shape) =>
    Reflected.of(shape.pointer, machine.allocateCounted(shape, LIBRARY_SITE, zeroOf(shape))),
  ),
  'reflect.NewAt': (machine, [type, pointer = null]) => {
    const shape = typeArg(machine, type).pointer;
    const target = convertUnsafe(machine, pointer, shape);
    return target === undefined ? undefined : [Reflected.of(shape, target)];
  },
  'reflect.TypeAssert': (machine, [value], _site, [type] = []) =>
    type &&
    prober(machine.shapes.of(type))(exposed(new Checks(machine, 'reflect.TypeAssert'), value), machine),
  ...valueMethods({
    IsValid: (_, self) => [valueArg(self) !== null],
    Kind: (_, self) => {
      const value = valueArg(self);
      return [KINDS.indexOf(value ? kindOf(value.type) : 'invalid')];
    },
    Type: (check, self) => [typeValue(check.machine, check.valid(self).type)],
    CanAddr: (_, self) => [valueArg(self)?.cell !== undefined],
    CanSet: (_, self) => {
      const value = valueArg(self);
      return [value?.cell !== undefined && value.access === 'exported'];
    },
    CanInterface: (check, self) => [check.valid(self).access === 'exported'],
    Interface: (check, self) => [exposed(check, self)],
    Elem: (check, self) => [elementOf(check.valid(self, ['interface', 'ptr']))],
    Addr: (check, self) => {
      const cell = addressOf(check, self);
      const { type, access } = check.valid(self);
      return [Reflected.of(type.pointer, cell, access)];
    },
    IsNil: (check, self) => {
      const value = check.valid(self, [...REFERENCES, 'interface']);
      return [equal(check.machine, value.type, value.read(), null)];
    },
    IsZero: (check, self) => {
      const value = check.valid(self);
      return [isZero(check.machine, value.type, value.read())];
    },
    Pointer: (check, self) => [address(check.machine, referent(check, self))],
    UnsafePointer: (check, self) => {
      const target = referent(check, self);
      return target instanceof FuncValue ? undefined : [target];
    },
    UnsafeAddr: (check, self) => [address(check.machine, addressOf(check, check.valid(self)))],
    Set: set,
    SetZero: (check, self) => {
      check.settable(self)(zeroOf(check.valid(self).type));
      return [];
    },
  }),
};
