import { valueAssignedTo } from '../../edit/assignments';
import { buildFix } from '../../edit/build';
import type { Change } from '../../edit/change';
import type { Fix } from '../../edit/fix';
import { isAddressOf } from '../../edit/indirection';
import { startOf } from '../../edit/places';
import { refuse } from '../../edit/refusal';
import { isComparedWithNil } from '../../edit/retype';
import { localAt } from '../../edit/scope';
import { type Site, siteOf } from '../../edit/site';
import { reassignmentsOf } from '../../edit/writes';
import type { AssignStmt, Expr, Ident, Node } from '../../syntax/ast';
import { contains, unparen } from '../../syntax/walk';
import type { Home, Variable } from '../../types/entity';

/**
 * `p = &v` becomes `*p = v`, wherever the parameter is assigned. `write` is one such place: the other
 * pointer parameters that its statement assigns change too, as in a swap.
 */
export function assignThroughFix(home: Home, write: Node, param: Variable): Fix {
  const site = siteOf(home);
  return buildFix(`Assign to \`*${param.name}\`, which the caller sees`, (change) => {
    if (param.type.kind !== 'pointer') {
      refuse(`\`${param.name}\` is not a pointer: return the new value, or take a pointer to it`);
    }
    const params = (site.enclosing(write, 'AssignStmt')?.left ?? []).flatMap((target) => {
      const variable = site.variableOf(target);
      const isInput = variable?.role === 'param' || variable?.role === 'receiver';
      return isInput && variable.type.kind === 'pointer' ? variable : [];
    });
    for (const pointer of new Set([param, ...params])) {
      const targets = reassignmentsOf(site, pointer).map(({ target }) => target);
      for (const target of targets) assignThrough(change, site, pointer, target);
    }
  });
}

function assignThrough(change: Change, site: Site, pointer: Variable, target: Expr): void {
  const { name } = pointer;
  const where = site.where(target);
  const value = valueAssignedTo(site, target) ?? refuse(`\`${name}\` is one of several results at ${where}`);
  const statement = site.enclosing(target, 'AssignStmt');
  if (statement?.operator !== '=') refuse(`\`${name}\` is assigned by \`:=\` at ${where}`);
  if (site.isNil(value)) refuse(`only the caller can make its own pointer nil: return nil, or take a \`**\``);
  if (isUnderNilCheck(site, pointer, target)) refuse(`\`${name}\` may be nil at ${where}`);
  if (site.variableOf(startOf(site, value)) === pointer) refuse(`${site.quote(value)} may be nil`);

  // In `p = &Node{next: p}` or `old := p`, what was the old object would be overwritten.
  const kept = site.usesOf(pointer).find((use) => isKept(site, use, value, statement));
  if (kept) refuse(`the pointer is kept at ${site.where(kept)}, and would then lead to the new value`);
  requireNoLaterWrites(site, value, statement);
  change.dereference(site, target);
  change.dereference(site, value);
}

function isKept(site: Site, use: Ident, value: Expr, statement: AssignStmt): boolean {
  const { outer, parent } = site.contextOf(use);
  if (parent?.kind === 'SelectorExpr' || parent?.kind === 'StarExpr') return false;
  if (contains(value, use)) return true;
  if (parent === statement || use.start > statement.end) return false;
  if (parent?.kind === 'AssignStmt') return parent.right.includes(outer);
  return ['ValueSpec', 'KeyValueExpr', 'CompositeLit'].includes(parent?.kind ?? '');
}

/** The caller gets a copy of the value as it is at the assignment. */
function requireNoLaterWrites(site: Site, value: Expr, statement: AssignStmt): void {
  const inner = unparen(value);
  const source = site.variableOf(isAddressOf(inner) ? inner.operand : inner);
  if (source?.role !== 'local' || localAt(site, source.name, statement.end) !== source) return;
  const later = site.find(site.home.declaration, 'AssignStmt', 'IncDecStmt').find((other) => {
    const targets = other.kind === 'AssignStmt' ? other.left : [other.operand];
    return (
      other.start > statement.end && targets.some((one) => site.variableOf(startOf(site, one)) === source)
    );
  });
  if (later) refuse(`\`${source.name}\` is still changed at ${site.where(later)}`);
}

/** Whether the nearest test of the pointer against nil lets a nil through to the node. */
function isUnderNilCheck(site: Site, pointer: Variable, node: Expr): boolean {
  return site.usesOf(pointer).some((use) => {
    const test = site.contextOf(use).parent;
    if (test?.kind !== 'BinaryExpr' || !isComparedWithNil(site, use)) return false;
    const branch = site.enclosing(test, 'IfStmt', 'CaseClause');
    if (branch?.kind !== 'IfStmt') {
      return branch !== undefined && contains(branch, node) && test.operator === '==';
    }
    const inBody = contains(branch.body, node);
    return test.operator === '==' ? inBody : !inBody && node.start > branch.start;
  });
}
