/** Whether a call cuts an element out of a slice of its caller's. A summary may not say, so this reads the code. */
import type { FactCache } from '../../flow/cache';
import { initialValueOf } from '../../flow/origins';
import type { Call, IrFunction, Place, Value } from '../../ir/ir';
import { deref, load, loadLocal, localPlace } from '../../ir/make';
import { samePlace, sameValue } from '../../ir/same';
import { operationsOf } from '../../ir/visit';
import { cutsOf, isReplaced, isStoredBack } from './cuts';

/** An exported method often takes the lock and leaves the work to another. */
const MAX_CALLS = 2;

export function callCuts(cache: FactCache, caller: IrFunction, call: Call, slice: Place, depth = 1): boolean {
  const callee = call.mode === 'call' ? calleeOf(cache, caller, call) : undefined;
  const own = callee && asCalleeSees(slice, callee, call);
  if (!callee || !own) return false;
  const cuts = cutsOf(callee).filter((cut) => isStoredBack(cut) && samePlace(cut.target, own));
  if (cuts.length > 0) return cuts.some((cut) => !isReplaced(callee, cut));
  return (
    depth < MAX_CALLS &&
    operationsOf(callee).some(
      (inner) => inner.kind === 'call' && callCuts(cache, callee, inner, own, depth + 1),
    )
  );
}

function calleeOf(cache: FactCache, caller: IrFunction, { callee }: Call): IrFunction | undefined {
  if (callee.kind === 'function') {
    return callee.func.home?.pkg.origin === 'workspace' ? cache.irOf(callee.func) : undefined;
  }
  const value = callee.kind === 'indirect' ? initialValueOf(caller, callee.value) : undefined;
  return value?.kind === 'closure' ? value.fn : undefined;
}

/** The same place, by way of the callee's parameters or captured variables. */
function asCalleeSees(place: Place, callee: IrFunction, call: Call): Place | undefined {
  const leadsThere = (arg: Value): boolean =>
    arg.kind === 'address'
      ? samePlace(arg.place, place)
      : place.kind === 'deref' && sameValue(arg, place.pointer);
  const param = callee.params[call.args.findIndex(leadsThere)];
  if (param) return deref(loadLocal(param, place.node), place.node, true);
  switch (place.kind) {
    case 'global':
      return place;
    case 'local': {
      const capture = callee.captures.find(({ variable }) => variable === place.local.variable);
      return capture && localPlace(capture, place.node);
    }
    case 'field': {
      const base = asCalleeSees(place.base, callee, call);
      return base && { ...place, base };
    }
    case 'deref': {
      const pointer =
        place.pointer.kind === 'load' ? asCalleeSees(place.pointer.place, callee, call) : undefined;
      return pointer && { ...place, pointer: load(pointer) };
    }
    default:
      return undefined;
  }
}
