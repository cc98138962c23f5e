import type { Node } from '../../syntax/ast';
import type { Machine } from '../machine/machine';
import { Fault, Undecided } from '../machine/signals';
import { type Int, settled, Unknown, type Val } from '../memory/value';
import { isInt } from './integers';
import { chooseInteger } from './symbolic';

export function boundsFault(message: string): Fault {
  return new Fault(`runtime error: ${message}`, 'boundsError');
}

/** An integer that the path needs. An unknown one is assumed to lie within the bounds. */
export function integerIn(
  machine: Machine,
  given: Val,
  node: Node,
  low: number,
  high: number,
  preferred = low,
): Int {
  const value = settled(given);
  if (isInt(value)) return value;
  if (value instanceof Unknown) return chooseInteger(machine, value, { node, low, high, preferred });
  throw new Undecided('an index that is no integer');
}

export function checkedIndex(machine: Machine, given: Val, node: Node, length: number): number {
  if (typeof given === 'number' && given >= 0 && given < length) return given;
  const index = integerIn(machine, given, node, 0, length - 1);
  if (index < 0) throw boundsFault(`index out of range [${index}]`);
  if (index >= length) throw boundsFault(`index out of range [${index}] with length ${length}`);
  return Number(index);
}

export interface Bounds {
  readonly low: Int;
  readonly high: Int;
  readonly max: Int | undefined;
}

/** `limit` is the capacity of a slice, or the length of a string or array. */
export function checkBounds({ low, high, max }: Bounds, limit: number, noun: 'length' | 'capacity'): void {
  const fail = (written: string): never => {
    throw boundsFault(`slice bounds out of range ${written}`);
  };
  const tail = max === undefined ? '' : ':';
  const top = max ?? high;
  if (top < 0 || top > limit) fail(`[:${tail}${top}]${top < 0 ? '' : ` with ${noun} ${limit}`}`);
  if (high < 0 || high > top) fail(`[:${high}:${high < 0 ? '' : top}]`);
  if (low < 0 || low > high) fail(`[${low}:${low < 0 ? '' : high}${tail}]`);
}
