/** Copies that part from, or stay tied to, the value that they were made of. */
import type { Local, Value } from '../../ir/ir';
import { rootOf } from '../../ir/visit';
import { kindOf } from '../../types/shape';
import { isAsynchronous, readOf, refersTo, shareTarget } from '../carrying';
import { type LocalCopy, originAt } from '../copies';
import type { FlowEvent, ReadEvent, WriteEvent } from '../events';
import { eventsOfOperation } from '../inert';
import type { Facts } from '../interpret/analyse';
import { allAtoms } from '../memory/contents';
import { renews } from '../renewal';
import { type EventTest, findAfter, findBefore, liesBetween, reaches } from '../timeline';

export interface CopyAfterShare {
  readonly copy: ReadEvent;
  readonly write: WriteEvent;
  readonly isReturned: boolean;
}

export interface ShallowWrite {
  readonly write: WriteEvent;
  readonly local: Local;
  readonly origin: LocalCopy;
  /** The slice or map in the copy. */
  readonly shared: Value;
  readonly use: FlowEvent;
}

/** A value is copied away while a goroutine or a kept closure has yet to write it. */
export function copiesAfterShareOf(facts: Facts): CopyAfterShare[] {
  const writes = facts.byKind.write.filter(
    (write) =>
      isAsynchronous(write) &&
      write.at.cause?.timing !== 'unknown' &&
      write.certain &&
      !write.vague &&
      !write.cell.object.external,
  );
  if (writes.length === 0) return [];
  return facts.byKind.read.flatMap((copy) => {
    const destination = destinationOf(facts, copy);
    const write =
      destination &&
      writes.find((other) => copy.cell.contains(other.cell) && isStillToCome(facts, other, copy));
    return write ? [{ copy, write, isReturned: destination === 'result' }] : [];
  });
}

function destinationOf(facts: Facts, copy: ReadEvent): 'result' | 'store' | undefined {
  const { place, use, cell, at } = copy;
  if (
    !place ||
    use !== 'copy' ||
    cell.parent ||
    !['struct', 'array', 'basic', 'string'].includes(kindOf(place.type))
  )
    return undefined;
  const { operation } = at;
  if (operation.kind === 'return')
    return operation.node.kind === 'ReturnStmt' &&
      operation.node.results.length > 0 &&
      place.node !== operation.node
      ? undefined
      : 'result';
  if (operation.kind === 'send') return 'store';
  if (operation.kind !== 'assign') return undefined;
  if (operation.form === 'return') return 'result';
  const stays = eventsOfOperation(facts, copy).some(
    (event) => event.kind === 'write' && event.cell.object.external,
  );
  return stays ||
    operation.stores.some(({ target, value }) => rootOf(target).kind !== 'local' || value.kind === 'append')
    ? 'store'
    : undefined;
}

function isStillToCome(facts: Facts, write: WriteEvent, copy: ReadEvent): boolean {
  const isSameStatement =
    write.at.operation === copy.at.operation ||
    (write.at.operation.kind === 'return' && write.at.block === copy.at.block);
  if (isSameStatement)
    return allAtoms(copy.contents).some(
      (atom) => atom.kind === 'closure' && atom.site.fn === write.at.cause?.closure,
    );
  if (!reaches(facts, write, copy, (event) => renews(event, copy.cell.object))) return false;
  const mayLetItRun: EventTest = (event) =>
    event.at.operation !== write.at.operation &&
    (event.kind === 'join' ||
      (write.at.cause?.timing === 'kept' && event.kind === 'signal' && event.signal === 'invoke'));
  return !liesBetween(facts, write, copy, mayLetItRun);
}

/** A write into a slice or map that a copied struct still shares with an original that is used again. */
export function shallowWritesOf(facts: Facts): ShallowWrite[] {
  return facts.byKind.write.flatMap((write) => {
    const shared = containerOf(facts, write);
    const root = shared?.kind === 'load' && shared.place.kind === 'field' ? rootOf(shared.place) : undefined;
    if (shared?.kind !== 'load' || root?.kind !== 'local' || root.local.role !== 'variable') return [];
    const origin = originAt(facts, write, root.local);
    const field = readOf(facts, write, shared.place);
    if (
      !origin ||
      !field ||
      !('source' in origin) ||
      origin.kind === 'range' ||
      origin.source.kind !== 'load'
    )
      return [];
    const original = readOf(facts, origin.write, origin.source.place);
    const mayReplace: EventTest = (event) =>
      event !== origin.write &&
      ((event.kind === 'write' && event.cell.overlaps(field.cell)) ||
        (event.kind === 'keep' && event.carried.some(refersTo(field.cell))));
    if (!original || findBefore(facts, write, mayReplace, (event) => event === origin.write)) return [];
    const use = useOfOriginal(facts, write, original, field);
    return use ? [{ write, local: root.local, origin, shared, use }] : [];
  });
}

function containerOf(
  facts: Facts,
  { store, at: { operation }, how, through, vague }: WriteEvent,
): Value | undefined {
  if (how === 'extend' || vague) return undefined;
  if (!store) {
    const args =
      operation.kind === 'call' ? operation.args.map((arg) => (arg.kind === 'box' ? arg.operand : arg)) : [];
    return args.find(
      (arg) =>
        kindOf(arg.type) !== 'pointer' && through && shareTarget(facts, facts.contentsOf(arg), through),
    );
  }
  const root = rootOf(store.target);
  if (root.kind === 'mapEntry') return root.map;
  return root.kind === 'sliceElement' ? root.slice : undefined;
}

function useOfOriginal(
  facts: Facts,
  write: WriteEvent,
  original: ReadEvent,
  field: ReadEvent,
): FlowEvent | undefined {
  const sameField = field.cell.steps.reduce((cell, step) => cell.child(step), original.cell);
  const storesBack: EventTest = (event) => event.kind === 'write' && event.cell.contains(original.cell);
  const uses: EventTest = (event) =>
    event.kind === 'read' &&
    event.cell.overlaps(sameField) &&
    (event !== original || original.cell.isSingle());
  return findAfter(facts, write, storesBack) ? undefined : findAfter(facts, write, uses);
}
