/** What a program would do differently if a copy became a pointer, or a pointer a copy. */
import { exitsFrom } from '../edit/control';
import { contains, type Site } from '../edit/site';
import { anchorOf, runsFirstAndOnce } from '../edit/statements';
import { isCaptured, writesThrough, writesTo } from '../edit/writes';
import type { FactCache } from '../flow/cache';
import { mayChangeIn } from '../flow/may-change';
import type { Block, Ident, Node } from '../syntax/ast';
import type { Variable } from '../types/entity';
import type { Type } from '../types/type';
import { type Caveat, changes, mayChange } from './refactoring';

/** For a copy, in use in `body`, that is to stand for its original. */
export function caveatOfSharing(
  cache: FactCache,
  site: Site,
  body: Block,
  copy: Variable,
): Caveat | undefined {
  const name = `\`${copy.name}\``;
  const writes = writesTo(site, copy);
  if (writes.some(({ assigns }) => assigns)) return changes(`writes to ${name} reach the original`);
  if (writes.length > 0) return mayChange(`the address of ${name} becomes the original's`);
  const seesChanges = isCaptured(site, copy) || originalCanChange(cache, site, body, copy, copy.type);
  return seesChanges ? mayChange(`${name} follows changes to the original`) : undefined;
}

/** For a pointer parameter or receiver that is to hold a copy of its `target`. */
export function caveatOfCopying(
  cache: FactCache,
  site: Site,
  body: Block,
  pointer: Variable,
  target: Type,
): Caveat | undefined {
  const name = `\`${pointer.name}\``;
  const writes = writesThrough(site, pointer);
  if (writes.some(({ assigns }) => assigns)) {
    return changes(`writes through ${name} no longer reach the caller`);
  }
  if (writes.length > 0 || !site.usesOf(pointer).every((use) => isFollowed(site, use))) {
    return mayChange(`what ${name} is handed to gets the copy's address`);
  }
  if (isCaptured(site, pointer) || originalCanChange(cache, site, body, pointer, target)) {
    return mayChange(`${name} misses changes to the original`);
  }
  return isAlwaysFollowed(site, body, pointer) ? undefined : mayChange('a nil pointer panics at the call');
}

/** Whether this use of a pointer only goes on to its target, and does not hand the pointer itself on. */
export function isFollowed(site: Site, use: Ident): boolean {
  const { outer, parent } = site.contextOf(use);
  if (parent?.kind === 'IndexExpr') return parent.operand === outer;
  if (parent?.kind !== 'SelectorExpr') return parent?.kind === 'StarExpr';
  const selection = site.info.selectionOf(parent);
  return selection?.kind === 'field' || selection?.method.receiver?.type.kind === 'named';
}

function originalCanChange(
  cache: FactCache,
  site: Site,
  body: Block,
  variable: Variable,
  type: Type,
): boolean {
  const uses = site.usesOf(variable);
  if (uses.length === 0) return false;
  return isUsedAfter(site, body, mayChangeIn(cache, site.home, body, type), uses);
}

/** Whether a nil pointer panics in the body as it is, before the function can return. */
function isAlwaysFollowed(site: Site, body: Block, pointer: Variable): boolean {
  const uses = site.usesOf(pointer);
  for (const statement of body.statements) {
    if (uses.some((use) => contains(statement, use) && runsFirstAndOnce(site, use, statement))) return true;
    if (exitsFrom(site, statement).length > 0 || statement.kind === 'DeferStmt') return false;
  }
  return false;
}

/** Whether one of the uses can be evaluated after one of the operations. All are in the block, in order. */
function isUsedAfter(site: Site, block: Block, operations: readonly Node[], uses: readonly Ident[]): boolean {
  const jumps = site.find(block, 'BranchStmt').some(({ keyword }) => keyword === 'goto');
  return operations.some((operation) => {
    const repeater = site
      .pathFrom(operation)
      .findLast((node) => ['ForStmt', 'RangeStmt', 'FuncLit'].includes(node.kind) && contains(block, node));
    // Within one statement Go does not say whether a variable is read before or after a call.
    const { start } = anchorOf(site, repeater ?? operation).statement;
    const latest = uses.findLast((use) => repeater !== undefined || !contains(operation, use));
    return jumps || (latest !== undefined && latest.start >= start);
  });
}
