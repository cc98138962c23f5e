import type { CallExpr, Expr, Node, SelectorExpr, Span } from '../syntax/ast';
import { unparen } from '../syntax/walk';
import type { Variable } from '../types/entity';
import type { Selection } from '../types/info';
import { coreType } from '../types/shape';
import type { UnderlyingType } from '../types/type';
import { isAddressOf } from './indirection';
import type { Site } from './site';

/** Code that changes a place, or takes its address and so may. */
export interface Write {
  readonly target: Expr;
  /** The statement that assigns, or the expression that takes the address. */
  readonly node: Node;
  readonly assigns: boolean;
}

export function shapeOf(site: Site, expr: Expr): UnderlyingType {
  return coreType(site.info.typeOf(expr));
}

/** The expression that this one is a field or an array element of, with no pointer between them. */
export function holderOf(site: Site, expr: Expr): Expr {
  const inner = unparen(expr);
  if (inner.kind === 'IndexExpr' && shapeOf(site, inner.operand).kind === 'array') {
    return holderOf(site, inner.operand);
  }
  const isField = inner.kind === 'SelectorExpr' && site.info.selectionOf(inner)?.kind === 'field';
  return isField && !goesThroughPointer(site, inner) ? holderOf(site, inner.operand) : inner;
}

/** The name or call that a chain of selectors, indices and dereferences starts from. */
export function startOf(site: Site, expr: Expr): Expr {
  const inner = unparen(expr);
  const continues =
    inner.kind === 'IndexExpr' ||
    inner.kind === 'StarExpr' ||
    (inner.kind === 'SelectorExpr' && site.info.selectionOf(inner) !== undefined);
  return continues ? startOf(site, inner.operand) : inner;
}

/** Whether a pointer is followed to reach the field, or the method's receiver. */
export function goesThroughPointer(site: Site, selector: SelectorExpr): boolean {
  const selection = site.info.selectionOf(selector);
  return shapeOf(site, selector.operand).kind === 'pointer' || (!!selection && embedsPointer(selection));
}

export function embedsPointer(selection: Selection): boolean {
  const embedded = selection.kind === 'field' ? selection.path.slice(0, -1) : selection.path;
  return embedded.some(({ field }) => field.type.kind === 'pointer');
}

export function isAddressable(site: Site, expr: Expr): boolean {
  const holder = holderOf(site, expr);
  switch (holder.kind) {
    case 'Ident':
      return site.variableOf(holder) !== undefined;
    case 'StarExpr':
      return true;
    case 'SelectorExpr':
      return site.variableOf(holder.name) !== undefined;
    case 'IndexExpr':
      return ['slice', 'pointer'].includes(shapeOf(site, holder.operand).kind);
    default:
      return false;
  }
}

/** Whether `&` may be put before it. */
export function acceptsAddressOf(site: Site, expr: Expr): boolean {
  return unparen(expr).kind === 'CompositeLit' || isAddressable(site, expr);
}

export function isMapEntry(site: Site, expr: Expr): boolean {
  const inner = unparen(expr);
  return inner.kind === 'IndexExpr' && shapeOf(site, inner.operand).kind === 'map';
}

export function isAssignable(site: Site, expr: Expr): boolean {
  return isAddressable(site, expr) || isMapEntry(site, expr);
}

/** Whether the two are written alike and start from the same variable. */
export function isSamePlace(site: Site, a: Expr, b: Expr): boolean {
  const spell = (expr: Expr): string => site.text(unparen(expr)).replace(/\s/g, '');
  return spell(a) === spell(b) && site.variableOf(startOf(site, a)) === site.variableOf(startOf(site, b));
}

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
export function writesTo(site: Site, variable: Variable): Write[] {
  const writes = writesIn(site, site.home.declaration);
  return writes.filter(({ target }) => site.variableOf(holderOf(site, target)) === variable);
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

/** Whether there may be another way to the local variable than its name in its own function. */
export function isAliased(site: Site, variable: Variable): boolean {
  return isCaptured(site, variable) || writesTo(site, variable).some(({ assigns }) => !assigns);
}

/** What is assigned to a target or a declared name, unless it is one of several results. */
export function valueAssignedTo(site: Site, target: Expr): Expr | undefined {
  const { outer, parent } = site.contextOf(target);
  if (parent?.kind === 'AssignStmt' && parent.left.length === parent.right.length) {
    return parent.right[parent.left.indexOf(outer)];
  }
  if (parent?.kind === 'ValueSpec' && parent.names.length === parent.values.length) {
    return parent.values[parent.names.findIndex((name) => name === outer)];
  }
  return undefined;
}

/** The name or other target that the value is assigned to or declares. */
export function targetGiven(site: Site, value: Expr): Expr | undefined {
  const { outer, parent } = site.contextOf(value);
  const names = parent?.kind === 'ValueSpec' ? parent.names : [];
  const targets: Expr[] = parent?.kind === 'AssignStmt' ? parent.left : names;
  return targets.find((target) => valueAssignedTo(site, target) === outer);
}

/** The local variable that the value is assigned to. */
export function variableGiven(site: Site, value: Expr): Variable | undefined {
  const target = targetGiven(site, value);
  const variable = target && site.variableOf(target);
  return variable?.role === 'local' ? variable : undefined;
}

/** Whether the node is a `var` that spells out its type. */
export function hasWrittenType(declarer: Node | undefined): boolean {
  return declarer?.kind === 'ValueSpec' && declarer.type !== undefined;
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

export function hasEffects(site: Site, region: Span): boolean {
  return effectsIn(site, region).length > 0;
}

/** The calls and receives. Conversions and builtins that only compute are not among them. */
export function effectsIn(site: Site, region: Span): Expr[] {
  return site
    .find(region, 'CallExpr', 'UnaryExpr')
    .filter((node) => (node.kind === 'CallExpr' ? !onlyComputes(site, node) : node.operator === '<-'));
}

function onlyComputes(site: Site, call: CallExpr): boolean {
  return site.info.isType(call.callee) || ['len', 'cap', 'min', 'max'].includes(site.builtinOf(call) ?? '');
}

function targetsOf(node: Extract<Node, { kind: 'AssignStmt' | 'IncDecStmt' | 'RangeStmt' }>): Expr[] {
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
