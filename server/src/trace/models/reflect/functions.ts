/** Methods, and calls, through reflection. */
import { assignable } from '../../../types/assignable';
import { holdersOf, isInMethodSet } from '../../../types/members';
import { isExported } from '../../../types/names';
import { underlying } from '../../../types/shape';
import type { Signature } from '../../../types/type';
import { unnamedVariable } from '../../../types/variable';
import { FuncValue, type Model, modelValue, type Task } from '../../machine/callable';
import { LIBRARY_SITE, type Machine } from '../../machine/machine';
import { dynamicMethod } from '../../machine/methods';
import type { FoundMethod } from '../../machine/program';
import { Undecided } from '../../machine/signals';
import { Reflected } from '../../memory/reflected';
import type { Shape } from '../../memory/shape';
import { Aggregate, type Val } from '../../memory/value';
import { newSlice } from '../../ops/slices';
import { toBytes } from '../../ops/utf8';
import { listArg, type Models, numberArg, textArg } from '../arguments';
import { kindOf } from './kinds';
import { misuse, reflectStruct } from './package';
import { nameOf, typeArg, typeMethods, typeValue } from './type-values';
import { Checks, decided, valueArg, valueList, type ValueMethod, valueMethods } from './values';

const OUT_OF_RANGE = 'reflect: Method index out of range';

/** The exported ones, by name. */
function methodsOf({ program }: Machine, shape: Shape): FoundMethod[] {
  const declared = holdersOf(shape.type).flatMap((holder) => {
    const core = underlying(holder);
    if (core.kind === 'unknown' || (core.kind === 'interface' && core.incomplete)) {
      throw new Undecided('unknown methods');
    }
    if (core.kind === 'interface') return core.methods;
    return holder.kind === 'named' ? holder.methods() : [];
  });
  return [...new Set(declared.map(({ name }) => name).filter(isExported))]
    .sort()
    .flatMap((name) => program.methodOf(shape, name, undefined) ?? [])
    .filter((found) => isInMethodSet(shape.type, found));
}

/** That of an interface counts its unexported methods too. */
function methodCount(machine: Machine, shape: Shape): number {
  const { length } = methodsOf(machine, shape);
  const core = underlying(shape.type);
  return core.kind === 'interface' ? core.methods.length : length;
}

function indexOfMethod(machine: Machine, shape: Shape, name: Val | undefined): number {
  const wanted = textArg(machine, name);
  return methodsOf(machine, shape).findIndex(({ method }) => toBytes(method.name) === wanted);
}

function methodAt(machine: Machine, shape: Shape, index: number): FoundMethod {
  const found = methodsOf(machine, shape)[index];
  if (found) return found;
  if (kindOf(shape) === 'interface') throw new Undecided('an unexported method');
  throw misuse(machine, OUT_OF_RANGE);
}

function describeMethod(machine: Machine, shape: Shape, index: number): Aggregate {
  const { method, signature } = methodAt(machine, shape, index);
  const isAbstract = kindOf(shape) === 'interface';
  const receivers = isAbstract ? [] : [unnamedVariable('param', shape.type)];
  const type = machine.shapes.of({ ...signature, params: [...receivers, ...signature.params] });
  return reflectStruct(machine, 'Method', {
    Name: toBytes(method.name),
    Type: typeValue(machine, type),
    Func: isAbstract ? null : Reflected.of(type, dynamicMethod(shape, method)),
    Index: index,
  });
}

function boundMethod(machine: Machine, value: Reflected, index: number): Reflected {
  const { type: shape } = value;
  const { method, signature } = methodAt(machine, shape, index);
  const receiver = value.read();
  if (kindOf(shape) === 'interface' && receiver === null) {
    throw misuse(machine, 'reflect: Method on nil interface value');
  }
  // An addressable receiver is read only when the method is called.
  const late: Model = function* (_, args) {
    return yield { callee: dynamicMethod(shape, method), args: [value.read(), ...args.slice(1)] };
  };
  const callee = value.cell ? modelValue(method.name, late) : dynamicMethod(shape, method);
  const target = { kind: 'bound', method: callee, receiver, shape } as const;
  const bound = new FuncValue(method.name, target, machine.origin(LIBRARY_SITE));
  return Reflected.of(machine.shapes.of(signature), bound, value.inherited);
}

function signatureOf({ core }: Shape): Signature {
  if (core.kind !== 'func') throw new Undecided('an unknown function');
  return core;
}

