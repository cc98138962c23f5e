/** Stack or heap. */
import { type Placement, placementOf, placementOfAllocation } from '../../escape/escape';
import type { Cell } from '../../flow/memory/cell';
import type { IrFunction, Local, Value } from '../../ir/ir';
import type { Context } from '../../wording/context';
import { type Claim, must, type StorageClaim } from '../claims/claim';
import { behavingKindOf } from '../kinds';
import type { Subject } from './subject';

export type Storage = Claim & StorageClaim;

export function storageOfLocal(context: Context, fn: IrFunction, local: Local): Storage | undefined {
  const owner = declaringFunction(fn, local);
  const part = behavingKindOf(local.type) === 'string' ? 'header' : 'variable';
  return storageOf(placementOf(context.cache, owner.fn, owner.local), local.variable?.name ?? '_', part);
}

export function storageOfAllocation(
  context: Context,
  fn: IrFunction,
  value: Value,
  subject: string,
  part: StorageClaim['part'],
): Storage | undefined {
  // The compiler lays out much of what a global starts with in static data.
  if (!fn.func && !fn.literal) return undefined;
  return storageOf(placementOfAllocation(context.cache, fn, value), subject, part);
}

/** Why a variable is on the heap, in a hover about something else. */
export function heapClaimOfLocal(context: Context, fn: IrFunction, local: Local): Claim | undefined {
  const storage = local.variable && onHeap(storageOfLocal(context, fn, local));
  return storage && { ...storage, part: 'other' };
}

/** Why what the subject leads to is on the heap, if it is this function's own. */
export function heapClaimOfTarget(subject: Subject, { object: { origin } }: Cell): Claim | undefined {
  const { fn } = subject.facts;
  if (origin.kind === 'variable') return heapClaimOfLocal(subject, fn, origin.local);
  if (origin.kind !== 'made' || origin.site.kind === 'call' || origin.site.kind === 'append') {
    return undefined;
  }
  const part = TARGETS[subject.kind];
  return part && onHeap(storageOfAllocation(subject, fn, origin.site, subject.text, part));
}

export function onHeap(storage: Storage | undefined): Storage | undefined {
  return storage?.where === 'heap' ? storage : undefined;
}

export function staticStorage(subject: string): Claim {
  return must({ kind: 'storage', subject, part: 'variable', where: 'static' });
}

/** A captured variable belongs to an enclosing function. */
export function declaringFunction(fn: IrFunction, local: Local): { fn: IrFunction; local: Local } {
  const outer =
    local.role === 'capture' && fn.parent?.locals.find(({ variable }) => variable === local.variable);
  return outer && fn.parent ? declaringFunction(fn.parent, outer) : { fn, local };
}

const TARGETS: Readonly<Record<string, StorageClaim['part']>> = {
  pointer: 'target',
  slice: 'array',
  map: 'map',
};

function storageOf(evidence: Placement, subject: string, part: StorageClaim['part']): Storage | undefined {
  const { storage, dependsOnSize } = evidence;
  if (storage === 'unknown') return undefined;
  const where = storage === 'stack' && dependsOnSize ? 'stackWhileSmall' : storage;
  return { kind: 'storage', certainty: 'must', subject, part, where, evidence };
}
