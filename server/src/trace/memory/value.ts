import type { IrFunction, Local, Value } from '../../ir/ir';
import type { Node } from '../../syntax/ast';
import type { Variable } from '../../types/entity';
import type { FuncValue } from '../machine/callable';
import type { Cell } from './cell';
import type { Channel, GoMap } from './containers';
import { meter, UNKNOWN_BYTES, UNKNOWN_WORK } from './meter';
import type { Shape } from './shape';

/**
 * What a cell can hold. `null` is nil, a `Cell` is a pointer to it, and a string has one character for each
 * byte. Values never change, so copying one is free.
 */
export type Val =
  | boolean
  | Int
  | string
  | null
  | Complex
  | Cell
  | SliceValue
  | Aggregate
  | Boxed
  | FuncValue
  | GoMap
  | Channel
  | Unknown;

/** A `bigint` only where a `number` would lose digits, so `===` compares them. Floats are numbers too. */
export type Int = number | bigint;

/** The place in the source that makes objects. */
export interface Site {
  readonly kind: 'variable' | 'global' | 'temporary' | 'made' | 'grown' | 'foreign';
  readonly fn?: IrFunction;
  readonly node?: Node;
  readonly local?: Local;
  readonly variable?: Variable;
  readonly value?: Value;
  /** For an append: the array is the compiler's buffer on the stack, or the heap's copy of that buffer. */
  readonly isBuffer?: boolean;
  /** Where something foreign comes from: `the caller's`. */
  readonly source?: string;
}

/** How one variable or object came to be. */
export interface Origin {
  readonly site: Site;
  readonly serial: number;
  readonly born: number;
  /** The cell that a variable started as a copy of. */
  copyOf?: Cell;
  /** The latest append that outgrew this array, and the part of it that was copied. */
  outgrown?: { readonly step: number; readonly from: SliceValue; readonly to: SliceValue };
}

export class Complex {
  constructor(
    readonly real: number,
    readonly imaginary: number,
  ) {}
}

export class SliceValue {
  constructor(
    readonly array: Cell,
    readonly offset: number,
    readonly length: number,
    readonly capacity: number,
  ) {}
}

/** A struct or array. `parts` is sparse: what it lacks is zero, or that part of `rest`. */
export class Aggregate {
  constructor(
    readonly parts: readonly (Val | undefined)[],
    readonly rest?: Unknown,
  ) {}
}

/** An interface that is not nil. */
export class Boxed {
  constructor(
    readonly shape: Shape,
    readonly value: Val,
  ) {}
}

export const CALLERS = "the caller's";
/** The source of the zero value of a type that could not be resolved. */
export const UNTOUCHED = 'declared here';

/** A value that the path does not know. Its copies are this one object, so what is learnt holds for all. */
export class Unknown {
  /** What it has turned out to be, from `resolvedAt` on. */
  value: Val | undefined = undefined;
  resolvedAt = Infinity;
  /** The value was chosen, rather than brought into being on first use. */
  assumed = false;
  nonNil = false;
  /** It is the whole of a parameter of the traced function. */
  isParameter = false;
  /** The bounds of an integer. */
  min = -Infinity;
  max = Infinity;
  /** An integer that lies at a known distance from another. */
  relation: { readonly base: Unknown; readonly offset: number } | undefined;
  /** Of a slice, string or map. */
  length: Unknown | undefined;
  /** The array of a slice whose length is still open. */
  array: Cell | undefined;
  /** For a condition: what else holds, once it is assumed to be true or false. */
  implies: ((outcome: boolean) => void) | undefined;
  /** For a pointer: settles whether it is nil, before it is first followed. */
  beforeUse: (() => void) | undefined;
  /** The answers to what was asked about it, so that the path does not contradict itself. */
  answers: { readonly question: string; readonly other: unknown; readonly answer: Unknown }[] | undefined;
  private parts: Map<number, Unknown> | undefined;

  constructor(
    readonly shape: Shape,
    readonly source: string,
  ) {
    if (shape.kind === 'int' && !shape.signed) this.min = 0;
  }

  /** A field, an element, or a byte of a string. */
  part(index: number): Unknown {
    this.parts ??= new Map();
    const known = this.parts.get(index);
    if (known) return known;
    meter.payer?.note(UNKNOWN_BYTES);
    meter.payer?.strain(UNKNOWN_WORK);
    meter.payer?.spend(0);
    const shape = this.shape.kind === 'string' ? this.shape.shapes.basic('uint8') : this.shape.part(index);
    const part = new Unknown(shape, this.source);
    this.parts.set(index, part);
    return part;
  }

  /** The parts that have been looked at. */
  seenParts(): ReadonlyMap<number, Unknown> {
    return this.parts ?? new Map();
  }

  resolve(value: Val, now: number, assumed: boolean): void {
    if (this.value !== undefined || value === this) return;
    this.value = value;
    this.resolvedAt = now;
    this.assumed = assumed;
  }
}

/** The value with what is known of it at a step; by default, the latest. */
export function settled(value: Val, step = Infinity): Val {
  if (!(value instanceof Unknown)) return value;
  if (value.value !== undefined && value.resolvedAt <= step) return settled(value.value, step);
  if (!value.relation) return value;
  const base = settled(value.relation.base, step);
  return typeof base === 'number' ? base + value.relation.offset : value;
}

const ZERO_AGGREGATE = new Aggregate([]);
const ZERO_COMPLEX = new Complex(0, 0);

export function zeroOf(shape: Shape): Val {
  switch (shape.kind) {
    case 'int':
    case 'float':
      return 0;
    case 'bool':
      return false;
    case 'string':
      return '';
    case 'complex':
      return ZERO_COMPLEX;
    case 'struct':
    case 'array':
      return ZERO_AGGREGATE;
    case 'opaque':
      return new Unknown(shape, UNTOUCHED);
    default:
      return null;
  }
}

/** A field or element of a struct or array, not yet `settled`. */
export function partOf(whole: Val, shape: Shape, index: number): Val {
  if (whole instanceof Aggregate) {
    const part = whole.parts[index];
    if (part !== undefined) return part;
    return whole.rest ? whole.rest.part(index) : zeroOf(shape.part(index));
  }
  if (!(whole instanceof Unknown)) return new Unknown(shape.part(index), UNTOUCHED);
  return whole.value === undefined ? whole.part(index) : partOf(whole.value, shape, index);
}

/** Listing an array's indices takes about as long, for each, as passing so many gaps. */
const GAPS_PER_ITEM = 32;
const FREE_GAPS = 4096;

/** Visits what a sparse array holds, in order, in time that does not depend on the size of its gaps. */
export function forEachPresent<T>(
  sparse: readonly (T | undefined)[],
  visit: (item: T, index: number) => void,
): void {
  let next = 0;
  for (let gapsLeft = FREE_GAPS; next < sparse.length && gapsLeft > 0; next++) {
    const item = sparse[next];
    gapsLeft += item === undefined ? -1 : GAPS_PER_ITEM;
    if (item !== undefined) visit(item, next);
  }
  if (next >= sparse.length) return;
  for (const index of Object.keys(sparse).map(Number)) {
    const item = sparse[index];
    if (index >= next && item !== undefined) visit(item, index);
  }
}
