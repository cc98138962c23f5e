/** Goroutines never run at the same time here, so each atomic operation is a plain one. */
import type { ArithmeticOperator } from '../../syntax/ast';
import type { Model } from '../machine/callable';
import type { Machine } from '../machine/machine';
import type { Panic } from '../machine/signals';
import { Boxed, type Val } from '../memory/value';
import { arithmetic } from '../ops/arithmetic';
import { equal } from '../ops/compare';
import { type Models, panicWith, receiverArg } from './arguments';

const swap: Model = (machine, [self, value = null]) => {
  const cell = receiverArg(machine, self);
  const before = cell.read();
  cell.write(value, machine.now);
  return [before];
};

function update(operator: ArithmeticOperator, gives: 'before' | 'after'): Model {
  return (machine, [self, operand = null]) => {
    const cell = receiverArg(machine, self);
    const before = cell.read();
    cell.write(arithmetic(operator, cell.shape)(before, operand, machine), machine.now);
    return [gives === 'before' ? before : cell.read()];
  };
}

const compareAndSwap: Model = (machine, [self, expected = null, value = null]) => {
  const cell = receiverArg(machine, self);
  const matches = equal(machine, cell.shape, cell.read(), expected);
  if (matches !== false) cell.write(matches === true ? value : machine.unknown(cell.shape), machine.now);
  return [matches];
};

function differInType(machine: Machine, a: Val, b: Val): boolean {
  if (a === null || b === null) return false;
  if (a instanceof Boxed && b instanceof Boxed && a.shape.isResolved && b.shape.isResolved) {
    return a.shape.identity !== b.shape.identity;
  }
  machine.distrust('The types in an ', { code: 'atomic.Value' }, ' are unknown, and taken to agree.');
  return false;
}

/** A `Value` refuses nil, and any type but the first that it was given. The new value is the last argument. */
function ofOneType(verb: string, model: Model): Model {
  return (machine, args, site) => {
    const [self, first = null] = args;
    const value = args.at(-1) ?? null;
    const refuse = (what: string): Panic => panicWith(machine, `sync/atomic: ${verb} of ${what}`);
    if (value === null) throw refuse('nil value into Value');
    if (first !== value && differInType(machine, first, value)) throw refuse('inconsistently typed values');
    if (differInType(machine, receiverArg(machine, self).read(), value)) {
      throw refuse('inconsistently typed value into Value');
    }
    return model(machine, args, site);
  };
}

const OPERATIONS: Models = {
  Load: (machine, [self]) => [receiverArg(machine, self).read()],
  Store: swap,
  Swap: swap,
  Add: update('+', 'after'),
  And: update('&', 'before'),
  Or: update('|', 'before'),
  CompareAndSwap: compareAndSwap,
};

const TYPES = ['Bool', 'Int32', 'Int64', 'Uint32', 'Uint64', 'Uintptr', 'Pointer', 'Value'];

const PLAIN_MODELS: Models = Object.fromEntries(
  Object.entries(OPERATIONS).flatMap(([operation, model]) =>
    TYPES.flatMap((type) => [
      [`sync/atomic.${operation}${type}`, model],
      [`sync/atomic.${type}.${operation}`, model],
    ]),
  ),
);

export const ATOMIC_MODELS: Models = {
  ...PLAIN_MODELS,
  'sync/atomic.Value.Store': ofOneType('store', swap),
  'sync/atomic.Value.Swap': ofOneType('swap', swap),
  'sync/atomic.Value.CompareAndSwap': ofOneType('compare and swap', compareAndSwap),
};
