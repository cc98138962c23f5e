/** What can be seen of the code that a call runs, and whether it comes back. */
import { calleeNameOf, isUnresolved } from '../../ir/callee-name';
import { guardsOf } from '../../ir/guards';
import { literalHeldBy } from '../../ir/held-literal';
import type { Call, IrFunction } from '../../ir/ir';
import { isLoggingName, soundsLikeGuard } from '../../library/failures';
import { behaviourOf, mayStopByName, packageFactsOf } from '../../library/lookup';
import { STOPPING_NAMES } from '../../library/table';
import { textOf } from '../../syntax/walk';
import type { FactCache } from '../cache';
import { calledFunc } from '../summary/library';

const MAX_DEPTH = 3;

/** Undefined where the body is not there, would mislead, or differs between builds of the user's code. */
export function bodyCalledBy(cache: FactCache, caller: IrFunction, call: Call): IrFunction | undefined {
  if (call.callee.kind === 'indirect') return literalHeldBy(caller, call.callee.value);
  const func = calledFunc(call);
  const pkg = func?.home?.pkg;
  if (!func || !pkg || packageFactsOf(pkg).opaque) return undefined;
  if (pkg.origin === 'workspace' && pkg.hasVariantOf(func.name)) return undefined;
  const body = cache.irOf(func);
  return body && !body.home.declaration.hasErrors() ? body : undefined;
}

export function isStandard(call: Call): boolean {
  const func = calledFunc(call);
  return func !== undefined && (func.home?.pkg.origin ?? 'standard') === 'standard';
}

/** A call into the standard library from outside it. Those that stop the program are in the table. */
export function entersLibrary({ home }: IrFunction, call: Call): boolean {
  return isStandard(call) && (home.pkg.origin !== 'standard' || behaviourOf(calledFunc(call)) !== undefined);
}

/**
 * Whether the call may end the program, the goroutine or the test. With `onAnyPath` false, only what the callee does
 * whatever it is given counts. That is all that counts of a logger, whose code can always reach its fatal level.
 */
export function mayStop(
  cache: FactCache,
  caller: IrFunction,
  call: Call,
  onAnyPath: boolean,
  depth = 0,
): boolean {
  if (call.mode !== 'call') return false;
  if (call.callee.kind === 'builtin') return call.callee.name === 'panic';
  const func = calledFunc(call);
  if (func && (behaviourOf(func)?.ends || mayStopByName(func))) return true;
  if (entersLibrary(caller, call)) return func?.home?.pkg.importPath === 'testing';

  const isLogger = isLoggingName(calleeNameOf(call));
  const body = bodyCalledBy(cache, caller, call);
  if (!body) {
    const spelling = textOf(caller.home.declaration.file, call.node.callee);
    const isHook = onAnyPath && call.callee.kind === 'indirect' && !isUnresolved(call);
    return !isLogger && (isHook || soundsLikeGuard(spelling) || STOPPING_NAMES.test(calleeNameOf(call)));
  }
  if (depth >= MAX_DEPTH) return false;
  const isThorough = onAnyPath && !isLogger;
  const neverReturns = body.blocks.every(({ terminator }) => terminator.kind !== 'return');
  return (
    neverReturns ||
    body.blocks
      .filter((block) => isThorough || guardsOf(body, block).length === 0)
      .flatMap(({ instructions }) => instructions)
      .some((inner) => inner.kind === 'call' && mayStop(cache, body, inner, isThorough, depth + 1))
  );
}
