/** What testify and go-cmp need beside reflection, in order to run from their source. */
import type { Variable } from '../../types/entity';
import type { Machine } from '../machine/machine';
import { Aggregate } from '../memory/value';
import type { Models } from './arguments';
import { referent } from './reflect/references';
import { typeValue } from './reflect/type-values';
import { Checks } from './reflect/values';

/** go-cmp tosses a coin at start-up, so that nobody relies on the form of a diff. */
export function coinOfCmp(machine: Machine, { name, home }: Variable): boolean | undefined {
  const isCoin = name === 'randBool' && home?.pkg.importPath.startsWith('github.com/google/go-cmp/') === true;
  return isCoin ? machine.choose() === 0 : undefined;
}

export const ASSERTION_MODELS: Models = {
  // It tells cycles by pointers that it gets by way of their addresses, which would be a doubt.
  'github.com/google/go-cmp/cmp/internal/value.PointerOf': (machine, [value = null]) => {
    const check = new Checks(machine, 'reflect.Value.Pointer');
    return [new Aggregate([referent(check, value), typeValue(machine, check.valid(value).type)])];
  },
  // An assertion that fails lists its callers before it reports.
  'runtime.Callers': (machine) => {
    if (machine.isShown) return undefined;
    machine.distrust('A library asks for the call stack, and is given an empty one.');
    return [0];
  },
  // One that expects a panic keeps the stack, which matters only if it is printed.
  'runtime/debug.Stack': (machine, _, { resultShapes }) =>
    resultShapes.map((shape) => machine.unknown(shape, 'from debug.Stack')),
};
