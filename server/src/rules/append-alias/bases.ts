/** The slice that an append builds on, and the values that come of it. */
import { MemoTable, remember } from '../../base/memo';
import type { FactCache } from '../../flow/cache';
import { type AtomTest, firstOf, readOf } from '../../flow/carrying';
import type { AppendEvent, FlowEvent } from '../../flow/events';
import { outermost } from '../../flow/facts';
import type { Facts } from '../../flow/interpret/analyse';
import { hasNoRoom } from '../../flow/memory/atom';
import type { Cell, Site } from '../../flow/memory/cell';
import { allAtoms, type Contents, targetsOf } from '../../flow/memory/contents';
import { hasRoomFor } from '../../flow/memory/extent';
import { eventsOfOperation } from '../../flow/operation-effects';
import { loadedVariable, mayBeSet } from '../../flow/package-uses';
import { pathOf } from '../../flow/summary/export-paths';
import { calledFunc } from '../../flow/summary/library';
import { initializerOf } from '../../ir/functions';
import { isGuardedByCapacity } from '../../ir/guards';
import type { Call, IrFunction, Slice, Value } from '../../ir/ir';
import { settingsOf } from '../../ir/settings';
import { operationsOf, unpackedArguments } from '../../ir/visit';
import type { Node } from '../../syntax/ast';
import type { Variable } from '../../types/entity';
import type { CodeLocation } from '../shared/writes-through';
import { givesFullSlice } from './room';

export type AppendOverwrite = { readonly append: AppendEvent } & (
  | { readonly kind: 'earlier result'; readonly earlier: AppendEvent; readonly use: Node }
  | { readonly kind: 'rest of slice'; readonly window: Slice; readonly use: Node }
  | { readonly kind: 'kept in loop' | 'kept in recursion' | 'handed out'; readonly use: Node }
  | { readonly kind: 'second half'; readonly split: CodeLocation; readonly use: CodeLocation }
  | { readonly kind: 'slice of caller'; readonly call: CodeLocation; readonly use: CodeLocation }
  | {
      readonly kind: 'kept and popped';
      readonly pop: CodeLocation;
      readonly use: CodeLocation;
      readonly kept: Node | undefined;
    }
  | { readonly kind: 'kept elsewhere' | 'in goroutines'; readonly use: CodeLocation }
  | { readonly kind: 'on every request' }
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
  if (isCapturedFull(cache, facts, value.base)) return false;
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

/** The cell that the slice was found in, if it came from outside the function. */
export function sourceCellOf({ atoms }: Contents): Cell | undefined {
  return firstOf(atoms, (atom) => (atom.kind === 'symbol' ? atom.cell : undefined));
}

/** The position of the parameter that the slice is, as the caller gave it. */
export function parameterOf({ fn }: Facts, slice: Contents): number | undefined {
  const source = sourceCellOf(slice);
  const position = source?.object.local && !source.parent ? fn.params.indexOf(source.object.local) : -1;
  return position < 0 ? undefined : position;
}

/** The field of the receiver, at any depth, that the slice is as the caller gave it. */
export function receiverFieldOf({ fn, space }: Facts, slice: Contents): Cell | undefined {
  const source = sourceCellOf(slice);
  if (!source?.parent || !source.isSingle() || slice.atoms.includes(space.unknown)) return undefined;
  return fn.params[0]?.role === 'receiver' && pathOf(fn, source)?.input === 0 ? source : undefined;
}

/** A func literal can call itself only through the variable that it is assigned to. */
export function isSelfCall(fn: IrFunction, call: Call): boolean {
  if (fn.func) return calledFunc(call) === fn.func;
  const callee = call.callee.kind === 'indirect' ? call.callee.value : undefined;
  const variable =
    callee?.kind === 'load' && callee.place.kind === 'local' ? callee.place.local.variable : undefined;
  return (
    variable !== undefined &&
    settingsOf(fn, variable).stores.some(({ store }) => store.value.node === fn.literal)
  );
}

/** Prefixes of one slice put the same elements in the same slots, however long each is. */
export function addedBy({ value: { elements, spread } }: AppendEvent): readonly Value[] {
  if (!spread) return elements;
  return [spread.kind === 'slice' && !spread.low ? spread.operand : spread];
}

export function soleTargetOf({ space }: Facts, reference: Contents): Cell | undefined {
  const [target, other] = targetsOf(space, reference);
  return !other && target?.isSingle() ? target : undefined;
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
function isCapturedFull(cache: FactCache, { fn }: Facts, base: Value): boolean {
  const local = base.kind === 'load' && base.place.kind === 'local' ? base.place.local : undefined;
  if (local?.role !== 'capture' || !local.variable) return false;
  const { stores, addressTaken } = settingsOf(fn, local.variable);
  const last = stores.at(-1);
  const isSetBefore =
    last !== undefined &&
    last.store.value.kind !== 'zero' &&
    last.store.target.node.end <= (fn.literal?.start ?? 0);
  if (addressTaken || !last) return false;
  return (
    (isSetBefore && givesFullSlice(cache, outermost(fn), last.store.value)) ||
    (local.variable.role === 'local' && stores.every(({ store }) => store.value.kind === 'sliceLiteral'))
  );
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
