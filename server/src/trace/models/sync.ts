/** Like a lock, a `WaitGroup` or a `Once` is one integer. */
import { type Model, modelValue, NO_RESULTS, NO_SITE, type Task } from '../machine/callable';
import { nameOf, spawn } from '../machine/calls';
import type { Machine } from '../machine/machine';
import { nilFault, Panic, Undecided } from '../machine/signals';
import type { Cell } from '../memory/cell';
import { Boxed, Unknown, UNTOUCHED, type Val } from '../memory/value';
import {
  callMethod,
  fieldCell,
  fieldNamed,
  listOf,
  method,
  type Models,
  numberArg,
  panicWith,
} from './arguments';
import { LOCK_MODELS, LOCKED, noteHold, setState, stateOf } from './locks';
import { CONTAINER_MODELS } from './sync-containers';

export const ONCE_DONE = 1;

const GUESSED = 'guessed';

function addToGroup(machine: Machine, group: Cell, delta: number): readonly Val[] {
  const before = group.read();
  if (before instanceof Unknown && before.source !== UNTOUCHED) machine.notes.set(group, GUESSED);
  const sum = (stateOf(machine, group, Math.max(0, -delta)) + delta) | 0;
  // A count that was guessed is too low, rather than the program wrong.
  const counter = machine.notes.get(group) === GUESSED ? Math.max(0, sum) : sum;
  group.write(counter, machine.now);
  if (counter < 0) throw panicWith(machine, 'sync: negative WaitGroup counter');
  if (counter === 0) machine.scheduler.wakeAll(group);
  return NO_RESULTS;
}

function* waitForGroup(machine: Machine, group: Cell): Task {
  if (stateOf(machine, group) === 0) return NO_RESULTS;
  yield { waitFor: group, why: 'for a WaitGroup to count down to 0' };
  if (stateOf(machine, group) === 0) return NO_RESULTS;
  machine.distrust('Whether ', { code: 'Wait' }, ' returns before the next ', { code: 'Add' }, ' is a race.');
  throw panicWith(machine, 'sync: WaitGroup is reused before previous Wait has returned');
}

/** A task that calls `runtime.Goexit` is done. One that panics is not. */
const goInGroup = method((machine, self, [task = null]) => {
  const body = modelValue('WaitGroup.Go', function* () {
    try {
      yield { callee: task, args: [] };
    } catch (signal) {
      if (signal instanceof Panic && signal.exits) addToGroup(machine, self, -1);
      throw signal;
    }
    return addToGroup(machine, self, -1);
  });
  addToGroup(machine, self, 1);
  const goroutine = spawn(machine, { callee: body, args: [], site: NO_SITE });
  machine.scheduler.launch(goroutine, {
    callee: task,
    args: [],
    name: nameOf({ callee: task, site: NO_SITE }),
  });
  return NO_RESULTS;
});

function* doOnce(machine: Machine, self: Cell, [task = null]: readonly Val[]): Task {
  while (stateOf(machine, self) === LOCKED) yield { waitFor: self, why: 'for a Once' };
  if (stateOf(machine, self) === ONCE_DONE) return NO_RESULTS;
  setState(machine, self, LOCKED);
  noteHold(machine, self, () => setState(machine, self, 0));
  try {
    yield { callee: task, args: [] };
  } finally {
    machine.scheduler.current.holds.remove(self);
    setState(machine, self, ONCE_DONE);
  }
  return NO_RESULTS;
}

/** A `Cond` stores its own address when it is first used, and so notices that it is a copy. */
function waitersOf(machine: Machine, cond: Cell): object[] {
  const checker = fieldCell(cond, 'checker');
  const address = checker.read();
  if (address === 0) {
    const own = machine.unknown(checker.shape, 'an address');
    machine.notes.set(own, cond);
    checker.write(own, machine.now);
  } else if (address instanceof Unknown && (machine.notes.get(address) ?? cond) !== cond) {
    throw panicWith(machine, 'sync.Cond is copied');
  }
  return listOf<object>(machine, cond);
}

function* waitOnCond(machine: Machine, self: Cell): Task {
  const waiters = waitersOf(machine, self);
  const locker = fieldNamed(self, 'L');
  if (locker === null) throw nilFault();
  if (!(locker instanceof Boxed)) throw new Undecided('an unknown lock');
  const ticket = {};
  waiters.push(ticket);
  yield* callMethod(machine, locker, 'Unlock');
  while (waiters.includes(ticket)) yield { waitFor: ticket, why: 'for a signal' };
  return yield* callMethod(machine, locker, 'Lock');
}

function signal(count: number): Model {
  return method((machine, self) => {
    for (const ticket of waitersOf(machine, self).splice(0, count)) machine.scheduler.wakeAll(ticket);
    return NO_RESULTS;
  });
}

export const SYNC_MODELS: Models = {
  ...LOCK_MODELS,
  ...CONTAINER_MODELS,
  'sync.WaitGroup.Add': method((machine, self, [delta]) => addToGroup(machine, self, numberArg(delta))),
  'sync.WaitGroup.Done': method((machine, self) => addToGroup(machine, self, -1)),
  'sync.WaitGroup.Go': goInGroup,
  'sync.WaitGroup.Wait': method(waitForGroup),
  'sync.Once.Do': method(doOnce),
  'sync.Cond.Wait': method(waitOnCond),
  'sync.Cond.Signal': signal(1),
  'sync.Cond.Broadcast': signal(Infinity),
};
