import type { Expr, Node } from '../syntax/ast';
import type { Variable } from '../types/entity';
import type { Site } from './site';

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
