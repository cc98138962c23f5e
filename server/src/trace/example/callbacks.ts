import type { CallSite } from '../machine/callable';
import type { Val } from '../memory/value';
import { wrap } from '../ops/integers';
import { hasWord } from './spot';

type Ordered = number | string;

/**
 * What an invented func gives for plain arguments, so that a sort sorts and a filter filters: `<` or `==` for two
 * values, a test that some pass for one, and otherwise their sum or double. Undefined for other signatures.
 */
export function computedAnswer(name: string, args: readonly Val[], site: CallSite): Val[] | undefined {
  const [result, ...others] = site.resultShapes;
  const [a, b] = args.filter(isOrdered);
  if (!result || others.length > 0 || a === undefined || !args.every(isOrdered)) return undefined;
  const isPair = args.length === 2 && b !== undefined && typeof a === typeof b;
  if (result.kind === 'bool') {
    if (hasWord(name, 'yield visit')) return [true];
    if (isPair) return [hasWord(name, 'eq equal same') ? a === b : a < b];
    return [typeof a === 'string' ? a >= 'b' : a >= 20 || a % 10 === 2];
  }
  if (isPair && result.kind === 'int' && /cmp|compar/i.test(name)) return [Number(a > b) - Number(a < b)];
  if (typeof a === 'string') return result.kind === 'string' ? [isPair ? `${a}${b}` : `${a}!`] : undefined;
  const sum = a + (typeof b === 'number' ? b : a);
  if (result.kind === 'float') return [result.bits === 32 ? Math.fround(sum) : sum];
  return result.kind === 'int' && Number.isSafeInteger(sum) ? [wrap(result, sum)] : undefined;
}

function isOrdered(value: Val): value is Ordered {
  return typeof value === 'number' || typeof value === 'string';
}
