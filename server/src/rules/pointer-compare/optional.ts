/** Fields that are pointers only so that their number, string or bool may be absent. Their addresses mean nothing. */
import type { FactCache } from '../../flow/cache';
import { factsOf } from '../../flow/facts';
import { functionsNaming, loadedVariable, variablesGiven } from '../../flow/package-uses';
import { fieldAt } from '../../flow/typing';
import type { IrFunction, Value } from '../../ir/ir';
import { valuesOf } from '../../ir/visit';
import type { Variable } from '../../types/entity';
import { writeThroughField } from '../shared/writes-through';
import { madeInPlace } from './freshness';

const DECODED = /\b(json|yaml|toml|xml|protobuf|mapstructure|db):"[^-]/;

/** The field at `steps` inside the value, or with no steps the one that the value is read from. */
export function fieldCompared(value: Value, steps: readonly number[]): Variable | undefined {
  let field = loadedVariable(value);
  let { type } = value;
  for (const step of steps) {
    field = fieldAt(type, step);
    type = field?.type ?? type;
  }
  return field?.role === 'field' ? (field.origin ?? field) : undefined;
}

/**
 * A decoder or the package gives it new pointers, and its value is read. A field that is written through, or that is
 * given another field's pointer, is shared on purpose.
 */
export function isOptionalValue(cache: FactCache, field: Variable): boolean {
  if (DECODED.test(field.tag ?? '')) return true;
  if (field.home?.pkg.origin !== 'workspace') return false;
  const users = functionsNaming(cache, field);
  const gives = (test: (fn: IrFunction, value: Value) => boolean): boolean =>
    users.some((fn) => variablesGiven(fn, (value) => test(fn, value)).includes(field));
  const isRead = users.some((fn) =>
    valuesOf(fn).some(
      (value) =>
        value.kind === 'load' &&
        value.place.kind === 'deref' &&
        loadedVariable(value.place.pointer) === field,
    ),
  );
  return (
    isRead &&
    gives((fn, value) => isNew(cache, fn, value)) &&
    !gives((_fn, value) => loadedVariable(value) !== undefined) &&
    !writeThroughField(cache, field)
  );
}

function isNew(cache: FactCache, fn: IrFunction, value: Value): boolean {
  if (value.kind === 'address') return value.place.kind === 'local';
  if (value.type.kind !== 'pointer') return false;
  const facts = factsOf(cache, fn);
  const isMade = facts
    .contentsOf(value)
    .atoms.some((atom) => atom.kind === 'ref' && atom.cell.object.origin.kind === 'made');
  return isMade || madeInPlace(facts, value, []) !== undefined;
}
