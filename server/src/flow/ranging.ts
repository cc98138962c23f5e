/** A function's range loops over a variable, field or element, with what the rules ask of each. */
import { MemoTable, remember } from '../base/memo';
import type { BasicBlock, Iteration, Local, Place } from '../ir/ir';
import { definitionOf } from '../ir/temporaries';
import type { Expr, RangeStmt } from '../syntax/ast';
import type { ReadEvent } from './events';
import type { Facts } from './interpret/analyse';

export interface Ranging {
  readonly node: RangeStmt;
  readonly over: Iteration['over'];
  readonly place: Place;
  /** The one read of the place, before the first turn. */
  readonly read: ReadEvent;
  readonly key: Local | undefined;
  readonly value: Local | undefined;
}

const rangings = new MemoTable<Facts, Ranging[]>();

export function rangingsOf(facts: Facts): readonly Ranging[] {
  return remember(rangings, facts, () => facts.fn.blocks.flatMap((block) => rangingAt(facts, block) ?? []));
}

function rangingAt(facts: Facts, { terminator, predecessors }: BasicBlock): Ranging | undefined {
  if (terminator.kind !== 'next') return undefined;
  const { node, iteration, body } = terminator;
  const holding = definitionOf(facts.fn, iteration.subject);
  const subject = holding?.kind === 'assign' ? holding.stores[0]?.value : undefined;
  if (subject?.kind !== 'load') return undefined;
  const { place } = subject;
  const before = predecessors.find(({ instructions }) => instructions.at(-1)?.kind === 'iterate');
  const events = (before && facts.blocks[before.id]?.events) ?? [];
  const read = events.findLast((event) => event.kind === 'read' && event.place === place);
  if (read?.kind !== 'read') return undefined;
  const turn = body.instructions.find((instruction) => instruction.kind === 'assign');
  const localAt = (name: Expr | undefined): Local | undefined => {
    const target = turn?.stores.find((store) => store.target.node === name)?.target;
    return target?.kind === 'local' ? target.local : undefined;
  };
  return { node, over: iteration.over, place, read, key: localAt(node.key), value: localAt(node.value) };
}
