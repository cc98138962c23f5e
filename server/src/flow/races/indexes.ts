/** What an index is, as far as that tells two goroutines' elements apart. */
import type { Local, Value } from '../../ir/ir';
import { integerOf } from '../../ir/same';
import { settingsOf } from '../../ir/settings';
import { sourceOf } from '../../ir/temporaries';
import type { Index, Spot } from './memory';
import type { Frame, Point } from './program';

export type IndexValue =
  | { readonly kind: 'constant'; readonly value: number }
  /** A variable that is set once, at `birth`. */
  | { readonly kind: 'fixed'; readonly variable: Spot; readonly form: string }
  /** A loop's counter, which has a new value after each `step`, and starts again at `first`. `form` is what is added to it. */
  | { readonly kind: 'counter'; readonly step: Point; readonly first: Point; readonly form: string }
  | { readonly kind: 'unknown' };

const UNKNOWN: IndexValue = { kind: 'unknown' };

export function valueOfIndex({ value, frame }: Index): IndexValue {
  return resolve(value, frame);
}

function resolve(written: Value, frame: Frame): IndexValue {
  const value = sourceOf(frame.fn, written);
  const constant = integerOf(value);
  if (constant !== undefined) return { kind: 'constant', value: constant };
  if (value.kind === 'load' && value.place.kind === 'local') return resolveLocal(value.place.local, frame);
  if (value.kind !== 'binary') return UNKNOWN;
  const { operator, left, right } = value;
  const [number, rest] = integerOf(right) === undefined ? [integerOf(left), right] : [integerOf(right), left];
  const keepsApart =
    number !== undefined && (operator === '+' || operator === '-' || (operator === '*' && number !== 0));
  const inner = keepsApart ? resolve(rest, frame) : UNKNOWN;
  const form = rest === left ? `${operator}${number}` : `(${number}${operator})`;
  return inner.kind === 'counter' || inner.kind === 'fixed' ? { ...inner, form: inner.form + form } : UNKNOWN;
}

function resolveLocal(used: Local, user: Frame): IndexValue {
  const spot = user.variables.get(used);
  const frame = spot?.region.birth?.frame;
  const local = frame?.fn.locals.find((each) => frame.variables.get(each) === spot);
  if (!spot || !frame || !local) return UNKNOWN;
  if (!local.variable) return rangeCounterOf(local, frame);
  const { stores, addressTaken } = settingsOf(frame.fn, local.variable);
  if (addressTaken) return UNKNOWN;
  const fixed: IndexValue = { kind: 'fixed', variable: spot, form: '' };
  if (local.role === 'param') {
    if (stores.length > 0) return UNKNOWN;
    const argument = frame.call?.args[frame.fn.params.indexOf(local)];
    return argument && frame.caller ? resolve(argument, frame.caller.frame) : fixed;
  }
  const settings = stores.map(({ store }) => store).filter(({ target }) => target.node !== local.loop?.node);
  const [first, second, third] = settings;
  if (first && !second) {
    const found = resolve(first.value, frame);
    return found.kind === 'unknown' ? fixed : found;
  }
  const loop = local.loop?.node;
  if (!loop || !second || third) return UNKNOWN;
  if (loop.kind === 'RangeStmt') return first?.value.kind === 'zero' ? resolve(second.value, frame) : UNKNOWN;
  const [start, step] = [first, second].map((store) =>
    frame.points.find(
      ({ operation }) => operation?.kind === 'assign' && operation.stores.some((each) => each === store),
    ),
  );
  const counts =
    second.value.kind === 'binary' &&
    ['+', '-'].includes(second.value.operator) &&
    integerOf(second.value.right);
  const isPost =
    step?.operation?.kind === 'assign' &&
    step.operation.form === 'update' &&
    step.operation.node === loop.post;
  return start && step && counts && isPost ? { kind: 'counter', step, first: start, form: '' } : UNKNOWN;
}

function rangeCounterOf(temporary: Local, { points }: Frame): IndexValue {
  const step = points.find(({ task }) => task.kind === 'turn' && task.iteration.results[0] === temporary);
  const iteration = step?.task.kind === 'turn' ? step.task.iteration : undefined;
  const first = points.find(
    ({ operation }) => operation?.kind === 'iterate' && operation.iteration === iteration,
  );
  const counts = iteration && !['channel', 'function', 'unknown'].includes(iteration.over);
  return step && first && counts ? { kind: 'counter', step, first, form: '' } : UNKNOWN;
}
