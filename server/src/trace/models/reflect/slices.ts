/** Slices, arrays and strings as a `reflect.Value`. */
import { sliceOf as sliceTypeOf } from '../../../types/universe';
import { type Model, modelValue } from '../../machine/callable';
import { LIBRARY_SITE, type Machine } from '../../machine/machine';
import { Undecided } from '../../machine/signals';
import { Reflected } from '../../memory/reflected';
import type { Shape } from '../../memory/shape';
import { Boxed, partOf, SliceValue, type Val } from '../../memory/value';
import { Window } from '../../memory/window';
import { byteValues } from '../../ops/convert';
import { grownCapacity } from '../../ops/growth';
import { intrinsic } from '../../ops/intrinsics';
import { elementsOf, makeSlice, newSlice, sliceOf, writeElements } from '../../ops/slices';
import { listArg, type Models, numberArg, textArg } from '../arguments';
import { type Kind, kindOf } from './kinds';
import { misuse } from './package';
import { nameOf, typeArg } from './type-values';
import { Checks, type ValueMethod, valueMethods } from './values';

/** The elements of a slice, or of an addressable array. */
export function windowOf(machine: Machine, value: Reflected): SliceValue | null {
  const { type, cell } = value;
  if (type.kind === 'slice') return sliceOf(machine, value.read(), undefined);
  if (!cell) throw new Undecided('an array that has no address');
  const [array, offset] = cell instanceof Window ? [cell.array, cell.offset] : [cell, 0];
  return new SliceValue(array, offset, type.length, type.length);
}

function measure(builtin: 'len' | 'cap', kinds: readonly Kind[]): ValueMethod {
  return (check, self) => {
    const value = check.valid(self, [...kinds, 'ptr']);
    if (kindOf(value.type) === 'ptr' && kindOf(value.type.element) !== 'array') {
      throw misuse(check.machine, `reflect: call of ${check.name} on ptr to non-array Value`);
    }
    const amount = intrinsic(builtin)(check.machine, [value.read()], value.type);
    return amount === undefined ? undefined : [amount];
  };
}

const index: ValueMethod = (check, self, [given]) => {
  const { machine } = check;
  const value = check.valid(self, ['array', 'slice', 'string']);
  const { type, inherited } = value;
  const position = numberArg(given);
  const checkWithin = (length: number): void => {
    if (position < 0 || position >= length) throw misuse(machine, `reflect: ${type.kind} index out of range`);
  };
  if (type.kind === 'string') {
    const text = textArg(machine, value.read());
    checkWithin(text.length);
    return [Reflected.of(machine.shapes.basic('uint8'), text.charCodeAt(position), inherited)];
  }
  if (type.kind === 'array' && !value.cell) {
    checkWithin(type.length);
    return [Reflected.of(type.element, partOf(value.read(), type, position), inherited)];
  }
  const window = windowOf(machine, value);
  checkWithin(window?.length ?? 0);
  return window
    ? [Reflected.at(type.element, window.array.part(window.offset + position), inherited)]
    : undefined;
};

function slicer(kinds: readonly Kind[]): ValueMethod {
  return (check, self, bounds) => {
    const { machine, name } = check;
    const value = check.valid(self, kinds);
    const { type, inherited } = value;
    const [low = 0, high = 0, max] = bounds.map(numberArg);
    if (type.kind === 'string') {
      const text = textArg(machine, value.read());
      if (low >= 0 && low <= high && high <= text.length) {
        return [Reflected.of(type, text.slice(low, high), inherited)];
      }
      throw misuse(machine, `${name}: string slice index out of bounds`);
    }
    if (type.kind === 'array' && !value.cell) throw misuse(machine, `${name}: slice of unaddressable array`);
    const base = windowOf(machine, value);
    const capacity = base?.capacity ?? 0;
    const end = max ?? capacity;
    if (low < 0 || high < low || end < high || end > capacity) {
      throw misuse(machine, `${name}: slice index out of bounds`);
    }
    const sliceType = type.kind === 'slice' ? type : machine.shapes.of(sliceTypeOf(type.element.type));
    const slice = base && new SliceValue(base.array, base.offset + low, high - low, end - low);
    return [Reflected.of(sliceType, slice, inherited)];
  };
}

/** The same elements, with room for more. Unlike `append`, it also carries over what lies past the length. */
function withRoom(
  machine: Machine,
  element: Shape,
  base: SliceValue | null,
  extra: number,
): SliceValue | null {
  const { length, capacity } = base ?? { length: 0, capacity: 0 };
  if (length + extra <= capacity) return base;
  if (element.size === undefined) throw new Undecided('an unknown type');
  const grown = grownCapacity(element, capacity, length + extra);
  machine.budget.admit(grown * element.size);
  return newSlice(machine, element, LIBRARY_SITE, elementsOf(machine, base, capacity), length, grown);
}

function appended(machine: Machine, slice: Reflected, values: readonly Val[]): Reflected {
  const { type } = slice;
  if (slice.access !== 'exported') throw new Undecided('an unexported slice');
  const base = withRoom(machine, type.element, windowOf(machine, slice), values.length);
  if (!base) return Reflected.of(type, null);
  writeElements(machine, base, base.length, values);
  return Reflected.of(
    type,
    new SliceValue(base.array, base.offset, base.length + values.length, base.capacity),
  );
}

/** The panics of a function that is no method of `Value` do not name it. */
function anonymousChecks(machine: Machine): Checks {
  return new Checks(machine, 'unknown method');
}

function checkSameElements({ machine, name }: Checks, to: Reflected, from: Reflected): void {
  const [a, b] = [to.type.element, from.type.element];
  if (a.identity !== b.identity) throw misuse(machine, `${name}: ${nameOf(a)} != ${nameOf(b)}`);
}

