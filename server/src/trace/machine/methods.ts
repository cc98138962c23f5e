import type { Func } from '../../types/entity';
import { isExported } from '../../types/names';
import type { Cell } from '../memory/cell';
import type { Shape } from '../memory/shape';
import { Boxed, partOf, settled, type Val } from '../memory/value';
import { pointee } from '../ops/pointers';
import type { FuncValue } from './callable';
import type { Machine } from './machine';
import type { FoundMethod } from './program';
import { nilFault } from './signals';

export interface Resolved {
  readonly callee: FuncValue;
  readonly receiver: Val;
  readonly shape: Shape;
}

/** A value on the way to a receiver. It has a cell once a pointer has been followed. */
interface Position {
  readonly shape: Shape;
  readonly cell: Cell | undefined;
  read(): Val;
}

/** The concrete method that a call runs, and its receiver. Undefined when the dynamic type is unknown. */
export function resolveMethod(
  machine: Machine,
  staticShape: Shape,
  operand: Val,
  method: Pick<Func, 'name' | 'home'>,
): Resolved | undefined {
  let [shape, value] = [staticShape, settled(operand)];
  if (shape.kind === 'interface' && !shape.model) {
    if (value === null) throw nilFault();
    if (!(value instanceof Boxed)) return undefined;
    [shape, value] = [value.shape, settled(value.value)];
  }
  const from = isExported(method.name) ? undefined : method.home?.pkg;
  const found = machine.program.methodOf(shape, method.name, from);
  if (!found) return undefined;
  const position = followPath(machine, { shape, cell: undefined, read: () => value }, found);
  if (found.method.abstract) {
    const isEmbedded = found.path.length > 0;
    return isEmbedded ? resolveMethod(machine, position.shape, position.read(), method) : undefined;
  }
  return asReceiver(machine, position, found);
}

function followPath(machine: Machine, start: Position, { path }: FoundMethod): Position {
  let position = start;
  for (const { index } of path) {
    const outer = isPointer(position) ? at(pointee(machine, position.read())) : position;
    position = outer.cell
      ? at(outer.cell.part(index))
      : {
          shape: outer.shape.part(index),
          cell: undefined,
          read: () => settled(partOf(outer.read(), outer.shape, index)),
        };
  }
  return position;
}

function asReceiver(machine: Machine, position: Position, found: FoundMethod): Resolved | undefined {
  const wantsPointer = found.method.receiver?.type.kind === 'pointer';
  const { shape, cell } = position;
  const callee = found.value;
  if (wantsPointer === isPointer(position)) return { callee, receiver: position.read(), shape };
  if (wantsPointer) return cell && { callee, receiver: cell, shape: shape.pointer };
  return { callee, receiver: pointee(machine, position.read()).read(), shape: shape.element };
}

function at(cell: Cell): Position {
  return { shape: cell.shape, cell, read: () => cell.read() };
}

function isPointer({ shape }: Position): boolean {
  return shape.kind === 'pointer' && !shape.model;
}
