import type { Func } from '../../types/entity';
import { isExported } from '../../types/names';
import type { Cell } from '../memory/cell';
import type { Shape } from '../memory/shape';
import { Boxed, partOf, settled, type Val } from '../memory/value';
import { pointee } from '../ops/pointers';
import { FuncValue } from './callable';
import type { Machine } from './machine';
import type { FoundMethod } from './program';
import { Fault, nilFault } from './signals';

export interface Resolved {
  readonly callee: FuncValue;
  readonly receiver: Val;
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

/** A method that is chosen when it is called, by the receiver that is then its first argument. */
export function dynamicMethod(receiverShape: Shape, method: Func): FuncValue {
  return new FuncValue(method.name, { kind: 'method', receiverShape, method });
}

/** `go`, `defer` and a method value panic at once on a nil interface, though they call nothing yet. */
export function checkReceiver(callee: Val, receiver: Val | undefined): void {
  const target = callee instanceof FuncValue ? callee.target : undefined;
  if (target?.kind === 'method' && target.receiverShape.kind === 'interface' && receiver === null) {
    throw nilFault();
  }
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
  if (wantsPointer === isPointer(position)) return { callee, receiver: position.read() };
  if (wantsPointer) return cell && { callee, receiver: cell };
  if (found.path.length === 0 && position.read() === null) {
    throw nilReceiverFault(shape.element, found.method);
  }
  return { callee, receiver: pointee(machine, position.read()).read() };
}

function nilReceiverFault({ name, type }: Shape, method: Func): Fault {
  const bare = type.kind === 'named' ? type.entity.name : name;
  return new Fault(`value method ${name}.${method.name} called using nil *${bare} pointer`, 'plainError');
}

function at(cell: Cell): Position {
  return { shape: cell.shape, cell, read: () => cell.read() };
}

function isPointer({ shape }: Position): boolean {
  return shape.kind === 'pointer' && !shape.model;
}
