/** Where a changed copy has to be stored back. */
import type { CallExpr, Expr, IfStmt, Node, Stmt } from '../syntax/ast';
import { contains } from '../syntax/walk';
import type { Variable } from '../types/entity';
import { valueAssignedTo } from './assignments';
import { canComplete, exitsFrom } from './control';
import { effectsIn } from './effects';
import { refuse } from './refusal';
import { localAt } from './scope';
import { callOf } from './signature/callable';
import type { Site } from './site';
import { anchorOf, listHolding, runsFirstAndOnce } from './statements';
import { writesTo, type Write } from './writes';

export interface StorePoint {
  readonly statement: Stmt;
  /** `top` is for a block, and `else` for an `if` that has none yet. */
  readonly side: 'before' | 'after' | 'top' | 'else';
  /** A call in the statement that has to be made before the store. */
  readonly call?: CallExpr;
}

/** A copy, and what is known of its writes. */
export interface WrittenCopy {
  readonly variable: Variable;
  /** The offset at which it becomes a copy. */
  readonly from: number;
  /** The statements or calls that write it. Plain assignments need not be among them. */
  readonly writes: readonly Node[];
  /** Whether assigning the copy to the target stores it back. */
  isOriginal(target: Expr): boolean;
}

/**
 * The places that between them follow every write. A store comes straight after its write, so a path that
 * writes nothing stores nothing: it must not create a missing entry, or bring back a deleted one.
 */
export function storePoints(site: Site, writes: readonly Node[]): StorePoint[] {
  const points = new Map<Stmt, StorePoint>();
  for (const point of writes.flatMap((write) => pointsAfter(site, write))) points.set(point.statement, point);
  return [...points.values()].filter(({ statement, side }) => {
    const next = side === 'after' ? statementsAfter(site, statement)[0] : undefined;
    return !next || points.get(next)?.side !== 'after' || !isPlainUpdate(site, next);
  });
}

/** Where the code goes on to store back by itself, it has decided which paths keep the write. */
export function storePointsOf(site: Site, copy: WrittenCopy): StorePoint[] {
  const { variable, from } = copy;
  const assignments = writesTo(site, variable).filter(
    (write) => write.assigns && write.target.start >= from && !isFreshStart(site, write),
  );
  const writes = [
    ...assignments.map(({ node }) => node),
    ...copy.writes.flatMap((write) => ownWrites(site, variable, write)),
  ];
  const unstored = writes.filter((write) => !isStoredLater(site, anchorOf(site, write).statement, copy));
  if (unstored.length === 0) refuse(`\`${variable.name}\` is stored back already`);

  const isRangeVariable = variable.ident && site.parentOf(variable.ident)?.kind === 'RangeStmt';
  const uncertain = unstored.find((write) => isBehindShortCircuit(site, write));
  if (uncertain && !isRangeVariable) refuse(`the write at ${site.where(uncertain)} happens only sometimes`);

  const points = storePoints(site, unstored);
  const unseen = points.find((point) => !isVisibleAt(site, variable, point));
  if (unseen) refuse(`\`${variable.name}\` cannot be stored back after ${site.where(unseen.statement)}`);
  return points;
}

/** An offset at which names mean what they will at the point. */
export function offsetOf({ statement, side }: StorePoint): number {
  if (side === 'else') return statement.end - 1;
  return side === 'after' ? statement.end : statement.start;
}

function isVisibleAt(site: Site, variable: Variable, point: StorePoint): boolean {
  const { statement, side } = point;
  const endsWithStatement = side === 'after' && variable.ident && contains(statement, variable.ident);
  return !endsWithStatement && localAt(site, variable.name, offsetOf(point)) === variable;
}

/** A call of a closure stands for the writes in it, which may run later or not at all. */
function ownWrites(site: Site, variable: Variable, write: Node): Node[] {
  const owner = site.enclosing(write, 'FuncLit');
  const isOwn = (node: Node): boolean => site.enclosing(node, 'FuncLit') === owner;
  const callee = site.find(write, 'CallExpr')[0]?.callee;
  const callsClosure = callee && (callee.kind === 'FuncLit' || site.variableOf(callee)?.role === 'local');
  if (!callsClosure || site.usesOf(variable).some((use) => contains(write, use) && isOwn(use))) {
    return [write];
  }
  return writesTo(site, variable)
    .map(({ node }) => node)
    .filter((node) => !isOwn(node));
}

