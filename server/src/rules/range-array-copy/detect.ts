/** Loops over a copy of an array, whose body writes a later element of the original. */
import { firstOf } from '../../flow/carrying';
import { readsOf, writesOf } from '../../flow/event-index';
import type { WriteEvent } from '../../flow/events';
import type { Facts } from '../../flow/interpret/analyse';
import { type Ranging, rangingsOf } from '../../flow/ranging';
import { reaches } from '../../flow/timeline';
import type { ElementPlace, Place } from '../../ir/ir';
import { isLoadOf, samePlace } from '../../ir/same';
import type { Expr, RangeStmt } from '../../syntax/ast';
import { contains } from '../../syntax/walk';
import { kindOf } from '../../types/shape';
import { isLater } from './later';

export interface UnseenWrite {
  readonly loop: RangeStmt;
  readonly value: Expr;
  readonly element: ElementPlace;
}

export function unseenWritesOf(facts: Facts): UnseenWrite[] {
  return rangingsOf(facts).flatMap((ranging) => {
    const { node, over, place, read, key } = ranging;
    if (over !== 'array' || kindOf(place.type) !== 'array' || !key || !node.value) return [];
    const isInBody = (write: WriteEvent): boolean => contains(node.body, write.node);
    if (writesOf(facts, facts.space.variable(key)).some(isInBody)) return [];
    const element = firstOf(writesOf(facts, read.cell.object).filter(isInBody), (write) => {
      const written = elementWritten(write, place);
      const isMissed =
        written &&
        isLater({ fn: facts.fn, key, block: write.at.block }, written.index) &&
        isWanted(facts, ranging, write);
      return isMissed ? written : undefined;
    });
    return element ? [{ loop: node, value: node.value, element }] : [];
  });
}

/** By an assignment, or by a callee that is given its address. */
function elementWritten({ place, at: { cause } }: WriteEvent, array: Place): ElementPlace | undefined {
  if (place) return elementAround(place, array);
  return firstOf(cause?.call?.args ?? [], (arg) =>
    arg.kind === 'address' ? elementAround(arg.place, array) : undefined,
  );
}

function elementAround(place: Place, array: Place): ElementPlace | undefined {
  if (place.kind === 'element' && samePlace(place.base, array)) return place;
  return place.kind === 'element' || place.kind === 'field' ? elementAround(place.base, array) : undefined;
}

/** A later turn reads the part of the value that is written, and the write is not a mere shift. */
function isWanted(facts: Facts, { read, value }: Ranging, write: WriteEvent): boolean {
  if (!value || isLoadOf(write.store?.value, value)) return false;
  const copy = facts.space.variable(value);
  const part = write.cell.steps
    .slice(read.cell.steps.length + 1)
    .reduce((cell, step) => cell.child(step), copy.root);
  const turn = writesOf(facts, copy).findLast(
    ({ at }) => at.operation.kind === 'assign' && at.operation.form === 'range',
  );
  const goesOn = turn !== undefined && reaches(facts, write, turn, (event) => event === read);
  return goesOn && readsOf(facts, copy).some(({ cell }) => cell.overlaps(part));
}
