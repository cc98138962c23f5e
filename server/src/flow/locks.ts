import { remember } from '../base/memo';
import { typeFactsOf } from '../library/lookup';
import { lookupMember } from '../types/members';
import { underlying } from '../types/shape';
import type { NamedType, Type } from '../types/type';
import type { Cell } from './memory/cell';
import { typeOfCell } from './typing';

/** Something inside a value that must not be copied. */
export interface Lock {
  readonly type: NamedType;
  /** The fields that lead to it. */
  readonly path: readonly string[];
  /** It is safe to copy until it is first written. */
  readonly isBuilder: boolean;
  /** It is an array of no locks, which only tells tools that the value is not to be copied. */
  readonly isMarker?: boolean;
}

const locks = new WeakMap<Type, { lock: Lock | undefined }>();

export function holdsLock(type: Type): Lock | undefined {
  const { kind } = underlying(type);
  if (kind !== 'struct' && kind !== 'array') return undefined;
  return remember(locks, type, () => ({ lock: findLock(type) })).lock;
}

/** The cell is a lock, or a part of one. */
export function isInLock(cell: Cell): boolean {
  const type = typeOfCell(cell);
  return holdsLock(type)?.type === type || (cell.parent !== undefined && isInLock(cell.parent));
}

function findLock(type: Type): Lock | undefined {
  if (type.kind === 'named') {
    const { noCopy } = typeFactsOf(type);
    if (noCopy || isNoCopy(type)) return { type, path: [], isBuilder: noCopy === 'builder' };
  }
  const shape = underlying(type);
  if (shape.kind === 'array') {
    const lock = holdsLock(shape.element);
    return lock && shape.length === 0 ? { ...lock, isMarker: true } : lock;
  }
  if (shape.kind !== 'struct') return undefined;
  const inner = shape.fields.flatMap((field) => {
    const lock = holdsLock(field.type);
    return lock ? [{ ...lock, path: [field.name, ...lock.path] }] : [];
  });
  return inner.find((lock) => !lock.isBuilder) ?? inner[0];
}

/** The convention that `go vet` knows: an empty struct with a `Lock` method. */
function isNoCopy(type: NamedType): boolean {
  const { underlying: shape, entity } = type;
  if (shape.kind !== 'struct' || shape.fields.length > 0) return false;
  const lock = lookupMember(type, 'Lock', entity.home?.pkg);
  return (
    entity.name === 'noCopy' || (lock?.kind === 'method' && lock.method.receiver?.type.kind === 'pointer')
  );
}
