/** Appends and map stores that cannot grow their slice or map, since it was made large enough. */
import type { Append, BasicBlock, IrFunction, Local, Loop, Make, Value } from '../../ir/ir';
import { loadLocal } from '../../ir/make';
import { integerOf, isLoadOf, samePlace, sameValue } from '../../ir/same';
import { sourceOf } from '../../ir/temporaries';
import { operationsOf, rootOf } from '../../ir/visit';
import { contains } from '../../syntax/walk';
import { coreType } from '../../types/shape';
import { definitionsOf } from '../definitions';
import { type Candidate, candidatesOf } from './candidates';

/** `append(s[:i], s[i+1:]...)` ends no later than `s` did. */
export function closesGap(fn: IrFunction, { base, spread }: Append): boolean {
  const [head, tail] = [sourceOf(fn, base), spread && sourceOf(fn, spread)];
  if (head.kind !== 'slice' || tail?.kind !== 'slice' || !head.high || head.max || !tail.low) return false;
  const { low } = tail;
  const startsLater = low.kind === 'binary' && low.operator === '+' && sameValue(low.left, head.high);
  return startsLater && sameValue(head.operand, tail.operand);
}

/** For a local that is made once with a capacity, which covers all that the function adds to it. */
export function wasMadeWithRoom(fn: IrFunction, container: Value): boolean {
  const local = container.kind === 'load' && container.place.kind === 'local' && container.place.local;
  if (!local || local.role !== 'variable' || local.addressed) return false;
  const [first, ...later] = definitionsOf(fn).historyOf(local).values;
  const make = first && sourceOf(fn, first);
  const isOnlyAppendedTo = later.every((value) => {
    const source = sourceOf(fn, value);
    return source.kind === 'append' && isLoadOf(source.base, local);
  });
  const room = make?.kind === 'make' ? roomOf(make) : undefined;
  if (make?.kind !== 'make' || !room || !isOnlyAppendedTo) return false;

  const additions = candidatesOf(fn).filter((candidate) => addedBy(candidate, local) > 0);
  const count = additions.reduce((sum, candidate) => sum + addedBy(candidate, local), 0);
  const loops = additions.flatMap(({ block }) => loopsSince(block, make));
  const [loop, otherLoop] = loops;
  if (!loop) {
    const isRepeatedByGoto = additions.some(({ block, isInLoop }) => isInLoop && !block.loop);
    return count <= (integerOf(room) ?? 0) && !isRepeatedByGoto;
  }
  return count === 1 && !otherLoop && turnsAtMost(fn, loop, sourceOf(fn, room), make);
}

/** A map's size, or the capacity of a slice that starts empty. */
function roomOf({ sizes: [length, capacity], type }: Make): Value | undefined {
  if (coreType(type).kind === 'map') return length;
  return integerOf(length) === 0 ? capacity : undefined;
}

function addedBy(candidate: Candidate, local: Local): number {
  if (candidate.kind === 'mapStore') return Number(isLoadOf(candidate.entry.map, local));
  const append = candidate.kind === 'value' && candidate.value.kind === 'append' && candidate.value;
  if (!append || !isLoadOf(append.base, local)) return 0;
  return append.spread ? Infinity : append.elements.length;
}

function loopsSince(block: BasicBlock, make: Make): Loop[] {
  const loops: Loop[] = [];
  for (let { loop } = block; loop && !contains(loop.node, make.node); loop = loop.parent) loops.push(loop);
  return loops;
}

/** The loop ranges over `room` itself, or over what that is the length of. */
function turnsAtMost(fn: IrFunction, loop: Loop, room: Value, make: Make): boolean {
  const start = operationsOf(fn).find((each) => each.kind === 'iterate' && each.node === loop.node);
  if (start?.kind !== 'iterate' || start.iteration.over === 'channel') return false;
  const subject = sourceOf(fn, loadLocal(start.iteration.subject, loop.node));
  const [measured = room] = room.kind === 'intrinsic' && room.name === 'len' ? room.operands : [];
  if (!sameValue(subject, measured)) return false;
  if (measured.kind !== 'load') return measured.kind === 'constant';

  const { place } = measured;
  const root = rootOf(place);
  const isPrivate = root.kind === 'local' && !root.local.addressed && start.iteration.over !== 'map';
  return !operationsOf(fn).some((each) => {
    if (each.kind !== 'assign' && each.kind !== 'call') return false;
    if (each.node.start < make.node.end || each.node.start >= loop.node.start) return false;
    if (each.kind === 'call') return !isPrivate;
    return each.stores.some(({ target }) => target.kind === 'mapEntry' || samePlace(rootOf(target), root));
  });
}
