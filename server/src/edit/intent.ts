import type { Expr, Node } from '../syntax/ast';
import { contains } from '../syntax/walk';
import type { Variable } from '../types/entity';
import { identical } from '../types/identity';
import { repeatsSince } from './control';
import { holderOf, shapeOf } from './places';
import { refuse } from './refusal';
import type { Site } from './site';
import { isAliased, writesIn, writesTo } from './writes';

/** Whether a copy turns into a pointer in order to share writes, or must go on behaving as a copy. */
export type Intent = 'share' | 'preserve';

/** Refuses if the function itself could tell the copy from its original, by writing the one or the other. */
export function requireLikeOriginal(site: Site, copy: Variable): void {
  const [write] = writesTo(site, copy);
  if (write) {
    const how = write.assigns ? 'is written' : 'may be written through its address';
    refuse(`\`${copy.name}\` ${how} at ${site.where(write.target)}, and that would change the original`);
  }
  const seen = writesIn(site, copy.scope ?? site.home.declaration).find(
    ({ target, node, assigns }) =>
      assigns && canBeOriginal(site, target, copy) && isReadAfter(site, copy, node),
  );
  if (seen) {
    refuse(
      `the write at ${site.where(seen.target)} may change the original, and \`${copy.name}\` would see it`,
    );
  }
}

/**
 * Whether a local value stays as it is from `since` on. Its address may be taken only by the `readers`,
 * which are known not to write through it.
 */
export function staysUnchanged(site: Site, value: Expr, since: Node, readers: readonly Node[]): boolean {
  const variable = site.variableOf(holderOf(site, value));
  const name = variable?.ident;
  if (!name || variable.role === 'global') return false;
  const declarer = site.enclosing(name, 'Block', 'ForStmt', 'RangeStmt');
  if (declarer?.kind === 'ForStmt' || declarer?.kind === 'RangeStmt') return false;
  return writesTo(site, variable).every(({ node, assigns }) => {
    if (!assigns) return readers.some((reader) => contains(reader, node));
    return node.end <= since.start && !repeatsSince(site, node, name);
  });
}

/** Whether the target is, or is part of, a value of the copy's type that others can reach. */
function canBeOriginal(site: Site, target: Expr, copy: Variable): boolean {
  const holder = holderOf(site, target);
  const variable = site.variableOf(holder);
  const isOutOfReach = variable && variable.role !== 'global' && !isAliased(site, variable);
  if (isOutOfReach && shapeOf(site, holder).kind !== 'array') return false;
  const pointer = holder.kind === 'SelectorExpr' ? site.info.typeOf(holder.operand) : undefined;
  if (pointer?.kind === 'pointer' && identical(pointer.element, copy.type)) return true;
  const parts = site.find(target, 'Ident', 'SelectorExpr', 'IndexExpr', 'StarExpr');
  return parts.some((part) => contains(part, holder) && identical(site.info.typeOf(part), copy.type));
}

function isReadAfter(site: Site, copy: Variable, write: Node): boolean {
  const repeats = (node: Node): boolean => repeatsSince(site, node, copy.ident ?? node);
  return site.usesOf(copy).some((use) => use.start > write.end || (repeats(write) && repeats(use)));
}
