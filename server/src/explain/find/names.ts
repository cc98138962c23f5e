/** Whether a name still stands for what it did, and whether the user could write it at all. */
import type { FlowEvent } from '../../flow/events';
import type { MemoryObject } from '../../flow/memory/cell';
import { mayChange } from '../../flow/sharing/history';
import { cellsOf } from '../../flow/sharing/point';
import { type ReferencePart, referencePartsOf } from '../../flow/sharing/route';
import { DEREF } from '../../flow/summary/summary';
import { fieldAt, pointeeType, typeOfPart } from '../../flow/typing';
import type { Place, Value } from '../../ir/ir';
import { sourceOf, temporaryOf } from '../../ir/temporaries';
import { operandsOfPlace, operandsOfValue, rootOf } from '../../ir/visit';
import type { Variable } from '../../types/entity';
import { isVisibleFrom } from '../../types/names';
import type { Type } from '../../types/type';
import type { Context } from '../../wording/context';
import { spellSteps } from '../../wording/spell';
import type { Subject } from './subject';

/** Whether the place, written on the subject's line, is the one that it was before the events. */
export function stillDenotes(subject: Subject, place: Place, events: readonly FlowEvent[]): boolean {
  return (
    isNameable(subject, place) && operandsOfPlace(place).every((value) => isSame(subject, value, events))
  );
}

/** Whether the value would come out as it did before the events. */
export function isSame(subject: Subject, held: Value, events: readonly FlowEvent[]): boolean {
  const { facts, point } = subject;
  const value = sourceOf(facts.fn, held);
  // Writing a call out again would make it again.
  if (temporaryOf(value)) return false;
  if (value.kind === 'address') return stillDenotes(subject, value.place, events);
  if (value.kind !== 'load') {
    return operandsOfValue(value).every((operand) => isSame(subject, operand, events));
  }
  const isChanged = cellsOf(facts, value.place).some((cell) => mayChange(point, events, cell));
  return !isChanged && stillDenotes(subject, value.place, events);
}

/** Whether the variable's name means it on the subject's line. */
export function isInScope(subject: Subject, variable: Variable): boolean {
  const found = visibleVariables(subject).get(variable.name)?.local?.variable;
  if (variable.role === 'global') return found === undefined;
  return found === variable;
}

/** A name means the innermost variable that has it. */
export function visibleVariables({ facts, node, store }: Subject): Map<string, MemoryObject> {
  const visible = new Map<string, MemoryObject>();
  const { lines } = facts.fn.home.declaration.file;
  // An assignment is described once it is done, with all that it declares.
  const end = store ? lines.endOf(lines.lineOf(node.start)) : node.end;
  for (const local of [...facts.fn.captures, ...facts.fn.locals.filter(({ role }) => role !== 'capture')]) {
    const { ident, scope, name } = local.variable ?? {};
    if (!ident || !name || name === '_' || ident.start > end) continue;
    if (!scope || node.start <= scope.end) visible.set(name, facts.space.variable(local));
  }
  return visible;
}

/** How many of the steps the user could write: up to the first private field of another package. */
export function visibleLength({ home }: Context, start: Type, steps: readonly number[]): number {
  let type = start;
  for (const [depth, step] of steps.entries()) {
    const field = step >= 0 ? fieldAt(type, step) : undefined;
    if (step >= 0 && (!field || !isVisibleFrom(field, home.pkg))) return depth;
    type = step === DEREF ? pointeeType(type) : typeOfPart(type, step);
  }
  return steps.length;
}

/** The references inside a value, but for those that are another package's own business. */
export function visiblePartsOf(context: Context, type: Type): ReferencePart[] {
  return referencePartsOf(type).filter(({ steps }) => visibleLength(context, type, steps) === steps.length);
}

/** The same for a struct, as paths such as `lines[…].notes`. */
export function sharedFieldsOf(context: Context, type: Type): string[] {
  return visiblePartsOf(context, type)
    .filter(({ steps: [first = -1] }) => first >= 0)
    .map(({ steps }) => spellSteps('', type, steps).slice(1));
}

function isNameable(subject: Subject, place: Place): boolean {
  const root = rootOf(place);
  if (root.kind === 'global') return root.node.kind !== 'Ident' || isInScope(subject, root.variable);
  if (root.kind !== 'local') return true;
  return root.local.variable !== undefined && isInScope(subject, root.local.variable);
}
