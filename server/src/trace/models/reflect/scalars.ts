/** Reading and setting booleans, numbers and strings through a `reflect.Value`. */
import { Undecided } from '../../machine/signals';
import { LIBRARY_SITE } from '../../machine/machine';
import type { Shape } from '../../memory/shape';
import type { Val } from '../../memory/value';
import { conversion } from '../../ops/convert';
import { isInt, wrap } from '../../ops/integers';
import { toBytes } from '../../ops/utf8';
import type { BasicName } from '../../../types/type';
import type { Models } from '../arguments';
import { COMPLEXES, FLOATS, hasKind, type Kind, kindOf, SIGNED, UNSIGNED } from './kinds';
import { nameOf } from './type-values';
import { valueArg, type ValueMethod, valueMethods } from './values';

const LARGEST_FLOAT32 = (2 - 2 ** -23) * 2 ** 127;

export function overflows(shape: Shape, number: Val | undefined): boolean {
  if (number === undefined || !isInt(number)) throw new Undecided('an unknown number');
  if (shape.kind === 'int') return wrap(shape, number) !== number;
  return shape.bits === 32 && Number.isFinite(number) && Math.abs(Number(number)) > LARGEST_FLOAT32;
}

function getter(kinds: readonly Kind[]): ValueMethod {
  return (check, self) => [check.valid(self, kinds).read()];
}

/** `widest` is the type of its argument. */
function setter(kinds: readonly Kind[], widest: BasicName): ValueMethod {
  return (check, self, [value = null]) => {
    const set = check.settable(self, kinds);
    const narrow = conversion(check.machine.shapes.basic(widest), check.valid(self).type, LIBRARY_SITE);
    set(narrow(value, check.machine));
    return [];
  };
}

function isOf(kinds: readonly Kind[]): ValueMethod {
  return (_, self) => {
    const value = valueArg(self);
    return [value !== null && hasKind(value.type, kinds)];
  };
}

function overflow(kinds: readonly Kind[]): ValueMethod {
  return (check, self, [number]) => [overflows(check.valid(self, kinds).type, number)];
}

export const SCALAR_MODELS: Models = valueMethods({
  Bool: getter(['bool']),
  Int: getter(SIGNED),
  Uint: getter(UNSIGNED),
  Float: getter(FLOATS),
  Complex: getter(COMPLEXES),
  String: (_, self) => {
    const value = valueArg(self);
    if (!value) return ['<invalid Value>'];
    return [kindOf(value.type) === 'string' ? value.read() : toBytes(`<${nameOf(value.type)} Value>`)];
  },
  SetBool: setter(['bool'], 'bool'),
  SetInt: setter(SIGNED, 'int64'),
  SetUint: setter(UNSIGNED, 'uint64'),
  SetFloat: setter(FLOATS, 'float64'),
  SetComplex: setter(COMPLEXES, 'complex128'),
  SetString: setter(['string'], 'string'),
  CanInt: isOf(SIGNED),
  CanUint: isOf(UNSIGNED),
  CanFloat: isOf(FLOATS),
  CanComplex: isOf(COMPLEXES),
  OverflowInt: overflow(SIGNED),
  OverflowUint: overflow(UNSIGNED),
  OverflowFloat: overflow(FLOATS),
});
