/** A lock is one integer, so that a copy of it behaves as a copy does in Go. */
import { type Model, NO_RESULTS, type Task } from '../machine/callable';
import type { Machine } from '../machine/machine';
import { fatal } from '../machine/signals';
import type { Cell } from '../memory/cell';
import { Unknown, UNTOUCHED, type Val } from '../memory/value';
import { method, type Models, named } from './arguments';

/** A lock's state is this, 0 when it is free, or the number of its readers. */
export const LOCKED = -1;

/** One that comes from elsewhere is taken to be in the state that lets the path go on. */
export function stateOf(machine: Machine, cell: Cell, convenient = 0): number {
  const state = cell.read();
  if (typeof state === 'number') return state;
  if (state instanceof Unknown && state.source === UNTOUCHED) return 0;
  machine.distrust('The state of a lock or a wait group is unknown.');
  return convenient;
}

export function setState(machine: Machine, cell: Cell, state: number): readonly Val[] {
  cell.write(state, machine.now);
  machine.scheduler.wakeAll(cell);
  return NO_RESULTS;
}

/** A writer that waits keeps new readers out, and they all come in when it unlocks, before the next writer. */
class Queue {
  hasWriter = false;
  readers = 0;
}

function queueOf(machine: Machine, lock: Cell): Queue {
  const note = machine.notes.get(lock);
  const queue = note instanceof Queue ? note : new Queue();
  machine.notes.set(lock, queue);
  return queue;
}

function keepsOthersOut(machine: Machine, lock: Cell): boolean {
  return stateOf(machine, lock) === LOCKED || queueOf(machine, lock).hasWriter;
}

/** `release` is for when the library call that takes it is given up. */
export function noteHold(
  machine: Machine,
  lock: Cell,
  release: (machine: Machine, lock: Cell) => unknown,
): void {
  const { holds, top } = machine.scheduler.current;
  holds.add(lock, top, () => release(machine, lock));
}

function* lock(machine: Machine, self: Cell): Task {
  const queue = queueOf(machine, self);
  while (keepsOthersOut(machine, self)) yield { waitFor: self, why: 'for a lock' };
  queue.hasWriter = true;
  while (stateOf(machine, self) !== 0) yield { waitFor: self, why: 'for a lock' };
  queue.hasWriter = false;
  noteHold(machine, self, release);
  return setState(machine, self, LOCKED);
}

function tryLock(machine: Machine, self: Cell): Val[] {
  const isFree = stateOf(machine, self) === 0 && !keepsOthersOut(machine, self);
  if (isFree) setState(machine, self, LOCKED);
  return [isFree];
}

function release(machine: Machine, self: Cell): readonly Val[] {
  const queue = queueOf(machine, self);
  const { readers } = queue;
  queue.readers = 0;
  machine.scheduler.wakeAll(queue);
  return setState(machine, self, readers);
}

function unlock(complaint: string): Model {
  return method((machine, self) => {
    if (stateOf(machine, self, LOCKED) !== LOCKED) throw fatal(`sync: ${complaint}`);
    machine.scheduler.current.holds.remove(self);
    return release(machine, self);
  });
}

function enterAsReader(machine: Machine, self: Cell): boolean {
  const isOpen = !keepsOthersOut(machine, self);
  if (isOpen) setState(machine, self, stateOf(machine, self) + 1);
  return isOpen;
}

function* readLock(machine: Machine, self: Cell): Task {
  if (!enterAsReader(machine, self)) {
    const queue = queueOf(machine, self);
    queue.readers++;
    yield { waitFor: queue, why: 'for a lock' };
  }
  noteHold(machine, self, readUnlock);
  return NO_RESULTS;
}

function readUnlock(machine: Machine, self: Cell): readonly Val[] {
  const readers = stateOf(machine, self, 1);
  if (readers < 1) throw fatal('sync: RUnlock of unlocked RWMutex');
  machine.scheduler.current.holds.remove(self);
  return setState(machine, self, readers - 1);
}

export const LOCK_MODELS: Models = {
  ...named('sync', 'Mutex.Lock RWMutex.Lock', method(lock)),
  ...named('sync', 'Mutex.TryLock RWMutex.TryLock', method(tryLock)),
  'sync.Mutex.Unlock': unlock('unlock of unlocked mutex'),
  'sync.RWMutex.Unlock': unlock('Unlock of unlocked RWMutex'),
  'sync.RWMutex.RLock': method(readLock),
  'sync.RWMutex.TryRLock': method((machine, self) => [enterAsReader(machine, self)]),
  'sync.RWMutex.RUnlock': method(readUnlock),
};
