/** Goroutines never run at the same time here, so each atomic operation is a plain one. */
import type { ArithmeticOperator } from '../../syntax/ast';
import type { Model } from '../machine/callable';
import { arithmetic } from '../ops/arithmetic';
import { equal } from '../ops/compare';
import { type Models, receiverArg } from './arguments';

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

const OPERATIONS: Models = {
  Load: (machine, [self]) => [receiverArg(machine, self).read()],
  Store: swap,
  Swap: swap,
  Add: update('+', 'after'),
  And: update('&', 'before'),
  Or: update('|', 'before'),
  CompareAndSwap: (machine, [self, expected = null, value = null]) => {
    const cell = receiverArg(machine, self);
    const matches = equal(machine, cell.shape, cell.read(), expected);
    if (matches !== false) cell.write(matches === true ? value : machine.unknown(cell.shape), machine.now);
    return [matches];
  },
};

const TYPES = ['Bool', 'Int32', 'Int64', 'Uint32', 'Uint64', 'Uintptr', 'Pointer', 'Value'];

export const ATOMIC_MODELS: Models = Object.fromEntries(
  Object.entries(OPERATIONS).flatMap(([operation, model]) =>
    TYPES.flatMap((type) => [
      [`sync/atomic.${operation}${type}`, model],
      [`sync/atomic.${type}.${operation}`, model],
    ]),
  ),
);
