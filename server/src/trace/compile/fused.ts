/** On some processors, Apple's among them, Go may compute `x*y + z` with one rounding instead of two. */
import type { Binary, Value } from '../../ir/ir';
import type { Instance } from '../machine/program';
import { arithmetic } from '../ops/arithmetic';
import type { Evaluator } from './values';

const FUSING_PROCESSORS = new Set(['arm64', 'loong64', 'ppc64', 'ppc64le', 'riscv64', 's390x']);
const SPLITTER = 2 ** 27 + 1;

/** Undefined if nothing is fused. The trace rounds twice, and another run once, to see whether that shows. */
export function compileFused(
  code: Instance,
  value: Binary,
  compile: (operand: Value) => Evaluator,
): Evaluator | undefined {
  const { operator, left, right } = value;
  if (operator !== '+' && operator !== '-') return undefined;
  const shape = code.shapeOf(value.type);
  const product = [left, right].find(
    (side): side is Binary => side.kind === 'binary' && side.operator === '*',
  );
  if (!product || shape.kind !== 'float' || !FUSING_PROCESSORS.has(code.program.pkg.target.goarch)) {
    return undefined;
  }
  const isLeft = product === left;
  const [factor, otherFactor, term] = [
    compile(product.left),
    compile(product.right),
    compile(isLeft ? right : left),
  ];
  const [multiply, combine] = [arithmetic('*', shape), arithmetic(operator, shape)];
  const sign = operator === '-' ? -1 : 1;
  return (frame) => {
    const { machine } = frame;
    const [x, y, z] = [factor(frame), otherFactor(frame), term(frame)];
    const rounded = multiply(x, y, machine);
    const result = isLeft ? combine(rounded, z, machine) : combine(z, rounded, machine);
    if (typeof x !== 'number' || typeof y !== 'number' || typeof z !== 'number') return result;
    const wide = isLeft ? fusedSum(x, y, sign * z) : fusedSum(sign * x, y, z);
    const fused = shape.bits === 32 ? Math.fround(wide) : wide;
    const differs = Number.isFinite(fused) && fused !== result;
    return differs && machine.choose(1, 'rounding') > 0 ? fused : result;
  };
}

/** It adds back what each rounding loses, which Dekker's and Knuth's methods give exactly. */
function fusedSum(x: number, y: number, z: number): number {
  const [[xHigh, xLow], [yHigh, yLow]] = [halvesOf(x), halvesOf(y)];
  const product = x * y;
  const lostInProduct = xHigh * yHigh - product + xHigh * yLow + xLow * yHigh + xLow * yLow;
  const sum = product + z;
  const added = sum - product;
  const lostInSum = product - (sum - added) + (z - added);
  return sum + (lostInSum + lostInProduct);
}

function halvesOf(value: number): [high: number, low: number] {
  const scaled = value * SPLITTER;
  const high = scaled - (scaled - value);
  return [high, value - high];
}
