/**
 * Go leaves open whether `f(x, g())` reads `x` before it calls `g`. gc reads it afterwards, as the IR has it,
 * except where it needs a copy in memory, which it makes when it comes to the expression.
 */
import { remember } from '../../base/memo';
import type { Verdict } from '../../escape/inlining';
import { fitsInRegisters, isPointerShaped } from '../../escape/limits';
import type { Branch, Call, Local, Place, Receive, Value } from '../../ir/ir';
import { operandsOf, operandsOfValue, operationsOf, rootOf, valuesOf } from '../../ir/visit';
import { alignOf } from '../../types/layout';
import { holdsPointers } from '../../types/shape';
import type { GoFrame, Operation } from '../machine/frame';
import type { Instance } from '../machine/program';
import { decide } from '../machine/verdicts';
import type { Shape } from '../memory/shape';
import type { Val } from '../memory/value';

type Evaluator = (frame: GoFrame) => Val;

export interface EarlyRead {
  readonly value: Value;
  /** The first that is written after it. */
  readonly before: Call | Receive | Branch;
  readonly verdict: Verdict;
}

/** What has been read early in each frame, until its statement uses it. */
const readValues = new WeakMap<Value, WeakMap<GoFrame, Val>>();

const earlyReads = new WeakMap<Instance, EarlyRead[]>();

/** Inner values come before those that they are part of. */
export function earlyReadsIn(code: Instance): readonly EarlyRead[] {
  return remember(earlyReads, code, findEarlyReads);
}

function findEarlyReads(code: Instance): EarlyRead[] {
  const reads: EarlyRead[] = [];
  /** Those of the statement so far. A call inside `&&` or `||` comes after the branch that starts that. */
  let effects: EarlyRead['before'][] = [];
  const visit = (value: Value, parent?: Value): void => {
    for (const operand of operandsOfValue(value)) visit(operand, value);
    const later = effects.filter(({ node }) => node.start >= value.node.end);
    const [before] = later;
    if (!before || later.every(({ kind }) => kind === 'branch') || !readsMemory(value)) return;
    const verdict = isCopiedAtOnce(code, value, parent);
    if (verdict !== 'no') reads.push({ value, before, verdict });
  };
  for (const operation of code.fn.blocks.flatMap((block) => [...block.instructions, block.terminator])) {
    if (operation.kind === 'step') effects = [];
    if (effects.length > 0) for (const value of operandsOf(operation)) visit(value);
    if (operation.kind === 'call' || operation.kind === 'receive' || operation.kind === 'branch') {
      effects.push(operation);
    }
  }
  return reads;
}

/** Call it before the value is compiled. It gives the means to evaluate the value ahead of its statement, or not to. */
export function prepareEarlyRead(value: Value): (frame: GoFrame, evaluate: Evaluator | undefined) => void {
  const read = remember(readValues, value, () => new WeakMap());
  return (frame, evaluate) => {
    read.delete(frame);
    if (evaluate) read.set(frame, evaluate(frame));
  };
}

export function compileEarlyRead(
  { value, verdict }: EarlyRead,
  compile: (value: Value) => Evaluator,
): Operation {
  const keep = prepareEarlyRead(value);
  const evaluate = compile(value);
  return (frame) => {
    keep(frame, decide(frame.machine, verdict, 'order') ? evaluate : undefined);
    return false;
  };
}

export function unlessReadEarly(value: Value, evaluate: Evaluator): Evaluator {
  const read = readValues.get(value);
  if (!read) return evaluate;
  return (frame) => {
    const early = read.get(frame);
    return early === undefined ? evaluate(frame) : early;
  };
}

/** Whether other code could change what it gives. */
function readsMemory(value: Value): boolean {
  return (value.kind === 'load' && isShared(value.place)) || operandsOfValue(value).some(readsMemory);
}

export function isShared(place: Place): boolean {
  const root = rootOf(place);
  return root.kind !== 'local' || root.local.addressed || root.local.role === 'capture';
}

function isCopiedAtOnce(code: Instance, value: Value, parent: Value | undefined): Verdict {
  const shape = code.shapeOf(value.type);
  const { target } = code.program.shapes;
  if (value.kind === 'mapLiteral') return 'yes';
  if (value.kind === 'assert' && !isPointerShaped(shape.type, target)) return 'yes';
  if (value.kind === 'convert' && shape.kind === 'slice') {
    if (code.shapeOf(value.operand.type).kind === 'string') return 'yes';
  }
  const needsAddress =
    parent?.kind === 'box' ? isBoxedFromMemory(shape) : parent?.kind === 'binary' && shape.isAggregate;
  if (!needsAddress) return 'no';
  const root = value.kind === 'load' ? rootOf(value.place) : undefined;
  if (!root || root.kind === 'mapEntry') return 'yes';
  if (root.kind !== 'local' || !fitsInRegisters(code.typeOf(root.local.type), target)) return 'no';
  return isKeptInRegisters(code, root.local);
}

/** The runtime takes plain numbers, strings and slices by value, and all else by its address. */
function isBoxedFromMemory(shape: Shape): boolean {
  const { kind, size, type, shapes } = shape;
  if (size === undefined || kind === 'interface' || kind === 'string' || kind === 'slice') return false;
  if (shape.fields.length === 1 || shape.length === 1) return isBoxedFromMemory(shape.part(0));
  return ![2, 4, 8].includes(size) || alignOf(type, shapes.target) !== size || holdsPointers(type);
}

/** A variable that only func literals share needs no address once they are all inlined. */
function isKeptInRegisters({ fn }: Instance, local: Local): Verdict {
  if (local.role === 'capture') return 'unlikely';
  const isAddressed = valuesOf(fn).some((value) => {
    const root = value.kind === 'address' ? rootOf(value.place) : undefined;
    return root?.kind === 'local' && root.local === local;
  });
  if (isAddressed) return 'no';
  if (!local.addressed) return 'yes';
  const callsLater = operationsOf(fn).some(
    (operation) => operation.kind === 'call' && operation.mode !== 'call',
  );
  return callsLater ? 'unlikely' : 'likely';
}
