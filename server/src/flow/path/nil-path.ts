/** Whether some run has a nil in a place. The search goes into callees, so its answer is remembered. */
import { type MemoKey, MemoTable, remember } from '../../base/memo';
import type { BasicBlock, Place } from '../../ir/ir';
import type { Node } from '../../syntax/ast';
import type { FactCache, Query } from '../cache';
import type { Operation } from '../events';
import type { Facts } from '../interpret/analyse';
import type { Point } from '../sharing/point';
import { evaluate } from './evaluate';
import type { PathState } from './state';
import { hasWitness } from './witness';

interface Question extends MemoKey {
  readonly facts: Facts;
  readonly place: Place;
  readonly at: { readonly block: BasicBlock; readonly operation: Operation };
}

const questions = new MemoTable<Facts, Map<Node, Question>>();

const nilQuery: Query<Question, boolean> = {
  compute(cache, { facts, place, at }) {
    const load = { kind: 'load', place, type: place.type, node: place.node } as const;
    const holds = (state: PathState): boolean => state.assumptions.isNil(evaluate(state, load)) === true;
    return hasWitness(cache, facts, [{ at, holds }], { isQuick: true });
  },
};

export function isNilOnSomePath(cache: FactCache, { facts, block, position }: Point, place: Place): boolean {
  const operation =
    block.instructions.slice(position).find(({ kind }) => kind !== 'step') ?? block.terminator;
  const byNode = remember(questions, facts, () => new Map());
  const known = byNode.get(place.node);
  if (known?.place === place && known.at.operation === operation) return cache.get(nilQuery, known);
  const question = { facts, place, at: { block, operation }, memos: undefined };
  byNode.set(place.node, question);
  return cache.get(nilQuery, question);
}
