/** The fields that a `Clone` method forgets. */
import { type Site, siteOf } from '../../edit/site';
import type { FactCache } from '../../flow/cache';
import { mayBeSet } from '../../flow/package-uses';
import type { IrFunction } from '../../ir/ir';
import { unparen } from '../../syntax/walk';
import type { Variable } from '../../types/entity';
import { kindOf } from '../../types/shape';
import { type Copy, copyIn, selectionsOf, valuesGiven } from './copy';
import { isChangedInPlace, isExempt, isFilledLazily, isKnownToBePartial } from './exemptions';

export interface IncompleteClone {
  readonly copy: Copy;
  readonly receiver: Variable;
  readonly fields: readonly Variable[];
  readonly omitted: readonly Variable[];
  /** Maps and slices that the clone has in common with the original. */
  readonly shared: readonly Variable[];
  /** One that it does get a copy of, which shows that a deep copy is meant. */
  readonly cloned: Variable | undefined;
}

/** `assigned`: the clone has the receiver's value as it is. `other`: the method has plans of its own for it. */
type Treatment = 'omitted' | 'assigned' | 'rebuilt' | 'other';

const CLONE_NAMES = /^(Clone|DeepCopy)$/i;

export function incompleteCloneOf(cache: FactCache, fn: IrFunction): IncompleteClone | undefined {
  const { func } = fn;
  const receiver = func?.receiver;
  if (!receiver || !CLONE_NAMES.test(func.name) || func.type.params.length > 0) return undefined;
  const type = receiver.type.kind === 'pointer' ? receiver.type.element : receiver.type;
  if (type.kind !== 'named' || type.underlying.kind !== 'struct') return undefined;
  const site = siteOf(fn.home);
  const copy = copyIn(site, receiver, type);
  if (!copy || isKnownToBePartial(cache, fn)) return undefined;

  const { fields } = type.underlying;
  const treatments = fields.map((field, index) => treatmentOf(site, copy, receiver, field, index));
  const treated = (treatment: Treatment): Variable[] =>
    fields.filter((_, index) => treatments[index] === treatment);
  const cloned = treated('rebuilt').find(isContainer);
  // Whoever wrote `Keys: s.Keys` has seen the field, so it takes a change to its elements to make that a slip.
  const isShared = (field: Variable): boolean =>
    isContainer(field) && !isExempt(cache, fn, field) && (copy.isWhole || isChangedInPlace(cache, field));
  const shared = cloned ? treated('assigned').filter(isShared) : [];
  const missing = treated('omitted').filter(
    (field) => !isExempt(cache, fn, field) && mayBeSet(cache, field) && !isFilledLazily(cache, field),
  );
  // A method that leaves out half of the fields makes a new value with the same settings, whatever it is called.
  const copied = treated('assigned').length + treated('rebuilt').length;
  const omitted = missing.length < copied || (missing.length === 1 && copied === 1) ? missing : [];
  return omitted.length + shared.length > 0 ? { copy, receiver, fields, omitted, shared, cloned } : undefined;
}

export function isContainer({ type }: Variable): boolean {
  const kind = kindOf(type);
  return kind === 'map' || kind === 'slice';
}

function treatmentOf(site: Site, copy: Copy, receiver: Variable, field: Variable, index: number): Treatment {
  const given = valuesGiven(site, copy, field, index);
  const inOriginal = selectionsOf(site, receiver, index);
  const mentions = new Set([...inOriginal, ...selectionsOf(site, copy.holder, index)]);
  if (given.length === 0) {
    if (mentions.size > 0) return 'other';
    return copy.isWhole ? 'assigned' : 'omitted';
  }
  if (given.every((value) => inOriginal.some((selector) => selector === unparen(value)))) return 'assigned';
  const isRead = inOriginal.length > 0 || mentions.size > given.length;
  return isRead && !given.every((value) => site.isNil(value)) ? 'rebuilt' : 'other';
}
