import { withClosures } from '../../ir/functions';
import type { IrFunction } from '../../ir/ir';
import { operationsOf } from '../../ir/visit';
import { withinBudget } from '../budget';
import type { CallEvent, FlowEvent, KeepEvent, ReadEvent, SignalEvent, WriteEvent } from '../events';
import type { Facts } from '../interpret/analyse';
import type { Atom } from '../memory/atom';
import type { Cell } from '../memory/cell';
import { allAtoms, join, NOTHING } from '../memory/contents';
import { holdsReferences } from '../memory/references';
import { eventsOfOperation, onlyWrites } from '../operation-effects';
import { isInGlobal } from '../source-use';
import { type EventTest, findAfter } from '../timeline';
import { waitsAfter } from '../waiting';
import { EffectSet } from './effect-set';
import { callerPathOf, pathsBelow, referenceOf } from './export-paths';
import { isPartOfRareRelease } from './release';
import { replacementBy } from './replacement';
import { needsRoom } from './room';
import { shapeOf, sharedObjectsOf } from './shapes';
import { exposing, type KeepEffect, type Path, type Shape, type Summary, UNKNOWN_SHAPE } from './summary';

export function summarize(facts: Facts): Summary {
  const summary = facts.complete ? withinBudget(facts.fn, () => summarizeEvents(facts)) : undefined;
  return summary ?? worstCase(facts.fn);
}

function summarizeEvents(facts: Facts): Summary {
  const { fn, events, byKind } = facts;
  const effects = new EffectSet();
  for (const event of events) addEffects(facts, event, effects);
  const recovers = mayRecover(facts);
  const results = resultShapes(facts, effects);
  return {
    effects: effects.toArray(),
    // After a recovered panic the results are whatever they were at that moment.
    results: recovers
      ? results.map((shape) => ({ ...shape, set: false, unknown: true, parts: [] }))
      : results,
    isImpure: facts.hasImpureOperation || byKind.write.some(({ cell }) => isElsewhere(fn, cell)),
    joins: byKind.join.length > 0,
    parsesFlags: byKind.call.some(({ summary }) => summary?.parsesFlags),
    returns: recovers || byKind.exit.length > 0,
  };
}

/** It may do anything with what it is given. */
function worstCase({ params, captures, results }: IrFunction): Summary {
  const effects = [...params, ...captures].map((_, input) => exposing({ input, steps: [], address: false }));
  return {
    effects,
    results: results.map(() => UNKNOWN_SHAPE),
    isImpure: true,
    joins: true,
    parsesFlags: false,
    returns: true,
  };
}

/** Memory that is neither the function's own nor reached from its inputs. */
function isElsewhere(fn: IrFunction, cell: Cell): boolean {
  return cell.object.external && !callerPathOf(fn, cell);
}

function mayRecover({ byKind }: Facts): boolean {
  return byKind.call.some((event) => {
    if (event.call.mode !== 'defer') return false;
    const closure = event.at.cause?.closure;
    return closure ? withClosures(closure).some(callsRecover) : (event.summary?.isImpure ?? true);
  });
}

function callsRecover(fn: IrFunction): boolean {
  return operationsOf(fn).some(
    (call) => call.kind === 'call' && call.callee.kind === 'builtin' && call.callee.name === 'recover',
  );
}

function addEffects(facts: Facts, event: FlowEvent, effects: EffectSet): void {
  if (event.kind === 'read') addRead(facts, event, effects);
  else if (event.kind === 'write') addWrite(facts, event, effects);
  else if (event.kind === 'keep') addKeep(facts, event, effects);
  else if (event.kind === 'signal') addSignal(facts, event, effects);
  else if (event.kind === 'call' && !onlyWritesCaptures(facts, event)) {
    addPassedCaptures(facts, event, effects);
  }
}

function onlyWritesCaptures(facts: Facts, call: CallEvent): boolean {
  return facts.fn.captures.some((local) => onlyWrites(facts, call, facts.space.variable(local).root));
}

function accessedPaths(fn: IrFunction, { cell, imprecise }: ReadEvent | WriteEvent): Path[] {
  const path = callerPathOf(fn, cell);
  if (!path) return [];
  return imprecise ? pathsBelow(path) : [path];
}

function addRead(facts: Facts, read: ReadEvent, effects: EffectSet): void {
  const paths = accessedPaths(facts.fn, read);
  if (paths.length === 0) return;
  for (const path of paths) effects.add({ kind: 'read', path, feeds: feeds(facts, read) });
}

function addWrite(facts: Facts, write: WriteEvent, effects: EffectSet): void {
  const paths = accessedPaths(facts.fn, write);
  if (paths.length === 0) return;
  const isSideEffect =
    write.isSideEffect ||
    (write.at.cause !== undefined && !onlyWrites(facts, write, write.cell.object.root)) ||
    isReadBack(facts, write);
  for (const path of paths) {
    const replacement = replacementBy(facts, write, path);
    effects.add({
      kind: 'write',
      path,
      how: write.how,
      node: write.node,
      must: isOnEveryCall(write) && write.certain && !isUpToOthers(write),
      isSideEffect,
      needsRoom: needsRoom(facts, write),
      leaves: replacement && !mayRecover(facts) ? replacement : undefined,
    });
  }
}

function isOnEveryCall({ at, must }: WriteEvent | KeepEvent): boolean {
  return must && at.block.id === 0;
}

/** Whoever is handed a closure need not call it. */
function isUpToOthers({ at: { cause } }: WriteEvent): boolean {
  if (cause?.timing === 'kept' || cause?.timing === 'unknown') return true;
  return cause?.closure !== undefined && cause.call?.callee.kind !== 'indirect';
}

