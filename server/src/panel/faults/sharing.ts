/** Faults in which a write shows, or fails to show, through another reference. */
import { textOf } from '../../syntax/walk';
import { FuncValue } from '../../trace/machine/callable';
import type { GoFrame } from '../../trace/machine/frame';
import { Cell } from '../../trace/memory/cell';
import { GoMap } from '../../trace/memory/containers';
import { settled, SliceValue } from '../../trace/memory/value';
import { type Evidence, stepIfAny, type Visit } from './evidence';
import {
  differsBetween,
  firstChange,
  heldAt,
  isSame,
  objectOf,
  reachedFrom,
  type Reference,
  referencesIn,
} from './memory';

/** An append, or a library's shift, changes an element of another slice that is held before and after it. */
export function* overwritesSlice(evidence: Evidence): Generator<number> {
  const { machine, finding } = evidence;
  const overwrites = (array: Cell, step: number): boolean => {
    if (array.origin.born >= step || !differsBetween(array, step - 1, step)) return false;
    const before = new Set(heldAt(machine, step - 1));
    return heldAt(machine, step).some(
      (held) =>
        held instanceof SliceValue &&
        held.array === array &&
        before.has(held) &&
        differsBetween(held, step - 1, step),
    );
  };
  for (const visit of [...evidence.visits, ...finding.related.flatMap((place) => evidence.visitsOf(place))]) {
    for (const { step, event } of evidence.eventsIn(visit)) {
      if (event.kind === 'append' && overwrites(event.to.array, step)) yield step;
      if (event.kind !== 'call' || event.how !== 'library' || !evidence.visits.includes(visit)) continue;
      const slices = referencesAt(evidence, visit).filter((slice) => slice instanceof SliceValue);
      if (!evidence.forgetsAt(step) && slices.some(({ array }) => overwrites(array, step))) yield step;
    }
  }
}

/** Two appends of one statement write the same element, and the statement needs both results. */
export function* appendsTwice(evidence: Evidence): Generator<number> {
  for (const visit of evidence.visits) {
    const written = new Set<Cell>();
    for (const { step, event } of evidence.eventsIn(visit)) {
      if (event.kind !== 'append' || evidence.machine.steps[step]?.frame !== visit.frame) continue;
      const { from, to } = event;
      if (from?.array !== to.array || to.length === from.length) continue;
      const element = to.array.peek(from.offset + from.length);
      if (written.has(element)) yield step;
      written.add(element);
    }
  }
}

/** What the statement keeps is changed afterwards, while it is still kept. */
export function* overwritesKept(evidence: Evidence): Generator<number> {
  yield* changesWhileHeld(evidence, 1);
}

/** The same for what its owner holds too. */
export function* changesHandedOut(evidence: Evidence): Generator<number> {
  yield* changesWhileHeld(evidence, 2);
}

function* changesWhileHeld(evidence: Evidence, holders: number): Generator<number> {
  const { machine } = evidence;
  for (const visit of evidence.visits) {
    for (const kept of referencesAt(evidence, visit)) {
      const step = firstChange(evidence, kept, visit.last);
      if (step === undefined) continue;
      const count = heldAt(machine, step).filter((held) => held === kept).length;
      if (count + Number(awaitsStart(evidence, visit, step)) >= holders) yield step;
    }
  }
}

/** A goroutine that the statement starts holds its values unseen until its first step. */
function awaitsStart({ machine }: Evidence, { first, last }: Visit, step: number): boolean {
  return machine.scheduler.all.some(
    ({ state, shownTop }) =>
      state.at(first - 1) === 'unborn' &&
      state.at(last) !== 'unborn' &&
      state.at(step) !== 'done' &&
      !shownTop.at(step),
  );
}

/** The statement reads memory that other code has changed since it was given back. */
export function* usesOverwritten(evidence: Evidence): Generator<number> {
  const releases = evidence.visitsOf(evidence.finding.related[0]);
  for (const visit of evidence.visits) {
    const release = releases.findLast(({ last }) => last < visit.first);
    if (!release) continue;
    for (const used of referencesAt(evidence, visit)) {
      if (firstChange(evidence, used, release.last, visit.first - 1) !== undefined) yield visit.first;
    }
  }
}

/** A statement that the warning names writes through the reference that the warning is on. */
export function* writesThrough(evidence: Evidence): Generator<number> {
  const writes = evidence.finding.related.flatMap((place) => evidence.visitsOf(place));
  for (const visit of evidence.visits) {
    const later = writes.filter(({ last }) => last >= visit.last);
    for (const reference of referencesAt(evidence, visit)) {
      for (const { first, last } of later) {
        yield* stepIfAny(firstChange(evidence, reference, Math.max(first - 1, visit.first), last));
      }
    }
  }
}

/** The statement changes an object that is held in more than one place. */
export function* changesShared(evidence: Evidence): Generator<number> {
  for (const { step, object } of objectsChanged(evidence)) {
    const holders = heldAt(evidence.machine, step - 1).filter((held) => objectOf(held) === object);
    if (holders.length > 1) yield step;
  }
}

/** The statement changes an object that a package-level variable reaches. */
export function* changesGlobal(evidence: Evidence): Generator<number> {
  const globals = [...evidence.machine.globals.cells.values()];
  for (const { step, object } of objectsChanged(evidence)) {
    const objects = [...globals, ...reachedFrom(globals, step).map(objectOf)];
    if (objects.includes(object)) yield step;
  }
}

