/** Invented insides would mislead a library's code, so its structs get a plain state, or stay closed. */
import { isExported, namedTypeName } from '../../types/names';
import type { Machine } from '../machine/machine';
import type { Program } from '../machine/program';
import type { Shape } from '../memory/shape';
import { Aggregate, type Val, zeroOf } from '../memory/value';
import { newSlice } from '../ops/slices';
import { EXAMPLE_SITE, isScalar, type Spot } from './spot';

const USEFUL_WHEN_ZERO = /^(bytes\.Buffer|container\/list\.List|math\/big\.\w+|sync\.Pool)$/;
/** The start of 2024, in seconds from the year 1. */
const NEW_YEAR = 63_839_664_000;
const DAY = 86_400;

export function isUsefulWhenZero({ type }: Shape): boolean {
  return USEFUL_WHEN_ZERO.test(namedTypeName(type) ?? '');
}

export function plainState(machine: Machine, shape: Shape, { ordinal }: Spot): Val | undefined {
  const name = namedTypeName(shape.type);
  if (name === 'net.IP') return newSlice(machine, shape.element, EXAMPLE_SITE, [192, 0, 2, ordinal + 1]);
  if (name === 'time.Time') return timeAt(shape, ordinal * DAY);
  return isUsefulWhenZero(shape) ? zeroOf(shape) : undefined;
}

/** What `time.Now` gives: a second later each time, and after the first but not the second of several times. */
export function exampleNow(shape: Shape, turn: number): Val {
  return timeAt(shape, DAY / 2 + turn);
}

function timeAt({ fields }: Shape, seconds: number): Val {
  return new Aggregate(fields.map(({ name }) => (name === 'ext' ? NEW_YEAR + seconds : undefined)));
}

/** It is a library's, and not exported, so it stays unknown. A record of plain values has no insides to spoil. */
export function isClosed(program: Program, shape: Shape, index: number): boolean {
  const { type, fields } = shape;
  const field = fields[index];
  const pkg = type.kind === 'named' ? type.entity.home?.pkg : undefined;
  if (!field || !pkg || program.isOwn(pkg) || isExported(field.name)) return false;
  if (field.embedded && shape.part(index).kind === 'struct') return false;
  return pkg.origin === 'standard' || !fields.every((_, each) => isScalar(shape.part(each)));
}

export function hasClosedField(program: Program, shape: Shape): boolean {
  return shape.fields.some((_, index) => isClosed(program, shape, index));
}
