/** What lies after a window, where that is not a slice with a name: the rest of an array, or a loop's next chunk. */
import type { FactCache } from '../../flow/cache';
import type { FlowEvent } from '../../flow/events';
import type { Facts } from '../../flow/interpret/analyse';
import { ELEMENT } from '../../flow/memory/cell';
import { valuesGiven } from '../../flow/origins';
import { hasWitness } from '../../flow/path/witness';
import { type EventTest, findAfter, reaches } from '../../flow/timeline';
import { typeOfPart } from '../../flow/typing';
import { guardsOf } from '../../ir/guards';
import type { Slice } from '../../ir/ir';
import { sameValue } from '../../ir/same';
import { contains } from '../../syntax/walk';
import { soleTargetOf } from './bases';
import { isOtherElement } from './elements';

/** For a callee's append. Appending to a part of a byte array is how such a buffer is filled on purpose. */
export function useOfArray(
  cache: FactCache,
  facts: Facts,
  slicing: Slice,
  growth: FlowEvent,
  count: number,
): FlowEvent | undefined {
  const element = typeOfPart(slicing.type, ELEMENT);
  const array =
    slicing.operand.kind === 'address' ? soleTargetOf(facts, facts.contentsOf(slicing.operand)) : undefined;
  if (!array || count === Infinity || (element.kind === 'basic' && element.name === 'uint8')) {
    return undefined;
  }
  const readsRest: EventTest = (event) => {
    if (event.kind !== 'read' || !event.place || event.place.kind === 'sliceElement') return false;
    const isWhole = event.cell === array && event.use === 'copy';
    return (
      isWhole ||
      (event.place.kind === 'element' &&
        event.cell.parent === array &&
        !isOtherElement(event, { first: slicing.high, count }))
    );
  };
  const replaces: EventTest = (event) => event.kind === 'write' && event.cell.contains(array);
  const use = findAfter(facts, growth, readsRest, replaces);
  return use && hasWitness(cache, facts, [{ at: growth }, { at: use, avoiding: replaces }]) ? use : undefined;
}

/** `s[i:i+n]` where the loop adds `n` to `i`. An append under a condition may be padding for the last chunk. */
export function overwritesNextChunk(
  cache: FactCache,
  facts: Facts,
  { low, high }: Slice,
  growth: FlowEvent,
): boolean {
  const { block, operation } = growth.at;
  const loop = block.loop?.node;
  if (!low || !high || loop?.kind !== 'ForStmt' || !loop.post) return false;
  const { post, body } = loop;
  const steps = valuesGiven(facts.fn, low).filter(({ node }) => contains(post, node));
  const ends = [high, ...valuesGiven(facts.fn, high)].flatMap((end) =>
    end.kind === 'intrinsic' && end.name === 'min' ? end.operands : [end],
  );
  if (
    !steps.some(
      (step) => step.kind === 'binary' && step.operator === '+' && ends.some((end) => sameValue(end, step)),
    )
  ) {
    return false;
  }
  if (guardsOf(facts.fn, block).some(({ branch }) => contains(body, branch.node))) return false;
  const at = { block, operation };
  return reaches(facts, growth, growth) && hasWitness(cache, facts, [{ at }, { at }]);
}