/** What a closure passes on is its callee's to read, as it is outside a closure. */
function addPassedCaptures({ fn }: Facts, { args }: CallEvent, effects: EffectSet): void {
  for (const atom of fn.literal ? args.flatMap(allAtoms) : []) {
    const isCapture =
      atom.kind === 'ref' && atom.site?.kind === 'address' && atom.cell.object.local?.role === 'capture';
    const path = isCapture && callerPathOf(fn, atom.cell);
    if (path) effects.add({ kind: 'read', path, feeds: false });
  }
}

/** A closure that reads a captured variable after writing it has had its use of the write. */
function isReadBack(facts: Facts, write: WriteEvent): boolean {
  const { cell } = write;
  const readsBack: EventTest = (event) =>
    event.kind === 'read' && event.cell.overlaps(cell) && !feeds(facts, event);
  return cell.object.local?.role === 'capture' && findAfter(facts, write, readsBack) !== undefined;
}

function feeds(facts: Facts, read: ReadEvent): boolean {
  return read.use === 'feed' || (read.at.operation.kind === 'assign' && onlyWrites(facts, read, read.cell));
}

function addSignal(facts: Facts, event: SignalEvent, effects: EffectSet): void {
  const { contents, signal } = event;
  // What is boxed here is this function's own business.
  const isOwnBox = signal.startsWith('fill') && contents.atoms.some((atom) => atom.kind === 'mark');
  const demandsValue = signal === 'follow' || signal === 'store';
  if (isOwnBox || (demandsValue && !isCertain(facts, event))) return;
  if (isPartOfRareRelease(facts, event)) return;
  // A library that compares an interface with nil may well know about nil pointers inside.
  const isLibrarysTest = signal === 'compare' && facts.fn.home.pkg.origin !== 'workspace';
  if (isLibrarysTest) return;
  for (const atom of contents.atoms) {
    const path = referenceOf(facts.fn, atom);
    // Only what is done to the argument itself is of use to a caller, and these are many.
    const isOfUse =
      path?.steps.length === 0 || !(demandsValue || signal === 'compare' || signal === 'inspect');
    const node = signal === 'compare' ? event.node : undefined;
    if (path && isOfUse) effects.add({ kind: 'signal', path, signal, node });
  }
}

function isCertain(facts: Facts, { at, contents }: SignalEvent): boolean {
  const isNow = !at.cause || (at.cause.timing === 'now' && !at.cause.closure);
  return (
    at.block.id === 0 && isNow && contents.atoms.every(({ kind }) => kind === 'symbol') && !mayRecover(facts)
  );
}

function addKeep(facts: Facts, keep: KeepEvent, effects: EffectSet): void {
  if (!keep.escapes || keep.sink === 'result' || keep.sink === 'defer') return;
  const { fn } = facts;
  const { sink, into } = destinationOf(facts, keep);
  for (const atom of keep.carried) {
    const path = referenceOf(fn, atom);
    if (!path || keep.cells.some((cell) => cameFrom(atom, cell))) continue;
    effects.add({
      kind: 'keep',
      path,
      sink,
      into,
      collects: keep.collects,
      // A witness looks one call deep, so what only may happen below that cannot be shown.
      node: keep.must ? keep.node : undefined,
      must: isOnEveryCall(keep),
    });
  }
}

function destinationOf(facts: Facts, keep: KeepEvent): Pick<KeepEffect, 'sink' | 'into'> {
  const { sink, cells, at } = keep;
  const isUncertain = at.cause?.timing === 'unknown' || at.cause?.timing === 'kept';
  // What is handed to another goroutine and then waited for may well be done with on return.
  const isAwaited = (sink === 'channel' || sink === 'goroutine') && findAfter(facts, keep, waitsAfter(keep));
  if (sink === 'unknown' || isUncertain || isAwaited) return { sink: 'unknown', into: undefined };
  if (sink !== 'store') return { sink: sink === 'goroutine' ? sink : 'callee', into: undefined };
  const stored = eventsOfOperation(facts, keep).find((event) => event.kind === 'write' && event.store);
  const targets = stored?.kind === 'write' && keep.collects ? [stored.cell, ...cells] : cells;
  const into = targets.map((cell) => callerPathOf(facts.fn, cell)).find((path) => path !== undefined);
  if (into) return { sink: 'store', into };
  return { sink: targets.some(isInGlobal) ? 'callee' : 'unknown', into: undefined };
}

/** Storing `s[1:]` or `append(s, …)` back in `s` keeps nothing that was not kept there before. */
function cameFrom(atom: Atom, cell: Cell): boolean {
  if (atom.kind !== 'symbol' && atom.kind !== 'ref') return false;
  const { origin } = atom.cell.object;
  const isInArray =
    origin.kind === 'pointee' && origin.holder === cell && (atom.kind === 'ref' || atom.cell.isRepeated());
  return isInArray || (atom.kind === 'symbol' && atom.cell === cell);
}

function resultShapes(facts: Facts, effects: EffectSet): Shape[] {
  const { fn, space } = facts;
  const exits = facts.byKind.exit;
  const [first, ...others] = exits;
  if (!first || !fn.results.some(({ type }) => holdsReferences(type))) {
    return fn.results.map(() => UNKNOWN_SHAPE);
  }
  const state = first.state.fork();
  for (const exit of others) state.join(exit.state);
  const loseTrackOf = (atom: Atom): void => {
    const path = referenceOf(fn, atom);
    if (path) effects.add(exposing(path));
  };
  const results = fn.results.map((_, index) =>
    exits.reduce((all, exit) => join(space, all, exit.results[index] ?? NOTHING), NOTHING),
  );
  const outcome = { fn, space, state, shared: sharedObjectsOf(state, results), loseTrackOf };
  return results.map((contents) => shapeOf(outcome, contents));
}
