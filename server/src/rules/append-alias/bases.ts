/** The slice that an append builds on, and the values that come of it. */
import { MemoTable, remember } from '../../base/memo';
import type { FactCache } from '../../flow/cache';
import { type AtomTest, readOf } from '../../flow/carrying';
import type { AppendEvent, FlowEvent } from '../../flow/events';
import type { Facts } from '../../flow/interpret/analyse';
import { hasNoRoom } from '../../flow/memory/atom';
import type { Cell, Site } from '../../flow/memory/cell';
import { allAtoms } from '../../flow/memory/contents';
import { hasRoomFor } from '../../flow/memory/extent';
import { eventsOfOperation } from '../../flow/operation-effects';
import { loadedVariable, mayBeSet } from '../../flow/package-uses';
import { initializerOf } from '../../ir/functions';
import { isGuardedByCapacity } from '../../ir/guards';
import type { Slice, Value } from '../../ir/ir';
import { settingsOf } from '../../ir/settings';
import { operationsOf, unpackedArguments } from '../../ir/visit';
import type { Node } from '../../syntax/ast';
import type { Variable } from '../../types/entity';

export type AppendOverwrite = { readonly append: AppendEvent } & (
  | { readonly kind: 'earlier result'; readonly earlier: AppendEvent; readonly use: Node }
  | { readonly kind: 'rest of slice'; readonly window: Slice; readonly use: Node }
  | { readonly kind: 'kept in loop' | 'kept in recursion' | 'handed out'; readonly use: Node }
);

const appendsByBase = new MemoTable<Facts, Map<Site, AppendEvent[]>>();

/** The one variable or field that the append reads its base from. */
export function baseCellOf(facts: Facts, append: AppendEvent): Cell | undefined {
  const { base } = append.value;
  const read = base.kind === 'load' ? readOf(facts, append, base.place) : undefined;
  if (!read?.certain) return undefined;
  return (read.through ? read.cell.isSingle() : !read.cell.isRepeated()) ? read.cell : undefined;
}

/** False where the append is known to copy its base to a new array. */
export function mayWriteInPlace(cache: FactCache, facts: Facts, { base, value, at }: AppendEvent): boolean {
  if (base.atoms.every(hasNoRoom) || (value.elements.length === 0 && !value.spread)) return false;
  if (isGuardedByCapacity(facts.fn, at.block)) return false;
  if (hasRoomFor(base.extent, Math.max(value.elements.length, 1)) === false) return false;
  if (isOnlyGivenLiterals(facts, value.base)) return false;
  const variable = loadedVariable(value.base);
  return variable?.role !== 'global' || !startsFull(variable) || mayBeSet(cache, variable);
}

/** Tests for the result of an append, and for what further appends make of it. */
export function comesFrom(facts: Facts, append: AppendEvent): AtomTest {
  const sites: ReadonlySet<Site | undefined> = sitesFrom(facts, append);
  return (atom) => atom.kind === 'ref' && sites.has(atom.site);
}

export function sitesFrom(facts: Facts, append: AppendEvent): Set<Site> {
  const byBase = remember(appendsByBase, facts, indexByBase);
  const chain = new Set([append]);
  for (const { value, index } of chain) {
    for (const later of byBase.get(value) ?? []) if (later.index > index) chain.add(later);
  }
  return new Set([...chain].map(({ value }) => value));
}

/** The event looks at the elements of such a slice, or passes it on. */
export function usesSlice(facts: Facts, event: FlowEvent, test: AtomTest): boolean {
  if (event.kind === 'call') {
    return unpackedArguments(event.call).some((arg) => allAtoms(facts.contentsOf(arg)).some(test));
  }
  if (event.kind !== 'read') return false;
  return (
    event.through?.atoms.some(test) === true || (event.use === 'copy' && allAtoms(event.contents).some(test))
  );
}

export function isStoredBack(facts: Facts, append: AppendEvent, base: Cell | undefined): boolean {
  return base !== undefined && eventsOfOperation(facts, append).some((event) => changes(event, base));
}

export function changes(event: FlowEvent, cell: Cell): boolean {
  return event.kind === 'write' && event.cell.overlaps(cell);
}

function indexByBase({ byKind }: Facts): Map<Site, AppendEvent[]> {
  const byBase = new Map<Site, AppendEvent[]>();
  for (const append of byKind.append) {
    for (const atom of append.base.atoms) {
      if (atom.kind === 'ref' && atom.site) remember(byBase, atom.site, () => []).push(append);
    }
  }
  return byBase;
}

/** A func literal's own facts say nothing of what it captures, but all that sets the variable can be seen. */
function isOnlyGivenLiterals({ fn }: Facts, base: Value): boolean {
  const local = base.kind === 'load' && base.place.kind === 'local' ? base.place.local : undefined;
  if (local?.role !== 'capture' || local.variable?.role !== 'local') return false;
  const { stores, addressTaken } = settingsOf(fn, local.variable);
  return !addressTaken && stores.every(({ store }) => store.value.kind === 'sliceLiteral');
}

/** It is declared with a literal, or with no value. */
export function startsFull(global: Variable): boolean {
  const initializer = initializerOf(global);
  if (!initializer) return true;
  return operationsOf(initializer).some(
    (operation) =>
      operation.kind === 'assign' && operation.stores.every(({ value }) => value.kind === 'sliceLiteral'),
  );
}
