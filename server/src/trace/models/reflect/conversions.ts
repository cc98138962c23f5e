/** Converting and comparing a `reflect.Value`. */
import { assignable } from '../../../types/assignable';
import { identical } from '../../../types/identity';
import { underlying } from '../../../types/shape';
import { LIBRARY_SITE } from '../../machine/machine';
import { Undecided } from '../../machine/signals';
import { Reflected } from '../../memory/reflected';
import type { Shape } from '../../memory/shape';
import { runtimeName } from '../../memory/type-name';
import type { Val } from '../../memory/value';
import { equal } from '../../ops/compare';
import { conversion } from '../../ops/convert';
import type { Models } from '../arguments';
import { COMPLEXES, FLOATS, hasKind, kindOf, SIGNED, UNSIGNED } from './kinds';
import { misuse } from './package';
import { elementOf } from './references';
import { windowOf } from './slices';
import { nameOf, typeArg } from './type-values';
import { decided, valueArg, type ValueMethod, valueMethods } from './values';

const INTEGERS = [...SIGNED, ...UNSIGNED];
const REALS = [...INTEGERS, ...FLOATS];

function isText(shape: Shape): boolean {
  const isPlain = kindOf(shape) === 'slice' && shape.element.type.kind === 'basic';
  return isPlain && hasKind(shape.element, ['uint8', 'int32']);
}

/** The array that a slice would become, or point to. */
function arrayIn(to: Shape): Shape | undefined {
  const target = kindOf(to) === 'ptr' ? to.element : to;
  return kindOf(target) === 'array' ? target : undefined;
}

function haveSameStructure(a: Shape, b: Shape): boolean {
  const cores = [underlying(a.type), underlying(b.type)] as const;
  if (identical(...cores)) return true;
  // Tags do not count in a conversion.
  const [left, right] = cores.map((core) => runtimeName(core).replace(/ "(?:[^"\\]|\\.)*"/g, ''));
  if (left === right) throw new Undecided('types that differ in their tags');
  return false;
}

export function isConvertible(from: Shape, to: Shape): boolean {
  if (hasKind(from, REALS) && hasKind(to, REALS)) return true;
  if (hasKind(from, COMPLEXES) && hasKind(to, COMPLEXES)) return true;
  if (kindOf(to) === 'string' && (hasKind(from, INTEGERS) || isText(from))) return true;
  if (kindOf(from) === 'string' && isText(to)) return true;
  if (kindOf(from) === 'slice' && arrayIn(to)?.element.identity === from.element.identity) return true;
  const arePointers = from.type.kind === 'pointer' && to.type.kind === 'pointer';
  if (arePointers && haveSameStructure(from.element, to.element)) return true;
  return decided(assignable(from.type, to.type)) || haveSameStructure(from, to);
}

const convert: ValueMethod = ({ machine, name }, self, [type]) => {
  const value = valueArg(self);
  if (!value) return undefined;
  const [from, to] = [value.type, typeArg(machine, type)];
  if (!isConvertible(from, to)) {
    throw misuse(machine, `${name}: value of type ${nameOf(from)} cannot be converted to type ${nameOf(to)}`);
  }
  if (from.model !== to.model && kindOf(to) !== 'interface') return undefined;
  const needed = kindOf(from) === 'slice' ? (arrayIn(to)?.length ?? 0) : 0;
  const length = needed > 0 ? (windowOf(machine, value)?.length ?? 0) : 0;
  if (length < needed) {
    const target = `${to.kind === 'pointer' ? 'pointer to ' : ''}array with length ${needed}`;
    throw misuse(machine, `reflect: cannot convert slice with length ${length} to ${target}`);
  }
  const isSame = from.identity === to.identity;
  const converted = isSame ? value.read() : conversion(from, to, LIBRARY_SITE)(value.read(), machine);
  return [Reflected.of(to, converted, value.inherited)];
};

function concrete(given: Val | undefined): Reflected | null {
  const value = valueArg(given);
  return value && kindOf(value.type) === 'interface' ? elementOf(value) : value;
}

const isEqual: ValueMethod = ({ machine, name }, self, [other]) => {
  const [a, b] = [concrete(self), concrete(other)];
  if (!a || !b) return [a === b];
  if (a.type.identity !== b.type.identity) return [false];
  if (hasKind(a.type, ['func', 'map', 'slice'])) {
    throw misuse(machine, `${name}: values of type ${nameOf(a.type)} are not comparable`);
  }
  return a.type.isComparable ? [equal(machine, a.type, a.read(), b.read())] : undefined;
};

export const CONVERSION_MODELS: Models = valueMethods({ Convert: convert, Equal: isEqual });
