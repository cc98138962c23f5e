import { Cell } from '../memory/cell';
import { Channel, GoMap } from '../memory/containers';
import { Aggregate, Boxed, forEachPresent, SliceValue, Unknown, type Val } from '../memory/value';
import { FuncValue } from './callable';

/** Visits what a value holds or refers to directly, as it is after a step. */
export function forEachHeld(value: Val, step: number, visit: (held: Val) => void): void {
  if (value instanceof Cell) {
    visit(value.readAt(step));
  } else if (value instanceof SliceValue) {
    visit(value.array.readAt(step));
  } else if (value instanceof Boxed) {
    visit(value.value);
  } else if (value instanceof Aggregate) {
    forEachPresent(value.parts, visit);
    if (value.rest) visit(value.rest);
  } else if (value instanceof Unknown) {
    for (const part of value.seenParts().values()) visit(part);
    if (value.array) visit(value.array);
  } else if (value instanceof GoMap) {
    for (const { key, cell } of value.entriesAt(step)) {
      visit(key);
      visit(cell);
    }
  } else if (value instanceof Channel) {
    for (const { cell } of value.entriesAt(step)) visit(cell.readAt(step));
  } else if (value instanceof FuncValue) {
    const { target } = value;
    if (target.kind === 'closure') for (const cell of target.captures) visit(cell);
    if (target.kind === 'bound') visit(target.receiver);
  }
}

/** The whole object that a pointer or slice leads into. Any other value stands for itself. */
export function targetOf(value: Val): Val {
  const target = value instanceof SliceValue ? value.array : value;
  return target instanceof Cell ? target.root : target;
}
