/** The ways of writing that an element is cut out of a slice, in place. */
import type { FactCache } from '../../flow/cache';
import { firstOf } from '../../flow/carrying';
import { closesGap } from '../../flow/interpret/append';
import { resizeOf } from '../../flow/resizing';
import type { Assign, BasicBlock, Call, Instruction, IrFunction, Place, Value } from '../../ir/ir';
import { integerOf, isLoadOf, samePlace, sameValue } from '../../ir/same';
import { callGiving, sourceOf } from '../../ir/temporaries';
import { operationsOf } from '../../ir/visit';
import type { Node } from '../../syntax/ast';

/** An assignment of a slice that has been made shorter. */
export interface Cut {
  readonly assign: Assign;
  readonly target: Place;
  readonly slice: Value;
  /** Undefined where the element is searched for. */
  readonly index: Value | undefined;
  /** Where the elements move. */
  readonly node: Node;
  /** The first of the statements that it takes. */
  readonly first: Node;
  readonly isByHelper?: true;
}

type Shortening = Pick<Cut, 'slice' | 'index' | 'node' | 'isByHelper'> & { readonly first?: Node };

/** With `cache`, a call of a helper that gives back its argument with an element cut out counts too. */
export function cutsIn(cache: FactCache | undefined, fn: IrFunction, block: BasicBlock): Cut[] {
  return block.instructions.flatMap((assign, position) => {
    if (assign.kind !== 'assign' || assign.form === 'temporary') return [];
    return assign.stores.flatMap(({ target, value: held }) => {
      const value = sourceOf(fn, held);
      const call = callGiving(fn, value);
      const shortening = call
        ? cutByCall(cache, fn, call)
        : (cutByAppend(value) ?? cutByTruncation(value, block.instructions, position));
      return shortening ? [{ assign, target, first: assign.node, ...shortening }] : [];
    });
  });
}

/** `append(s[:i], s[i+1:]...)`. */
function cutByAppend(value: Value): Shortening | undefined {
  if (value.kind !== 'append' || value.base.kind !== 'slice' || !closesGap(value)) return undefined;
  return { slice: value.base.operand, index: value.base.high, node: value.node };
}

/** `s[:len(s)-1]`, after `copy(s[i:], s[i+1:])` or `s[i] = s[len(s)-1]`. */
function cutByTruncation(
  value: Value,
  instructions: readonly Instruction[],
  end: number,
): Shortening | undefined {
  if (value.kind !== 'slice' || !value.high || integerOf(value.high) !== undefined) return undefined;
  const slice = value.operand;
  if ((value.low && integerOf(value.low) !== 0) || slice.kind !== 'load') return undefined;
  return firstOf(instructions.slice(0, end + 1), (earlier) => {
    const index = indexFilled(earlier, slice);
    return index && { slice, index, node: value.node, first: earlier.node };
  });
}

/** The index at which the instruction puts other elements of the same slice. */
function indexFilled(instruction: Instruction, slice: Value): Value | undefined {
  if (instruction.kind === 'call') {
    const { callee, args } = instruction;
    const isShift =
      callee.kind === 'builtin' &&
      callee.name === 'copy' &&
      args.every((arg) => arg.kind === 'slice' && sameValue(arg.operand, slice));
    return isShift && args[0]?.kind === 'slice' ? args[0].low : undefined;
  }
  if (instruction.kind !== 'assign') return undefined;
  const indexOf = (place: Place): Value | undefined =>
    place.kind === 'sliceElement' && sameValue(place.slice, slice) ? place.index : undefined;
  const moves = instruction.stores.filter(({ value }) => value.kind === 'load' && indexOf(value.place));
  const indexes = moves.flatMap(({ target }) => indexOf(target) ?? []);
  return indexes.find(({ kind }) => kind === 'load');
}

function cutByCall(cache: FactCache | undefined, fn: IrFunction, call: Call): Shortening | undefined {
  const { node, args, callee } = call;
  const resize = resizeOf(fn, call);
  if (resize) {
    const index = resize.name === 'Delete' ? args[1] : undefined;
    return resize.how === 'removes' ? { slice: resize.slice, index, node } : undefined;
  }
  const isOwn = callee.kind === 'function' && callee.func.home?.pkg.origin === 'workspace';
  const helper = isOwn ? cache?.irOf(callee.func) : undefined;
  if (!helper) return undefined;
  const argumentFor = (value: Value | undefined): Value | undefined =>
    args[helper.params.findIndex((param) => isLoadOf(value, param))];
  return firstOf(cutsOf(helper), (cut) => {
    const isReturned = cut.assign.form === 'return' || isStoredBack(cut);
    const slice = isReturned ? argumentFor(cut.slice) : undefined;
    return slice && !isReplaced(helper, cut)
      ? { slice, index: argumentFor(cut.index), node, isByHelper: true }
      : undefined;
  });
}

export function cutsOf(fn: IrFunction): Cut[] {
  return fn.blocks.flatMap((block) => cutsIn(undefined, fn, block));
}

export function isStoredBack({ slice, target }: Cut): boolean {
  return slice.kind === 'load' && samePlace(slice.place, target);
}

/** The function also gives the slice another value, such as a clone that it is safe to cut. */
export function isReplaced(fn: IrFunction, { slice }: Cut): boolean {
  const cuts = cutsOf(fn).map(({ assign }) => assign);
  return operationsOf(fn).some(
    (operation) =>
      operation.kind === 'assign' &&
      !cuts.includes(operation) &&
      operation.stores.some(({ target }) => slice.kind === 'load' && samePlace(target, slice.place)),
  );
}
