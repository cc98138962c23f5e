/** Whether a value is the same on every turn of a loop. */
import { loopsOf } from '../ir/guards';
import type { Loop, Place, Value } from '../ir/ir';
import { definitionOf, sourceOf, temporaryOf } from '../ir/temporaries';
import { operandsOfValue } from '../ir/visit';
import { writesOf } from './event-index';
import type { FlowEvent } from './events';
import type { Facts } from './interpret/analyse';

/** How many variables a value is followed back through. */
const MAX_DEPTH = 4;

const COMPUTED: readonly Value['kind'][] = [
  'constant',
  'zero',
  'unary',
  'binary',
  'convert',
  'box',
  'assert',
  'composite',
  'intrinsic',
  'stringIndex',
  'function',
];

export function isInLoop({ at }: FlowEvent, loop: Loop): boolean {
  return loopsOf(at.block).includes(loop);
}

/** It is computed from nothing that the loop is known to change. What a call gives may always differ. */
export function isInvariant(facts: Facts, held: Value, loop: Loop, depth = 0): boolean {
  const value = sourceOf(facts.fn, held);
  const temporary = temporaryOf(value);
  if (temporary) {
    const definition = definitionOf(facts.fn, temporary);
    const node = definition && 'node' in definition ? definition.node : undefined;
    return node !== undefined && (node.end <= loop.node.start || loop.node.end <= node.start);
  }
  const isStable =
    value.kind === 'load' ? staysPut(facts, value.place, loop, depth) : COMPUTED.includes(value.kind);
  return isStable && operandsOfValue(value).every((operand) => isInvariant(facts, operand, loop, depth));
}

function staysPut(facts: Facts, place: Place, loop: Loop, depth: number): boolean {
  const cells = facts.byKind.read.filter((read) => read.place === place).map(({ cell }) => cell);
  return cells.every((cell) =>
    writesOf(facts, cell.object)
      .filter((write) => write.cell.overlaps(cell) && isInLoop(write, loop))
      .every(
        ({ store }) =>
          store?.declares && depth < MAX_DEPTH && isInvariant(facts, store.value, loop, depth + 1),
      ),
  );
}
