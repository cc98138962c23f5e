import { represent, toNumber } from '../../types/constant';
import type { ConstantValue } from '../../types/entity';
import type { Shape } from '../memory/shape';
import { Complex, type Val } from '../memory/value';
import { roundComplex, roundFloat } from '../ops/arithmetic';
import { wrap } from '../ops/integers';
import { encodeRune } from '../ops/utf8';

/** Undefined if it is not a value of that type. For a type parameter, the checker has left it unconverted. */
export function constantValue(written: ConstantValue, shape: Shape): Val | undefined {
  const constant = (shape.core.kind === 'basic' && represent(written, shape.core.name)) || written;
  const isOpen = shape.kind === 'opaque' || shape.kind === 'interface';
  if (constant.kind === 'bool') return shape.kind === 'bool' || isOpen ? constant.value : undefined;
  if (constant.kind === 'string') return shape.kind === 'string' || isOpen ? constant.bytes : undefined;
  if (constant.kind === 'int' && shape.kind === 'int') return wrap(shape, constant.value);
  if (constant.kind === 'int' && shape.kind === 'string') return encodeRune(Number(constant.value));
  const number = asComplex(constant);
  if (shape.kind === 'complex') return roundComplex(shape, number);
  if (shape.kind === 'float' || isOpen) return roundFloat(shape, number.real);
  return shape.kind === 'int' && Number.isInteger(number.real) ? wrap(shape, number.real) : undefined;
}

function asComplex(constant: Exclude<ConstantValue, { kind: 'bool' | 'string' }>): Complex {
  if (constant.kind === 'complex') return new Complex(toNumber(constant.real), toNumber(constant.imaginary));
  return new Complex(constant.kind === 'int' ? Number(constant.value) : toNumber(constant.value), 0);
}
