/** Whether an index is always greater than a loop's key, as can be told from how it is written. */
import { guardsOf } from '../../ir/guards';
import type { BasicBlock, Binary, IrFunction, Local, Value } from '../../ir/ir';
import { integerOf, isLoadOf, sameValue } from '../../ir/same';
import { settingsOf } from '../../ir/settings';
import type { BinaryOperator } from '../../syntax/ast';

/** Where the index is used. */
export interface Turn {
  readonly fn: IrFunction;
  readonly key: Local;
  readonly block: BasicBlock;
}

/** `low < high`, or `low <= high` unless `isStrict`. */
interface Order {
  readonly low: Value;
  readonly high: Value;
  readonly isStrict: boolean;
}

/** How many variables an index is followed back through. */
const MAX_DEPTH = 3;

const NEGATIONS: Partial<Record<BinaryOperator, BinaryOperator>> = {
  '<': '>=',
  '<=': '>',
  '>': '<=',
  '>=': '<',
  '!=': '==',
};

export function isLater(turn: Turn, index: Value, depth = 0): boolean {
  if (ordersAt(turn).some((order) => putsAfterKey(turn, order, index))) return true;
  if (index.kind === 'binary') return isLaterSum(turn, index, depth);
  const variable =
    index.kind === 'load' && index.place.kind === 'local' ? index.place.local.variable : undefined;
  if (variable?.role !== 'local' || isKey(turn, index) || depth === MAX_DEPTH) return false;
  const { stores, addressTaken } = settingsOf(turn.fn, variable);
  const advances = (value: Value): boolean =>
    value.kind === 'binary' &&
    value.operator === '+' &&
    sameValue(value.left, index) &&
    isNatural(turn, value.right);
  const startsLater = stores.every(
    ({ store: { value, declares } }) => advances(value) || (declares && isLater(turn, value, depth + 1)),
  );
  return startsLater && !addressTaken;
}

function isLaterSum(turn: Turn, { operator, left, right }: Binary, depth: number): boolean {
  return [[left, right] as const, [right, left] as const].some(([one, other]) => {
    const amount = integerOf(other) ?? 0;
    if (operator === '+' && isNatural(turn, other) && isLater(turn, one, depth)) return true;
    if (!isKey(turn, one)) return false;
    if (operator === '+') return amount > 0 || (isKey(turn, other) && leastKey(turn) > 0);
    if (operator !== '*') return false;
    return isKey(turn, other) ? leastKey(turn) > 1 : amount > 1 && leastKey(turn) > 0;
  });
}

function putsAfterKey(turn: Turn, { low, high, isStrict }: Order, index: Value): boolean {
  if (!isKey(turn, low)) return false;
  const [bound, position] = [integerOf(high), integerOf(index)];
  if (bound !== undefined && position !== undefined) return position >= bound + (isStrict ? 0 : 1);
  return isStrict && sameValue(high, index);
}

function leastKey(turn: Turn): number {
  const bounds = ordersAt(turn)
    .filter(({ high }) => isKey(turn, high))
    .map(({ low, isStrict }) => (integerOf(low) ?? -1) + (isStrict ? 1 : 0));
  return Math.max(0, ...bounds);
}

/** What the conditions around the block say. */
function ordersAt({ fn, block }: Turn): Order[] {
  return guardsOf(fn, block).flatMap(({ branch: { condition }, outcome }): Order[] => {
    if (condition.kind !== 'binary') return [];
    const { left, right } = condition;
    const operator = outcome ? condition.operator : NEGATIONS[condition.operator];
    const rising = { low: left, high: right, isStrict: operator === '<' };
    const falling = { low: right, high: left, isStrict: operator === '>' };
    if (operator === '==') return [rising, falling];
    if (operator === '<' || operator === '<=') return [rising];
    return operator === '>' || operator === '>=' ? [falling] : [];
  });
}

function isNatural(turn: Turn, value: Value): boolean {
  return isKey(turn, value) || (integerOf(value) ?? -1) >= 0;
}

function isKey({ key }: Turn, value: Value): boolean {
  return isLoadOf(value, key);
}