/** `v = T{}` for a missing entry is not yet a change to keep. */
function isFreshStart(site: Site, { target, node }: Write): boolean {
  const variable = site.variableOf(target);
  if (!variable || node.kind !== 'AssignStmt' || node.operator !== '=') return false;
  return !site.usesOf(variable).some((use) => node.right.some((value) => contains(value, use)));
}

function isStoredLater(site: Site, statement: Stmt, copy: WrittenCopy): boolean {
  const stores = (within: Stmt): boolean =>
    site.find(within, 'AssignStmt').some(({ left }) =>
      left.some((target) => {
        const value = valueAssignedTo(site, target);
        const stored = value?.kind === 'StarExpr' ? value.operand : value;
        return stored !== undefined && site.variableOf(stored) === copy.variable && copy.isOriginal(target);
      }),
    );
  if (stores(statement)) return true;
  for (const node of site.pathFrom(statement)) {
    if (node.kind === 'FuncLit') return false;
    for (const next of statementsAfter(site, node)) {
      if (stores(next)) return true;
      if (!canComplete(site, next)) return false;
    }
  }
  return false;
}

function isBehindShortCircuit(site: Site, write: Node): boolean {
  const { statement } = anchorOf(site, write);
  return site.pathFrom(write).some((node) => {
    const isLogical = node.kind === 'BinaryExpr' && (node.operator === '&&' || node.operator === '||');
    return isLogical && contains(statement, node) && contains(node.right, write);
  });
}

function pointsAfter(site: Site, write: Node): StorePoint[] {
  const { statement } = anchorOf(site, write);
  if (statement.kind === 'GoStmt' || statement.kind === 'DeferStmt') {
    refuse(`the write at ${site.where(write)} happens later, when nothing can store it back`);
  }
  const call = callAround(site, write, statement);
  if (statement.kind === 'ReturnStmt') {
    if (!call) refuse(`the write at ${site.where(write)} cannot be told from the \`return\``);
    return [{ statement, side: 'before', call }];
  }
  // What the branches do to the original, such as deleting it, must come after the store.
  const branches = statement.kind === 'IfStmt' || statement.kind === 'SwitchStmt';
  if (branches && call && !statement.init && runsFirstAndOnce(site, call, statement)) {
    return [{ statement, side: 'before', call }];
  }
  if (statement.kind === 'IfStmt') return pointsInBranches(site, statement, statement);

  const exits = exitsFrom(site, statement).map((exit): StorePoint => ({ statement: exit, side: 'before' }));
  return canComplete(site, statement) ? [...exits, { statement, side: 'after' }] : exits;
}

function pointsInBranches(site: Site, first: IfStmt, branch: IfStmt): StorePoint[] {
  const { body, otherwise } = branch;
  const top: StorePoint = { statement: body, side: 'top' };
  if (otherwise?.kind === 'IfStmt') return [top, ...pointsInBranches(site, first, otherwise)];
  if (otherwise) return [top, { statement: otherwise, side: 'top' }];
  const needsElse = branch !== first || canComplete(site, body);
  return [top, { statement: branch, side: needsElse ? 'else' : 'after' }];
}

function callAround(site: Site, write: Node, statement: Stmt): CallExpr | undefined {
  const call = (write.kind === 'SelectorExpr' && callOf(site, write)) || site.enclosing(write, 'CallExpr');
  return call && contains(statement, call) ? call : undefined;
}

function statementsAfter(site: Site, node: Node): Stmt[] {
  return listHolding(site, node)?.statements.filter((other) => other.start >= node.end) ?? [];
}

/** It cannot look at the original, so a store can wait until after it. */
function isPlainUpdate(site: Site, statement: Stmt): boolean {
  if (statement.kind !== 'AssignStmt' && statement.kind !== 'IncDecStmt') return false;
  const calls = effectsIn(site, statement).filter((effect) => site.builtinOf(effect) === undefined);
  return calls.length === 0 && site.find(statement, 'IndexExpr').length === 0;
}
