/** What a variable is a copy of. */
import { MemoTable, remember } from '../base/memo';
import type { Local, Place, Value } from '../ir/ir';
import { sourceOf } from '../ir/temporaries';
import type { RangeStmt } from '../syntax/ast';
import { writesOf } from './event-index';
import type { FlowEvent, WriteEvent } from './events';
import type { Facts } from './interpret/analyse';
import type { Cell } from './memory/cell';
import { type EventTest, latestBefore } from './timeline';

export type CopyOrigin = { readonly kind: 'receiver' | 'param' } | RangeCopy | LocalCopy;

export interface RangeCopy {
  readonly kind: 'range';
  readonly loop: RangeStmt;
  readonly write: WriteEvent;
  /** The element or entry. */
  readonly source: Value;
}

export interface LocalCopy {
  readonly kind: 'entry' | 'element' | 'pointee' | 'field' | 'variable' | 'assertion';
  /** The assignment that made the copy. */
  readonly write: WriteEvent;
  readonly source: Value;
}

const KINDS: Record<Place['kind'], LocalCopy['kind']> = {
  mapEntry: 'entry',
  sliceElement: 'element',
  element: 'element',
  deref: 'pointee',
  field: 'field',
  local: 'variable',
  global: 'variable',
};

const settings = new MemoTable<Facts, Map<Local, WriteEvent[]>>();

/** What the variable was copied from on some path to the event. */
export function originAt(facts: Facts, event: FlowEvent, local: Local): CopyOrigin | undefined {
  if (local.role === 'receiver' || local.role === 'param') return { kind: local.role };
  const { root } = facts.space.variable(local);
  const isRangeValue = local.loop?.node.kind === 'RangeStmt';
  const defines: EventTest = (other) => setsWhole(other, root) && (!isRangeValue || isByRange(other));
  const all = remember(
    remember(settings, facts, () => new Map()),
    local,
    () => writesOf(facts, root.object).filter(defines),
  );
  // A declaration lies on every path to the uses of its variable.
  const isOnlyDeclared = all.length === 1 && all[0]?.store?.declares && all[0].index < event.index;
  const definitions = isOnlyDeclared ? all : latestBefore(facts, event, defines);
  for (const write of definitions) {
    const origin = write.kind === 'write' ? copyMadeBy(facts, write) : undefined;
    if (origin) return origin;
  }
  return undefined;
}

/** Undefined when the write stores something new. */
export function copyMadeBy({ fn }: Facts, write: WriteEvent): RangeCopy | LocalCopy | undefined {
  const source = write.store && sourceOf(fn, write.store.value);
  if (source?.kind === 'assert') return { kind: 'assertion', write, source };
  if (source?.kind !== 'load') return undefined;
  const { place } = source;
  if (place.kind === 'local' && place.local.role === 'temporary') return undefined;
  const { node } = write.at.operation.kind === 'assign' ? write.at.operation : write;
  return node.kind === 'RangeStmt'
    ? { kind: 'range', loop: node, write, source }
    : { kind: KINDS[place.kind], write, source };
}

/** The code itself gives the cell a value that owes nothing to the one before. */
export function setsWhole(event: FlowEvent, cell: Cell): boolean {
  if (event.kind !== 'write' || !event.store || event.how !== 'set' || !event.certain) return false;
  const isRenewal = event.at.operation.kind === 'assign' && event.at.operation.form === 'renew';
  return event.cell.contains(cell) && !event.cell.isRepeated() && !isRenewal;
}

function isByRange({ at: { operation } }: FlowEvent): boolean {
  return operation.kind === 'assign' && operation.form === 'range';
}
