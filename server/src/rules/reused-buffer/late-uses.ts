/** Where a function goes on using memory that it has given up. */
import { type AtomTest, isAsynchronous } from '../../flow/carrying';
import type { FlowEvent, ReadEvent } from '../../flow/events';
import type { Facts } from '../../flow/interpret/analyse';
import type { Cell } from '../../flow/memory/cell';
import { allAtoms, type Contents, NOTHING, partAt } from '../../flow/memory/contents';
import type { State } from '../../flow/memory/state';
import { renews } from '../../flow/renewal';
import { isTruncation } from '../../flow/retention';
import { calledFunc } from '../../flow/summary/library';
import { allAfter, type EventTest, reaches } from '../../flow/timeline';
import type { Value } from '../../ir/ir';
import { forEachValue, operandsOfValue } from '../../ir/visit';
import { behaviourOf } from '../../library/lookup';

export interface LaterRead {
  readonly read: ReadEvent;
  /** A test for where the variable or field that is read may have been given something else. */
  readonly isReplaced: EventTest;
}

/** The reads, after the event, of a variable or field that has led to the memory ever since. */
export function readsAfter(facts: Facts, from: FlowEvent, isMemory: AtomTest): LaterRead[] {
  const isCandidate: EventTest = (event) =>
    event.kind === 'read' &&
    event.at.operation !== from.at.operation &&
    (!event.at.cause || event.at.cause.timing === 'goroutine') &&
    event.certain &&
    !event.cell.isRepeated() &&
    allAtoms(event.contents).some(isMemory);
  const candidates = allAfter(facts, from, isCandidate).filter((event) => event.kind === 'read');
  const state = candidates.length > 0 ? stateAt(facts, from) : undefined;
  return candidates
    .filter((read) => allAtoms(contentsAt(facts, state, read.cell)).some(isMemory) && !isOnlyLookedAt(read))
    .map((read): LaterRead => ({ read, isReplaced: (event) => mayReplace(event, read.cell) }))
    .filter(({ read, isReplaced }) => reaches(facts, from, read, isReplaced));
}

/** All memory as the event's operation starts. */
export function stateAt(facts: Facts, { at: { block, operation } }: FlowEvent): State | undefined {
  return facts.stateBefore(
    block,
    block.instructions.find((instruction) => instruction === operation),
  );
}

export function contentsAt({ space }: Facts, state: State | undefined, cell: Cell): Contents {
  return state ? partAt(space, state.slot(cell.object).contents, cell.steps) : NOTHING;
}

function mayReplace(event: FlowEvent, holder: Cell): boolean {
  if (renews(event, holder.object)) return true;
  if (event.kind === 'write') return event.cell.overlaps(holder);
  const isUnlisted = event.kind === 'call' && !isAsynchronous(event) && !behaviourOf(calledFunc(event.call));
  return isUnlisted && (holder.object.external || holder.object.local === undefined);
}

/** Comparing a reference, measuring it, or using it as a key touches nothing that it refers to. */
function isOnlyLookedAt({ at: { operation }, place }: ReadEvent): boolean {
  const isRead = (value: Value | undefined): boolean => value?.kind === 'load' && value.place === place;
  let isLookedAt =
    operation.kind === 'call' && operation.callee.kind === 'builtin' && operation.callee.name === 'delete';
  forEachValue(operation, (value) => {
    const looks = value.kind === 'binary' || value.kind === 'intrinsic' || isTruncation(value);
    isLookedAt ||= looks && operandsOfValue(value).some(isRead);
    isLookedAt ||= value.kind === 'load' && value.place.kind === 'mapEntry' && isRead(value.place.key);
  });
  return isLookedAt;
}
