/** Random numbers are unknown, within their bounds. A generator whose seed is known runs from its source. */
import { basic } from '../../types/universe';
import { type Model, NO_RESULTS } from '../machine/callable';
import { LIBRARY_SITE, type Machine } from '../machine/machine';
import { type Panic, Undecided } from '../machine/signals';
import { boxedStruct, standInType, structOf } from '../machine/stand-ins';
import { Cell } from '../memory/cell';
import type { Shape } from '../memory/shape';
import { Aggregate, Boxed, Unknown, type Val, zeroOf } from '../memory/value';
import { isInt } from '../ops/integers';
import { elementsOf, newSlice, sliceOf, writeElements } from '../ops/slices';
import { fieldNamed, type Models, numberArg, panicWith, receiverArg } from './arguments';

const SOURCE = 'random';

function randomBelow(machine: Machine, shape: Shape, bound: number): Val {
  if (bound === 1) return 0;
  const value = machine.unknown(shape, SOURCE);
  value.min = 0;
  value.max = bound - 1;
  return value;
}

const anyNumber: Model = (machine, _, { resultShapes }) =>
  resultShapes.map((shape) =>
    shape.kind === 'int' ? randomBelow(machine, shape, Infinity) : machine.unknown(shape, SOURCE),
  );

function invalid(machine: Machine, name: string): Panic {
  return panicWith(machine, `invalid argument to ${name}`);
}

function bounded(name: string): Model {
  return (machine, [bound], { resultShapes: [shape = machine.shapes.basic('int')] }) => {
    if (isInt(bound) && bound <= 0) throw invalid(machine, name);
    if (bound instanceof Unknown && bound.min <= 0) {
      machine.distrust('The bound of a random number is unknown.');
    }
    return [randomBelow(machine, shape, typeof bound === 'number' ? bound : Infinity)];
  };
}

/** The swaps of one shuffle. Real ones show more than unknown elements would, and touch nothing else. */
function* swapsOf(machine: Machine, length: number): Generator<[number, number]> {
  if (length > 1) machine.distrust('The order is random. This is one that it may be.');
  for (let last = length - 1; last > 0; last--) {
    machine.budget.spend(1);
    yield [last, (Math.imul(last + length, 0x9e3779b1) >>> 8) % last];
  }
}

const shuffle: Model = function* (machine, [count, swap = null]) {
  if (numberArg(count) < 0) throw invalid(machine, 'Shuffle');
  for (const args of swapsOf(machine, numberArg(count))) yield { callee: swap, args };
  return NO_RESULTS;
};

const permutation: Model = (machine, [count]) => {
  const length = numberArg(count);
  if (length < 0) throw new Undecided('a negative length');
  machine.budget.spend(length);
  const order = Array.from({ length }, (_, index) => index);
  for (const [i, j] of swapsOf(machine, length)) [order[i], order[j]] = [order[j] ?? 0, order[i] ?? 0];
  return [newSlice(machine, machine.shapes.basic('int'), LIBRARY_SITE, order)];
};

const fillBytes: Model = (machine, [given = null]) => {
  const slice = sliceOf(machine, given, undefined);
  const bytes = elementsOf(machine, slice).map(() => machine.unknown(machine.shapes.basic('uint8'), SOURCE));
  if (slice) writeElements(machine, slice, 0, bytes);
  return [bytes.length, null];
};

/** What `NewSource` gives for an unknown seed, such as the time of day. */
const UNKNOWN_SOURCE = standInType('rand.rngSource', structOf({ seed: basic('int64') }), {
  Int63: { results: [basic('int64')], model: anyNumber },
  Uint64: { results: [basic('uint64')], model: anyNumber },
  Seed: { results: [], model: () => NO_RESULTS },
});

function hasUnknownSeed(machine: Machine, generator: Val | undefined): boolean {
  const source = fieldNamed(receiverArg(machine, generator), 'src');
  if (!(source instanceof Boxed)) return source instanceof Unknown;
  const state = source.value instanceof Cell ? source.value.read() : zeroOf(source.shape);
  const isOwn = source.shape.name.startsWith('*rand.');
  return isOwn && state instanceof Aggregate && state.parts.some((part) => part instanceof Unknown);
}

/** As a function of the package, and as a method of a `Rand`. */
function inBothForms(pkg: string, names: string, modelFor: (name: string) => Model): [string, Model][] {
  return names.split(' ').flatMap((name): [string, Model][] => {
    const model = modelFor(name);
    const method: Model = (machine, [self, ...args], site) =>
      hasUnknownSeed(machine, self) ? model(machine, args, site) : undefined;
    return [
      [`${pkg}.${name}`, model],
      [`${pkg}.Rand.${name}`, method],
    ];
  });
}

export const RAND_MODELS: Models = {
  ...Object.fromEntries([
    ...inBothForms('math/rand', 'Intn Int31n Int63n', bounded),
    ...inBothForms('math/rand', 'Int31 Int63', () => anyNumber),
    ...inBothForms('math/rand', 'Read', () => fillBytes),
    ...inBothForms('math/rand/v2', 'N IntN Int32N Int64N UintN Uint32N Uint64N', bounded),
    ...inBothForms('math/rand/v2', 'Int32 Int64 Uint', () => anyNumber),
    ...['math/rand', 'math/rand/v2'].flatMap((pkg) => [
      ...inBothForms(pkg, 'Int Uint32 Uint64 Float32 Float64 NormFloat64 ExpFloat64', () => anyNumber),
      ...inBothForms(pkg, 'Shuffle', () => shuffle),
      ...inBothForms(pkg, 'Perm', () => permutation),
    ]),
  ]),
  'math/rand.Seed': () => NO_RESULTS,
  'math/rand.NewSource': (machine, [seed]) =>
    seed instanceof Unknown ? [boxedStruct(machine, UNKNOWN_SOURCE, [seed])] : undefined,
  'crypto/rand.Read': fillBytes,
};
