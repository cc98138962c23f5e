/** What the models of `reflect.Value` share: their checks, in the order and the words of the real ones. */
import { assignable } from '../../../types/assignable';
import type { Model } from '../../machine/callable';
import { LIBRARY_SITE, type Machine } from '../../machine/machine';
import { Undecided } from '../../machine/signals';
import { Reflected } from '../../memory/reflected';
import type { Shape } from '../../memory/shape';
import { Boxed, settled, type SliceValue, type Val } from '../../memory/value';
import { newSlice } from '../../ops/slices';
import type { Models } from '../arguments';
import { hasKind, type Kind, kindOf } from './kinds';
import { misuse, reflectShape, wrongKind } from './package';
import { nameOf } from './type-values';

export function decided<T>(answer: T | undefined): T {
  if (answer === undefined) throw new Undecided('an unknown type');
  return answer;
}

/** Null for the zero `Value`. */
export function valueArg(given: Val | undefined): Reflected | null {
  const value = settled(given ?? null);
  if (value === null || value instanceof Reflected) return value;
  throw new Undecided('an unknown value');
}

export function valueList(machine: Machine, values: readonly Val[]): SliceValue {
  return newSlice(machine, reflectShape(machine, 'Value'), LIBRARY_SITE, values);
}

/** Checks the operands of one function. `name` is how its panics call it. */
export class Checks {
  constructor(
    readonly machine: Machine,
    readonly name: string,
  ) {}

  /** Not the zero `Value`, and of one of the kinds if any are given. */
  valid(given: Val | undefined, kinds?: readonly Kind[]): Reflected {
    const value = valueArg(given);
    if (value && (!kinds || hasKind(value.type, kinds))) return value;
    throw wrongKind(this.machine, this.name, value ? kindOf(value.type) : 'invalid');
  }

  exported(given: Val | undefined): Reflected {
    const value = this.valid(given);
    if (value.access === 'exported') return value;
    throw misuse(this.machine, `reflect: ${this.name} using value obtained using unexported field`);
  }

  /** Gives the means to set it. */
  settable(given: Val | undefined, kinds?: readonly Kind[]): (value: Val) => void {
    const { cell } = this.exported(given);
    if (!cell) throw misuse(this.machine, `reflect: ${this.name} using unaddressable value`);
    this.valid(given, kinds);
    return (value) => cell.write(value, this.machine.now);
  }

  /** What a variable of the type holds once the value is assigned to it. */
  assigned(value: Reflected, to: Shape, context = this.name): Val {
    if (!decided(assignable(value.type.type, to.type))) {
      const types = `${nameOf(value.type)} is not assignable to type ${nameOf(to)}`;
      throw misuse(this.machine, `${context}: value of type ${types}`);
    }
    return kindOf(to) === 'interface' ? asInterface(value) : value.read();
  }
}

export function asInterface(value: Reflected): Val {
  return kindOf(value.type) === 'interface' ? value.read() : new Boxed(value.type, value.read());
}

export type ValueMethod = (check: Checks, self: Val, args: readonly Val[]) => ReturnType<Model>;

export function valueMethods(methods: Record<string, ValueMethod>): Models {
  const entries = Object.entries(methods).map(([short, run]): [string, Model] => {
    const name = `reflect.Value.${short}`;
    return [name, (machine, [self = null, ...args]) => run(new Checks(machine, name), self, args)];
  });
  return Object.fromEntries(entries);
}
