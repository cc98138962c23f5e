/** Pointers that have walked a structure, and are then given a new node in place of the link that they came by. */
import { keepsOf, readsOf, writesOf } from '../../flow/event-index';
import type { FlowEvent, ReadEvent, WriteEvent } from '../../flow/events';
import type { Facts } from '../../flow/interpret/analyse';
import type { MemoryObject } from '../../flow/memory/cell';
import { allAtoms, type Contents } from '../../flow/memory/contents';
import { findAfter, findBefore } from '../../flow/timeline';
import { pointeeType } from '../../flow/typing';
import type { Local, Store } from '../../ir/ir';

import { sourceOf } from '../../ir/temporaries';
import { identical } from '../../types/identity';
import { coreType, kindOf } from '../../types/shape';
import type { Type } from '../../types/type';

export interface UnlinkedNode {
  readonly write: WriteEvent;
  readonly cursor: Local;
  /** The write that last gave the cursor a link of the structure. */
  readonly step: FlowEvent;
}

export function unlinkedNodesOf(facts: Facts): UnlinkedNode[] {
  return facts.byKind.write.flatMap((write) => {
    const { store, at } = write;
    const cursor =
      store?.target.kind === 'local' && !store.declares && !at.cause ? store.target.local : undefined;
    if (!store || !cursor || cursor.addressed || cursor.role === 'result' || cursor.role === 'capture') {
      return [];
    }
    const node = kindOf(cursor.type) === 'pointer' ? newNodeOf(facts, store) : undefined;
    if (!node) return [];
    const step = findBefore(
      facts,
      write,
      (event) => event.kind === 'write' && event.cell === write.cell && takesLink(facts, event, cursor),
    );
    return step && isDropped(facts, write, node) ? { write, cursor, step } : [];
  });
}

/** What `&Node{}`, `new(Node)` or a constructor that does nothing else has made. */
function newNodeOf(facts: Facts, { value }: Store): MemoryObject | undefined {
  const [atom, other] = facts.contentsOf(value).atoms;
  const object = atom?.kind === 'ref' && !other ? atom.cell.object : undefined;
  const site = object?.origin.kind === 'made' ? object.origin.site : undefined;
  if (site?.kind !== 'call') return site === value ? object : undefined;
  const summary = facts.byKind.call.find(({ call }) => call === site)?.summary;
  return site.node === value.node && summary?.isImpure === false ? object : undefined;
}

/** `at = at.next`, or `at := tree.root` where nodes refer to nodes. */
function takesLink({ fn }: Facts, { store }: WriteEvent, cursor: Local): boolean {
  const source = store && sourceOf(fn, store.value);
  return source?.kind === 'load' && source.place.kind !== 'local' && isNode(cursor);
}

function isNode({ type }: Local): boolean {
  const shape = coreType(pointeeType(type));
  return shape.kind === 'struct' && shape.fields.some((field) => leadsTo(field.type, type));
}

function leadsTo(type: Type, pointer: Type): boolean {
  const shape = coreType(type);
  const isCollection = shape.kind === 'slice' || shape.kind === 'array' || shape.kind === 'map';
  return isCollection ? identical(shape.element, pointer) : identical(type, pointer);
}

/**
 * Nothing stores, returns or passes on the node. One that is read and never filled stands in for a missing node, and
 * is meant to be dropped.
 */
function isDropped(facts: Facts, write: WriteEvent, node: MemoryObject): boolean {
  const holdsNode = (contents: Contents): boolean =>
    allAtoms(contents).some((atom) => atom.kind === 'ref' && atom.cell.object === node);
  const isKept = keepsOf(facts, node).some(
    ({ sink, cells }) => sink !== 'store' || cells.some((cell) => cell.parent ?? !cell.object.local),
  );
  const isPassed = facts.byKind.call.some(({ args }) => args.some(holdsNode));
  if (isKept || isPassed) return false;
  const reads = readsOf(facts, node).filter(
    (read) => read.use !== 'locate' && read.at.operation !== write.at.operation,
  );
  const isFilled =
    findAfter(facts, write, (event) => writesOf(facts, node).some((other) => other === event)) !== undefined;
  return reads.length === 0 || (isFilled && reads.every(isStep));
}

/** It only leads the walk on. */
function isStep({ at: { operation }, place }: ReadEvent): boolean {
  if (operation.kind === 'branch' || operation.kind === 'probe') return true;
  if (operation.kind !== 'assign' || operation.form === 'return' || !place) return false;
  return operation.form === 'update' || kindOf(place.type) !== 'basic';
}
