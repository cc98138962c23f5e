import type { Model } from '../machine/callable';
import { Undecided } from '../machine/signals';
import type { Val } from '../memory/value';
import { isInt, wrap } from '../ops/integers';
import { type Models, numberArg } from './arguments';

const scratch = new DataView(new ArrayBuffer(8));

function ofNumbers(compute: (...values: number[]) => Val): Model {
  return (_, args) => [compute(...args.map(numberArg))];
}

/** JavaScript does not keep the sign and payload of a NaN. */
function notNaN(value: number): number {
  if (Number.isNaN(value)) throw new Undecided('the bits of a NaN');
  return value;
}

function isNegative(value: number): boolean {
  return notNaN(value) < 0 || Object.is(value, -0);
}

const float64Bits: Model = (machine, [value]) => {
  scratch.setFloat64(0, notNaN(numberArg(value)));
  return [wrap(machine.shapes.basic('uint64'), scratch.getBigUint64(0))];
};

const float64FromBits: Model = (_, [bits]) => {
  if (!isInt(bits)) throw new Undecided('an unknown number');
  scratch.setBigUint64(0, BigInt(bits));
  return [scratch.getFloat64(0)];
};

const float32Bits = ofNumbers((value) => {
  scratch.setFloat32(0, notNaN(value));
  return scratch.getUint32(0);
});

const float32FromBits = ofNumbers((bits) => {
  scratch.setUint32(0, bits);
  return scratch.getFloat32(0);
});

/** Go has these in assembly on some processors, where the last digit may differ. */
function approximate(compute: (value: number) => number): Model {
  return (machine, [value]) => {
    const result = compute(numberArg(value));
    const error = Number.isInteger(result)
      ? 0
      : ([0, 1, -1][machine.choose(2, 'rounding')] ?? 0) * Number.EPSILON;
    return [result * (1 + error)];
  };
}

/** Scaled by the longer side, as Go does it, so that the rounding agrees. */
function hypotenuse(a: number, b: number): number {
  const [shorter, longer] = [Math.min(Math.abs(a), Math.abs(b)), Math.max(Math.abs(a), Math.abs(b))];
  if (longer === 0 || !Number.isFinite(longer)) return Math.hypot(a, b);
  return longer * Math.sqrt(1 + (shorter / longer) * (shorter / longer));
}

export const MATH_MODELS: Models = {
  'math.Float64bits': float64Bits,
  'math.Float64frombits': float64FromBits,
  'math.Float32bits': float32Bits,
  'math.Float32frombits': float32FromBits,
  'internal/strconv.float64bits': float64Bits,
  'internal/strconv.float64frombits': float64FromBits,
  'internal/strconv.float32bits': float32Bits,
  'internal/strconv.float32frombits': float32FromBits,
  'math.Abs': ofNumbers(Math.abs),
  'math.Sqrt': ofNumbers(Math.sqrt),
  'math.Floor': ofNumbers(Math.floor),
  'math.Ceil': ofNumbers(Math.ceil),
  'math.Trunc': ofNumbers(Math.trunc),
  'math.Max': ofNumbers((a, b) => (a === Infinity || b === Infinity ? Infinity : Math.max(a, b))),
  'math.Min': ofNumbers((a, b) => (a === -Infinity || b === -Infinity ? -Infinity : Math.min(a, b))),
  'math.Mod': ofNumbers((a, b) => a % b),
  'math.NaN': () => [NaN],
  'math.IsNaN': ofNumbers(Number.isNaN),
  'math.Inf': ofNumbers((sign) => (sign >= 0 ? Infinity : -Infinity)),
  'math.Signbit': ofNumbers(isNegative),
  'math.Copysign': ofNumbers((size, sign) => (isNegative(sign) ? -Math.abs(size) : Math.abs(size))),
  'math.Exp': approximate(Math.exp),
  'math.Log': approximate(Math.log),
  'math.Hypot': ofNumbers(hypotenuse),
};
