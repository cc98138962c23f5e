/** Whether inlining could undo an escape. It errs towards yes: the compiler's cost model is only estimated. */
import type { IrFunction } from '../../ir/ir';
import { walk } from '../../syntax/walk';
import { remember } from '../../workspace/memo';
import { hasDirective } from './directives';
import type { CauseKind } from './graph';
import { bodyOf } from './landmarks';
import type { Step } from './spread';

/** In syntax nodes. The compiler allows 80 units of its own, and ten times that to a literal called once. */
const functionBudget = 100;
const literalBudget = 800;

/** Inlining can reveal which function such a call reaches. */
const opaqueCalls = new Set<CauseKind | undefined>(['dynamicCall', 'indirectCall']);
/** Inlining removes the frame that is outlived. */
const frameExits = new Set<CauseKind | undefined>(['return', 'result', 'outlivesCall']);

const inlinable = new WeakMap<IrFunction, boolean>();

export function inliningCouldUndo(steps: readonly Step[]): boolean {
  const last = steps.at(-1);
  if (!last) return false;
  const { inside, cause, from } = last;
  if (inside)
    return inside.steps.some((step) => mayBeInlined(step.from.frame.fn)) && inliningCouldUndo(inside.steps);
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

function mayBeInlined(fn: IrFunction): boolean {
  return remember(inlinable, fn, isSmallAndPlain);
}

function isSmallAndPlain(fn: IrFunction): boolean {
  const body = bodyOf(fn);
  if (!body || (fn.func && hasDirective(fn.func, 'noinline'))) return false;
  let budget = fn.literal ? literalBudget : functionBudget;
  walk(body, (node) => {
    budget -= node.kind === 'DeferStmt' || node.kind === 'GoStmt' ? Infinity : 1;
    return budget >= 0;
  });
  return budget >= 0;
}