const append: Model = (machine, [given, list]) => {
  const slice = anonymousChecks(machine).valid(given, ['slice']);
  const setting = new Checks(machine, 'reflect.Value.Set');
  const values = listArg(machine, list).map((value) =>
    setting.assigned(setting.exported(value), slice.type.element, 'reflect.Set'),
  );
  return [appended(machine, slice, values)];
};

const appendSlice: Model = (machine, [first, second]) => {
  const check = anonymousChecks(machine);
  const [slice, more] = [check.valid(first, ['slice']), check.valid(second, ['slice'])];
  checkSameElements(new Checks(machine, 'reflect.AppendSlice'), slice, more);
  return [appended(machine, slice, listArg(machine, check.exported(more).read()))];
};

function contentsOf(machine: Machine, value: Reflected): Val[] {
  const { type } = value;
  const held = value.read();
  if (type.kind === 'string') return byteValues(textArg(machine, held));
  if (type.kind === 'slice') return listArg(machine, held);
  machine.budget.spend(type.length);
  return Array.from({ length: type.length }, (_, position) => partOf(held, type, position));
}

const copy: Model = (machine, [first, second]) => {
  const [check, anonymous] = [new Checks(machine, 'reflect.Copy'), anonymousChecks(machine)];
  const to = anonymous.exported(check.valid(first, ['array', 'slice']));
  if (to.type.kind === 'array') anonymous.settable(to);
  const takesText = kindOf(to.type.element) === 'uint8';
  const from = anonymous.exported(check.valid(second, ['array', 'slice', takesText ? 'string' : 'slice']));
  if (from.type.kind !== 'string') checkSameElements(check, to, from);
  const target = windowOf(machine, to);
  const values = contentsOf(machine, from).slice(0, target?.length ?? 0);
  if (target) writeElements(machine, target, 0, values);
  return [values.length];
};

const make: Model = (machine, [type, ...sizes]) => {
  const shape = typeArg(machine, type);
  const [length = 0, capacity = 0] = sizes.map(numberArg);
  if (kindOf(shape) !== 'slice') throw misuse(machine, 'reflect.MakeSlice of non-slice type');
  if (length < 0) throw misuse(machine, 'reflect.MakeSlice: negative len');
  if (capacity < 0) throw misuse(machine, 'reflect.MakeSlice: negative cap');
  if (length > capacity) throw misuse(machine, 'reflect.MakeSlice: len > cap');
  return [Reflected.of(shape, makeSlice(machine, shape.element, LIBRARY_SITE, length, capacity))];
};

const swapper: Model = (machine, [box]) => {
  if (!(box instanceof Boxed)) return undefined;
  const value = new Checks(machine, 'Swapper').valid(Reflected.of(box.shape, box.value), ['slice']);
  const slice = windowOf(machine, value);
  const swap: Model = (_, positions) => {
    const [first, second] = positions.map(numberArg).map((position) => {
      if (!slice || position < 0 || position >= slice.length) throw new Undecided('an index out of range');
      return slice.array.part(slice.offset + position);
    });
    const held = first?.read() ?? null;
    first?.write(second?.read() ?? null, machine.now);
    second?.write(held, machine.now);
    return [];
  };
  return [modelValue('swap', swap)];
};

/** `change` gives the new slice. */
function header(
  change: (check: Checks, slice: SliceValue | null, amount: number, element: Shape) => Val,
): ValueMethod {
  return (check, self, [amount]) => {
    const set = check.settable(self, ['slice']);
    const value = check.valid(self);
    set(change(check, windowOf(check.machine, value), numberArg(amount), value.type.element));
    return [];
  };
}

function checkBytes({ machine, name }: Checks, { type }: Reflected): void {
  if (kindOf(type.element) !== 'uint8') throw misuse(machine, `${name} of non-byte ${type.kind}`);
}

export const SLICE_MODELS: Models = {
  'reflect.Append': append,
  'reflect.AppendSlice': appendSlice,
  'reflect.Copy': copy,
  'reflect.MakeSlice': make,
  'reflect.Swapper': swapper,
  ...valueMethods({
    Len: measure('len', ['array', 'chan', 'map', 'slice', 'string']),
    Cap: measure('cap', ['array', 'chan', 'slice']),
    Index: index,
    Slice: slicer(['array', 'slice', 'string']),
    Slice3: slicer(['array', 'slice']),
    SetLen: header(({ machine }, slice, length) => {
      if (length < 0 || length > (slice?.capacity ?? 0)) {
        throw misuse(machine, 'reflect: slice length out of range in SetLen');
      }
      return slice && new SliceValue(slice.array, slice.offset, length, slice.capacity);
    }),
    SetCap: header(({ machine }, slice, capacity) => {
      if (capacity < (slice?.length ?? 0) || capacity > (slice?.capacity ?? 0)) {
        throw misuse(machine, 'reflect: slice capacity out of range in SetCap');
      }
      return slice && new SliceValue(slice.array, slice.offset, slice.length, capacity);
    }),
    Grow: header(({ machine }, slice, extra, element) => {
      if (extra < 0) throw misuse(machine, 'reflect.Value.Grow: negative len');
      return withRoom(machine, element, slice, extra);
    }),
    Bytes: (check, self) => {
      const value = check.valid(self, ['array', 'slice']);
      checkBytes(check, value);
      if (value.type.kind === 'slice') return [value.read()];
      if (!value.cell) throw misuse(check.machine, 'reflect.Value.Bytes of unaddressable byte array');
      return [windowOf(check.machine, value)];
    },
    SetBytes: (check, self, [bytes = null]) => {
      const set = check.settable(self, ['slice']);
      checkBytes(check, check.valid(self));
      set(bytes);
      return [];
    },
  }),
};
