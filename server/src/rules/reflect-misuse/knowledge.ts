/** What can be known of a `reflect.Value` before the program runs, and how each method of `reflect` carries it on. */
import type { Call, Value } from '../../ir/ir';
import { integerOf } from '../../ir/same';
import { coreType, kindOf, underlying } from '../../types/shape';
import type { Type } from '../../types/type';

export type Knowledge = Boxed | Reflected | Kinds | Truth | typeof OPAQUE;

/** An interface that was given this very value. */
export interface Boxed {
  readonly kind: 'boxed';
  readonly subject: Value;
}

/** A `reflect.Value` or `reflect.Type`. */
export interface Reflected {
  readonly kind: 'reflected';
  /** One, or those of all the fields where it is not known which was picked. */
  readonly types: readonly Type[];
  readonly addressable: boolean;
  /** The `ValueOf` or `TypeOf` that it comes from, and the value that reached that. */
  readonly start: Call;
  readonly subject: Value;
}

/** A result of `Kind`: one of these numbers. */
interface Kinds {
  readonly kind: 'kinds';
  readonly numbers: readonly number[];
}

interface Truth {
  readonly kind: 'truth';
  readonly holds: boolean;
}

/** It depends on a known value in a way that is not followed, so a test of it may be the very guard. */
export const OPAQUE = { kind: 'opaque' } as const;

/** In the order of the constants of `reflect.Kind`, which Go's promise of compatibility fixes. */
const KIND_NAMES =
  `invalid bool int int8 int16 int32 int64 uint uint8 uint16 uint32 uint64 uintptr float32 float64
  complex64 complex128 array chan func interface map pointer slice string struct`.split(/\s+/);

/** Their results say nothing of whether the value can be followed or set. */
const NEUTRAL_METHOD = /^(NumField|NumMethod|Len|Cap|Name|String|Int|Uint|Float|Bool|IsZero|IsNil|IsValid)$/;

/** `name` is `ValueOf`, `Indirect`, `Value.Elem` or the like. Undefined is a result that nothing known decides. */
export function resultOf(call: Call, name: string, first: Knowledge): Knowledge | undefined {
  if (first.kind === 'boxed' && (name === 'ValueOf' || name === 'TypeOf')) {
    const { subject } = first;
    return withTypes({ kind: 'reflected', types: [], addressable: false, start: call, subject }, [
      subject.type,
    ]);
  }
  if (first.kind !== 'reflected') return OPAQUE;
  const method = name.slice(name.indexOf('.') + 1);
  // A map or slice can be filled through a copy, and is set only if it turns out to be missing or too short.
  const isContainer = first.types.every((type) => kindOf(type) === 'map' || kindOf(type) === 'slice');
  if (isContainer && /^(IsNil|IsZero|Len|Cap)$/.test(method)) return OPAQUE;
  if (NEUTRAL_METHOD.test(method) || name.startsWith('Type.Field')) return undefined;
  switch (method) {
    case 'Type':
      return first;
    case 'Kind':
      return kindsOf(first.types);
    case 'CanSet':
    case 'CanAddr':
      return first.addressable ? undefined : { kind: 'truth', holds: false };
    case 'Indirect':
      return first.types.some((type) => kindOf(type) === 'pointer') ? targetOf(first) : first;
    case 'Elem':
      return targetOf(first);
    case 'Field':
    case 'FieldByName':
      return fieldOf(first, call.args[1]);
    default:
      return OPAQUE;
  }
}

/** The outcome of `kinds == number`, where it is decided. */
export function isKind({ numbers }: Kinds, number: number): boolean | undefined {
  if (!numbers.includes(number)) return false;
  return numbers.every((other) => other === number) ? true : undefined;
}

export function sameKnowledge(a: Knowledge | undefined, b: Knowledge | undefined): boolean {
  if (!a || !b) return a === b;
  if (a.kind === 'boxed' && b.kind === 'boxed') return a.subject === b.subject;
  if (a.kind === 'truth' && b.kind === 'truth') return a.holds === b.holds;
  if (a.kind === 'kinds' && b.kind === 'kinds') return sameItems(a.numbers, b.numbers);
  if (a.kind !== 'reflected' || b.kind !== 'reflected') return a === b;
  return a.start === b.start && a.addressable === b.addressable && sameItems(a.types, b.types);
}

function sameItems<Item>(a: readonly Item[], b: readonly Item[]): boolean {
  return a.length === b.length && a.every((item, index) => item === b[index]);
}

function kindsOf(types: readonly Type[]): Knowledge {
  const numbers = types.map((type) => {
    const shape = underlying(type);
    return KIND_NAMES.indexOf(shape.kind === 'basic' ? shape.name : shape.kind);
  });
  return numbers.includes(-1) ? OPAQUE : { kind: 'kinds', numbers };
}

function targetOf(pointer: Reflected): Knowledge {
  const shape = soleShapeOf(pointer);
  return shape?.kind === 'pointer' ? withTypes({ ...pointer, addressable: true }, [shape.element]) : OPAQUE;
}

function fieldOf(holder: Reflected, key: Value | undefined): Knowledge {
  const shape = soleShapeOf(holder);
  if (shape?.kind !== 'struct') return OPAQUE;
  const text = key?.kind === 'constant' && key.value.kind === 'string' ? key.value.bytes : undefined;
  const field = shape.fields.find((candidate, index) => candidate.name === text || index === integerOf(key));
  if (field) return withTypes(holder, [field.type]);
  // Whichever field it is, it is no more addressable than the struct, unless a pointer leads to it.
  const mayBePromoted = key && kindOf(key.type) === 'string' && shape.fields.some(({ embedded }) => embedded);
  const types = shape.fields.map(({ type }) => type);
  return mayBePromoted ? OPAQUE : withTypes(holder, types);
}

function soleShapeOf({ types: [type, other] }: Reflected): ReturnType<typeof coreType> | undefined {
  return type && !other ? coreType(type) : undefined;
}

function withTypes(reflected: Reflected, types: readonly Type[]): Knowledge {
  const isOpen = types.length === 0 || types.some((type) => kindOf(type) === 'typeparam');
  return isOpen ? OPAQUE : { ...reflected, types };
}
