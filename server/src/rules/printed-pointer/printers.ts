/** Which calls hand a format and its arguments to `fmt`. */
import type { FactCache } from '../../flow/cache';
import { purposeOfCall, shortNameOf } from '../../flow/callee-names';
import { calledFunc } from '../../flow/summary/library';
import type { Call, IrFunction, Local } from '../../ir/ir';
import { operationsOf, valuesOf } from '../../ir/visit';
import { PRINTF_NAMES } from '../../library/table';
import { coreType, kindOf } from '../../types/shape';

/** How many of the user's own wrappers are looked through. */
const MAX_WRAPPERS = 3;

/** The user's own function has to pass them on untouched. For any other, its name and signature must do. */
export function takesFormat(cache: FactCache, caller: IrFunction, call: Call, depth = 0): boolean {
  const signature = coreType(caller.info.typeOf(call.node.callee));
  if (signature.kind === 'func') {
    const format = signature.params.at(-2);
    if (!signature.variadic || !format || kindOf(format.type) !== 'string') return false;
  }
  const func = calledFunc(call);
  if (func && !func.abstract && func.home?.pkg.origin === 'workspace') {
    const wrapper = depth < MAX_WRAPPERS ? cache.irOf(func) : undefined;
    return wrapper !== undefined && forwardsFormat(cache, wrapper, depth);
  }
  const name = shortNameOf(call.node);
  // `slog.Info` has the signature too, but its string is no format.
  const isNamedSo = PRINTF_NAMES.test(name) && (name.endsWith('f') || func?.home?.pkg.origin !== 'standard');
  return isNamedSo && purposeOfCall(caller.info, call.node) !== 'dumps';
}

function forwardsFormat(cache: FactCache, wrapper: IrFunction, depth: number): boolean {
  const rest = wrapper.params.at(-1);
  const forwards = operationsOf(wrapper).filter(
    (operation): operation is Call => operation.kind === 'call' && spreads(operation, rest),
  );
  const uses = valuesOf(wrapper).filter(
    (value) => value.kind === 'load' && value.place.kind === 'local' && value.place.local === rest,
  );
  const lengths = valuesOf(wrapper).filter(
    (value) => value.kind === 'intrinsic' && value.operands.some((operand) => uses.includes(operand)),
  );
  const isUntouched = uses.length === forwards.length + lengths.length;
  return isUntouched && forwards.some((call) => takesFormat(cache, wrapper, call, depth + 1));
}

function spreads({ node, args }: Call, rest: Local | undefined): boolean {
  const last = args.at(-1);
  return node.spread && last?.kind === 'load' && last.place.kind === 'local' && last.place.local === rest;
}
