import { pauseIfDue, type Task } from '../../machine/callable';
import type { Machine } from '../../machine/machine';
import { Undecided } from '../../machine/signals';
import { Cell } from '../../memory/cell';
import { GoMap } from '../../memory/containers';
import { Reflected } from '../../memory/reflected';
import type { Shape } from '../../memory/shape';
import { Aggregate, Boxed, partOf, settled, SliceValue, Unknown, type Val } from '../../memory/value';
import { equal } from '../../ops/compare';
import { elementsOf } from '../../ops/slices';
import type { Models } from '../arguments';

type Pair = readonly [Shape, Val, Val];

function* deepEqual(machine: Machine, first: Pair): Task<boolean> {
  const pending = [first];
  const seen = new Map<Val, Set<Val>>();
  for (let pair = pending.pop(); pair; pair = pending.pop()) {
    const [shape, a, b] = [pair[0], settled(pair[1]), settled(pair[2])];
    machine.budget.spend(2);
    const pause = pauseIfDue(machine);
    if (pause) yield pause;
    if (a instanceof Unknown || b instanceof Unknown) throw new Undecided('an unknown value');
    if (a instanceof Cell || a instanceof GoMap || a instanceof SliceValue) {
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
  if (a instanceof Cell && b instanceof Cell) {
    return a.shape.model === 'reflect.rtype' ? undefined : [[a.shape, a.read(), b.read()]];
  }
  if (a instanceof Boxed && b instanceof Boxed) {
    if (a instanceof Reflected || !a.shape.isResolved || !b.shape.isResolved) {
      throw new Undecided('an unknown type');
    }
    return a.shape.identity === b.shape.identity ? [[a.shape, a.value, b.value]] : undefined;
  }
  if (a instanceof SliceValue && b instanceof SliceValue) {
    if (a.length !== b.length) return undefined;
    if (a.array === b.array && a.offset === b.offset) return [];
    machine.budget.strain(a.length);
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

export const DEEP_EQUAL_MODELS: Models = {
  'reflect.DeepEqual': function* (machine, [a = null, b = null]) {
    return [yield* deepEqual(machine, [machine.shapes.opaque, a, b])];
  },
};
