/** A copy and a pointer differ only if the original changes while it is in use. This finds what could change it. */
import { effectsIn } from '../edit/effects';
import { holderOf, shapeOf } from '../edit/places';
import { calleeOf } from '../edit/signature/callable';
import { contains, type Site } from '../edit/site';
import { anchorOf } from '../edit/statements';
import { isAliased, writesIn } from '../edit/writes';
import type { FactCache } from '../flow/cache';
import { summaryOf } from '../flow/facts';
import type { Summary } from '../flow/summary/summary';
import { functionAt } from '../ir/functions';
import type { Block, CallExpr, Expr, Ident, Node } from '../syntax/ast';
import type { Func } from '../types/entity';
import type { Type } from '../types/type';
import { canHold, canReach, elementsOverlap } from './overlap';

/** Their functions wait for other goroutines, or write through pointers that they were given earlier. */
const MEDDLING_PACKAGES = new Set(['sync', 'sync/atomic', 'flag', 'runtime', 'reflect', 'time', 'testing']);

/** The statements and calls in the block that could change a value of the type which lives outside it. */
export function interferenceIn(cache: FactCache, site: Site, block: Block, type: Type): Node[] {
  const writes = writesIn(site, block).filter(
    ({ target, assigns }) => assigns && canChange(site, target, type),
  );
  const effects = effectsIn(site, block).filter(
    (effect) => effect.kind !== 'CallExpr' || callCanChange(cache, site, effect, type),
  );
  const iterations = site.find(block, 'RangeStmt').filter(({ subject }) => {
    return ['chan', 'func', 'unknown'].includes(shapeOf(site, subject).kind);
  });
  const waits = [...site.find(block, 'SendStmt'), ...iterations.map(({ subject }) => subject)];
  return [...writes.map(({ node }) => node), ...effects, ...waits];
}

/** Whether one of the uses can be evaluated after one of the operations. All are in the block, in order. */
export function isUsedAfter(
  site: Site,
  block: Block,
  operations: readonly Node[],
  uses: readonly Ident[],
): boolean {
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

function canChange(site: Site, target: Expr, type: Type): boolean {
  if (site.text(target) === '_') return false;
  const holder = holderOf(site, target);
  const written = site.info.typeOf(holder);
  const variable = site.variableOf(holder);
  if (variable) {
    return (variable.role === 'global' || isAliased(site, variable)) && canHold(variable.type, type);
  }
  if (holder.kind === 'IndexExpr' && shapeOf(site, holder.operand).kind === 'map') return false;
  if (holder.kind === 'IndexExpr') return elementsOverlap(written, type);
  const pointer = holder.kind === 'SelectorExpr' ? shapeOf(site, holder.operand) : undefined;
  const isOwnField = holder.kind === 'SelectorExpr' && site.info.selectionOf(holder)?.path.length === 1;
  const around = isOwnField && pointer?.kind === 'pointer' ? pointer.element : written;
  return canHold(written, type) || canHold(type, around);
}

function callCanChange(cache: FactCache, site: Site, call: CallExpr, type: Type): boolean {
  const builtin = site.builtinOf(call);
  if (builtin) {
    const slice = call.args[0] && shapeOf(site, call.args[0]);
    const setsElements = ['append', 'copy', 'clear'].includes(builtin) && slice?.kind === 'slice';
    return setsElements && elementsOverlap(slice.element, type);
  }
  const func = calleeOf(site, call);
  const caller = functionAt(site.pkg, site.file, call.start);
  if (!func || func.abstract || !caller) return true;

  const summary = summaryOf(cache, caller, func);
  const isContained = summary !== undefined && !summary.acts && !summary.joins;
  if (isContained && onlyReads(summary)) return false;
  return (
    !(isContained || mindsItsOwnBusiness(func)) ||
    inputsOf(site, call, func).some((input) => canReach(input, type))
  );
}

function onlyReads({ effects }: Summary): boolean {
  return effects.every(({ kind }) => kind === 'read');
}

/** The standard library may print or panic, but it reaches the user's memory only through its arguments. */
function mindsItsOwnBusiness({ home }: Func): boolean {
  return home?.pkg.origin === 'standard' && !MEDDLING_PACKAGES.has(home.pkg.importPath);
}

function inputsOf(site: Site, call: CallExpr, { receiver }: Func): Type[] {
  const types = call.args.map((argument) => site.info.typeOf(argument));
  return receiver ? [receiver.type, ...types] : types;
}
