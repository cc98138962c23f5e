/** Invented insides would mislead a library's code, so its structs get a plain state, or stay closed. */
import { isExported, namedTypeName } from '../../types/names';
import type { Program } from '../machine/program';
import type { Shape } from '../memory/shape';
import { Aggregate, type Val, zeroOf } from '../memory/value';
import type { Spot } from './spot';

const USEFUL_WHEN_ZERO = /^(bytes\.Buffer|container\/list\.List|math\/big\.\w+|sync\.Pool)$/;
/** The start of 2024, in seconds from the year 1. */
const NEW_YEAR = 63_839_664_000;
const DAY = 86_400;

export function plainState(shape: Shape, { ordinal }: Spot): Val | undefined {
  const name = namedTypeName(shape.type) ?? '';
  if (name !== 'time.Time') return USEFUL_WHEN_ZERO.test(name) ? zeroOf(shape) : undefined;
  return new Aggregate(
    shape.fields.map((field) => (field.name === 'ext' ? NEW_YEAR + ordinal * DAY : undefined)),
  );
}

/** It is a library's, and not exported, so it stays unknown. */
export function isClosed(program: Program, { type, fields }: Shape, index: number): boolean {
  const field = fields[index];
  const pkg = type.kind === 'named' ? type.entity.home?.pkg : undefined;
  return pkg !== undefined && !program.isOwn(pkg) && !isExported(field?.name ?? '') && !field?.embedded;
}

export function hasClosedField(program: Program, shape: Shape): boolean {
  return shape.fields.some((_, index) => isClosed(program, shape, index));
}
