/** What a program would do differently if a copy became a pointer, or a pointer a copy. */
import type { FactCache } from '../flow/cache';
import { mayChangeIn } from '../flow/may-change';
import type { Block, Expr, Ident, Node, RangeStmt } from '../syntax/ast';
import { contains } from '../syntax/walk';
import type { Func, Variable } from '../types/entity';
import type { Type } from '../types/type';
import { changes, mayChange } from './caveat';
import { exitsFrom } from './control';
import { hasEffects } from './effects';
import type { Caveat } from './fix';
import { holderOf, isAssignable, isMapEntry, shapeOf } from './places';
import { type Site, siteOf } from './site';
import { anchorOf, runsFirstAndOnce } from './statements';
import { isAliased, isCaptured, writesIn, writesThrough, writesTo } from './writes';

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
    // A range evaluates its subject once, before its body.
    const subject =
      repeater?.kind === 'RangeStmt' && contains(repeater.body, operation) ? repeater.subject : undefined;
    const latest = uses
      .filter((use) => !subject || !contains(subject, use))
      .findLast((use) => repeater !== undefined || !contains(operation, use));
    return jumps || (latest !== undefined && latest.start >= start);
  });
}

/** A range evaluates its subject once, and copies it if it is an array. `s[i]` reads it at each use. */
export function caveatOfRereading(
  cache: FactCache,
  site: Site,
  { subject, body }: RangeStmt,
): Caveat | undefined {
  const parts = site.find(subject, 'Ident', 'SelectorExpr', 'IndexExpr', 'StarExpr');
  const canChange = parts.some((part) => isRead(site, part) && canChangeIn(cache, site, body, part));
  return canChange ? mayChange(`the loop follows changes to ${site.quote(subject)}`) : undefined;
}

/** In `a.b.c` the struct `a.b` is only passed through, unless it is a pointer. */
function isRead(site: Site, part: Expr): boolean {
  const { parent } = site.contextOf(part);
  if (parent?.kind === 'SelectorExpr' && (parent.name === part || shapeOf(site, part).kind === 'struct')) {
    return false;
  }
  return isAssignable(site, part);
}

function canChangeIn(cache: FactCache, site: Site, body: Block, part: Expr): boolean {
  // Entries are not told apart by type, since nothing can point into one.
  if (
    isMapEntry(site, part) &&
    (hasEffects(site, body) || writesIn(site, body).some(({ target }) => isMapEntry(site, target)))
  ) {
    return true;
  }
  const variable = site.variableOf(holderOf(site, part));
  if (variable && writesTo(site, variable).some(({ node }) => contains(body, node))) return true;
  if (variable && variable.role !== 'global' && !isAliased(site, variable)) return false;
  return mayChangeIn(cache, site.home, body, site.info.typeOf(part)).length > 0;
}

/** For methods whose receivers go from values to pointers, or back: the gravest. */
export function caveatOfReceivers(cache: FactCache, methods: readonly Func[]): Caveat | undefined {
  let gravest: Caveat | undefined;
  for (const method of methods) {
    const caveat = caveatOfReceiver(cache, method);
    if (caveat?.isCertain) return caveat;
    gravest ??= caveat;
  }
  return gravest;
}

function caveatOfReceiver(cache: FactCache, { home, receiver }: Func): Caveat | undefined {
  const site = home && siteOf(home);
  if (!site?.body || !receiver) return undefined;
  if (receiver.type.kind !== 'pointer') return caveatOfSharing(cache, site, site.body, receiver);
  return caveatOfCopying(cache, site, site.body, receiver, receiver.type.element);
}
