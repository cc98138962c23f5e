/** The little of reflection that ordinary programs use. */
import { basic } from '../../types/universe';
import type { Model } from '../machine/callable';
import type { Machine } from '../machine/machine';
import { Undecided } from '../machine/signals';
import { boxedStruct, type StandInMethod, standInType, structOf } from '../machine/stand-ins';
import { Cell } from '../memory/cell';
import { GoMap } from '../memory/containers';
import type { Shape } from '../memory/shape';
import { UNKNOWN_NUMBER } from '../memory/type-name';
import { Aggregate, Boxed, partOf, settled, SliceValue, Unknown, type Val } from '../memory/value';
import { equal } from '../ops/compare';
import { elementsOf } from '../ops/slices';
import { toBytes } from '../ops/utf8';
import { type Models, receiverArg } from './arguments';

/** In the order of the constants of `reflect.Kind`. */
const KINDS = [
  'invalid bool int int8 int16 int32 int64 uint uint8 uint16 uint32 uint64 uintptr float32 float64',
  'complex64 complex128 array chan func interface map pointer slice string struct unsafe.Pointer',
].flatMap((names) => names.split(' '));

function typeMethod(
  result: 'string' | 'bool' | 'uint' | 'uintptr',
  compute: (shape: Shape) => Val | undefined,
): StandInMethod {
  const model: Model = (machine, [self]) => {
    const answer = compute(machine.notes.get(receiverArg(machine, self)) as Shape);
    return answer === undefined ? undefined : [answer];
  };
  return { results: [basic(result)], model };
}

const RTYPE = standInType('reflect.rtype', structOf({ name: basic('string') }), {
  String: typeMethod('string', ({ name }) => toBytes(name)),
  Name: typeMethod('string', ({ type, name }) => {
    if (type.kind === 'basic') return name;
    return type.kind === 'named' ? toBytes(name.replace(/^\w+\./, '')) : '';
  }),
  Kind: typeMethod('uint', ({ core, model }) =>
    model ? undefined : KINDS.indexOf(core.kind === 'basic' ? core.name : core.kind),
  ),
  Size: typeMethod('uintptr', ({ size }) => size),
  Comparable: typeMethod('bool', ({ isComparable }) => isComparable),
});

const typeOf: Model = (machine, [value]) => {
  if (value === null) return [null];
  if (!(value instanceof Boxed) || !value.shape.isResolved || value.shape.name.includes(UNKNOWN_NUMBER)) {
    return undefined;
  }
  const byIdentity = (machine.notes.get(RTYPE) ?? new Map()) as Map<number, Boxed>;
  machine.notes.set(RTYPE, byIdentity);
  const { shape } = value;
  const type = byIdentity.get(shape.identity) ?? boxedStruct(machine, RTYPE, [toBytes(shape.name)]);
  byIdentity.set(shape.identity, type);
  machine.notes.set(receiverArg(machine, type.value), shape);
  return [type];
};

type Pair = readonly [Shape, Val, Val];

function deepEqual(machine: Machine, first: Pair): boolean {
  const pending = [first];
  const seen = new Map<Val, Set<Val>>();
  for (let pair = pending.pop(); pair; pair = pending.pop()) {
    const [shape, a, b] = [pair[0], settled(pair[1]), settled(pair[2])];
    machine.budget.spend(2);
    if (a instanceof Unknown || b instanceof Unknown) throw new Undecided('an unknown value');
    if (a instanceof Cell || a instanceof GoMap) {
      if (a === b || seen.get(a)?.has(b)) continue;
      seen.set(a, (seen.get(a) ?? new Set<Val>()).add(b));
    }
    const parts = partsToCompare(machine, shape, a, b);
    if (!parts) return false;
    for (const part of parts) pending.push(part);
  }
  return true;
}

/** Undefined if the two differ already. */
function partsToCompare(machine: Machine, shape: Shape, a: Val, b: Val): Pair[] | undefined {
  if (a instanceof Cell && b instanceof Cell) return [[a.shape, a.read(), b.read()]];
  if (a instanceof Boxed && b instanceof Boxed) {
    return a.shape.identity === b.shape.identity ? [[a.shape, a.value, b.value]] : undefined;
  }
  if (a instanceof SliceValue && b instanceof SliceValue) {
    if (a.length !== b.length) return undefined;
    if (a.array === b.array && a.offset === b.offset) return [];
    return elementsOf(machine, a).map((element, index) => [
      shape.element,
      element,
      b.array.readPart(b.offset + index),
    ]);
  }
  if (a instanceof GoMap && b instanceof GoMap) return entriesToCompare(a, b);
  if (a instanceof Aggregate) {
    const length = shape.fields.length + shape.length;
    machine.budget.spend(length);
    return Array.from({ length }, (_, index) => [
      shape.part(index),
      partOf(a, shape, index),
      partOf(b, shape, index),
    ]);
  }
  const isSame = shape.kind === 'func' ? a === null && b === null : equal(machine, shape, a, b) === true;
  return isSame ? [] : undefined;
}

function entriesToCompare(a: GoMap, b: GoMap): Pair[] | undefined {
  if (a.unseen.value !== undefined || b.unseen.value !== undefined) throw new Undecided('an unknown map');
  const pairs = [...a.live].flatMap(([hash, { cell }]): Pair[] => {
    const other = b.live.get(hash);
    return other ? [[cell.shape, cell.read(), other.cell.read()]] : [];
  });
  return pairs.length === a.live.size && pairs.length === b.live.size ? pairs : undefined;
}

export const REFLECT_MODELS: Models = {
  'reflect.TypeOf': typeOf,
  'internal/reflectlite.TypeOf': typeOf,
  'reflect.DeepEqual': (machine, [a = null, b = null]) => [deepEqual(machine, [machine.shapes.opaque, a, b])],
  'reflect.Kind.String': (_, [kind]) => {
    const name = typeof kind === 'number' ? KINDS[kind] : undefined;
    return name === undefined ? undefined : [name === 'pointer' ? 'ptr' : name];
  },
};
