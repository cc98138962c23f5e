/** Faults that show in the values of one statement. */
import { Cell } from '../../trace/memory/cell';
import { GoMap } from '../../trace/memory/containers';
import { Boxed, settled, SliceValue, type Val, zeroOf } from '../../trace/memory/value';
import { nextChangeOf } from '../../trace/view/changes';
import { panicText } from '../../trace/view/values';
import type { Evidence, Judge, Visit } from './evidence';
import { elementsOf, isSame, referencesIn } from './memory';

export function panicsWith(message: RegExp): Judge {
  return (evidence) => evidence.visits.flatMap((visit) => panicsIn(evidence, visit, message));
}

/** The nil must be the warning's, since the statement may follow others. */
export function panicsOnNil(message: RegExp): Judge {
  return (evidence) =>
    evidence.visits
      .filter((visit) => evidence.seenWithin(visit).some(({ value }) => settled(value) === null))
      .flatMap((visit) => panicsIn(evidence, visit, message));
}

function panicsIn(evidence: Evidence, visit: Visit, message: RegExp): number[] {
  return [...evidence.eventsIn(visit)]
    .filter(
      ({ step, event }) =>
        event.kind === 'panic' && message.test(panicText(evidence.machine, event.value, step)),
    )
    .map(({ step }) => step);
}

/** A nil goes into an interface. Where the warning names a test that misses it, the fault shows there. */
export function* boxesNil(evidence: Evidence): Generator<number> {
  const tests = evidence.finding.related.flatMap((place) => evidence.visitsOf(place));
  for (const visit of evidence.visits) {
    for (const { expression, value, step } of evidence.seenIn(visit)) {
      if (expression.kind !== 'box' || !(value instanceof Boxed) || settled(value.value) !== null) continue;
      const test = tests.find(
        (later) => later.first > step && evidence.seenIn(later).some((seen) => seen.value === value),
      );
      yield test?.last ?? step;
    }
  }
}

/** The append starts after elements that are still zero. */
export function* appendsAfterZeros(evidence: Evidence): Generator<number> {
  for (const visit of evidence.visits) {
    for (const { step, event } of evidence.eventsIn(visit)) {
      const [head] = event.kind === 'append' && event.from ? elementsOf(event.from) : [];
      if (head && isSame(head.readAt(step), zeroOf(head.shape), head.shape)) yield step;
    }
  }
}

/** `copy` is given elements, and copies none. */
export function* copiesNothing(evidence: Evidence): Generator<number> {
  const hasElements = (value: Val): boolean =>
    (value instanceof SliceValue || typeof value === 'string') && value.length > 0;
  for (const visit of evidence.visits) {
    if (!evidence.seenIn(visit).some(({ value }) => hasElements(settled(value)))) continue;
    for (const { step, event } of evidence.eventsIn(visit)) {
      if (event.kind === 'copy' && event.count === 0) yield step;
    }
  }
}

/** The statement enters the function that it is in. */
export function* callsItself(evidence: Evidence): Generator<number> {
  const { steps } = evidence.machine;
  for (const { frame, first, last } of evidence.visits.slice(0, 1)) {
    const entry = steps
      .slice(first, last + 1)
      .findIndex((record) => record.kind === 'entry' && record.frame.instance.fn === frame.instance.fn);
    if (entry >= 0) yield first + entry;
  }
}

/** The call that is to fill a variable is handed a copy of it, or a nil pointer, and is followed to its end. */
export function* passesCopy(evidence: Evidence): Generator<number> {
  const cannotBeFilled = (value: Val): boolean =>
    value instanceof Boxed && (value.shape.kind !== 'pointer' || settled(value.value) === null);
  for (const visit of evidence.visits) {
    if (evidence.skippedIn(visit).length > 0) continue;
    if (evidence.valuesIn(visit).some(({ value }) => cannotBeFilled(value))) yield visit.last;
  }
}

/** A pointer that is not nil is formatted. */
export function* printsPointer(evidence: Evidence): Generator<number> {
  for (const visit of evidence.visits) {
    const printed = evidence.valuesIn(visit).flatMap(({ value }) => referencesIn(value));
    if (printed.some((reference) => reference instanceof Cell)) yield visit.last;
  }
}

/** The statement meets two pointers that differ, to values that are equal. */
export function* comparesEqualPointees(evidence: Evidence): Generator<number> {
  for (const visit of evidence.visits) {
    const { last } = visit;
    const pointersIn = (value: Val): Cell[] =>
      referencesIn(value).flatMap((reference) => {
        if (reference instanceof Cell) return [reference];
        const members =
          reference instanceof GoMap
            ? reference.entriesAt(last).map(({ key }) => key)
            : elementsOf(reference).map((element) => element.readAt(last));
        return members.flatMap(referencesIn).filter((member) => member instanceof Cell);
      });
    const sought = evidence.seenWithin(visit).flatMap(({ value }) => referencesIn(value));
    const met = evidence.seenIn(visit).flatMap(({ value }) => pointersIn(value));
    const isTwin = (a: Cell, b: Cell): boolean =>
      a !== b && a.shape.identity === b.shape.identity && isSame(a.readAt(last), b.readAt(last), a.shape);
    if (sought.some((a) => a instanceof Cell && met.some((b) => isTwin(a, b)))) yield last;
  }
}

/** A decoder fills some fields, and leaves in another what it put there on an earlier turn. */
export function* keepsOldField(evidence: Evidence): Generator<number> {
  const [earliest, ...later] = evidence.visits;
  const isWritten = (cell: Cell, { first, last }: Omit<Visit, 'frame'>): boolean =>
    (nextChangeOf(cell, first - 1) ?? Infinity) <= last;
  for (const visit of later) {
    if (!earliest || evidence.forgetsAt(visit.last)) continue;
    const before = { first: earliest.first, last: visit.first - 1 };
    for (const target of evidence.seenIn(visit).flatMap(({ value }) => referencesIn(value))) {
      if (!(target instanceof Cell) || !isWritten(target, visit)) continue;
      const isLeftOver = (field: Cell): boolean =>
        isWritten(field, before) &&
        !isWritten(field, visit) &&
        !isSame(field.readAt(visit.last), zeroOf(field.shape), field.shape);
      if (target.shape.fields.some((_, index) => isLeftOver(target.peek(index)))) yield visit.last;
    }
  }
}
