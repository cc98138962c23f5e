import type { Value } from './ir';

export interface NilTest {
  readonly tested: Value;
  /** The outcome of the comparison when the value is nil. */
  readonly isNilWhen: boolean;
}

/** The parts of `x == nil` or `x != nil`, either way round. */
export function nilTestOf(value: Value): NilTest | undefined {
  if (value.kind !== 'binary' || (value.operator !== '==' && value.operator !== '!=')) return undefined;
  const isNilWhen = value.operator === '==';
  if (value.right.kind === 'zero') return { tested: value.left, isNilWhen };
  return value.left.kind === 'zero' ? { tested: value.right, isNilWhen } : undefined;
}
