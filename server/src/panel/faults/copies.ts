/** Faults in which a copy and its original part ways. */
import { textOf } from '../../syntax/walk';
import type { Cell } from '../../trace/memory/cell';
import { partOf, SliceValue } from '../../trace/memory/value';
import { variablesAt } from '../../trace/view/scope';
import { type Evidence, stepIfAny, type Visit } from './evidence';
import { firstChange, heldAt, isSame, objectOf, referencesIn } from './memory';

/** The statement changes a variable of its own call, which it names or points into. */
export function* changesCopy(evidence: Evidence): Generator<number> {
  const { file, node } = evidence.finding;
  const names = new Set(textOf(file, node).match(/[\p{L}\p{N}_]+/gu));
  for (const visit of evidence.visits) {
    const { frame, first, last } = visit;
    const reached = evidence.seenWithin(visit).flatMap(({ value }) => referencesIn(value).map(objectOf));
    for (const { name, cell } of variablesAt(frame, first)) {
      if (names.has(name) || reached.includes(cell)) {
        yield* stepIfAny(firstChange(evidence, cell, first - 1, last));
      }
    }
  }
}

/** The statement makes an object or a longer or shorter slice, and leaves nothing that holds it. */
export function* dropsResult(evidence: Evidence): Generator<number> {
  for (const visit of evidence.visits) {
    const { first, last } = visit;
    const held = heldAt(evidence.machine, last);
    const objects = new Set(held.map(objectOf));
    for (const reference of evidence.seenIn(visit).flatMap(({ value }) => referencesIn(value))) {
      const object = objectOf(reference);
      const isDropped = object.origin.born >= first && !objects.has(object);
      const isShifted = reference instanceof SliceValue && firstChange(evidence, reference, first - 1, last);
      if (isDropped || isShifted) yield last;
    }
  }
}

/** The original changes after the warning's expression has copied it. */
export function* outdatesCopy(evidence: Evidence): Generator<number> {
  for (const visit of evidence.visits) {
    for (const { source, step } of evidence.seenWithin(visit)) {
      if (source) yield* stepIfAny(firstChange(evidence, source, step));
    }
  }
}

/** A lock, a counter or the like changes in the copy or in the original, while the copy is in use. */
export function* splitsLock(evidence: Evidence): Generator<number> {
  for (const [index, visit] of evidence.visits.entries()) {
    const again = evidence.visits.slice(index + 1).find(({ frame }) => frame === visit.frame);
    const until = again ? again.first - 1 : evidence.endOfCall(visit.frame);
    const cells = copiesMadeIn(evidence, visit).flatMap((copy) => [copy, copy.origin.copyOf ?? copy]);
    const locks = cells.flatMap((cell) => libraryPartsOf(evidence, cell));
    const steps = (locks.length > 0 ? locks : cells).flatMap((cell) =>
      stepIfAny(firstChange(evidence, cell, visit.last, until)),
    );
    if (steps.length > 0) yield Math.min(...steps);
  }
}

function copiesMadeIn(evidence: Evidence, visit: Visit): Cell[] {
  const { frame, first, last } = visit;
  const { node } = evidence.finding;
  const made = variablesAt(frame, last).filter(({ cell }) => cell.origin.born >= first);
  const named = made.filter(({ local }) => {
    const ident = local?.variable?.ident;
    return ident && node.start <= ident.start && ident.end <= node.end;
  });
  if (named.length > 0) return named.map(({ cell }) => cell);
  return [...evidence.eventsIn(visit)].flatMap(({ event }) =>
    event.kind === 'store' && event.source ? [event.cell] : [],
  );
}

function libraryPartsOf(evidence: Evidence, cell: Cell): Cell[] {
  const { type, fields } = cell.shape;
  const pkg = type.kind === 'named' ? type.entity.home?.pkg : undefined;
  if (pkg && !evidence.machine.program.isOwn(pkg)) return [cell];
  return fields.flatMap((_, index) => libraryPartsOf(evidence, cell.peek(index)));
}

/** A turn of the loop takes an element from its copy of the array, and the array has another by then. */
export function* rangesOverOldCopy(evidence: Evidence): Generator<number> {
  for (const [index, start] of evidence.visits.entries()) {
    const ranged = evidence.seenIn(start).find(({ source }) => source?.shape.kind === 'array');
    if (!ranged?.source) continue;
    const { source: array, value: copy } = ranged;
    const turns = evidence.visits.slice(index).filter(({ frame }) => frame === start.frame);
    for (const [turn, { first }] of turns.slice(0, array.shape.length).entries()) {
      const element = array.peek(turn);
      if (!isSame(partOf(copy, array.shape, turn), element.readAt(first), element.shape)) yield first;
    }
  }
}

/** The outer variable is read, or is left behind, without the value that the inner one was given. */
export function* missesOuter(evidence: Evidence): Generator<number> {
  const { finding, machine } = evidence;
  const name = textOf(finding.file, finding.node);
  const reads = finding.related.length > 1 ? evidence.visitsOf(finding.related.at(-1)) : undefined;
  for (const { frame, last } of evidence.visits) {
    const namesakes = variablesAt(frame, last).filter((variable) => variable.name === name);
    const inner = namesakes.find(({ local }) => local?.variable?.ident?.start === finding.node.start)?.cell;
    const outer =
      namesakes.findLast(({ cell }) => cell !== inner)?.cell ??
      [...machine.globals.cells].find(([variable]) => variable.name === name)?.[1];
    const step = reads ? reads.find(({ first }) => first > last)?.first : last;
    if (!inner || !outer || step === undefined) continue;
    if (!isSame(inner.readAt(step), outer.readAt(step - 1), outer.shape)) yield step;
  }
}
