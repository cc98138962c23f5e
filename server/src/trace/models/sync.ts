/** A lock, a `WaitGroup` or a `Once` is one integer, so that a copy of it behaves as a copy does in Go. */
import { anyType } from '../../types/universe';
import { type Model, modelValue, NO_RESULTS, NO_SITE, type Task } from '../machine/callable';
import { spawn } from '../machine/calls';
import { LIBRARY_SITE, type Machine } from '../machine/machine';
import { fatal, Panic, Undecided } from '../machine/signals';
import type { Cell } from '../memory/cell';
import { GoMap } from '../memory/containers';
import { Boxed, Unknown, UNTOUCHED, type Val } from '../memory/value';
import { clearMap, deleteEntry, entriesInOrder, findEntry, makeMap, storeEntry } from '../ops/maps';
import {
  boxedString,
  callMethod,
  fieldNamed,
  listOf,
  type Models,
  named,
  numberArg,
  receiverArg,
} from './arguments';

/** A lock's state is this, 0 when it is free, or the number of its readers. */
export const LOCKED = -1;
export const ONCE_DONE = 1;

/** One that comes from elsewhere is taken to be in the state that lets the path go on. */
function stateOf(machine: Machine, cell: Cell, convenient = 0): number {
  const state = cell.read();
  if (typeof state === 'number') return state;
  if (state instanceof Unknown && state.source === UNTOUCHED) return 0;
  machine.distrust('The state of a lock or a wait group is unknown.');
  return convenient;
}

function setState(machine: Machine, cell: Cell, state: number): readonly Val[] {
  cell.write(state, machine.now);
  machine.scheduler.wakeAll(cell);
  return NO_RESULTS;
}

function* waitUntil(
  machine: Machine,
  cell: Cell,
  why: string,
  isOpen: (state: number) => boolean,
): Task<number> {
  while (!isOpen(stateOf(machine, cell))) yield { waitFor: cell, why };
  return stateOf(machine, cell);
}

/** Makes a model whose receiver is found before it waits for the first time. */
function method(run: (machine: Machine, self: Cell, args: readonly Val[]) => ReturnType<Model>): Model {
  return (machine, [self, ...args]) => run(machine, receiverArg(machine, self), args);
}

const lock = method(function* (machine, self) {
  yield* waitUntil(machine, self, 'for a lock', (state) => state === 0);
  return setState(machine, self, LOCKED);
});

const tryLock = method((machine, self) => {
  const isFree = stateOf(machine, self) === 0;
  if (isFree) setState(machine, self, LOCKED);
  return [isFree];
});

function unlock(complaint: string): Model {
  return method((machine, self) => {
    if (stateOf(machine, self, LOCKED) !== LOCKED) throw fatal(`sync: ${complaint}`);
    return setState(machine, self, 0);
  });
}

function addToGroup(machine: Machine, group: Cell, delta: number): readonly Val[] {
  const counter = stateOf(machine, group, Math.max(0, -delta)) + delta;
  if (counter < 0) throw new Panic(boxedString(machine, 'sync: negative WaitGroup counter'));
  return setState(machine, group, counter);
}

const goInGroup = method((machine, self, [task = null]) => {
  const body = modelValue('WaitGroup.Go', function* () {
    yield { callee: task, args: [] };
    return addToGroup(machine, self, -1);
  });
  const goroutine = spawn(machine, { callee: body, args: [], site: NO_SITE });
  machine.record({ kind: 'call', how: 'go', name: 'the function', node: undefined, goroutine });
  return addToGroup(machine, self, 1);
});

const doOnce = method(function* (machine, self, [task = null]) {
  if ((yield* waitUntil(machine, self, 'for a Once', (state) => state !== LOCKED)) === ONCE_DONE) {
    return NO_RESULTS;
  }
  setState(machine, self, LOCKED);
  try {
    yield { callee: task, args: [] };
  } finally {
    setState(machine, self, ONCE_DONE);
  }
  return NO_RESULTS;
});

const waitOnCond = method(function* (machine, self) {
  const locker = fieldNamed(self, 'L');
  if (!(locker instanceof Boxed)) throw new Undecided('an unknown lock');
  const ticket = {};
  const waiters = listOf<object>(machine, self);
  waiters.push(ticket);
  yield* callMethod(machine, locker, 'Unlock');
  while (waiters.includes(ticket)) yield { waitFor: ticket, why: 'for a signal' };
  return yield* callMethod(machine, locker, 'Lock');
});

function signal(count: number): Model {
  return method((machine, self) => {
    for (const ticket of listOf<object>(machine, self).splice(0, count)) machine.scheduler.wakeAll(ticket);
    return NO_RESULTS;
  });
}

/** A pool may drop what it was given. */
const getFromPool = method(function* (machine, self) {
  const item = listOf<Val>(machine, self).pop();
  if (item !== undefined && machine.choose() === 0) return [item];
  const make = fieldNamed(self, 'New');
  return make === null ? [null] : yield { callee: make, args: [] };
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

export const SYNC_MODELS: Models = {
  ...named('sync', 'Mutex.Lock RWMutex.Lock', lock),
  ...named('sync', 'Mutex.TryLock RWMutex.TryLock', tryLock),
  'sync.Mutex.Unlock': unlock('unlock of unlocked mutex'),
  'sync.RWMutex.Unlock': unlock('Unlock of unlocked RWMutex'),
  'sync.RWMutex.RLock': method(function* (machine, self) {
    return setState(
      machine,
      self,
      1 + (yield* waitUntil(machine, self, 'for a lock', (state) => state >= 0)),
    );
  }),
  'sync.RWMutex.RUnlock': method((machine, self) => {
    const readers = stateOf(machine, self, 1);
    if (readers < 1) throw fatal('sync: RUnlock of unlocked RWMutex');
    return setState(machine, self, readers - 1);
  }),
  'sync.WaitGroup.Add': method((machine, self, [delta]) => addToGroup(machine, self, numberArg(delta))),
  'sync.WaitGroup.Done': method((machine, self) => addToGroup(machine, self, -1)),
  'sync.WaitGroup.Go': goInGroup,
  'sync.WaitGroup.Wait': method(function* (machine, self) {
    yield* waitUntil(machine, self, 'for a WaitGroup', (counter) => counter === 0);
    return NO_RESULTS;
  }),
  'sync.Once.Do': doOnce,
  'sync.Cond.Wait': waitOnCond,
  'sync.Cond.Signal': signal(1),
  'sync.Cond.Broadcast': signal(Infinity),
  'sync.Pool.Get': getFromPool,
  'sync.Pool.Put': method((machine, self, [item = null]) => {
    if (item !== null) listOf<Val>(machine, self).push(item);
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
  'sync.Map.Range': mapMethod(function* (machine, map, [visit = null]) {
    for (const { key, cell } of entriesInOrder(machine, map)) {
      const [continues] = yield { callee: visit, args: [key, cell.read()] };
      if (continues !== true) break;
    }
    return NO_RESULTS;
  }),
};
