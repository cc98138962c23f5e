/** The writes of one goroutine that nothing guards, each with the memory that it hits as the starter knows it. */
import type { FactCache } from '../../flow/cache';
import type { WriteEvent } from '../../flow/events';
import { factsOf } from '../../flow/facts';
import { eventsOfGoroutine, type Goroutine, isSingledOut } from '../../flow/goroutines';
import type { Facts } from '../../flow/interpret/analyse';
import { type Cell, ELEMENT } from '../../flow/memory/cell';
import type { Space } from '../../flow/memory/space';
import { pathOf } from '../../flow/summary/export-paths';
import { calledFunc } from '../../flow/summary/library';
import { typeOfCell } from '../../flow/typing';
import { guardsOf } from '../../ir/guards';
import type { ElementPlace, IrFunction, Place, SliceElement } from '../../ir/ir';
import { integerOf } from '../../ir/same';
import { settingsOf } from '../../ir/settings';
import { forEachValueIn } from '../../ir/visit';
import { contains, textOf } from '../../syntax/walk';
import type { Func } from '../../types/entity';
import { kindOf } from '../../types/shape';
import { isChosen, isGuarded, mayFollowOthers } from './guards';

export interface WriteIn {
  readonly facts: Facts;
  readonly write: WriteEvent;
}

export interface GoroutineWrite {
  readonly goroutine: Goroutine;
  /** In the starter's terms. */
  readonly cell: Cell;
  /** For an element of a slice or array. */
  readonly index: number | 'every' | undefined;
  /** In the goroutine's own body, where it may be a call. */
  readonly own: WriteIn;
  /** The assignment, which may be in a callee. */
  readonly store: WriteIn;
}

const MAX_CALL_DEPTH = 2;

export function bareWritesOf(cache: FactCache, starter: Facts, goroutine: Goroutine): GoroutineWrite[] {
  const fn = goroutine.literal ?? ownIrOf(cache, goroutine.func);
  if (!fn) return [];
  const body = factsOf(cache, fn);
  const seen = eventsOfGoroutine(starter, goroutine).filter((event) => event.kind === 'write');
  const shared = seen.flatMap((effect) => {
    const { closure = fn } = effect.at.cause ?? {};
    if (closure !== fn && !callsBare(body, closure)) return [];
    const facts = factsOf(cache, closure);
    return writesBehind(facts, effect)
      .map((write) => ({ own: { facts, write }, cell: effect.cell }))
      .filter(({ own }) => isOneObject(starter, goroutine, effect, own));
  });
  const global = body.byKind.write.flatMap((write) => {
    const cell = write.certain ? globalCellIn(starter.space, write.cell) : undefined;
    return cell ? [{ own: { facts: body, write }, cell }] : [];
  });
  return [...shared, ...global].flatMap(({ own, cell }) => {
    const store = bareStoreOf(cache, own, 0);
    if (!store) return [];
    const index = indexOf(goroutine, own, store);
    const elements = cell.steps.filter((step) => step < 0).length;
    const isOnePlace = elements === (index !== undefined || isInMap(store.write) ? 1 : 0);
    return isOnePlace ? [{ goroutine, cell, index, own, store }] : [];
  });
}

export function isInMap({ store, cell }: WriteEvent): boolean {
  if (store) return store.target.kind === 'mapEntry';
  return cell.parent !== undefined && cell.step === ELEMENT && kindOf(typeOfCell(cell.parent)) === 'map';
}

function ownIrOf(cache: FactCache, func: Func | undefined): IrFunction | undefined {
  const isOwn = func?.home?.pkg.origin === 'workspace' && !func.home.declaration.hasErrors();
  return isOwn ? cache.irOf(func) : undefined;
}

/** The goroutine calls a func literal that the starter keeps in a variable, and nothing guards the call. */
function callsBare(body: Facts, closure: IrFunction): boolean {
  return body.byKind.call.some((event) => {
    const { callee } = event.call.node;
    const variable = callee.kind === 'Ident' ? body.fn.info.entityOf(callee) : undefined;
    const stores = variable?.kind === 'variable' ? settingsOf(body.fn, variable).stores : [];
    const isCall = stores.some(({ store }) => store.value.node === closure.literal);
    return (
      isCall &&
      !isGuarded(body, event) &&
      !mayFollowOthers(body, event) &&
      !isSingledOut(body.fn, event.at.block)
    );
  });
}

/** A summary names one of the like writes to a cell. This gives them all. */
function writesBehind({ byKind }: Facts, effect: WriteEvent): WriteEvent[] {
  if (effect.imprecise || effect.how === 'extend') return [];
  // One call may write both the function's own variables and its caller's memory. Only the second is in its summary.
  const alike = byKind.write.filter(
    ({ how, imprecise, cell }) => how === effect.how && !imprecise && cell.object.external,
  );
  // A summary can outlive the tree that it was made from, so its nodes are known by their places.
  const named = alike.filter(
    ({ node }) => node.start === effect.inner?.start && node.end === effect.inner.end,
  );
  const first = named.length > 1 ? named.find(({ cell }) => cell.step === effect.cell.step) : named[0];
  return alike.filter(({ cell, certain }) => cell === first?.cell && certain);
}

