/** Named types that stand for those of the runtime and the library, and need no installed Go. */
import type { Func, Variable } from '../../types/entity';
import type { NamedType, Signature, Type, UnderlyingType } from '../../types/type';
import { basic, homelessType, pointerTo } from '../../types/universe';
import { Cell } from '../memory/cell';
import { standInPackages } from '../memory/type-name';
import { Aggregate, Boxed, type Val } from '../memory/value';
import { type Model, NO_RESULTS } from './callable';
import { LIBRARY_SITE, type Machine } from './machine';
import type { Fault } from './signals';

export interface StandInMethod {
  readonly results: readonly Type[];
  readonly model: Model;
}

/** The models of their methods. */
export const standInModels = new WeakMap<Func, Model>();

/** `qualified` is `errors.errorString`. The methods of a struct have pointer receivers. */
export function standInType(
  qualified: string,
  underlying: UnderlyingType,
  methodsByName: Readonly<Record<string, StandInMethod>>,
): NamedType {
  const [pkg = '', name = ''] = qualified.split('.');
  const methods: Func[] = [];
  const type = homelessType(name, underlying, methods);
  const receiver = variable('', underlying.kind === 'struct' ? pointerTo(type) : type, 'receiver');
  for (const [methodName, { results, model }] of Object.entries(methodsByName)) {
    const func = methodOf(methodName, receiver, results);
    methods.push(func);
    standInModels.set(func, model);
  }
  standInPackages.set(type, pkg);
  return type;
}

export function structOf(fields: Readonly<Record<string, Type>>): UnderlyingType {
  return {
    kind: 'struct',
    fields: Object.entries(fields).map(([name, type]) => variable(name, type, 'field')),
  };
}

/** A method that returns a field of its receiver. */
export function getter(index: number, type: Type): StandInMethod {
  return { results: [type], model: (_, [self]) => [self instanceof Cell ? self.readPart(index) : null] };
}

/** A pointer to a new struct, in an interface. */
export function boxedStruct(machine: Machine, type: NamedType, fields: readonly Val[]): Boxed {
  const shape = machine.shapes.of(type);
  return new Boxed(shape.pointer, machine.allocate(shape, LIBRARY_SITE, new Aggregate(fields)));
}

export function variable(name: string, type: Type, role: Variable['role']): Variable {
  return { kind: 'variable', name, type, role, ident: undefined, home: undefined, memos: undefined };
}

function methodOf(name: string, receiver: Variable, results: readonly Type[]): Func {
  const type: Signature = {
    kind: 'func',
    typeParams: [],
    params: [],
    results: results.map((result) => variable('', result, 'result')),
    variadic: false,
  };
  const declared = { name, ident: undefined, home: undefined, memos: undefined };
  return { kind: 'func', ...declared, type, receiver, receiverTypeParams: [], abstract: false };
}

const RUNTIME_ERROR: StandInMethod = { results: [], model: () => NO_RESULTS };

function messageType(name: string): NamedType {
  const error: StandInMethod = { results: [basic('string')], model: (_, [self = '']) => [self] };
  return standInType(`runtime.${name}`, basic('string'), { Error: error, RuntimeError: RUNTIME_ERROR });
}

function messageStruct(name: string): NamedType {
  const methods = { Error: getter(0, basic('string')), RuntimeError: RUNTIME_ERROR };
  return standInType(`runtime.${name}`, structOf({ msg: basic('string') }), methods);
}

const FAULT_TYPES: Record<Fault['typeName'], NamedType> = {
  errorString: messageType('errorString'),
  boundsError: messageType('boundsError'),
  plainError: messageType('plainError'),
  TypeAssertionError: messageStruct('TypeAssertionError'),
  PanicNilError: messageStruct('PanicNilError'),
};

export function faultValue(machine: Machine, { message, typeName }: Fault): Boxed {
  const type = FAULT_TYPES[typeName];
  if (type.underlying.kind === 'struct') return boxedStruct(machine, type, [message]);
  return new Boxed(machine.shapes.of(type), message);
}
