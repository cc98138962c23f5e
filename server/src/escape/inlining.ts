/** What inlining does to escapes. The compiler's cost model is only estimated. */
import { MemoTable, remember } from '../base/memo';
import type { IrFunction } from '../ir/ir';
import type { Node } from '../syntax/ast';
import { walk } from '../syntax/walk';
import { hasDirective } from './directives';
import type { Callback, CauseKind } from './graph';
import type { Step } from './spread';
import { bodyOf } from './statement-facts';

/** What the compiler decides. The two in the middle depend on what it inlines. */
export type Verdict = 'yes' | 'likely' | 'unlikely' | 'no';

/** A syntax node costs 1. The compiler allows 80 units of its own, and ten times that to a literal called once. */
const functionBudget = 100;
const literalBudget = 800;
const wrapperBudget = 40;
const interfaceCallCost = 57;
const leastCallCost = 10;

/** Inlining can reveal which function such a call reaches. */
const opaqueCalls = new Set<CauseKind | undefined>(['dynamicCall', 'indirectCall']);
/** Inlining removes the frame that is outlived. */
const frameExits = new Set<CauseKind | undefined>(['return', 'result', 'outlivesCall']);

const costs = new MemoTable<IrFunction, number>();

/** It errs towards yes. */
export function inliningCouldUndo(steps: readonly Step[]): boolean {
  const last = steps.at(-1);
  if (!last) return false;
  const { inside, cause, from } = last;
  if (inside) {
    return inside.steps.some((step) => mayBeInlined(step.from.frame.fn)) && inliningCouldUndo(inside.steps);
  }
  if (cause?.kind === 'iterator') return true;
  if (opaqueCalls.has(cause?.kind)) return mayBeInlined(from.frame.fn) || receiverComesFromCall(last);
  const exited = cause?.kind === 'outlivesCall' ? steps[0]?.from.frame.fn : from.frame.fn;
  return frameExits.has(cause?.kind) && exited !== undefined && mayBeInlined(exited);
}

/** As in `h := sha256.New(); h.Write(buf[:])`. */
function receiverComesFromCall({ cause, from }: Step): boolean {
  const callee = cause?.node.kind === 'CallExpr' ? cause.node.callee : undefined;
  const holder = callee?.kind === 'SelectorExpr' && cause?.kind === 'dynamicCall' ? callee.operand : callee;
  if (holder?.kind !== 'Ident') return holder?.kind === 'CallExpr';
  const entity = from.frame.fn.info.entityOf(holder);
  return entity?.kind === 'variable' && entity.role === 'local';
}

/**
 * A function that does little but call the function that it is given, and is certain to be inlined.
 * One of these stands between every `os.File` and its system calls.
 */
export function isThinWrapper(fn: IrFunction, { index }: Callback): boolean {
  const callback = fn.params[index];
  const calls = fn.blocks
    .flatMap((block) => block.instructions)
    .filter((instruction) => instruction.kind === 'call');
  const callsOnlyCallback = calls.every(({ callee }) => {
    const value = callee.kind === 'indirect' ? callee.value : undefined;
    return value?.kind === 'load' && value.place.kind === 'local' && value.place.local === callback;
  });
  return calls.length === 1 && callsOnlyCallback && fn.closures.length === 0 && costOf(fn) <= wrapperBudget;
}

export function mayBeInlined(fn: IrFunction): boolean {
  return costOf(fn) <= (fn.literal ? literalBudget : functionBudget);
}

function costOf(fn: IrFunction): number {
  return remember(costs, fn, () => {
    const body = bodyOf(fn);
    if (!body || (fn.func && hasDirective(fn.func, 'noinline'))) return Infinity;
    let cost = 0;
    walk(body, (node) => {
      cost += costOfNode(fn, node);
      return cost <= literalBudget;
    });
    return cost;
  });
}

function costOfNode({ info }: IrFunction, node: Node): number {
  if (node.kind === 'DeferStmt' || node.kind === 'GoStmt') return Infinity;
  const callee = node.kind === 'CallExpr' ? node.callee : undefined;
  const name = callee?.kind === 'SelectorExpr' ? callee.name : callee;
  const entity = name?.kind === 'Ident' ? info.entityOf(name) : undefined;
  if (entity?.kind !== 'func') return 1;
  return entity.abstract ? interfaceCallCost : leastCallCost;
}
