import { type Derived, isNeverNil, NIL, type Term, type Terms } from './term';

interface Bounds {
  readonly min: number;
  readonly max: number;
}

const LARGE = 2;
const UNBOUNDED: Bounds = { min: -Infinity, max: Infinity };
const NATURAL: Bounds = { min: 0, max: Infinity };

/**
 * What the conditions on one path say of its values: which are nil, true or equal to a constant, and between which
 * integers they lie. It finds the simple contradictions, and takes whatever else to be possible.
 */
export class Assumptions {
  constructor(
    private readonly terms: Terms,
    private readonly constants = new Map<Term, string | boolean>(),
    private readonly bounds = new Map<Term, Bounds>(),
  ) {}

  get size(): number {
    return this.constants.size + this.bounds.size;
  }

  copy(): Assumptions {
    return new Assumptions(this.terms, new Map(this.constants), new Map(this.bounds));
  }

  truthOf(term: Term): boolean | undefined {
    const known = this.constantOf(term);
    if (typeof known === 'boolean') return known;
    return term.kind === 'derived' ? this.derivedTruthOf(term) : undefined;
  }

  isNil(term: Term): boolean | undefined {
    return this.truthOf(this.terms.equal(term, NIL));
  }

  /** Gives false if the path has ruled that out. */
  assume(term: Term, outcome: boolean): boolean {
    const known = this.truthOf(term);
    if (known !== undefined) return known === outcome;
    this.constants.set(term, outcome);
    if (term.kind !== 'derived') return true;
    const [a, b] = term.operands;
    if (a && term.operator === '!') return this.assume(a, !outcome);
    if (a && b && term.operator === '<') this.order(outcome ? a : b, outcome ? b : a, outcome ? 1 : 0);
    if (a && b && term.operator === '==') {
      for (const [one, other] of [[a, b] as const, [b, a] as const]) {
        if (outcome) this.equate(one, other);
        else this.exclude(one, other);
      }
    }
    return true;
  }

  assumeSet(reference: Term): boolean {
    return this.assume(this.terms.equal(reference, NIL), false);
  }

  /** Equal for terms of which much the same is known. Large numbers are all alike, so that the turns of a loop are. */
  describe(term: Term): string {
    const figures = [term, this.terms.length(term)]
      .map((part) => this.boundsOf(part))
      .flatMap(({ min, max }) => [min, max])
      .map((figure) => Math.max(-LARGE, Math.min(figure, LARGE)));
    const inner = term.kind === 'boxed' ? this.describe(term.inner) : '';
    const known = this.constants.get(term) ?? this.truthOf(term) ?? this.isNil(term);
    return `${term.kind === 'nil'} ${known} ${figures.join(' ')} ${inner}`;
  }

  private derivedTruthOf({ operator, operands: [a, b] }: Derived): boolean | undefined {
    if (a && operator === '!') return negated(this.truthOf(a));
    if (a && b && operator === '<') return this.isLess(a, b);
    return a && b && operator === '==' ? this.areEqual(a, b) : undefined;
  }

  private isLess(a: Term, b: Term): boolean | undefined {
    const { min, max } = this.difference(a, b);
    if (max < 0) return true;
    const isRuledOut = [this.terms.less(b, a), this.terms.equal(a, b)].some(
      (other) => this.constants.get(other) === true,
    );
    return min >= 0 || isRuledOut ? false : undefined;
  }

  private areEqual(a: Term, b: Term): boolean | undefined {
    if (a === b) return true;
    if (b.kind === 'nil') {
      return isNeverNil(a) || this.boundsOf(this.terms.length(a)).min > 0 ? false : undefined;
    }
    if (a.kind === 'made' && b.kind === 'made') return false;
    const [first, second] = [this.constantOf(a), this.constantOf(b)];
    if (first !== undefined && second !== undefined) return first === second;
    const { min, max } = this.difference(a, b);
    if (min > 0 || max < 0) return false;
    if (min === max) return true;
    const isOrdered = [this.terms.less(a, b), this.terms.less(b, a)].some(
      (less) => this.constants.get(less) === true,
    );
    if (isOrdered) return false;
    const [isFirstNil, isSecondNil] = [this.isNil(a), this.isNil(b)];
    return isFirstNil !== undefined && isSecondNil === !isFirstNil ? false : undefined;
  }

  private equate(term: Term, other: Term): void {
    const value = this.constantOf(other);
    const isSet = this.constants.get(this.terms.equal(other, NIL)) === false;
    if (other.kind === 'nil') this.narrow(this.terms.length(term), { min: 0, max: 0 });
    else if (typeof value === 'boolean') this.assume(term, value);
    else if (typeof value === 'string') this.constants.set(term, value);
    else if (isSet) this.assumeSet(term);
    else this.narrow(term, this.boundsOf(other));
  }

  private exclude(term: Term, other: Term): void {
    const value = this.constantOf(other);
    const { min, max } = this.boundsOf(term);
    if (typeof value === 'boolean') this.assume(term, !value);
    else if (value === min) this.narrow(term, { min: min + 1, max });
    else if (value === max) this.narrow(term, { min, max: max - 1 });
  }

  /** `high` is at least `gap` above `low`. */
  private order(low: Term, high: Term, gap: number): void {
    this.narrow(low, { min: -Infinity, max: this.boundsOf(high).max - gap });
    this.narrow(high, { min: this.boundsOf(low).min + gap, max: Infinity });
  }

  private narrow(term: Term, { min, max }: Bounds): void {
    if (term.kind === 'sum') {
      this.narrow(term.base, { min: min - term.addend, max: max - term.addend });
      return;
    }
    const before = this.boundsOf(term);
    if (min <= before.min && max >= before.max) return;
    this.bounds.set(term, { min: Math.max(min, before.min), max: Math.min(max, before.max) });
  }

  private constantOf(term: Term): number | string | boolean | undefined {
    if (term.kind === 'constant') return term.value;
    const { min, max } = this.boundsOf(term);
    return min === max ? min : this.constants.get(term);
  }

  private difference(a: Term, b: Term): Bounds {
    const [first, second] = [a, b].map((term) => (term.kind === 'sum' ? term : { base: term, addend: 0 }));
    if (first && first.base === second?.base) {
      return { min: first.addend - second.addend, max: first.addend - second.addend };
    }
    const [left, right] = [this.boundsOf(a), this.boundsOf(b)];
    return { min: left.min - right.max, max: left.max - right.min };
  }

  private boundsOf(term: Term): Bounds {
    if (term.kind === 'constant' && typeof term.value === 'number') {
      return { min: term.value, max: term.value };
    }
    if (term.kind === 'sum') {
      const { min, max } = this.boundsOf(term.base);
      return { min: min + term.addend, max: max + term.addend };
    }
    return (
      this.bounds.get(term) ?? (term.kind === 'derived' && term.operator === 'len' ? NATURAL : UNBOUNDED)
    );
  }
}

function negated(truth: boolean | undefined): boolean | undefined {
  return truth === undefined ? undefined : !truth;
}