/** The statement changes what came from the call that the warning names. */
export function* changesReturned(evidence: Evidence): Generator<number> {
  const calls = evidence.visitsOf(evidence.finding.related[0]);
  for (const { step, object } of objectsChanged(evidence)) {
    const call = calls.findLast(({ first }) => first <= step);
    const returned = (call ? evidence.seenIn(call) : []).map(({ value }) => value);
    const reached = [
      ...returned.flatMap(referencesIn),
      ...reachedFrom(
        returned.map((value) => settled(value)),
        step,
      ),
    ];
    if (reached.map(objectOf).includes(object)) yield step;
  }
}

function* objectsChanged(evidence: Evidence): Generator<{ step: number; object: Cell | GoMap }> {
  for (const visit of evidence.visits) {
    const used = evidence.seenIn(visit).flatMap(({ value }) => referencesIn(value));
    for (const object of new Set([...used, ...reachedFrom(used, visit.first - 1)].map(objectOf))) {
      const step = firstChange(evidence, object, visit.first - 1, visit.last);
      if (step !== undefined) yield { step, object };
    }
  }
}

/** The pointer is used after an append has moved the slice off the array that it points into. */
export function* usesOldArray(evidence: Evidence): Generator<number> {
  const pointers = new Set(evidence.visits.flatMap((visit) => referencesAt(evidence, visit)));
  for (const use of evidence.visitsOf(evidence.finding.related.at(-1))) {
    for (const { value, step } of evidence.seenIn(use)) {
      for (const used of referencesIn(value).filter((reference) => pointers.has(reference))) {
        const moved = objectOf(used).origin.outgrown?.step;
        if (moved !== undefined && moved <= step) yield step;
      }
    }
  }
}

/** A closure reads the loop's variable, and that no longer has the value of the turn that made the closure. */
export function* readsLaterTurn(evidence: Evidence): Generator<number> {
  for (const visit of evidence.visits) {
    const closure = settled(visit.frame.call.callee);
    if (!(closure instanceof FuncValue) || !closure.origin) continue;
    for (const { source, value, step } of evidence.valuesIn(visit)) {
      if (source && !isSame(source.readAt(closure.origin.born), value, source.shape)) yield step;
    }
  }
}

/** The loop sets its variable anew, while a closure that shares it has yet to run. */
export function* changesCaptured(evidence: Evidence): Generator<number> {
  const { finding, machine } = evidence;
  const name = textOf(finding.file, finding.node);
  for (const visit of evidence.visitsOf(finding.related[0])) {
    for (const { value: closure } of evidence.seenIn(visit)) {
      if (!(closure instanceof FuncValue) || closure.target.kind !== 'closure') continue;
      const shared = closure.target.captures.find(({ origin }) => origin.site.variable?.name === name);
      const step = shared && firstChange(evidence, shared, visit.last);
      if (step === undefined) continue;
      if (!machine.steps.slice(visit.first, step).some(({ frame }) => frame.call.callee === closure)) {
        yield step;
      }
    }
  }
}

/** A call writes a variable or a map that another call has written. Where goroutines clash, it is in another of those. */
export function* writesAgain(evidence: Evidence): Generator<number> {
  const { finding } = evidence;
  const writerOf = (frame: GoFrame): object =>
    finding.message.includes('goroutine') ? frame.goroutine : frame;
  const visits = [finding, ...finding.related].flatMap((place) => evidence.visitsOf(place));
  const writers = new Map<Cell | GoMap, object>();
  for (const visit of visits.sort((a, b) => a.last - b.last)) {
    for (const { step, target } of targetsIn(evidence, visit)) {
      const writer = writerOf(visit.frame);
      if ((writers.get(target) ?? writer) !== writer) yield step;
      writers.set(target, writer);
    }
  }
}

function* targetsIn(evidence: Evidence, visit: Visit): Generator<{ step: number; target: Cell | GoMap }> {
  for (const { step, event } of evidence.eventsIn(visit)) {
    if (event.kind !== 'store' || evidence.machine.steps[step]?.frame !== visit.frame) continue;
    const { target } = event.store;
    if (target.kind !== 'mapEntry') {
      yield { step, target: event.cell };
      continue;
    }
    const map = evidence.seenIn(visit).find(({ expression }) => expression === target.map)?.value;
    if (map instanceof GoMap) yield { step, target: map };
  }
}

/** The loop takes another turn after the statement has moved the elements down. */
export function* skipsElement(evidence: Evidence): Generator<number> {
  const turns = evidence.visitsOf(evidence.finding.related[0]);
  for (const visit of evidence.visits) {
    const slices = evidence.seenIn(visit).flatMap(({ value }) => referencesIn(value));
    const shifts = slices.some((slice) =>
      firstChange(evidence, objectOf(slice), visit.first - 1, visit.last),
    );
    const next = turns.find(({ frame, first }) => frame === visit.frame && first > visit.last);
    if (!shifts || !next) continue;
    for (const { step, event } of evidence.eventsIn(next)) {
      if (event.kind === 'turn' && !event.done) yield step;
    }
  }
}

function referencesAt(evidence: Evidence, visit: Visit): Reference[] {
  return [...new Set(evidence.valuesIn(visit).flatMap(({ value }) => referencesIn(value)))];
}
