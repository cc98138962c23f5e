/** Stack or heap, as the gc compiler decides it. Of inlining, only that of thin wrappers is foreseen. */
import { MemoTable, remember } from '../base/memo';
import type { FactCache, Query } from '../flow/cache';
import type { Box, IrFunction, Local, Value } from '../ir/ir';
import type { Node } from '../syntax/ast';
import { sizeOf } from '../types/layout';
import type { BuildTarget } from '../workspace/package';
import { flowGraphOf } from './build';
import { keyOf, type Site } from './graph';
import { inliningCouldUndo } from './inlining';
import { exceeds, isHugeVariable, isPointerShaped, maxStackBox } from './limits';
import { findEscape } from './solver';
import type { Step } from './spread';

export interface Placement {
  readonly storage: 'stack' | 'heap' | 'unknown';
  /** From the thing itself to where it escapes, or to where it could no longer be followed. */
  readonly steps: readonly Step[];
  /** It is on the heap as written, but may stay on a stack where a call is inlined. */
  readonly dependsOnInlining: boolean;
  /** It does not escape, but is on the stack only while it fits a small buffer: a map, or `make([]T, n)`. */
  readonly dependsOnSize: boolean;
  /** False for a value that needs no memory of its own, whose `storage` is `unknown`. */
  readonly allocates: boolean;
}

const onStack: Placement = {
  storage: 'stack',
  steps: [],
  dependsOnInlining: false,
  dependsOnSize: false,
  allocates: true,
};
const unplaced: Placement = { ...onStack, storage: 'unknown' };
const notAllocated: Placement = { ...unplaced, allocates: false };

const alwaysSizedAtRunTime = new Set<Value['kind']>(['append', 'mapLiteral', 'convert', 'binary']);
const functionsWithLoopBodies = new MemoTable<IrFunction, boolean>();

const placement: Query<Site, Placement> = {
  compute(cache, site) {
    const escape = findEscape(cache, site);
    if (!escape) return { ...onStack, dependsOnSize: isSizedAtRunTime(site) };
    const dependsOnInlining = escape.to === 'heap' && inliningCouldUndo(escape.steps);
    return { ...onStack, storage: escape.to, steps: escape.steps, dependsOnInlining };
  },
};

export function placementOf(cache: FactCache, fn: IrFunction, local: Local): Placement {
  const mayBeShared = local.addressed || local.role === 'capture' || rangesOverFunction(fn);
  if (!mayBeShared && !isHugeVariable(local, fn.home.pkg.target)) return onStack;
  const site = flowGraphOf(fn).variables.get(keyOf(local));
  return site ? cache.get(placement, site) : onStack;
}

/** A small variable that does not change once it is captured is copied into each closure. */
export function isCapturedByValue(fn: IrFunction, local: Local): boolean {
  const flows = flowGraphOf(fn).variables.get(keyOf(local))?.flows ?? [];
  return flows.some(({ cause, derefs }) => cause?.kind === 'capture' && derefs === 0);
}

/**
 * For what a value of `fn` allocates: `new`, `&T{}`, `make`, `append`, a slice, map or func literal, a method
 * value, a conversion to an interface or between strings and slices, or a concatenation.
 */
export function placementOfAllocation(cache: FactCache, fn: IrFunction, value: Value): Placement {
  const { target } = fn.home.pkg;
  if (value.kind === 'box' && isFreeToBox(value, target)) return notAllocated;
  if (value.kind === 'closure' && value.captured.length === 0) return notAllocated;
  const site = flowGraphOf(fn).allocations.get(value);
  if (!site) return unplaced;
  const found = cache.get(placement, site);
  if (found.storage === 'heap' || value.kind !== 'box' || !exceeds(value.operand.type, maxStackBox, target)) {
    return found;
  }
  const steps = [{ from: site, derefs: -1, cause: { kind: 'tooLarge', node: value.node } } as const];
  return { ...onStack, storage: 'heap', steps };
}

/** For the func value that the compiler makes of the body of a loop over a function. */
export function placementOfLoopBody(cache: FactCache, fn: IrFunction, loop: Node): Placement {
  const site = flowGraphOf(fn).loopBodies.get(loop);
  return site ? cache.get(placement, site) : unplaced;
}

/** A pointer is the interface's data word. A constant or a single byte points into read-only data. */
function isFreeToBox({ operand }: Box, target: BuildTarget): boolean {
  const size = sizeOf(operand.type, target) ?? Infinity;
  return operand.kind === 'constant' || size <= 1 || isPointerShaped(operand.type, target);
}

function isSizedAtRunTime({ allocation, graph }: Site): boolean {
  if (allocation?.kind === 'make') return !graph.fixedMakes.has(allocation);
  return allocation !== undefined && alwaysSizedAtRunTime.has(allocation.kind);
}

/** The body of such a loop captures variables, though the IR does not mark them as addressed. */
function rangesOverFunction(fn: IrFunction): boolean {
  return remember(functionsWithLoopBodies, fn, () =>
    fn.blocks.some(
      ({ terminator }) => terminator.kind === 'next' && terminator.iteration.over === 'function',
    ),
  );
}
