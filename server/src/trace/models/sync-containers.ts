import { anyType } from '../../types/universe';
import { type Model, NO_RESULTS, type Task } from '../machine/callable';
import { LIBRARY_SITE, type Machine } from '../machine/machine';
import { Undecided } from '../machine/signals';
import type { Cell } from '../memory/cell';
import { GoMap } from '../memory/containers';
import { settled, type Val } from '../memory/value';
import { equal } from '../ops/compare';
import { clearMap, deleteEntry, entriesInOrder, findEntry, makeMap, storeEntry } from '../ops/maps';
import { callOf, fieldNamed, method, type Models, named } from './arguments';

/** The first item has a place of its own, which is also the first that `Get` looks in. */
class Pooled {
  first: Val = null;
  readonly others: Val[] = [];

  put(item: Val): void {
    if (this.first === null) this.first = item;
    else if (item !== null) this.others.push(item);
  }

  take(): Val {
    const item = this.first ?? this.others.pop() ?? null;
    this.first = null;
    return item;
  }
}

function pooledIn(machine: Machine, pool: Cell): Pooled {
  const note = machine.notes.get(pool);
  const pooled = note instanceof Pooled ? note : new Pooled();
  machine.notes.set(pool, pooled);
  return pooled;
}

/** A pool may drop what it was given. Library code is trusted not to depend on that. */
const getFromPool = method((machine, self) => {
  const item = pooledIn(machine, self).take();
  if (item !== null && (!machine.isShown || machine.choose(1, 'pool') === 0)) return [item];
  const make = fieldNamed(self, 'New');
  return make === null ? [null] : callOf(make, []);
});

function mapMethod(run: (machine: Machine, map: GoMap, args: readonly Val[]) => ReturnType<Model>): Model {
  return method((machine, self, args) => {
    const shape = machine.shapes.of({ kind: 'map', key: anyType, element: anyType });
    if (self.read() === null) self.write(makeMap(machine, shape, LIBRARY_SITE), machine.now);
    const map = self.read();
    return map instanceof GoMap ? run(machine, map, args) : undefined;
  });
}

function load(machine: Machine, map: GoMap, key: Val): Val[] {
  const entry = findEntry(machine, map.shape, map, key);
  return entry ? [entry.cell.read(), entry.present ?? true] : [null, false];
}

function decided(condition: Val | undefined): boolean {
  const known = settled(condition ?? null);
  if (typeof known !== 'boolean') throw new Undecided('a condition');
  return known;
}

function holds(machine: Machine, map: GoMap, key: Val, expected: Val): boolean {
  const [held = null, isPresent] = load(machine, map, key);
  return decided(isPresent) && decided(equal(machine, map.shape.element, held, expected));
}

function* visitAll(machine: Machine, map: GoMap, [visit = null]: readonly Val[]): Task {
  if (map.unseen.value !== undefined) throw new Undecided('an unknown map');
  const entries = new Set(entriesInOrder(machine, map));
  for (const { key, cell, removedAt } of entries) {
    if (removedAt !== Infinity) continue;
    const [continues] = yield { callee: visit, args: [key, cell.read()] };
    if (!decided(continues)) return NO_RESULTS;
  }
  if ([...map.live.values()].some((entry) => !entries.has(entry))) {
    machine.distrust({ code: 'Range' }, ' may or may not visit the entries that are added while it runs.');
  }
  return NO_RESULTS;
}

export const CONTAINER_MODELS: Models = {
  'sync.Pool.Get': getFromPool,
  'sync.Pool.Put': method((machine, self, [item = null]) => {
    pooledIn(machine, self).put(item);
    return NO_RESULTS;
  }),
  'sync.Map.Load': mapMethod((machine, map, [key = null]) => load(machine, map, key)),
  ...named(
    'sync.Map',
    'Store Swap',
    mapMethod((machine, map, [key = null, value = null]) => {
      const before = load(machine, map, key);
      storeEntry(machine, map, key, value);
      return before;
    }),
  ),
  'sync.Map.LoadOrStore': mapMethod((machine, map, [key = null, value = null]) => {
    const before = load(machine, map, key);
    return before[1] === false ? [storeEntry(machine, map, key, value).read(), false] : before;
  }),
  ...named(
    'sync.Map',
    'Delete LoadAndDelete',
    mapMethod((machine, map, [key = null]) => {
      const before = load(machine, map, key);
      deleteEntry(machine, map.shape, map, key);
      return before;
    }),
  ),
  'sync.Map.Clear': mapMethod((machine, map) => {
    clearMap(machine, map);
    return NO_RESULTS;
  }),
  'sync.Map.CompareAndSwap': mapMethod((machine, map, [key = null, expected = null, value = null]) => {
    const matches = holds(machine, map, key, expected);
    if (matches) storeEntry(machine, map, key, value);
    return [matches];
  }),
  'sync.Map.CompareAndDelete': mapMethod((machine, map, [key = null, expected = null]) => [
    holds(machine, map, key, expected) && deleteEntry(machine, map.shape, map, key),
  ]),
  'sync.Map.Range': mapMethod(visitAll),
};
