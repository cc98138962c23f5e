import type { Expr } from '../syntax/ast';
import type { Variable } from '../types/entity';
import type { Change } from './change';
import { assignInsteadOfDeclaring } from './redeclare';
import { refuse } from './refusal';
import type { Site } from './site';
import { writesTo } from './writes';

/** Mends the uses of a variable whose type changes from `T` to `*T`. A use of the whole value still copies. */
export function useAsPointer(change: Change, site: Site, variable: Variable): void {
  for (const use of site.usesOf(variable)) {
    const parent = site.parentOf(use);
    if (parent?.kind === 'AssignStmt' && parent.operator === ':=' && parent.left.includes(use)) {
      assignInsteadOfDeclaring(change, site, parent, []);
    }
    change.dereference(site, use);
  }
}

/** Mends the uses of a variable whose type changes from `*T` to `T`. */
export function useAsValue(change: Change, site: Site, variable: Variable): void {
  const [write] = writesTo(site, variable);
  if (write) refuse(`the pointer \`${variable.name}\` itself is changed at ${site.where(write.target)}`);
  for (const use of site.usesOf(variable)) {
    if (isComparedWithNil(site, use)) {
      refuse(`\`${variable.name}\` is compared with nil at ${site.where(use)}, and a value is never nil`);
    }
    change.takeAddress(site, use);
  }
}

export function isComparedWithNil(site: Site, expr: Expr): boolean {
  const { parent } = site.contextOf(expr);
  return parent?.kind === 'BinaryExpr' && (site.isNil(parent.left) || site.isNil(parent.right));
}
