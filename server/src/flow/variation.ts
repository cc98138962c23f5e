/** Whether a value is the same on every turn of a loop. */
import { loopsOf } from '../ir/guards';
import type { Loop, Place, Value } from '../ir/ir';
import { definitionOf, sourceOf, temporaryOf } from '../ir/temporaries';
import { operandsOfValue, rootOf } from '../ir/visit';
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

/** These refer to what their first operand does. */
const REFERRING: readonly Value['kind'][] = ['slice', 'append', 'convert', 'box', 'assert'];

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

/** The slice or pointer leads to one array or object on every turn, whatever its bounds are. */
export function isSameMemory(facts: Facts, held: Value, loop: Loop, depth = 0): boolean {
  const value = sourceOf(facts.fn, held);
  if (temporaryOf(value)) return isInvariant(facts, value, loop);
  if (value.kind !== 'load' && value.kind !== 'address') {
    const [operand] = operandsOfValue(value);
    return (
      REFERRING.includes(value.kind) && operand !== undefined && isSameMemory(facts, operand, loop, depth)
    );
  }
  const root = rootOf(value.place);
  if (root.kind === 'deref') return isSameMemory(facts, root.pointer, loop, depth);
  if (root.kind !== 'local') return isInvariant(facts, { ...value, kind: 'load' }, loop);
  return writesOf(facts, facts.space.variable(root.local))
    .filter((write) => write.store?.declares && isInLoop(write, loop))
    .every(({ store }) => store && depth < MAX_DEPTH && isSameMemory(facts, store.value, loop, depth + 1));
}
