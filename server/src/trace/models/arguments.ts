/** What models share. A model that needs a value which the path does not know counts as not entered. */
import type { Entity } from '../../types/entity';
import { lookupInPackage } from '../../types/package';
import type { FuncValue, Model, Task } from '../machine/callable';
import { LIBRARY_SITE, type Machine } from '../machine/machine';
import { resolveMethod } from '../machine/methods';
import type { FoundMethod } from '../machine/program';
import { Panic, Undecided } from '../machine/signals';
import type { Cell } from '../memory/cell';
import { Boxed, settled, type SliceValue, type Val } from '../memory/value';
import { bytesOf, byteValues } from '../ops/convert';
import { pointee } from '../ops/pointers';
import { elementsOf, newSlice, sliceOf } from '../ops/slices';

/** By the qualified names of the functions that they stand for. */
export type Models = Readonly<Record<string, Model>>;

export function numberArg(value: Val | undefined): number {
  if (typeof value === 'number' || typeof value === 'bigint') return Number(value);
  throw new Undecided('an unknown number');
}

/** A string, or a slice of bytes. */
export function textArg(machine: Machine, value: Val | undefined): string {
  const bytes = value === undefined ? undefined : bytesOf(machine, value);
  if (bytes === undefined) throw new Undecided('an unknown string');
  return bytes;
}

export function listArg(machine: Machine, value: Val | undefined): Val[] {
  return elementsOf(machine, sliceOf(machine, value ?? null, undefined));
}

export function receiverArg(machine: Machine, value: Val | undefined): Cell {
  return pointee(machine, value ?? null);
}

/** Makes a model whose receiver is found before it waits for the first time. */
export function method(
  run: (machine: Machine, self: Cell, args: readonly Val[]) => ReturnType<Model>,
): Model {
  return (machine, [self, ...args]) => run(machine, receiverArg(machine, self), args);
}

export function fieldCell(cell: Cell, name: string): Cell {
  const index = cell.shape.fields.findIndex((field) => field.name === name);
  if (index < 0) throw new Undecided('a value of unknown type');
  return cell.part(index);
}

export function fieldNamed(cell: Cell, name: string): Val {
  return fieldCell(cell, name).read();
}

export function byteSlice(machine: Machine, bytes: string): SliceValue {
  return newSlice(machine, machine.shapes.basic('uint8'), LIBRARY_SITE, byteValues(bytes));
}

export function boxedString(machine: Machine, text: string): Boxed {
  return new Boxed(machine.shapes.basic('string'), text);
}

export function panicWith(machine: Machine, message: string): Panic {
  return new Panic(boxedString(machine, message));
}

/** An exported method in the method set of what an interface holds. */
export function methodIn(machine: Machine, { shape }: Boxed, name: string): FoundMethod | undefined {
  const found = machine.program.methodOf(shape, name, undefined);
  if (found?.method.receiver?.type.kind !== 'pointer' || shape.kind === 'pointer') return found;
  return found.path.some(({ field }) => field.type.kind === 'pointer') ? found : undefined;
}

/** Calls an exported method of what an interface holds. */
export function* callMethod(machine: Machine, box: Boxed, name: string, args: readonly Val[] = []): Task {
  const found = resolveMethod(machine, box.shape, box.value, { name, home: undefined });
  if (!found) throw new Undecided('an unknown method');
  const results = yield { callee: found.callee, args: [found.receiver, ...args] };
  return results.map((result) => settled(result));
}

/** What an installed package of the standard library declares. */
export function libraryEntity(machine: Machine, importPath: string, name: string): Entity | undefined {
  const pkg = machine.program.pkg.resolveImport(importPath);
  return pkg && lookupInPackage(pkg, name);
}

export function libraryFunction(machine: Machine, importPath: string, name: string): FuncValue | undefined {
  const entity = libraryEntity(machine, importPath, name);
  return entity?.kind === 'func' ? machine.program.funcValue(entity, []) : undefined;
}

export function libraryVariable(machine: Machine, importPath: string, name: string): Val {
  const entity = libraryEntity(machine, importPath, name);
  if (entity?.kind !== 'variable') throw new Undecided('a missing package');
  return machine.globals.cellOf(entity).read();
}

export function* callOf(callee: Val, args: readonly Val[]): Task {
  return yield { callee, args };
}

/** A list that models keep for an object, such as the waiters of a `sync.Cond`. */
export function listOf<T>(machine: Machine, owner: object): T[] {
  const list = (machine.notes.get(owner) ?? []) as T[];
  machine.notes.set(owner, list);
  return list;
}

/** The same model under several names. */
export function named(prefix: string, names: string, model: Model): Models {
  return Object.fromEntries(names.split(' ').map((name) => [`${prefix}.${name}`, model]));
}
