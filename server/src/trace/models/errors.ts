import type { Variable } from '../../types/entity';
import { identical } from '../../types/identity';
import type { Type } from '../../types/type';
import { anyType, basic, errorType, sliceOf } from '../../types/universe';
import type { Task } from '../machine/callable';
import type { Machine } from '../machine/machine';
import { Panic, Undecided } from '../machine/signals';
import { boxedStruct, getter, standInType, structOf } from '../machine/stand-ins';
import { Cell } from '../memory/cell';
import { Boxed, settled, type Val } from '../memory/value';
import { conforms } from '../ops/assertions';
import { equal } from '../ops/compare';
import { boxedString, callMethod, listArg, methodIn, type Models } from './arguments';

const STRING = basic('string');
const ERRORS = sliceOf(errorType);

export const ERROR_STRING = standInType('errors.errorString', structOf({ s: STRING }), {
  Error: getter(0, STRING),
});

export const WRAP_ERROR = standInType('fmt.wrapError', structOf({ msg: STRING, err: errorType }), {
  Error: getter(0, STRING),
  Unwrap: getter(1, errorType),
});

export const WRAP_ERRORS = standInType('fmt.wrapErrors', structOf({ msg: STRING, errs: ERRORS }), {
  Error: getter(0, STRING),
  Unwrap: getter(1, ERRORS),
});

function known(error: Val | undefined): Boxed | null {
  const value = settled(error ?? null);
  if (value !== null && !(value instanceof Boxed)) throw new Undecided('an unknown error');
  // With no Go installed, an error has no static type, and is boxed again as an argument.
  return value?.shape.kind === 'opaque' ? known(value.value) : value;
}

/** Whether it has the method, with just these types. */
function has(machine: Machine, error: Boxed, name: string, params: readonly Type[], result: Type): boolean {
  const signature = methodIn(machine, error, name)?.signature;
  const areOf = (variables: readonly Variable[], types: readonly Type[]): boolean =>
    variables.length === types.length &&
    variables.every(({ type }, index) => identical(type, types[index] ?? type));
  return signature !== undefined && areOf(signature.params, params) && areOf(signature.results, [result]);
}

/** Whether any error in the tree that unwrapping gives passes the test. */
function* someInTree(
  machine: Machine,
  root: Val | undefined,
  test: (error: Boxed) => Task<boolean>,
): Task<boolean> {
  const pending = [root];
  while (pending.length > 0) {
    const error = known(pending.pop());
    if (!error) continue;
    if (yield* test(error)) return true;
    const wrapsMany = has(machine, error, 'Unwrap', [], ERRORS);
    if (!wrapsMany && !has(machine, error, 'Unwrap', [], errorType)) continue;
    const [inner] = yield* callMethod(machine, error, 'Unwrap');
    pending.push(...(wrapsMany ? listArg(machine, inner).reverse() : [inner]));
  }
  return false;
}

function* claims(machine: Machine, error: Boxed, method: 'Is' | 'As', target: Val): Task<boolean> {
  if (!has(machine, error, method, [method === 'Is' ? errorType : anyType], basic('bool'))) return false;
  const [answer] = yield* callMethod(machine, error, method, [target]);
  return decided(answer);
}

function decided(truth: Val | undefined): boolean {
  if (typeof truth !== 'boolean') throw new Undecided('an unknown error');
  return truth;
}

function* is(machine: Machine, [root, wanted]: readonly Val[]): Task {
  if (root === null || wanted === null) return [known(root) === known(wanted)];
  const target = known(wanted);
  const found = yield* someInTree(machine, root, function* (error) {
    if (target?.shape.isComparable && decided(equal(machine, error.shape, error, target))) return true;
    return yield* claims(machine, error, 'Is', target);
  });
  return [found];
}

function* as(machine: Machine, [root, pointer]: readonly Val[]): Task {
  if (known(root) === null) return [false];
  const target = known(pointer);
  if (!target) throw new Panic(boxedString(machine, 'errors: target cannot be nil'));
  const cell = settled(target.value);
  if (cell === null || (target.shape.isResolved && target.shape.kind !== 'pointer')) {
    throw new Panic(boxedString(machine, 'errors: target must be a non-nil pointer'));
  }
  if (!(cell instanceof Cell)) throw new Undecided('an unknown target');
  const wanted = target.shape.element;
  if (wanted.kind !== 'interface' && conforms(machine, wanted, machine.shapes.of(errorType)) === false) {
    throw new Panic(boxedString(machine, 'errors: *target must be interface or implement error'));
  }
  const found = yield* someInTree(machine, root, function* (error) {
    if (!decided(conforms(machine, error.shape, wanted))) return yield* claims(machine, error, 'As', target);
    cell.write(wanted.kind === 'interface' ? error : error.value, machine.now);
    return true;
  });
  return [found];
}

function* unwrap(machine: Machine, [given]: readonly Val[]): Task {
  const error = known(given);
  if (!error || !has(machine, error, 'Unwrap', [], errorType)) return [null];
  return yield* callMethod(machine, error, 'Unwrap');
}

export const ERRORS_MODELS: Models = {
  'errors.New': (machine, [text = '']) => [boxedStruct(machine, ERROR_STRING, [text])],
  'errors.Is': is,
  'errors.As': as,
  'errors.Unwrap': unwrap,
};
