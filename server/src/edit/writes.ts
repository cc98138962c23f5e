/** The writes that a function spells out. An edit must find each one in the text, even in dead code. */
import { remember } from '../base/memo';
import type { Expr, Node, Span } from '../syntax/ast';
import type { Variable } from '../types/entity';
import { hasEffects } from './effects';
import { isAddressOf } from './indirection';
import { goesThroughPointer, holderOf, isSamePlace, shapeOf } from './places';
import type { NodeOf, Site } from './site';

/** Code that changes a place, or takes its address and so may. */
export interface Write {
  readonly target: Expr;
  /** The statement that assigns, or the expression that takes the address. */
  readonly node: Node;
  readonly assigns: boolean;
}

const writesByVariable = new WeakMap<Site, Map<Variable | undefined, Write[]>>();

/** Declaring a variable does not count as writing it. */
export function writesIn(site: Site, region: Span): Write[] {
  const writes: Write[] = [];
  for (const node of site.find(region, 'AssignStmt', 'IncDecStmt', 'RangeStmt')) {
    for (const target of targetsOf(node)) {
      if (site.variableOf(target)?.ident !== target) writes.push({ target, node, assigns: true });
    }
  }
  for (const node of site.find(region, 'UnaryExpr', 'SelectorExpr', 'SliceExpr')) {
    if (takesAddress(site, node)) writes.push({ target: node.operand, node, assigns: false });
  }
  return writes.sort((a, b) => a.target.start - b.target.start);
}

/** The writes to the variable itself or to a part of it, but not those through a pointer in it. */
export function writesTo(site: Site, variable: Variable): readonly Write[] {
  return remember(writesByVariable, site, groupWrites).get(variable) ?? [];
}

/** The writes to what the pointer points to, but not those through a further reference. */
export function writesThrough(site: Site, pointer: Variable): Write[] {
  return writesIn(site, site.home.declaration).filter(({ target }) => {
    const holder = holderOf(site, target);
    const follows =
      holder.kind === 'StarExpr' || holder.kind === 'SelectorExpr' || holder.kind === 'IndexExpr';
    return follows && site.variableOf(holder.operand) === pointer;
  });
}

/** The assignments to the whole variable. */
export function reassignmentsOf(site: Site, variable: Variable): Write[] {
  return writesTo(site, variable).filter(({ target, assigns }) => assigns && site.variableOf(target));
}

/** Whether a func literal uses the variable from outside it. */
export function isCaptured(site: Site, variable: Variable): boolean {
  const owner = variable.ident && site.enclosing(variable.ident, 'FuncLit');
  return site.usesOf(variable).some((use) => site.enclosing(use, 'FuncLit') !== owner);
}

/** Whether this use puts the whole value somewhere else: it is returned, assigned, appended, sent or in a literal. */
export function isHandedOn(site: Site, use: Expr): boolean {
  const { outer, parent } = site.contextOf(use);
  switch (parent?.kind) {
    case 'AssignStmt':
      return parent.right.includes(outer) && parent.left.some((target) => site.text(target) !== '_');
    case 'CallExpr':
      return site.builtinOf(parent) === 'append' && parent.args[0] !== outer;
    default:
      return ['ReturnStmt', 'SendStmt', 'CompositeLit', 'KeyValueExpr', 'ValueSpec'].includes(
        parent?.kind ?? '',
      );
  }
}

/** Whether there may be another way to the local variable than its name in its own function. */
export function isAliased(site: Site, variable: Variable): boolean {
  return isCaptured(site, variable) || writesTo(site, variable).some(({ assigns }) => !assigns);
}

/** Whether the expression calls and receives nothing, and the region changes nothing that it reads. */
export function isStable(site: Site, expr: Expr, region: Span): boolean {
  return !hasEffects(site, expr) && writesAffecting(site, expr, region).length === 0;
}

/** The writes in the region to the expression or to anything that it is computed from. */
export function writesAffecting(site: Site, expr: Expr, region: Span): Write[] {
  const parts = site.find(expr, 'Ident', 'SelectorExpr', 'IndexExpr', 'StarExpr');
  return writesIn(site, region).filter(({ target }) => {
    const changesPart = parts.some((part) => isSamePlace(site, part, target));
    return changesPart || isSamePlace(site, holderOf(site, target), expr);
  });
}

function groupWrites(site: Site): Map<Variable | undefined, Write[]> {
  const groups = new Map<Variable | undefined, Write[]>();
  for (const write of writesIn(site, site.home.declaration)) {
    remember(groups, site.variableOf(holderOf(site, write.target)), () => []).push(write);
  }
  return groups;
}

function targetsOf(node: NodeOf<'AssignStmt' | 'IncDecStmt' | 'RangeStmt'>): Expr[] {
  if (node.kind === 'AssignStmt') return node.left;
  if (node.kind === 'IncDecStmt') return [node.operand];
  return [node.key, node.value].filter((target) => target !== undefined);
}

function takesAddress(site: Site, node: Expr): boolean {
  if (node.kind === 'SliceExpr') return shapeOf(site, node.operand).kind === 'array';
  if (node.kind !== 'SelectorExpr') return isAddressOf(node);
  const selection = site.info.selectionOf(node);
  const needsPointer = selection?.kind === 'method' && selection.method.receiver?.type.kind === 'pointer';
  return needsPointer && !goesThroughPointer(site, node);
}
