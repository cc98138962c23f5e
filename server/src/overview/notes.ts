/** What happens to each box, beside its arrows: who writes it, who may keep it, and whether the caller gets it. */
import { remember } from '../base/memo';
import { visibleLength } from '../explain/find/names';
import { calleeText } from '../explain/find/source';
import type { KeepEvent, Sink, WriteEvent } from '../flow/events';
import type { MemoryObject } from '../flow/memory/cell';
import { targetsOf } from '../flow/memory/contents';
import { typeOfCell } from '../flow/typing';
import { unpackedArguments } from '../ir/visit';
import { coreType } from '../types/shape';
import { holderOf, isCallers, isConjectured, lineOf, partText, startOf } from './boxes';
import { type Box, INTEREST } from './graph';
import type { Sketch } from './sketch';

const MOST_LISTED = 2;

/** The first few, and how many more. */
export function listed(items: Iterable<string>, most = MOST_LISTED): string {
  const all = [...new Set(items)];
  return all.length > most + 1
    ? `${all.slice(0, most).join(', ')} and ${all.length - most} more`
    : all.join(', ');
}

export function linesText(lines: readonly number[]): string {
  const sorted = [...new Set(lines)].sort((a, b) => a - b);
  return `${sorted.length > 1 ? 'lines' : 'line'} ${listed(sorted.map(String))}`;
}

/** It may add boxes, for memory that is written or kept but never put in a variable. */
export function addUses(sketch: Sketch): void {
  const { byKind } = sketch.facts;
  const writes = new Map<Box, WriteEvent[]>();
  for (const write of byKind.write.filter(isNews)) {
    const { object } = write.cell;
    // A callee's writes go deep into memory that the function never names.
    const isNear =
      !write.at.cause || (object.hops <= 1 && object.origin.kind !== 'made' && !isFromCall(object));
    if (write.at.cause && isInInterface(object)) continue;
    const box = isNear ? sketch.boxOf(object, write.node) : sketch.existing(object);
    if (box) remember(writes, box, () => []).push(write);
  }
  for (const [box, events] of writes) noteWrites(sketch, box, events);
  noteReceivers(sketch, 'callee', 'may be kept by');
  noteReceivers(sketch, 'unknown', 'shared with');
}

export function markWhatReachesCaller(sketch: Sketch): void {
  const reached = sketch.facts.byKind.keep
    .filter(goesToCaller)
    .flatMap(({ carried }) => carried)
    .flatMap((atom) => {
      if (atom.kind === 'closure') {
        return atom.site.captured.map((local) => sketch.facts.space.variable(local));
      }
      return sketch.facts.space.targetOf(atom)?.object ?? [];
    });
  for (const box of new Set(
    reached.flatMap((object) =>
      object.external && !isFromCall(object) ? [] : (sketch.existing(object) ?? []),
    ),
  )) {
    box.notes.push('can reach the caller');
    box.interest += INTEREST.reachesCaller;
  }
}

function isFromCall(object: MemoryObject): boolean {
  return startOf(object).origin.kind === 'result';
}

function isInInterface(object: MemoryObject): boolean {
  const holder = holderOf(object);
  return holder !== undefined && coreType(typeOfCell(holder)).kind === 'interface';
}

function goesToCaller({ sink, cells }: KeepEvent): boolean {
  return sink === 'result' || cells.some(({ object }) => isCallers(object));
}

/** To set a local variable by its name is no news, but to change a part of it, or another's variable, is. */
function isNews({ cell, through, how, at }: WriteEvent): boolean {
  if (how === 'extend' && cell.object.origin.kind === 'made') return false;
  return through !== undefined || at.cause !== undefined || cell.parent !== undefined || cell.object.external;
}

function noteWrites({ scope }: Sketch, box: Box, writes: readonly WriteEvent[]): void {
  const own = writes.filter(({ at }) => !at.cause?.call || at.cause.closure);
  for (const certain of [true, false]) {
    const some = own.filter(
      (write) =>
        (write.certain && !isConjectured(write.cell.object) && write.how !== 'extend' && !write.imprecise) ===
        certain,
    );
    if (some.length === 0) continue;
    const parts = some.map(({ cell: { object, steps } }) => {
      const type = typeOfCell(object.root);
      return partText(type, steps.slice(0, visibleLength(scope, type, steps)));
    });
    const what = parts.includes('') ? '' : `${listed(parts)} `;
    const lines = linesText(some.map(({ node }) => lineOf(scope, node)));
    box.notes.push(`${what}${certain ? 'written' : 'may be written'}, ${lines}`);
  }
  const byCallees = writes.filter((write) => !own.includes(write));
  const callees = byCallees.flatMap(({ at }) => (at.cause?.call ? calleeText(scope, at.cause.call) : []));
  const isSure = byCallees.every(({ must, certain, imprecise }) => must && certain && !imprecise);
  if (callees.length > 0) box.notes.push(`${isSure ? 'written' : 'may be written'} by ${listed(callees, 1)}`);
  box.interest += own.length > 0 ? INTEREST.written : INTEREST.kept;
}

/** `sink` is `unknown` for callees that the analysis cannot see into. */
function noteReceivers(sketch: Sketch, sink: Sink, words: string): void {
  const { facts, scope } = sketch;
  const receivers = new Map<Box, string[]>();
  for (const { at, carried, node } of facts.byKind.keep.filter((keep) => keep.sink === sink)) {
    const call = at.cause?.call;
    if (!call || at.cause.closure) continue;
    for (const argument of unpackedArguments(call)) {
      const contents = facts.contentsOf(argument);
      const [target, other] = targetsOf(facts.space, contents);
      if (!target || other || !contents.atoms.some((atom) => carried.includes(atom))) continue;
      const { object, parent } = target;
      // Any memory from elsewhere may be in unseen hands already.
      const isNew = !object.external || (sink === 'callee' && !parent && !isInInterface(object));
      const box = object.local ? sketch.boxOf(object, node) : sketch.existing(object);
      if (box && isNew) remember(receivers, box, () => []).push(calleeText(scope, call));
    }
  }
  for (const [box, names] of receivers) {
    box.notes.push(`${words} ${listed(names, 1)}`);
    box.interest += INTEREST.kept;
  }
}