/** The assignment that a write comes down to, if nothing on the way there guards it. */
function bareStoreOf(cache: FactCache, found: WriteIn, depth: number): WriteIn | undefined {
  const { facts, write } = found;
  if (isGuarded(facts, write) || isChosen(facts, write)) return undefined;
  const { cause } = write.at;
  if (!cause) return write.store || isInMap(write) ? found : undefined;
  const { call, closure, timing } = cause;
  if (!call || depth === MAX_CALL_DEPTH || (timing !== 'now' && timing !== 'deferred')) return undefined;
  // A literal that is handed to a function, such as `once.Do`, may be guarded by it.
  if (closure && call.callee.kind !== 'indirect') return undefined;
  const func = calledFunc(call);
  // A library takes no lock for a map that it is handed, as `Header.Set` is.
  const isHandedMap =
    func?.home?.pkg.origin === 'standard' && call.args.some(({ type }) => kindOf(type) === 'map');
  if (isHandedMap) return isInMap(write) ? found : undefined;
  const fn = closure ?? ownIrOf(cache, func);
  const callee = fn && factsOf(cache, fn);
  const [inner] = callee ? writesBehind(callee, write) : [];
  return callee && inner && bareStoreOf(cache, { facts: callee, write: inner }, depth + 1);
}

/** The cell is one piece of memory, and not any of those that a collection, or a slice's windows, lead to. */
function isOneObject(starter: Facts, { start }: Goroutine, effect: WriteEvent, own: WriteIn): boolean {
  const { origin, isSummaryNode } = effect.cell.object;
  if (origin.kind === 'collapsed' || (origin.kind === 'pointee' && isSummaryNode)) return false;
  if (effect.through?.atoms.some((atom) => atom.kind === 'ref' && atom.site?.kind === 'slice')) return false;
  const isSure = effect.certain && (origin.kind === 'variable' || !isSummaryNode);
  if (isSure) return true;
  const loop = start.at.block.loop?.node;
  const input = pathOf(own.facts.fn, own.write.cell)?.input;
  if (!loop || input === undefined) return false;
  // What the analysis cannot pin down is still the same each time, if the loop has no part in choosing it.
  const { params, captures } = own.facts.fn;
  const variables = [captures[input - params.length]?.variable];
  const isBody = start.call.mode === 'go' && own.facts.fn === (start.at.cause?.closure ?? own.facts.fn);
  const argument = isBody ? start.call.args[input] : undefined;
  if (argument) {
    variables.pop();
    forEachValueIn(argument, (value) => {
      if (value.kind === 'load' && value.place.kind === 'local') variables.push(value.place.local.variable);
    });
  }
  return (
    variables.length > 0 &&
    variables.every((variable) => variable?.ident && !contains(loop, variable.ident)) &&
    !starter.byKind.write.some(
      ({ cell, at, node }) =>
        !at.cause && variables.includes(cell.object.local?.variable) && contains(loop, node),
    )
  );
}

/** Summaries leave out globals, so their cells are looked up. */
function globalCellIn(space: Space, { object: { origin }, steps }: Cell): Cell | undefined {
  const holder =
    origin.kind === 'pointee' && !origin.holder.isRepeated() && globalCellIn(space, origin.holder);
  const root =
    origin.kind === 'global' ? space.global(origin.variable).root : holder && space.pointeeOf(holder);
  return root ? steps.reduce((cell, step) => cell.child(step), root) : undefined;
}

/** Undefined unless all the goroutines that this start makes must have the same one. */
function indexOf({ start }: Goroutine, own: WriteIn, store: WriteIn): GoroutineWrite['index'] {
  const { facts, write } = store;
  const element = write.store && elementAround(write.store.target);
  if (!element) return undefined;
  const { index, node } = element;
  const local = index.kind === 'load' && index.place.kind === 'local' ? index.place.local : undefined;
  const { fn } = facts;
  if (!local?.variable || settingsOf(fn, local.variable).stores.length > (local.loop ? 1 : 0)) {
    return integerOf(index);
  }
  if (own === store && start.call.mode === 'go' && local.role === 'param') {
    return integerOf(start.call.args[fn.params.indexOf(local)]);
  }
  const loop = local.role === 'variable' ? local.loop?.node : undefined;
  const { file } = fn.home.declaration;
  const coversAll =
    loop?.kind === 'RangeStmt' &&
    loop.key === local.variable.ident &&
    node.kind === 'IndexExpr' &&
    textOf(file, loop.subject) === textOf(file, node.operand);
  return coversAll && guardsOf(fn, write.at.block).length === 0 ? 'every' : undefined;
}

function elementAround(place: Place): ElementPlace | SliceElement | undefined {
  if (place.kind === 'field') return elementAround(place.base);
  return place.kind === 'element' || place.kind === 'sliceElement' ? place : undefined;
}
