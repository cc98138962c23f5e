/** Whether a function that may put something back in a pool is one that callers use for that. */
import type { BasicBlock, IrFunction, Value } from '../../ir/ir';
import { nilTestOf } from '../../ir/nil-test';
import { definitionOf, sourceOf, temporaryOf } from '../../ir/temporaries';
import { rootOf, successorsOf } from '../../ir/visit';
import { isInterface } from '../../types/shape';
import { isAsynchronous } from '../carrying';
import type { SignalEvent } from '../events';
import type { Facts } from '../interpret/analyse';
import { calledFunc } from './library';

const SIZE_METHODS = ['Cap', 'Len', 'Size'];

/** The event puts something back, or resets it for that, on a condition that the caller may have ruled out. */
export function isPartOfRareRelease(facts: Facts, event: SignalEvent): boolean {
  if (event.signal === 'release') return !releasesAsARule(facts, event);
  const isRare = (other: SignalEvent): boolean =>
    other.signal === 'release' && other.at.block === event.at.block && !releasesAsARule(facts, other);
  return event.signal === 'recycle' && facts.byKind.signal.some(isRare);
}

/**
 * It does so unless the thing is nil or of the wrong size, or a global turns pooling off. One that counts
 * references, or gives up only after an error, leaves its caller free to go on.
 */
function releasesAsARule({ fn }: Facts, release: SignalEvent): boolean {
  const call = release.at.cause?.call;
  const goal = fn.blocks.find(({ instructions }) => call && instructions.includes(call));
  if (!goal || isAsynchronous(release)) return false;
  const earlier = new Set<BasicBlock>([goal]);
  for (const block of earlier) for (const predecessor of block.predecessors) earlier.add(predecessor);
  return [...earlier].every((block) => {
    const mayPassBy = successorsOf(block).some(
      (next) => !earlier.has(next) && next.terminator.kind !== 'unreachable',
    );
    const { terminator } = block;
    return (
      block === goal || !mayPassBy || (terminator.kind === 'branch' && isPolicy(fn, terminator.condition))
    );
  });
}

function isPolicy(fn: IrFunction, condition: Value): boolean {
  const tested = nilTestOf(condition)?.tested;
  if (tested) return !isInterface(tested.type);
  if (condition.kind === 'load') return rootOf(condition.place).kind === 'global';
  return condition.kind === 'binary' && (isSize(fn, condition.left) || isSize(fn, condition.right));
}

function isSize(fn: IrFunction, held: Value): boolean {
  const value = sourceOf(fn, held);
  const temporary = temporaryOf(value);
  const call = temporary && definitionOf(fn, temporary);
  if (call?.kind === 'call') return SIZE_METHODS.includes(calledFunc(call)?.name ?? '');
  return value.kind === 'intrinsic';
}
