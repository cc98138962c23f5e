/** Pointers that are nil as they go into an interface, on a path that can be shown. */
import type { FactCache } from '../../flow/cache';
import { firstOf } from '../../flow/carrying';
import type { ExitEvent, FlowEvent } from '../../flow/events';
import type { Facts } from '../../flow/interpret/analyse';
import type { Site } from '../../flow/memory/cell';
import { isAlwaysNil } from '../../flow/memory/contents';
import { evaluate } from '../../flow/path/evaluate';
import type { PathState } from '../../flow/path/state';
import { NIL } from '../../flow/path/term';
import { hasWitness, type Waypoint } from '../../flow/path/witness';
import type { Box, Call, IrFunction, Local, Value } from '../../ir/ir';
import { settingsOf } from '../../ir/settings';
import { callGiving } from '../../ir/temporaries';
import { forEachValue, operationOf, valuesOf } from '../../ir/visit';
import { categoryOf } from '../../types/basics';
import { isInterface, kindOf } from '../../types/shape';
import { errorType } from '../../types/universe';

export interface Conversion {
  readonly box: Box;
  /** Where the pointer became nil, or the call that may return nil. */
  readonly nil: Site;
}

/** The pointers that may be nil as they go into an interface. A written `(*T)(nil)` is meant. */
export function conversionsOf(facts: Facts): Conversion[] {
  const conversions: Conversion[] = [];
  for (const box of valuesOf(facts.fn)) {
    if (box.kind !== 'box' || box.operand.kind !== 'load' || kindOf(box.operand.type) !== 'pointer') continue;
    const nil = firstOf(facts.contentsOf(box.operand).atoms, (atom) =>
      atom.kind === 'nil' ? atom.site : undefined,
    );
    if (nil && !isVouchedFor(box, nil) && !isPassedOnWithError(facts.fn, box, nil)) {
      conversions.push({ box, nil });
    }
  }
  return conversions;
}

/**
 * A callee that also returns an error or `ok` gives nil only when it is misused or fails, and a caller that goes on
 * is sure of neither. Only for an error is nil the usual result.
 */
function isVouchedFor(box: Box, nil: Site): boolean {
  const isStatus = ({ type }: Local): boolean => type === errorType || categoryOf(type) === 'bool';
  return nil.kind === 'call' && nil.results.some(isStatus) && box.type !== errorType;
}

/** `p, err := f()`, a test of `p`, then `return p, err`: the nil that the test expects is the one that comes with `err`. */
function isPassedOnWithError(fn: IrFunction, box: Box, nil: Site): boolean {
  const operation = nil.kind === 'binary' ? operationOf(fn, box)?.operation : undefined;
  const error = operation?.kind === 'assign' && operation.form === 'return' && operation.stores.at(-1)?.value;
  if (!error || error === box || error.type !== errorType) return false;
  const call = onlyCallSetting(fn, error);
  return call !== undefined && call === onlyCallSetting(fn, box.operand);
}

function onlyCallSetting(fn: IrFunction, value: Value): Call | undefined {
  const variable = value.kind === 'load' && value.place.kind === 'local' && value.place.local.variable;
  const [only, other] = variable ? settingsOf(fn, variable).stores : [];
  return only && !other ? callGiving(fn, only.store.value) : undefined;
}

/** Whether some path boxes the nil pointer. */
export function boxesNil(cache: FactCache, facts: Facts, conversion: Conversion): boolean {
  return isShown(cache, facts, conversion, []);
}

/** Whether some path goes on to compare that very interface, or to give it to a callee that does. */
export function comparesNil(
  cache: FactCache,
  facts: Facts,
  conversion: Conversion,
  comparison: FlowEvent,
): boolean {
  const holds = (state: PathState): boolean => {
    let isOperand = false;
    forEachValue(comparison.at.operation, (value) => {
      const term = isInterface(value.type) ? evaluate(state, value) : undefined;
      isOperand ||= term?.kind === 'boxed' && term.site === conversion.box;
    });
    return isOperand;
  };
  return isShown(cache, facts, conversion, [{ at: comparison, holds }]);
}

export function returnsNil(
  cache: FactCache,
  facts: Facts,
  conversion: Conversion,
  exit: ExitEvent,
  position: number,
): boolean {
  const holds = (state: PathState): boolean => {
    const result = facts.fn.results[position];
    const term = result && state.valueOf(result);
    return (
      term?.kind === 'boxed' && term.site === conversion.box && state.assumptions.isNil(term.inner) === true
    );
  };
  return isShown(cache, facts, conversion, [{ at: exit, holds }]);
}

function isShown(cache: FactCache, facts: Facts, conversion: Conversion, rest: readonly Waypoint[]): boolean {
  const at = operationOf(facts.fn, conversion.box);
  const trustsTest = isTestTelling(facts, conversion);
  const holds = (state: PathState): boolean => {
    const pointer = evaluate(state, conversion.box.operand);
    return pointer === NIL || (trustsTest && state.assumptions.isNil(pointer) === true);
  };
  return at !== undefined && hasWitness(cache, facts, [{ at, holds }, ...rest]);
}

/** A test of a variable shows that it can be nil. One of a field may guard against what never comes this way. */
function isTestTelling(facts: Facts, { box: { operand }, nil }: Conversion): boolean {
  if (nil.kind !== 'binary') return false;
  const isVariable = operand.kind === 'load' && operand.place.kind === 'local';
  return isAlwaysNil(facts.contentsOf(operand)) || (isVariable && operand.place.local.role !== 'capture');
}
