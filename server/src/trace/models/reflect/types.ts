/** What a `reflect.Type` says of itself, and the functions that give one. */
import { assignable } from '../../../types/assignable';
import { alignOf } from '../../../types/layout';
import { implementsInterface } from '../../../types/members';
import type { Signature } from '../../../types/type';
import { sliceOf } from '../../../types/universe';
import type { Model } from '../../machine/callable';
import type { Machine } from '../../machine/machine';
import { runtimeFault, Undecided } from '../../machine/signals';
import type { Shape } from '../../memory/shape';
import { Boxed, type Val } from '../../memory/value';
import { toBytes } from '../../ops/utf8';
import { type Models, named, numberArg } from '../arguments';
import { isConvertible } from './conversions';
import { COMPLEXES, FLOATS, hasKind, kindOf, KINDS, SIGNED, UNSIGNED } from './kinds';
import { misuse } from './package';
import { overflows } from './scalars';
import {
  bareName,
  nameOf,
  onlyFor,
  packagePath,
  typeArg,
  type TypeMethod,
  typeMethods,
  typeValue,
} from './type-values';
import { decided } from './values';

const CHANNEL_DIRECTIONS = { receive: 1, send: 2, both: 3 };

const typeOf: Model = (machine, [value]) => {
  if (value === null) return [null];
  if (!(value instanceof Boxed)) throw new Undecided('an unknown type');
  return [typeValue(machine, value.shape)];
};

function relation(name: string, holds: (machine: Machine, from: Shape, to: Shape) => boolean): TypeMethod {
  return (machine, shape, [other]) => {
    if (other === null) throw misuse(machine, `reflect: nil type passed to Type.${name}`);
    return [holds(machine, shape, typeArg(machine, other))];
  };
}

function ofFunc(name: string, run: (machine: Machine, signature: Signature, arg?: Val) => Val): TypeMethod {
  return onlyFor(['func'], `${name} of non-func`, (machine, { core }, [arg]) =>
    core.kind === 'func' ? [run(machine, core, arg)] : undefined,
  );
}

function variableType(machine: Machine, variables: Signature['params'], given: Val | undefined): Val {
  const index = numberArg(given);
  const variable = variables[index];
  if (variable) return typeValue(machine, machine.shapes.of(variable.type));
  throw runtimeFault(`index out of range [${index}]${index < 0 ? '' : ` with length ${variables.length}`}`);
}

const align: TypeMethod = ({ shapes }, { type }) => [decided(alignOf(type, shapes.target))];
const overflow: TypeMethod = (_, shape, [number]) => [overflows(shape, number)];

const mapOf: Model = (machine, args) => {
  const [key, element] = [typeArg(machine, args[0]), typeArg(machine, args[1])];
  if (!key.isComparable) throw misuse(machine, `reflect.MapOf: invalid key type ${nameOf(key)}`);
  return [typeValue(machine, machine.shapes.of({ kind: 'map', key: key.type, element: element.type }))];
};

const arrayOf: Model = (machine, [given, element]) => {
  const length = numberArg(given);
  if (length < 0) throw misuse(machine, 'reflect: negative length passed to ArrayOf');
  return [typeValue(machine, machine.shapes.arrayOf(typeArg(machine, element), length))];
};

export const TYPE_MODELS: Models = {
  'reflect.TypeOf': typeOf,
  'internal/reflectlite.TypeOf': typeOf,
  'reflect.TypeFor': (machine, _args, _site, [type] = []) =>
    type && [typeValue(machine, machine.shapes.of(type))],
  ...named('reflect', 'PointerTo PtrTo', (machine, [type]) => [
    typeValue(machine, typeArg(machine, type).pointer),
  ]),
  'reflect.SliceOf': (machine, [element]) => [
    typeValue(machine, machine.shapes.of(sliceOf(typeArg(machine, element).type))),
  ],
  'reflect.MapOf': mapOf,
  'reflect.ArrayOf': arrayOf,
  ...typeMethods({
    String: (_, shape) => [toBytes(nameOf(shape))],
    Name: (_, shape) => [bareName(shape)],
    PkgPath: (_, shape) => [packagePath(shape)],
    Kind: (_, shape) => [KINDS.indexOf(kindOf(shape))],
    Size: (_, { size }) => [decided(size)],
    Align: align,
    FieldAlign: align,
    Comparable: (_, { isComparable }) => [isComparable],
    Bits: (machine, shape) => {
      if (hasKind(shape, [...SIGNED, ...UNSIGNED, ...FLOATS, ...COMPLEXES])) return [decided(shape.size) * 8];
      throw misuse(machine, `reflect: Bits of non-arithmetic Type ${nameOf(shape)}`);
    },
    Elem: onlyFor(['array', 'chan', 'map', 'ptr', 'slice'], 'Elem of invalid', (machine, { element }) => [
      typeValue(machine, element),
    ]),
    Key: onlyFor(['map'], 'Key of non-map', (machine, { key }) => [typeValue(machine, key)]),
    Len: onlyFor(['array'], 'Len of non-array', (_, { length }) => [length]),
    ChanDir: onlyFor(['chan'], 'ChanDir of non-chan', (_, { core }) =>
      core.kind === 'chan' ? [CHANNEL_DIRECTIONS[core.direction]] : undefined,
    ),
    OverflowInt: onlyFor(SIGNED, 'OverflowInt of non-int', overflow),
    OverflowUint: onlyFor(UNSIGNED, 'OverflowUint of non-uint', overflow),
    OverflowFloat: onlyFor(FLOATS, 'OverflowFloat of non-float', overflow),
    NumIn: ofFunc('NumIn', (_, { params }) => params.length),
    NumOut: ofFunc('NumOut', (_, { results }) => results.length),
    IsVariadic: ofFunc('IsVariadic', (_, { variadic }) => variadic),
    In: ofFunc('In', (machine, { params }, index) => variableType(machine, params, index)),
    Out: ofFunc('Out', (machine, { results }, index) => variableType(machine, results, index)),
    AssignableTo: relation('AssignableTo', (_, from, to) => decided(assignable(from.type, to.type))),
    ConvertibleTo: relation('ConvertibleTo', (_, from, to) => isConvertible(from, to)),
    Implements: relation('Implements', (machine, from, to) => {
      if (kindOf(to) === 'interface') {
        return decided(implementsInterface(from.type, to.type, machine.program.tester));
      }
      throw misuse(machine, 'reflect: non-interface type passed to Type.Implements');
    }),
  }),
};
