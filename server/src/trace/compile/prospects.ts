/** What lies ahead of a block, by which the side of a branch is chosen when its condition is unknown. */
import type { BasicBlock, Store, Value } from '../../ir/ir';
import { successorsOf } from '../../ir/visit';
import { behaviourOf } from '../../library/lookup';
import { identical } from '../../types/identity';
import { errorType } from '../../types/universe';

const MAKES_ERROR = /^(New|Errorf|Wrapf?|WithMessagef?)$|^[nN]ew\w*Err|^[eE]rr(or)?[A-Z]/;

export interface Prospect {
  /** Or end the program. */
  readonly canReturn: boolean;
  /** It can return something other than an error that it makes or names. */
  readonly canSucceed: boolean;
  /** In instructions that can be reached, and that can be reached without going round a loop. */
  readonly work: number;
  readonly workAhead: number;
}

export function isBetter(a: Prospect, b: Prospect): boolean {
  if (a.canReturn !== b.canReturn) return a.canReturn;
  if (a.canSucceed !== b.canSucceed) return a.canSucceed;
  return a.work === b.work ? a.workAhead >= b.workAhead : a.work > b.work;
}

const prospects = new WeakMap<BasicBlock, Prospect>();

export function prospectOf(start: BasicBlock): Prospect {
  const known = prospects.get(start);
  if (known) return known;
  const all = reachedFrom(start, (from) => !endsProgram(from));
  const exits = all.filter((block) => block.terminator.kind === 'return' || endsProgram(block));
  const prospect = {
    canReturn: exits.length > 0,
    canSucceed: exits.some((block) => !fails(block) && !endsProgram(block)),
    work: workIn(all),
    workAhead: workIn(reachedFrom(start, (from, to) => to.id > from.id && !endsProgram(from))),
  };
  prospects.set(start, prospect);
  return prospect;
}

export function reachedFrom(
  start: BasicBlock,
  follows: (from: BasicBlock, to: BasicBlock) => boolean,
): BasicBlock[] {
  const reached = new Set([start]);
  for (const block of reached) {
    for (const next of successorsOf(block)) if (follows(block, next)) reached.add(next);
  }
  return [...reached];
}

/** Failing is no work, and nor is returning a zero, as a guard does. */
function workIn(blocks: readonly BasicBlock[]): number {
  const useful = blocks.filter((block) => block.terminator.kind !== 'unreachable' && !fails(block));
  return useful.reduce((sum, block) => sum + block.instructions.length - Number(returnsZero(block)), 0);
}

/** As `os.Exit` and `log.Fatal` do. */
function endsProgram({ instructions }: BasicBlock): boolean {
  return instructions.some((each) => {
    const isCall = each.kind === 'call' && each.mode === 'call';
    return isCall && each.callee.kind === 'function' && behaviourOf(each.callee.func)?.ends === true;
  });
}

function returnedBy({ instructions }: BasicBlock): readonly Store[] {
  const last = instructions.findLast((each) => each.kind === 'assign');
  return last?.form === 'return' ? last.stores : [];
}

function returnsZero(block: BasicBlock): boolean {
  const stores = returnedBy(block);
  return stores.length > 0 && stores.every(({ value }) => isZero(value));
}

function isZero(value: Value): boolean {
  if (value.kind !== 'constant') return value.kind === 'zero';
  const constant = value.value;
  if (constant.kind === 'string') return constant.bytes === '';
  return constant.kind === 'int' ? constant.value <= 0n : constant.kind === 'bool' && !constant.value;
}

function fails(block: BasicBlock): boolean {
  const last = returnedBy(block).at(-1);
  if (!last || !identical(last.target.type, errorType)) return false;
  const { value } = last;
  if (value.kind === 'box' || (value.kind === 'load' && value.place.kind === 'global')) return true;
  return block.instructions.some((each) => {
    const isReturned = each.kind === 'call' && each.node === value.node;
    return isReturned && each.callee.kind === 'function' && MAKES_ERROR.test(each.callee.func.name);
  });
}
