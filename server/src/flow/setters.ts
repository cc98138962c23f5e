/** Searches declarations for what they may set, once for all the fields and globals that are asked about. */
import { functionsOf } from '../ir/functions';
import type { IrFunction, Place, Value } from '../ir/ir';
import { operationsOf, rootOf, valuesOf } from '../ir/visit';
import type { Home, Variable } from '../types/entity';
import { coreType } from '../types/shape';
import type { Type } from '../types/type';

/** The field or global that a place is, as it was declared. */
export function variableOf(place: Place): Variable | undefined {
  if (place.kind === 'field') return place.field.origin ?? place.field;
  return place.kind === 'global' ? place.variable : undefined;
}

/** It reads no further than a question needs. It is valid until the next edit. */
export class SetterSearch {
  private readonly variables = new Set<Variable | undefined>();
  /** Any variable of such a name may be meant. */
  private readonly names = new Set<string>();
  private hasMetErrors = false;
  private read = 0;

  constructor(private readonly homes: readonly Home[]) {}

  maySet(variable: Variable): boolean {
    while (!this.hasMetErrors && !this.variables.has(variable) && !this.names.has(variable.name)) {
      const home = this.homes[this.read];
      if (!home) return false;
      if (home.declaration.hasErrors()) this.hasMetErrors = true;
      else for (const fn of functionsOf(home)) this.addFunction(fn);
      this.read++;
    }
    return true;
  }

  private addFunction(fn: IrFunction): void {
    for (const operation of operationsOf(fn)) {
      if (operation.kind !== 'assign') continue;
      for (const variable of operation.stores.flatMap(({ target }) => variablesAround(target))) {
        if (operation.node !== variable?.spec) this.variables.add(variable);
      }
    }
    for (const value of valuesOf(fn)) this.addValue(value);
  }

  private addValue(value: Value): void {
    if (value.kind === 'address') {
      for (const variable of variablesAround(value.place)) this.variables.add(variable);
    } else if (value.kind === 'composite') {
      this.addFields(
        value.type,
        value.parts.map(({ index }) => index),
      );
    } else if (value.kind === 'convert') {
      this.addFields(value.type);
      this.addFields(value.operand.type);
    } else if (value.kind === 'unknown') {
      if (value.node.kind === 'SelectorExpr') this.names.add(value.node.name.name);
      else this.addFields(value.type);
    }
  }

  /** Those of a struct, or of the struct behind a pointer. By default all. */
  private addFields(type: Type, indices?: readonly number[]): void {
    const shape = coreType(type);
    const struct = shape.kind === 'pointer' ? coreType(shape.element) : shape;
    if (struct.kind !== 'struct') return;
    // A struct type without a name is spelt out again wherever it is used, with fields of its own each time.
    const isUnnamed = (type.kind === 'pointer' ? type.element : type).kind === 'struct';
    for (const field of indices?.flatMap((index) => struct.fields[index] ?? []) ?? struct.fields) {
      this.variables.add(field.origin ?? field);
      if (isUnnamed) this.names.add(field.name);
    }
  }
}

/** The field that the place is, and the global that it is any part of. */
function variablesAround(place: Place): (Variable | undefined)[] {
  return [variableOf(place), variableOf(rootOf(place))];
}
