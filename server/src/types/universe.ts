import { remember } from '../base/memo';
import type { Builtin, Constant, Entity, Func, TypeName } from './entity';
import type {
  BasicName,
  BasicType,
  InterfaceType,
  NamedType,
  PointerType,
  SliceType,
  Type,
  UnderlyingType,
  UnknownType,
} from './type';
import { unnamedVariable } from './variable';

const basics = new Map<BasicName, BasicType>();
const pointers = new WeakMap<Type, PointerType>();

export const unknownType: UnknownType = { kind: 'unknown' };
export const byteType: BasicType = { kind: 'basic', name: 'uint8', spelling: 'byte' };
export const runeType: BasicType = { kind: 'basic', name: 'int32', spelling: 'rune' };

export const anyType: InterfaceType = {
  kind: 'interface',
  methods: [],
  terms: undefined,
  comparable: false,
  incomplete: false,
};

const errorMethod: Func = {
  kind: 'func',
  name: 'Error',
  ident: undefined,
  home: undefined,
  type: {
    kind: 'func',
    typeParams: [],
    params: [],
    results: [unnamedVariable('result', basic('string'))],
    variadic: false,
  },
  receiver: undefined,
  receiverTypeParams: [],
  abstract: true,
  memos: undefined,
};

export const errorType: NamedType = homelessType('error', { ...anyType, methods: [errorMethod] });

/** Its value depends on where it is used. */
export const iota: Constant = predeclaredConstant('iota', 'untyped int', undefined);

export function basic(name: BasicName): BasicType {
  return remember(basics, name, newBasic);
}

export function pointerTo(element: Type): PointerType {
  return remember(pointers, element, newPointer);
}

export function sliceOf(element: Type): SliceType {
  return { kind: 'slice', element };
}

export function lookupInUniverse(name: string): Entity | undefined {
  return universe.get(name);
}

export function lookupInUnsafe(name: string): Entity | undefined {
  return unsafeMembers.get(name);
}

function newBasic(name: BasicName): BasicType {
  return { kind: 'basic', name };
}

function newPointer(element: Type): PointerType {
  return { kind: 'pointer', element };
}

function predeclaredType(name: string, type: Type, alias = false): TypeName {
  return { kind: 'type', name, ident: undefined, home: undefined, type, alias };
}

function predeclaredConstant(name: string, type: BasicName, value: Constant['value']): Constant {
  return { kind: 'constant', name, ident: undefined, home: undefined, type: basic(type), value };
}

/** A named type that no source declares. */
export function homelessType(
  name: string,
  underlying: UnderlyingType,
  methods: readonly Func[] = [],
): NamedType {
  const type: NamedType = {
    kind: 'named',
    get entity() {
      return entity;
    },
    get origin() {
      return type;
    },
    typeParams: [],
    typeArgs: [],
    enclosingArgs: [],
    underlying,
    method: (wanted) => methods.find((method) => method.name === wanted),
    methods: () => methods,
  };
  const entity = predeclaredType(name, type);
  return type;
}

function builtin(name: string): Builtin {
  return { kind: 'builtin', name };
}

const basicNames: readonly BasicName[] = [
  ...(['int', 'int8', 'int16', 'int32', 'int64'] as const),
  ...(['uint', 'uint8', 'uint16', 'uint32', 'uint64', 'uintptr'] as const),
  ...(['bool', 'string', 'float32', 'float64', 'complex64', 'complex128'] as const),
];

const builtinNames =
  'append cap clear close complex copy delete imag len make max min new panic print println real recover';
const unsafeBuiltinNames = 'Add Alignof Offsetof Sizeof Slice SliceData String StringData';

const predeclared: readonly Entity[] = [
  ...basicNames.map((name) => predeclaredType(name, basic(name))),
  predeclaredType('byte', byteType, true),
  predeclaredType('rune', runeType, true),
  predeclaredType('any', anyType, true),
  errorType.entity,
  homelessType('comparable', { ...anyType, comparable: true }).entity,
  predeclaredConstant('true', 'untyped bool', { kind: 'bool', value: true }),
  predeclaredConstant('false', 'untyped bool', { kind: 'bool', value: false }),
  iota,
  { kind: 'nil', name: 'nil' },
  ...builtinNames.split(' ').map(builtin),
];

const universe = new Map(predeclared.map((entity) => [entity.name, entity]));

const unsafeMembers = new Map<string, Entity>([
  ['Pointer', predeclaredType('Pointer', basic('unsafe.Pointer'))],
  ...unsafeBuiltinNames.split(' ').map((name) => [name, builtin(`unsafe.${name}`)] as const),
]);