/** What the callee is given. `op` is `Call` or `CallSlice`. */
function argumentsFor(check: Checks, op: string, signature: Signature, given: readonly Val[]): Val[] {
  const { machine } = check;
  const params = signature.params.map(({ type }) => machine.shapes.of(type));
  if (op === 'CallSlice' && !signature.variadic) {
    throw misuse(machine, `reflect: ${op} of non-variadic function`);
  }
  const rest = op === 'Call' && signature.variadic ? params.pop()?.element : undefined;
  if (given.length < params.length) throw misuse(machine, `reflect: ${op} with too few input arguments`);
  if (!rest && given.length > params.length) {
    throw misuse(machine, `reflect: ${op} with too many input arguments`);
  }
  if (given.some((arg) => !valueArg(arg))) throw misuse(machine, `reflect: ${op} using zero Value argument`);
  const args = given.map((arg, index) => {
    const value = check.valid(arg);
    const to = decided(params[index] ?? rest);
    if (decided(assignable(value.type.type, to.type))) return check.assigned(check.exported(value), to);
    const types = `${nameOf(value.type)} as type ${nameOf(to)}`;
    throw misuse(
      machine,
      `reflect: ${params[index] ? `${op} using ${types}` : `cannot use ${types} in ${op}`}`,
    );
  });
  if (rest) args.push(newSlice(machine, rest, LIBRARY_SITE, args.splice(params.length)));
  return args;
}

function reflectAll(
  { shapes }: Machine,
  variables: Signature['params'],
  values: readonly Val[],
): Reflected[] {
  return variables.map(({ type }, index) => Reflected.of(shapes.of(type), values[index] ?? null));
}

function caller(op: string): ValueMethod {
  return function* (check, self, [list]): Task {
    const { machine } = check;
    const func = check.exported(check.valid(self, ['func']));
    const callee = func.read();
    if (callee === null) throw misuse(machine, 'reflect.Value.Call: call of nil function');
    if (!(callee instanceof FuncValue)) throw new Undecided('an unknown function');
    const signature = signatureOf(func.type);
    const results = yield { callee, args: argumentsFor(check, op, signature, listArg(machine, list)) };
    if (results.length < signature.results.length) throw new Undecided('a call');
    return [results.length > 0 ? valueList(machine, reflectAll(machine, signature.results, results)) : null];
  };
}

const makeFunc: Model = (machine, [type, body = null]) => {
  const shape = typeArg(machine, type);
  if (kindOf(shape) !== 'func') throw misuse(machine, 'reflect: call of MakeFunc with non-Func type');
  const { params, results } = signatureOf(shape);
  const check = new Checks(machine, 'reflect.MakeFunc');
  const wrapper: Model = function* (_, [callee = null, ...args]) {
    const [list] = yield { callee, args: [valueList(machine, reflectAll(machine, params, args))] };
    const values = listArg(machine, list).map(valueArg);
    if (values.length !== results.length) {
      throw misuse(machine, 'reflect: wrong return count from function created by MakeFunc');
    }
    return results.map((result, index) => {
      const value = values[index];
      if (value?.access !== 'exported') throw new Undecided('an invalid result');
      return check.assigned(value, machine.shapes.of(result.type));
    });
  };
  const method = modelValue('MakeFunc', wrapper);
  const target = { kind: 'bound', method, receiver: body, shape: machine.shapes.opaque } as const;
  return [Reflected.of(shape, new FuncValue('MakeFunc', target, machine.origin(LIBRARY_SITE)))];
};

export const FUNCTION_MODELS: Models = {
  'reflect.MakeFunc': makeFunc,
  ...typeMethods({
    NumMethod: (machine, shape) => [methodCount(machine, shape)],
    Method: (machine, shape, [index]) => [describeMethod(machine, shape, numberArg(index))],
    MethodByName: (machine, shape, [name]) => {
      const index = indexOfMethod(machine, shape, name);
      return index < 0 ? [new Aggregate([]), false] : [describeMethod(machine, shape, index), true];
    },
  }),
  ...valueMethods({
    NumMethod: (check, self) => [methodCount(check.machine, check.valid(self).type)],
    Method: (check, self, [index]) => [boundMethod(check.machine, check.valid(self), numberArg(index))],
    MethodByName: (check, self, [name]) => {
      const value = check.valid(self);
      const index = indexOfMethod(check.machine, value.type, name);
      return [index < 0 ? null : boundMethod(check.machine, value, index)];
    },
    Call: caller('Call'),
    CallSlice: caller('CallSlice'),
  }),
};
