/** What the code that sets a slice shows of its capacity, where the function that appends cannot see that. */
import type { FactCache } from '../../flow/cache';
import { summaryOf } from '../../flow/facts';
import type { Cell } from '../../flow/memory/cell';
import { initialValueOf } from '../../flow/origins';
import { functionsNaming, loadedVariable, variablesGiven } from '../../flow/package-uses';
import { calledFunc } from '../../flow/summary/library';
import { fieldOfCell } from '../../flow/typing';
import type { IrFunction, Value } from '../../ir/ir';
import { isLoadOf, sameValue } from '../../ir/same';
import { callGiving } from '../../ir/temporaries';
import { valuesOf } from '../../ir/visit';
import { behaviourOf } from '../../library/lookup';
import { isExported } from '../../types/names';

/** False for a field that is only ever given full slices, as far as the code that names it shows. */
export function mayHaveRoom(cache: FactCache, cell: Cell): boolean {
  const field = fieldOfCell(cell);
  if (!field || isExported(field.name)) return true;
  const users = functionsNaming(cache, field);
  const gives = (test: (fn: IrFunction, value: Value) => boolean): boolean =>
    users.some((fn) => variablesGiven(fn, (value) => test(fn, value)).includes(field));
  const isFull = (fn: IrFunction, value: Value): boolean => givesFullSlice(cache, fn, value);
  return !gives(isFull) || gives((fn, value) => !isFull(fn, value));
}

/** A field that grows only by zeros is storage, which its views share on purpose. */
export function isStorage(cache: FactCache, cell: Cell): boolean {
  const field = fieldOfCell(cell);
  const appends = (field ? functionsNaming(cache, field) : [])
    .flatMap((fn) => valuesOf(fn).filter((value) => value.kind === 'append'))
    .filter(({ base }) => loadedVariable(base) === field);
  return appends.length > 0 && appends.every(({ spread }) => spread?.kind === 'make');
}

export function givesFullSlice(cache: FactCache, fn: IrFunction, held: Value): boolean {
  const value = initialValueOf(fn, held);
  if (value.kind === 'make') return value.sizes.length === 1;
  if (value.kind === 'slice') {
    return value.high !== undefined && value.max !== undefined && sameValue(value.high, value.max);
  }
  const call = callGiving(fn, value);
  if (!call) return value.kind === 'sliceLiteral' || value.kind === 'zero';
  const func = calledFunc(call);
  const result =
    func && summaryOf(cache, fn, func)?.results.find((_, index) => isLoadOf(value, call.results[index]));
  return behaviourOf(func)?.full === true || result?.full === true;
}
