import { underlying } from '../../../types/shape';
import { Undecided } from '../../machine/signals';
import type { Shape } from '../../memory/shape';

export const SIGNED = ['int', 'int8', 'int16', 'int32', 'int64'] as const;
export const UNSIGNED = ['uint', 'uint8', 'uint16', 'uint32', 'uint64', 'uintptr'] as const;
export const FLOATS = ['float32', 'float64'] as const;
export const COMPLEXES = ['complex64', 'complex128'] as const;
const OTHERS = ['array', 'chan', 'func', 'interface', 'map', 'ptr', 'slice', 'string', 'struct'] as const;

/** In the order of the constants of `reflect.Kind`, and as they print. */
export const KINDS = [
  'invalid',
  'bool',
  ...SIGNED,
  ...UNSIGNED,
  ...FLOATS,
  ...COMPLEXES,
  ...OTHERS,
  'unsafe.Pointer',
] as const;

export type Kind = (typeof KINDS)[number];

/** A modelled type, such as `sync.Mutex`, has the kind of its real declaration. */
export function kindOf(shape: Shape): Kind {
  const core = underlying(shape.type);
  const name = core.kind === 'basic' ? core.name : core.kind;
  const kind = name === 'pointer' ? 'ptr' : KINDS.find((known) => known === name);
  if (!kind) throw new Undecided('an unknown type');
  return kind;
}

export function hasKind(shape: Shape, kinds: readonly Kind[]): boolean {
  return kinds.includes(kindOf(shape));
}

/** The shape that tells a type's real fields, which that of a modelled type does not. */
export function declaredShape(shape: Shape): Shape {
  return shape.model ? shape.shapes.of(underlying(shape.type)) : shape;
}
