/** Questions about the history of a path's memory. */
import { forEachHeld } from '../../trace/machine/held';
import type { Machine } from '../../trace/machine/machine';
import { Cell } from '../../trace/memory/cell';
import { GoMap } from '../../trace/memory/containers';
import type { Shape } from '../../trace/memory/shape';
import {
  Aggregate,
  Boxed,
  Complex,
  forEachPresent,
  partOf,
  settled,
  SliceValue,
  type Val,
} from '../../trace/memory/value';
import { nextChangeOf } from '../../trace/view/changes';
import { liveVariablesAt } from '../../trace/view/scope';
import type { Evidence } from './evidence';

const mostFrames = 200;
const mostValuesVisited = 5000;
const mostWritesExamined = 200;
const mostElementsCompared = 1000;

/** A value that shows memory elsewhere. */
export type Reference = Cell | SliceValue | GoMap;

export function isReference(value: Val): value is Reference {
  return value instanceof Cell || value instanceof SliceValue || value instanceof GoMap;
}

/** The value itself, or those in its fields or its interface. */
export function referencesIn(given: Val): Reference[] {
  const value = settled(given);
  if (value instanceof Boxed) return referencesIn(value.value);
  if (!(value instanceof Aggregate)) return isReference(value) ? [value] : [];
  const found: Reference[] = [];
  forEachPresent(value.parts, (part) => found.push(...referencesIn(part)));
  return found;
}

/** The whole variable, array or map that it leads into. */
export function objectOf(reference: Reference): Cell | GoMap {
  if (reference instanceof GoMap) return reference;
  return reference instanceof Cell ? reference.root : reference.array.root;
}

/** The first step in a range, which leaves out `after`, that changes what the reference shows. */
export function firstChange(
  evidence: Evidence,
  reference: Reference,
  after: number,
  until = evidence.machine.steps.length - 1,
): number | undefined {
  const written = reference instanceof SliceValue ? reference.array : reference;
  let step = nextChangeOf(written, after);
  for (let count = 0; step !== undefined && step <= until && count < mostWritesExamined; count++) {
    if (differsBetween(reference, step - 1, step)) {
      return evidence.forgetsAt(step) && !storesTo(evidence, reference, step) ? undefined : step;
    }
    step = nextChangeOf(written, step);
  }
  return undefined;
}

function storesTo(evidence: Evidence, reference: Reference, step: number): boolean {
  return [...evidence.eventsIn({ first: step, last: step })].some(
    ({ event }) => event.kind === 'store' && event.cell.root === objectOf(reference),
  );
}

export function differsBetween(reference: Reference, earlier: number, later: number): boolean {
  const differs = (cell: Cell): boolean => !isSame(cell.readAt(earlier), cell.readAt(later), cell.shape);
  if (reference instanceof Cell) return differs(reference);
  if (reference instanceof SliceValue) return elementsOf(reference).some(differs);
  const [old, current] = [new Set(reference.entriesAt(earlier)), reference.entriesAt(later)];
  return old.size !== current.length || current.some((entry) => !old.has(entry) || differs(entry.cell));
}

export function elementsOf({ array, offset, length }: SliceValue): Cell[] {
  const compared = Math.min(length, mostElementsCompared);
  return Array.from({ length: compared }, (_, index) => array.peek(offset + index));
}

/** References are the same if they lead to the same memory. An unknown value is the same only as its copies. */
export function isSame(first: Val, second: Val, shape: Shape): boolean {
  const [a, b] = [settled(first), settled(second)];
  if (Object.is(a, b)) return true;
  if (a instanceof SliceValue && b instanceof SliceValue) {
    return a.array === b.array && a.offset === b.offset && a.length === b.length;
  }
  if (a instanceof Boxed && b instanceof Boxed) {
    return a.shape.identity === b.shape.identity && isSame(a.value, b.value, a.shape);
  }
  if (a instanceof Complex && b instanceof Complex) return a.real === b.real && a.imaginary === b.imaginary;
  if (!(a instanceof Aggregate || b instanceof Aggregate)) return false;
  const restOf = (whole: Val): Val | undefined => (whole instanceof Aggregate ? whole.rest : whole);
  if (shape.kind === 'array' && restOf(a) !== restOf(b)) return false;
  const indices = new Set(shape.fields.keys());
  for (const whole of [a, b]) {
    if (whole instanceof Aggregate) forEachPresent(whole.parts, (_, index) => indices.add(index));
  }
  return [...indices].every((at) => isSame(partOf(a, shape, at), partOf(b, shape, at), shape.part(at)));
}

/** The references that the program's variables reach after a step, each as often as it is stored. */
export function heldAt(machine: Machine, step: number): Reference[] {
  const locals = liveVariablesAt(machine, step, mostFrames) ?? [];
  return reachedFrom([...locals, ...machine.globals.cells.values()], step);
}

/** The same for what lies in or behind some values. */
export function reachedFrom(roots: readonly Val[], step: number): Reference[] {
  const reached: Reference[] = [];
  const pending = new Set<Val>();
  const follow = (value: Val): void => {
    if (value instanceof Cell || value instanceof SliceValue) pending.add(objectOf(value));
    else if (typeof value === 'object') pending.add(value);
  };
  const visit = (given: Val): void => {
    const value = settled(given, step);
    if (isReference(value)) reached.push(value);
    // Copies of a struct are one value, but each holds its references anew.
    if (value instanceof Aggregate || value instanceof Boxed) forEachHeld(value, step, visit);
    else follow(value);
  };
  for (const root of roots) follow(root);
  for (const holder of pending) {
    if (reached.length + pending.size > mostValuesVisited) break;
    forEachHeld(holder, step, visit);
  }
  return reached;
}
