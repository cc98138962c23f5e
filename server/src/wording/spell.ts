/** Places and routes as Go source. */
import { ELEMENT, KEY, type MemoryObject } from '../flow/memory/cell';
import type { Route } from '../flow/sharing/route';
import { ANYTHING, DEREF } from '../flow/summary/summary';
import { fieldAt, pointeeType, typeOfCell, typeOfPart } from '../flow/typing';
import type { Place, Value } from '../ir/ir';
import { textOf } from '../syntax/walk';
import type { Variable } from '../types/entity';
import { coreType } from '../types/shape';
import type { Type } from '../types/type';
import type { Context } from './context';

export function variableOf({ origin }: MemoryObject): Variable | undefined {
  if (origin.kind === 'global') return origin.variable;
  return origin.kind === 'variable' ? origin.local.variable : undefined;
}

export function spellRoute({ root, steps }: Route): string {
  return spellSteps(variableOf(root)?.name ?? '_', typeOfCell(root.root), steps);
}

/** Continues an expression, leaving out the dereferences that Go implies. */
export function spellSteps(start: string, startType: Type, steps: readonly number[]): string {
  let text = start;
  let type = startType;
  for (const [depth, step] of steps.entries()) {
    if (step === ANYTHING) break;
    if (step === DEREF) {
      if (coreType(type).kind === 'pointer') text = dereferenced(text, pointeeType(type), steps[depth + 1]);
      type = pointeeType(type);
    } else {
      const isElement = step === ELEMENT || step === KEY;
      const field = fieldAt(type, step);
      if (!isElement && !field) break;
      text = operand(text) + (field ? `.${field.name}` : '[…]');
      type = typeOfPart(type, step);
    }
  }
  return text;
}

/** With the embedded fields that the source leaves out. */
export function spellPlace(context: Context, place: Place): string {
  if (place.kind === 'field') return `${operand(spellPlace(context, place.base))}.${place.field.name}`;
  if (place.kind === 'deref' && place.implicit) return spellValue(context, place.pointer);
  return textOf(context.home.declaration.file, place.node);
}

export function spellValue(context: Context, value: Value): string {
  if (value.kind === 'address') return `&${spellPlace(context, value.place)}`;
  if (value.kind !== 'load') return textOf(context.home.declaration.file, value.node);
  const text = spellPlace(context, value.place);
  return value.place.kind === 'deref' && value.place.implicit ? `*${text}` : text;
}

/** Ready for a selector or an index to follow. */
export function operand(text: string): string {
  return /^[*&]/.test(text) ? `(${text})` : text;
}

function dereferenced(text: string, pointee: Type, next: number | undefined): string {
  if (text.startsWith('&')) return text.slice(1);
  const isImplied = next !== undefined && next >= ELEMENT && coreType(pointee).kind !== 'pointer';
  return isImplied ? text : `*${text}`;
}
