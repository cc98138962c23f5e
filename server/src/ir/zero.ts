import type { Value } from './ir';

/** Whether a value is written as zero: the whole of it, or the part that the steps lead to. */
export function isZero(value: Value, [step, ...deeper]: readonly number[] = []): boolean {
  if (value.kind === 'composite') {
    const parts = value.parts.filter(({ index }) => step === undefined || step < 0 || index === step);
    return parts.every((part) => isZero(part.value, deeper));
  }
  if (value.kind !== 'constant') return value.kind === 'zero';
  const constant = value.value;
  if (constant.kind === 'string') return constant.bytes === '';
  if (constant.kind === 'float') return constant.value.numerator === 0n;
  return constant.kind !== 'complex' && !constant.value;
}
