/** Writes into a slice or map that a copied struct still shares with an original that is used again. */
import { readOf, refersTo, shareTarget } from '../../flow/carrying';
import { type LocalCopy, originAt } from '../../flow/copies';
import type { FlowEvent, ReadEvent, WriteEvent } from '../../flow/events';
import type { Facts } from '../../flow/interpret/analyse';
import type { Cell } from '../../flow/memory/cell';
import { type EventTest, findAfter, findBefore } from '../../flow/timeline';
import type { Local, Value } from '../../ir/ir';
import { rootOf } from '../../ir/visit';
import { kindOf } from '../../types/shape';

export interface ShallowWrite {
  readonly write: WriteEvent;
  readonly local: Local;
  readonly origin: LocalCopy;
  /** The slice or map in the copy. */
  readonly shared: Value;
  readonly use: FlowEvent;
}

export function shallowWritesOf(facts: Facts): ShallowWrite[] {
  return facts.byKind.write.flatMap((write) => shallowWriteOf(facts, write) ?? []);
}

function shallowWriteOf(facts: Facts, write: WriteEvent): ShallowWrite | undefined {
  const shared = containerOf(facts, write);
  if (shared?.kind !== 'load' || shared.place.kind !== 'field') return undefined;
  const root = rootOf(shared.place);
  if (root.kind !== 'local' || root.local.role !== 'variable') return undefined;
  const origin = originAt(facts, write, root.local);
  if (!origin || !('source' in origin) || origin.kind === 'range') return undefined;

  const field = readOf(facts, write, shared.place)?.cell;
  const original = origin.source.kind === 'load' && readOf(facts, origin.write, origin.source.place);
  if (!field || !original || mayBeReplaced(facts, field, origin.write, write)) return undefined;
  const use = useOfOriginal(facts, write, original, field);
  return use && { write, local: root.local, origin, shared, use };
}

/** The slice or map whose element is written, as the code spells it. */
export function containerOf(
  facts: Facts,
  { store, at: { operation }, how, through, imprecise }: WriteEvent,
): Value | undefined {
  if (how === 'extend' || imprecise || !through) return undefined;
  if (store) {
    const root = rootOf(store.target);
    if (root.kind === 'mapEntry') return root.map;
    return root.kind === 'sliceElement' ? root.slice : undefined;
  }
  return (operation.kind === 'call' ? operation.args : [])
    .map((arg) => (arg.kind === 'box' ? arg.operand : arg))
    .find((arg) => kindOf(arg.type) !== 'pointer' && shareTarget(facts, facts.contentsOf(arg), through));
}

function mayBeReplaced(facts: Facts, field: Cell, copying: WriteEvent, write: WriteEvent): boolean {
  const replaces: EventTest = (event) => {
    if (event.kind === 'keep') return event.carried.some(refersTo(field));
    return event.kind === 'write' && event !== copying && event.cell.overlaps(field);
  };
  return findBefore(facts, write, replaces, (event) => event === copying) !== undefined;
}

function useOfOriginal(
  facts: Facts,
  write: WriteEvent,
  original: ReadEvent,
  field: Cell,
): FlowEvent | undefined {
  const sameField = field.steps.reduce((cell, step) => cell.child(step), original.cell);
  const storesBack: EventTest = (event) => event.kind === 'write' && event.cell.contains(original.cell);
  // Copying "an element" again, on a loop's next turn, copies another one.
  const uses: EventTest = (event) =>
    event.kind === 'read' &&
    event.cell.overlaps(sameField) &&
    (event !== original || original.cell.isSingle());
  return findAfter(facts, write, storesBack) ? undefined : findAfter(facts, write, uses);
}
