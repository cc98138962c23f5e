/** Indexes and slicings that are out of range on every path. */
import type { FactCache } from '../../flow/cache';
import { writesOf } from '../../flow/event-index';
import type { Operation } from '../../flow/events';
import type { Facts } from '../../flow/interpret/analyse';
import { initialValueOf, soleOriginOf } from '../../flow/origins';
import { evaluate, lengthOf } from '../../flow/path/evaluate';
import type { PathState } from '../../flow/path/state';
import { hasWitness } from '../../flow/path/witness';
import type { BasicBlock, IrFunction, Place, Slice, SliceElement, Value } from '../../ir/ir';
import { integerOf, isLoadOf, sameValue } from '../../ir/same';
import { isGuardedByCapacity } from '../../ir/guards';
import { forEachValue, operationsOf, rootOf } from '../../ir/visit';
import { kindOf } from '../../types/shape';
import { isInTestFile } from '../shared/test-code';

export interface Overrun {
  readonly access: SliceElement | Slice;
  readonly slice: Value;
  /** The index or bound that is too large. */
  readonly position: Value;
  readonly limit: 'length' | 'capacity';
  /** Undefined for `s[len(s)]`, which is out of range whatever the length is. */
  readonly size: number | undefined;
}

/** Only the first for each slice, since the program gets no further. */
export function overrunsOf(cache: FactCache, facts: Facts): Overrun[] {
  const found: Overrun[] = [];
  const isRepeat = ({ slice }: Overrun): boolean =>
    found.some(
      (earlier) =>
        sameValue(earlier.slice, slice) && soleOriginOf(facts, earlier.slice) === soleOriginOf(facts, slice),
    );
  const check = (block: BasicBlock, operation: Operation): void => {
    // `_ = s[i]` is written for its panic.
    if (operation.kind === 'step' || operation.kind === 'evaluate') return;
    forEachAccess(operation, (access) => {
      const overrun = access.kind === 'slice' ? slicingOverrun(facts, access) : indexOverrun(facts, access);
      if (!overrun || isRepeat(overrun)) return;
      if (overrun.limit === 'capacity' && isGuardedByCapacity(facts.fn, block)) return;
      const holds = (state: PathState): boolean => isPossible(state, overrun);
      if (hasWitness(cache, facts, [{ at: { block, operation }, holds }])) found.push(overrun);
    });
  };
  for (const block of facts.fn.blocks) {
    for (const instruction of block.instructions) check(block, instruction);
    check(block, block.terminator);
  }
  return found.length > 0 && expectsPanic(facts.fn) ? [] : found;
}

/** A test may panic on purpose, to see what a deferred call makes of it, or in a literal that it gives to a helper. */
function expectsPanic(fn: IrFunction): boolean {
  const defers = operationsOf(fn).some(
    (operation) => operation.kind === 'call' && operation.mode === 'defer',
  );
  return isInTestFile(fn) && (defers || fn.literal !== undefined);
}

function forEachAccess(operation: Operation, visit: (access: SliceElement | Slice) => void): void {
  const visitPlace = (place: Place): void => {
    const root = rootOf(place);
    if (root.kind === 'sliceElement' && root.node.kind === 'IndexExpr') visit(root);
  };
  forEachValue(operation, (value) => {
    if (value.kind === 'load' || value.kind === 'address') visitPlace(value.place);
    else if (value.kind === 'slice') visit(value);
  });
  if (operation.kind === 'assign') for (const { target } of operation.stores) visitPlace(target);
}

function indexOverrun(facts: Facts, access: SliceElement): Overrun | undefined {
  const { slice, index: position } = access;
  if (isLengthOf(position, slice) || isLengthMade(facts, position, slice)) {
    return { access, slice, position, limit: 'length', size: undefined };
  }
  const size = facts.contentsOf(slice).extent.length;
  if (size === undefined) return undefined;
  const isPast = (numberOf(facts, position) ?? 0) >= size;
  return isPast ? { access, slice, position, limit: 'length', size } : undefined;
}

/** Without an upper bound a slicing ends at the length, and its start may not be past that. */
function slicingOverrun(facts: Facts, access: Slice): Overrun | undefined {
  const { operand: slice, low, high, max } = access;
  const limit = high ? 'capacity' : 'length';
  const size = facts.contentsOf(slice).extent[limit];
  const position = max ?? high ?? low;
  if (size === undefined || !position || kindOf(slice.type) !== 'slice') return undefined;
  return (numberOf(facts, position) ?? 0) > size ? { access, slice, position, limit, size } : undefined;
}

function isLengthOf(index: Value, slice: Value): boolean {
  return (
    index.kind === 'intrinsic' && index.name === 'len' && index.operands.some((of) => sameValue(of, slice))
  );
}

/** The `n` of `make([]T, n)`, where that is a variable that never changes. */
function isLengthMade(facts: Facts, index: Value, slice: Value): boolean {
  const local = index.kind === 'load' && index.place.kind === 'local' ? index.place.local : undefined;
  const origin =
    local && !local.addressed && local.role !== 'capture' ? soleOriginOf(facts, slice) : undefined;
  if (!local || origin?.kind !== 'make' || !isLoadOf(origin.sizes[0], local)) return false;
  const writes = writesOf(facts, facts.space.variable(local));
  return writes.every(({ store, at }) => store?.declares && !at.block.loop);
}

function numberOf(facts: Facts, value: Value): number | undefined {
  if (value.kind !== 'intrinsic') return integerOf(initialValueOf(facts.fn, value));
  const [measured] = value.operands;
  if (!measured || kindOf(measured.type) !== 'slice') return undefined;
  const { length, capacity } = facts.contentsOf(measured).extent;
  return value.name === 'len' ? length : capacity;
}

/** No condition on the way, such as `i < len(s)`, rules it out. */
function isPossible(state: PathState, { access, slice, position, limit, size }: Overrun): boolean {
  const { terms } = state;
  if (size === undefined) return true;
  const length = lengthOf(state, slice);
  if (!state.assume(terms.less(terms.constant(size), length), false)) return false;
  if (limit === 'capacity') return true;
  const index = evaluate(state, position);
  return access.kind === 'slice' || state.assume(terms.less(index, length), false);
}
