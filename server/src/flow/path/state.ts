import type { Local } from '../../ir/ir';
import { spend } from '../budget';
import { Assumptions } from './assumptions';
import { made, opaque, type Term, Terms } from './term';

/** A variable, an object or an element of a slice or map, or a field at some depth in one. */
export interface Address {
  /** A local whose address is never taken, or else a pointer. */
  readonly root: Local | Term;
  readonly fields: readonly number[];
}

/**
 * All that is known at one point of one path. Two pointers from elsewhere are taken to differ, as they may, and so
 * are two indexes or keys.
 */
export class PathState {
  /** It has panicked, or contradicted itself. */
  isDead = false;
  /** The variables that some closure may set during any call. */
  volatile: readonly Term[] = [];
  /** The counters that have advanced once. The next time they leap, so that a long loop can end. */
  advanced: readonly object[] = [];
  /** What unseen code has made of an error or a nil pointer that it was given. */
  failures: readonly Term[] = [];
  /** The maps that were made with no entries, since the last call or store that may have given them any. */
  emptyMaps: readonly Term[] = [];

  constructor(
    readonly terms = new Terms(),
    readonly assumptions = new Assumptions(terms),
    /** By local or by pointer. For a local that is addressed, its address. For a range loop, its last index. */
    readonly values = new Map<object, Term>(),
  ) {}

  fork(): PathState {
    spend(this.values.size + this.assumptions.size);
    const copy = new PathState(this.terms, this.assumptions.copy(), new Map(this.values));
    copy.isDead = this.isDead;
    copy.volatile = this.volatile;
    copy.advanced = this.advanced;
    copy.failures = this.failures;
    copy.emptyMaps = this.emptyMaps;
    return copy;
  }

  /** Gives whether the path goes on. */
  assume(condition: Term, outcome: boolean): boolean {
    this.isDead ||= !this.assumptions.assume(condition, outcome);
    return !this.isDead;
  }

  /** A new instance of the variable. */
  declare(local: Local, value: Term): void {
    this.values.set(local, local.addressed ? this.allocate(value) : value);
  }

  allocate(value: Term): Term {
    const pointer = made();
    this.values.set(pointer, value);
    return pointer;
  }

  addressOf(local: Local): Address {
    if (!this.values.has(local)) this.declare(local, opaque());
    return { root: local.addressed ? (this.values.get(local) as Term) : local, fields: [] };
  }

  /** What is known of elements lasts until the whole of their slice or map is replaced by an unknown. */
  elementOf(container: Term, position: Term): Address {
    const root = this.terms.derived('element', [this.load(targetOf(container)), position]);
    this.assumptions.assumeSet(root);
    return { root, fields: [] };
  }

  valueOf(local: Local): Term {
    return this.load(this.addressOf(local));
  }

  load({ root, fields }: Address): Term {
    return fields.reduce((struct, index) => this.terms.field(struct, index), this.wholeAt(root));
  }

  store({ root, fields }: Address, value: Term): void {
    this.values.set(root, this.terms.withField(this.wholeAt(root), fields, value));
  }

  /** Code elsewhere has run. */
  forgetVolatile(): void {
    this.emptyMaps = [];
    for (const pointer of this.volatile) this.values.set(pointer, opaque());
  }

  /** `term + step`, or from the second time on any integer that is at least as far. */
  advance(counter: object, term: Term, step: number): Term {
    const next = this.terms.plus(term, step);
    if (!this.advanced.includes(counter)) {
      this.advanced = [...this.advanced, counter];
      return next;
    }
    const leap = opaque();
    this.assume(step > 0 ? this.terms.less(leap, next) : this.terms.less(next, leap), false);
    return leap;
  }

  private wholeAt(root: Address['root']): Term {
    return this.values.get(root) ?? ('kind' in root ? this.terms.derived('*', [root]) : opaque());
  }
}

export function targetOf(pointer: Term): Address {
  return pointer.kind === 'pointer'
    ? { root: pointer.target, fields: pointer.fields }
    : { root: pointer, fields: [] };
}
