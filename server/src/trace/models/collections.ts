import { anyType } from '../../types/universe';
import { type Model, modelValue, NO_RESULTS, type Task } from '../machine/callable';
import { LIBRARY_SITE, type Machine } from '../machine/machine';
import { Undecided } from '../machine/signals';
import { GoMap } from '../memory/containers';
import { Aggregate, Boxed, SliceValue, type Val } from '../memory/value';
import { findEntry, makeMap, storeEntry } from '../ops/maps';
import { elementsOf, sliceOf, writeElements } from '../ops/slices';
import { libraryFunction, type Models, named, numberArg } from './arguments';
import { compareKeys } from './key-order';

function swap(machine: Machine, { array, offset }: SliceValue, i: number, j: number): readonly Val[] {
  const [first, second] = [array.part(offset + i), array.part(offset + j)];
  const held = first.read();
  first.write(second.read(), machine.now);
  second.write(held, machine.now);
  return NO_RESULTS;
}

function boxedSlice(machine: Machine, box: Val | undefined): SliceValue | null {
  if (!(box instanceof Boxed) || box.shape.kind !== 'slice') throw new Undecided('an unknown slice');
  return sliceOf(machine, box.value, undefined);
}

function* isLess(less: Val, i: number, j: number): Task<boolean> {
  const [answer] = yield { callee: less, args: [i, j] };
  if (typeof answer !== 'boolean') throw new Undecided('an unknown order');
  return answer;
}

/** Go sorts slices up to this length by insertion, whether or not the sort is to be stable. */
const SHORT = 12;

/** Longer slices go through the library's own algorithm, so that equal elements end up as they really do. */
function sortSlice(algorithm: string, boundsOf: (length: number) => Val[]): Model {
  return function* (machine, [box, less = null]) {
    const slice = boxedSlice(machine, box);
    if (!slice) return NO_RESULTS;
    const real = slice.length > SHORT && libraryFunction(machine, 'sort', algorithm);
    if (real) {
      const swapper = modelValue('swap', (_, [i, j]) => swap(machine, slice, numberArg(i), numberArg(j)));
      return yield { callee: real, args: [new Aggregate([less, swapper]), ...boundsOf(slice.length)] };
    }
    if (slice.length > SHORT) machine.distrust('Go may put equal elements in another order.');
    for (let next = 1; next < slice.length; next++) {
      for (let at = next; at > 0 && (yield* isLess(less, at, at - 1)); at--) swap(machine, slice, at, at - 1);
    }
    return NO_RESULTS;
  };
}

const COMPARISONS_PER_OPERATION = 4;

const sortOrdered: Model = (machine, [given = null]) => {
  const slice = sliceOf(machine, given, undefined);
  if (!slice) return NO_RESULTS;
  machine.budget.strain((slice.length * Math.log2(slice.length + 1)) / COMPARISONS_PER_OPERATION);
  const sorted = elementsOf(machine, slice).sort((a, b) => {
    const order = compareKeys(slice.array.shape.element, a, b);
    if (order === undefined) throw new Undecided('an unknown order');
    return order;
  });
  writeElements(machine, slice, 0, sorted);
  return NO_RESULTS;
};

const INTERNED = {};

/** Equal values get handles that point to one copy. */
const intern: Model = (machine, [value = null], { argShapes: [shape] }) => {
  if (!shape) return undefined;
  const key = new Boxed(shape, value);
  const note = machine.notes.get(INTERNED);
  const copies =
    note instanceof GoMap
      ? note
      : makeMap(machine, machine.shapes.of({ kind: 'map', key: anyType, element: anyType }), LIBRARY_SITE);
  machine.notes.set(INTERNED, copies);
  const known = findEntry(machine, copies.shape, copies, key)?.cell;
  const entry = known ?? storeEntry(machine, copies, key, machine.allocate(shape, LIBRARY_SITE, value));
  return [new Aggregate([entry.read()])];
};

export const COLLECTION_MODELS: Models = {
  'unique.Make': intern,
  'sort.Slice': sortSlice('pdqsort_func', (length) => [0, length, 32 - Math.clz32(length)]),
  'sort.SliceStable': sortSlice('stable_func', (length) => [length]),
  'sort.SliceIsSorted': function* (machine, [box, less = null]) {
    for (let at = (boxedSlice(machine, box)?.length ?? 0) - 1; at > 0; at--) {
      if (yield* isLess(less, at, at - 1)) return [false];
    }
    return [true];
  },
  ...named('sort', 'Ints Strings Float64s', sortOrdered),
  'slices.Sort': sortOrdered,
  'slices.overlaps': (machine, args) => {
    const [a, b] = args.map((arg) => sliceOf(machine, arg, undefined));
    if (!a?.length || !b?.length || a.array !== b.array) return [false];
    return [a.offset < b.offset + b.length && b.offset < a.offset + a.length];
  },
  'maps.clone': (machine, [box]) => {
    if (!(box instanceof Boxed && box.value instanceof GoMap) || box.value.unseen.value !== undefined) {
      return undefined;
    }
    const clone = makeMap(machine, box.value.shape, LIBRARY_SITE);
    for (const { key, cell } of box.value.live.values()) storeEntry(machine, clone, key, cell.read());
    return [new Boxed(box.shape, clone)];
  },
};
