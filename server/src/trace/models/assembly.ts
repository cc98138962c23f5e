/** Big numbers and hashes run from their source. Each routine that they have in assembly has a twin in Go. */
import { type Model, NO_RESULTS } from '../machine/callable';
import { isInt, wrap } from '../ops/integers';
import { callOf, libraryFunction, type Models, named } from './arguments';

const BIG_ROUTINES = 'addVV subVV addVW subVW shlVU shrVU lshVU rshVU mulAddVWW addMulVVW addMulVVWW';
const HASHES = 'md5 sha1 sha256 sha512 internal/fips140/sha256 internal/fips140/sha512';

function withTwin(pkg: string, name: string, twinName: string): [string, Model] {
  const model: Model = (machine, args) => {
    const twin = libraryFunction(machine, pkg, twinName);
    return twin && callOf(twin, args);
  };
  return [`${pkg}.${name}`, model];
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

export const TWIN_MODELS: Models = {
  ...Object.fromEntries([
    ...BIG_ROUTINES.split(' ').map((name) => withTwin('math/big', name, `${name}_g`)),
    ...HASHES.split(' ').map((pkg) => withTwin(`crypto/${pkg}`, 'block', 'blockGeneric')),
  ]),
  'crypto/internal/boring.Unreachable': () => NO_RESULTS,
  ...named('crypto/internal/fips140', 'CAST RecordApproved', () => NO_RESULTS),
  'crypto/internal/fips140only.Enforced': () => [false],
  'math/bits.Mul64': doubleWord((a, b) => a * b, 'high'),
  'math/bits.Add64': doubleWord((a, b, carry) => a + b + carry, 'low'),
};
