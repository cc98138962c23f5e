/** Package math/big runs from its source. Each routine that it has in assembly has a twin in Go. */
import type { Model } from '../machine/callable';
import { isInt, wrap } from '../ops/integers';
import { callOf, libraryFunction, type Models } from './arguments';

const IN_ASSEMBLY = 'addVV subVV addVW subVW shlVU shrVU lshVU rshVU mulAddVWW addMulVVW addMulVVWW';

function twinOf(name: string): Model {
  return (machine, args) => {
    const twin = libraryFunction(machine, 'math/big', `${name}_g`);
    return twin && callOf(twin, args);
  };
}

/** Gives the high and the low word of a result. The source takes dozens of operations, in every inner loop. */
function doubleWord(compute: (a: bigint, b: bigint, carry: bigint) => bigint, first: 'high' | 'low'): Model {
  return (machine, [a, b, carry = 0]) => {
    if (!isInt(a) || !isInt(b) || !isInt(carry)) return undefined;
    const word = machine.shapes.basic('uint64');
    const result = compute(BigInt(a), BigInt(b), BigInt(carry));
    const [high, low] = [wrap(word, result >> 64n), wrap(word, result)];
    return first === 'high' ? [high, low] : [low, high];
  };
}

export const BIG_MODELS: Models = {
  ...Object.fromEntries(IN_ASSEMBLY.split(' ').map((name) => [`math/big.${name}`, twinOf(name)])),
  'math/bits.Mul64': doubleWord((a, b) => a * b, 'high'),
  'math/bits.Add64': doubleWord((a, b, carry) => a + b + carry, 'low'),
};
