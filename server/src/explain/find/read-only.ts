/** Whether a function leaves alone all that a parameter leads to. */
import type { CallEvent } from '../../flow/events';
import type { Facts } from '../../flow/interpret/analyse';
import type { Atom } from '../../flow/memory/atom';
import type { Cell } from '../../flow/memory/cell';
import { allAtoms } from '../../flow/memory/contents';
import { calledFunc } from '../../flow/summary/library';
import { typeOfCell } from '../../flow/typing';
import type { Local } from '../../ir/ir';
import { behaviourOf } from '../../library/lookup';
import { kindOf } from '../../types/shape';
import { parameterLeadingTo } from './memory';

/** It is used, and nothing that it leads to is written, kept, returned, locked or given to unseen code. */
export function isOnlyRead(facts: Facts, param: Local): boolean {
  const { read, write, keep, call, signal } = facts.byKind;
  const isBelow = (cell: Cell): boolean => parameterLeadingTo(cell) === param;
  const leadsThere = (atom: Atom): boolean => {
    const target = facts.space.targetOf(atom);
    return target !== undefined && isBelow(target);
  };
  const reads = read.filter(({ cell }) => isBelow(cell));
  return (
    reads.length > 0 &&
    // Using a channel changes it, and calling a func may change anything.
    !reads.some(({ cell, place }) => ['chan', 'func'].includes(kindOf(place?.type ?? typeOfCell(cell)))) &&
    !write.some(({ cell }) => isBelow(cell)) &&
    !keep.some(({ carried, escapes }) => escapes && carried.some(leadsThere)) &&
    !signal.some((event) => event.signal === 'invoke' && event.contents.atoms.some(leadsThere)) &&
    call.every((event) => isHarmless(event) || !event.args.flatMap(allAtoms).some(leadsThere))
  );
}

/** A summary leaves out what is done to locks, counters and the like. */
function isHarmless({ call, summary }: CallEvent): boolean {
  const behaviour = behaviourOf(calledFunc(call));
  if (behaviour) return !behaviour.joins && !behaviour.follows && calledFunc(call)?.receiver === undefined;
  return summary !== undefined && !summary.joins && !summary.isImpure;
}
