import { remember } from '../../base/memo';
import type { Box } from '../../ir/ir';

/** A value on one path. Where two terms are the same object, the values are equal. */
export type Term = Constant | Nil | Opaque | Sum | Derived | Pointer | Made | Boxed | Struct;

export interface Constant {
  readonly kind: 'constant';
  readonly value: number | string | boolean;
}

/** Nil, or a struct or array that is all zero. */
export interface Nil {
  readonly kind: 'nil';
}

/** Nothing is known of it but what the path has assumed. */
export interface Opaque {
  readonly kind: 'opaque';
  /** A call that was not followed gave it. */
  readonly isResult?: true;
}

/** An integer at a fixed distance from another. */
export interface Sum {
  readonly kind: 'sum';
  readonly base: Term;
  readonly addend: number;
}

/** What an operator gives. It is the same each time, so that a condition which is repeated has one outcome. */
export interface Derived {
  readonly kind: 'derived';
  readonly operator: string;
  readonly operands: readonly Term[];
}

/** The address of a field, at some depth, of what another pointer leads to. */
export interface Pointer {
  readonly kind: 'pointer';
  readonly target: Term;
  readonly fields: readonly number[];
}

/** A reference that is not nil, and equal to no other. */
export interface Made {
  readonly kind: 'made';
  /** For a slice, where it is known. */
  readonly length: Term | undefined;
}

export interface Boxed {
  readonly kind: 'boxed';
  readonly site: Box;
  readonly inner: Term;
}

/** Another struct, with some fields replaced. */
export interface Struct {
  readonly kind: 'struct';
  readonly base: Term;
  readonly fields: ReadonlyMap<number, Term>;
}

export const NIL: Nil = { kind: 'nil' };

export function opaque(): Opaque {
  return { kind: 'opaque' };
}

export function made(length?: Term): Made {
  return { kind: 'made', length };
}

export function isNeverNil({ kind }: Term): boolean {
  return kind === 'made' || kind === 'pointer' || kind === 'boxed';
}

/** Hands out the terms of one search that must be the same object whenever they are made alike. */
export class Terms {
  private readonly numbers = new Map<object, number>();
  private readonly known = new Map<string, Term>();

  constant(value: Constant['value']): Term {
    return remember(this.known, `${typeof value} ${value}`, () => ({ kind: 'constant', value }) as const);
  }

  /** `subject` tells apart the uses of one operator, such as the global that is named. */
  derived(operator: string, operands: readonly Term[], subject?: object): Term {
    const parts = subject ? [...operands, subject] : operands;
    const key = `${operator}(${parts.map((part) => this.numberOf(part)).join()})`;
    return remember(this.known, key, () => ({ kind: 'derived', operator, operands }) as const);
  }

  plus(term: Term, addend: number): Term {
    if (term.kind === 'constant') return this.constant(Number(term.value) + addend);
    if (term.kind === 'sum') return this.plus(term.base, term.addend + addend);
    if (addend === 0) return term;
    const key = `sum(${this.numberOf(term)},${addend})`;
    return remember(this.known, key, () => ({ kind: 'sum', base: term, addend }) as const);
  }

  not(term: Term): Term {
    return this.derived('!', [term]);
  }

  equal(a: Term, b: Term): Term {
    const isInOrder = b.kind === 'nil' || (a.kind !== 'nil' && this.numberOf(a) < this.numberOf(b));
    return this.derived('==', isInOrder ? [a, b] : [b, a]);
  }

  less(a: Term, b: Term): Term {
    return this.derived('<', [a, b]);
  }

  length(term: Term): Term {
    if (term.kind === 'nil') return this.constant(0);
    if (term.kind === 'constant') return this.constant(String(term.value).length);
    return (term.kind === 'made' ? term.length : undefined) ?? this.derived('len', [term]);
  }

  field(struct: Term, index: number): Term {
    if (struct.kind === 'struct') return struct.fields.get(index) ?? this.field(struct.base, index);
    return struct.kind === 'nil' ? NIL : this.derived(`.${index}`, [struct]);
  }

  withField(struct: Term, [index, ...deeper]: readonly number[], value: Term): Term {
    if (index === undefined) return value;
    const fields = new Map(struct.kind === 'struct' ? struct.fields : []);
    fields.set(index, this.withField(this.field(struct, index), deeper, value));
    return { kind: 'struct', base: struct.kind === 'struct' ? struct.base : struct, fields };
  }

  private numberOf(part: object): number {
    return remember(this.numbers, part, () => this.numbers.size);
  }
}
