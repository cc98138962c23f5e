import type { CallExpr, Expr, Node, Stmt } from '../syntax/ast';
import { unparen } from '../syntax/walk';
import type { Variable } from '../types/entity';
import type { Change } from './change';
import { canComplete, exitsFrom } from './control';
import { effectsIn, isSamePlace, valueAssignedTo, writesTo } from './places';
import { refuse } from './refusal';
import { freshName, localAt } from './scope';
import { contains, type Site } from './site';
import { callOf } from './signature/callable';
import {
  anchorForEvaluating,
  anchorOf,
  declareBefore,
  insertAfter,
  insertBefore,
  listHolding,
} from './statements';

/** Where a store goes. One before a `return` may have to wait for a call among the results. */
export interface StorePoint {
  readonly statement: Stmt;
  readonly side: 'before' | 'after';
  readonly call?: CallExpr;
}

/**
 * The places that between them follow every write. A store comes straight after its write, so a path that
 * writes nothing stores nothing: it must not create a missing entry, or bring back a deleted one.
 */
export function storePoints(site: Site, writes: readonly Node[]): StorePoint[] {
  const points = new Map<Stmt, StorePoint>();
  for (const point of writes.flatMap((write) => pointsAfter(site, write))) points.set(point.statement, point);
  return [...points.values()].filter(({ statement, side }) => {
    const next = side === 'after' ? successorOf(site, statement) : undefined;
    return !next || points.get(next)?.side !== 'after' || !isPlainUpdate(site, next);
  });
}

export function insertStores(change: Change, site: Site, points: readonly StorePoint[], store: string): void {
  for (const { statement, side, call } of points) {
    if (call) hoistResults(change, site, call);
    if (side === 'before') insertBefore(change, site, statement, store);
    else insertAfter(change, site, statement, store);
  }
}

/** The points for a variable's assignments from the offset on, and for other writes that the caller knows of. */
export function storePointsOf(
  site: Site,
  copy: Variable,
  from: number,
  known: readonly Node[],
): StorePoint[] {
  const assignments = writesTo(site, copy).filter(({ assigns, target }) => assigns && target.start >= from);
  const points = storePoints(site, [...assignments.map(({ node }) => node), ...known]);
  for (const point of points) {
    if (localAt(site, copy.name, offsetOf(point)) !== copy) {
      refuse(`\`${copy.name}\` cannot be stored back after ${site.where(point.statement)}`);
    }
  }
  return points;
}

/** Drops the points that are already followed by the store. */
export function withoutExistingStores(
  site: Site,
  points: StorePoint[],
  copy: Variable,
  place: Expr,
): StorePoint[] {
  return points.filter(({ statement, side }) => {
    const next = side === 'after' ? successorOf(site, statement) : undefined;
    const target = next?.kind === 'AssignStmt' && next.operator === '=' ? next.left[0] : undefined;
    const value = target && isSamePlace(site, target, place) ? valueAssignedTo(site, target) : undefined;
    return !value || site.variableOf(value) !== copy;
  });
}

export function offsetOf({ statement, side }: StorePoint): number {
  return side === 'before' ? statement.start : statement.end;
}

function pointsAfter(site: Site, write: Node): StorePoint[] {
  const { statement } = anchorOf(site, write);
  if (statement.kind === 'GoStmt' || statement.kind === 'DeferStmt') {
    refuse(`the write at ${site.where(write)} happens later, when nothing can store it back`);
  }
  if (statement.kind === 'ReturnStmt') return [{ statement, side: 'before', call: callAround(site, write) }];

  // The write is a simple statement, or is in the header of an `if`, a `switch` or a loop.
  const exits = exitsFrom(site, statement).map((exit): StorePoint => ({ statement: exit, side: 'before' }));
  return canComplete(site, statement) ? [...exits, { statement, side: 'after' }] : exits;
}

function callAround(site: Site, write: Node): CallExpr {
  const call = (write.kind === 'SelectorExpr' && callOf(site, write)) || site.enclosing(write, 'CallExpr');
  const isInReturn = call && contains(anchorOf(site, write).statement, call);
  return isInReturn ? call : refuse(`the write at ${site.where(write)} cannot be told from the \`return\``);
}

/** `return v.Next()` has to call, then store, then return. */
function hoistResults(change: Change, site: Site, call: CallExpr): void {
  const anchor = anchorForEvaluating(change, site, call);
  const type = site.info.typeOf(call);
  const names = (type.kind === 'tuple' ? type.types : [type]).map((result) => {
    const isError = result.kind === 'named' && result.entity.name === 'error';
    return freshName(change, site, anchor.list, isError ? 'err' : 'result');
  });
  const list = names.join(', ');
  declareBefore(change, site, anchor, `${list} := ${change.exchange(site, call, list)}`);
}

function successorOf(site: Site, statement: Stmt): Stmt | undefined {
  return listHolding(site, statement)?.statements.find((other) => other.start >= statement.end);
}

/** It cannot look at the original, so a store can wait until after it. */
function isPlainUpdate(site: Site, statement: Stmt): boolean {
  if (statement.kind !== 'AssignStmt' && statement.kind !== 'IncDecStmt') return false;
  const calls = effectsIn(site, statement).filter((effect) => site.builtinOf(unparen(effect)) === undefined);
  return calls.length === 0 && site.find(statement, 'IndexExpr').length === 0;
}
