/** Follows known values through one function, along the branches that they leave open. */
import { calledFunc } from '../../flow/summary/library';
import type { BasicBlock, Binary, Call, Instruction, IrFunction, Local, Probe, Value } from '../../ir/ir';
import { integerOf } from '../../ir/same';
import { operandsOfValue, resultsOf, rootOf, successorsOf } from '../../ir/visit';
import type { Func } from '../../types/entity';
import { identical } from '../../types/identity';
import { implementsInterface } from '../../types/members';
import { qualifiedName } from '../../types/names';
import { isInterface } from '../../types/shape';
import { isKind, type Knowledge, OPAQUE, resultOf, sameKnowledge } from './knowledge';

/** A call that no test of a known value keeps from running, with what is known of each argument. */
export interface ReachedCall {
  readonly call: Call;
  readonly block: BasicBlock;
  readonly args: readonly (Knowledge | undefined)[];
}

type Known = Map<Local, Knowledge>;

interface State {
  readonly known: Known;
  /** A branch on the way tested something opaque. */
  readonly doubted: boolean;
}

export function reachedCalls(fn: IrFunction, inputs: Known, returns: (func: Func) => boolean): ReachedCall[] {
  const entries = new Map<BasicBlock, State>(
    fn.blocks.slice(0, 1).map((entry) => [entry, { known: inputs, doubted: false }]),
  );
  const reached = new Map<BasicBlock, ReachedCall[]>();
  // A local only ever goes from known to opaque, so this ends.
  const pending = new Set(entries.keys());
  while (pending.size > 0) {
    for (const block of fn.blocks) {
      const entry = pending.delete(block) ? entries.get(block) : undefined;
      if (!entry) continue;
      const known = new Map(entry.known);
      const { calls, ends } = run(block, known, returns);
      reached.set(block, entry.doubted ? [] : calls);
      if (!ends) continue;
      const { terminator } = block;
      const condition = terminator.kind === 'branch' ? evaluate(known, terminator.condition) : undefined;
      const exit = { known, doubted: entry.doubted || condition === OPAQUE };
      for (const next of openSuccessorsOf(block, condition)) {
        const before = entries.get(next);
        const joined = before ? join(before, exit) : exit;
        if (joined !== before) pending.add(next);
        entries.set(next, joined);
      }
    }
  }
  return [...reached.values()].flat();
}

/** `ValueOf`, `Value.Elem` and so on; undefined for a call of anything but `reflect`. */
export function reflectNameOf(call: Call): string | undefined {
  const func = calledFunc(call);
  return func?.home?.pkg.importPath === 'reflect' ? qualifiedName(func).slice('reflect.'.length) : undefined;
}

function run(
  block: BasicBlock,
  known: Known,
  returns: (func: Func) => boolean,
): { calls: ReachedCall[]; ends: boolean } {
  const calls: ReachedCall[] = [];
  for (const instruction of block.instructions) {
    if (instruction.kind !== 'call') {
      execute(known, instruction);
      continue;
    }
    const args = instruction.args.map((arg) => evaluate(known, arg));
    calls.push({ call: instruction, block, args });
    const result = resultOfCall(instruction, args);
    for (const local of instruction.results) set(known, local, result);
    const func = instruction.mode === 'call' ? calledFunc(instruction) : undefined;
    if (func && !returns(func)) return { calls, ends: false };
  }
  return { calls, ends: true };
}

function resultOfCall(call: Call, args: readonly (Knowledge | undefined)[]): Knowledge | undefined {
  const name = reflectNameOf(call);
  if (name !== undefined && args[0]) return resultOf(call, name, args[0]);
  // A value that is boxed for this call alone has no part in a later one.
  return call.args.some((arg, index) => args[index] && !isMadeForCall(arg)) ? OPAQUE : undefined;
}

function isMadeForCall(arg: Value): boolean {
  return (
    arg.kind === 'box' ||
    (arg.kind === 'sliceLiteral' && arg.parts.every(({ value }) => value.kind === 'box'))
  );
}

function execute(known: Known, instruction: Exclude<Instruction, Call>): void {
  if (instruction.kind === 'assign') {
    const values = instruction.stores.map(({ value }) => evaluate(known, value));
    instruction.stores.forEach(({ target }, index) => {
      if (target.kind === 'local') set(known, target.local, values[index]);
    });
  } else if (instruction.kind === 'probe') {
    set(known, instruction.results[1], outcomeOf(known, instruction));
  } else {
    for (const local of resultsOf(instruction)) known.delete(local);
  }
}

function set(known: Known, local: Local, knowledge: Knowledge | undefined): void {
  if (knowledge) known.set(local, local.addressed ? OPAQUE : knowledge);
  else known.delete(local);
}

function outcomeOf(known: Known, { source }: Probe): Knowledge | undefined {
  const tested = source.kind === 'assert' ? evaluate(known, source.operand) : evaluate(known, source);
  if (tested?.kind !== 'boxed') return tested && OPAQUE;
  const { type } = tested.subject;
  const holds = isInterface(source.type)
    ? implementsInterface(type, source.type)
    : identical(type, source.type);
  return holds === undefined ? OPAQUE : { kind: 'truth', holds };
}

function evaluate(known: Known, value: Value): Knowledge | undefined {
  if (value.kind === 'box') return { kind: 'boxed', subject: value.operand };
  if (value.kind === 'binary') return compare(known, value);
  if (value.kind === 'load' && value.place.kind === 'local') return known.get(value.place.local);
  if (value.kind === 'load') {
    const root = rootOf(value.place);
    if (root.kind === 'local' && known.has(root.local)) return OPAQUE;
  }
  return operandsOfValue(value).some((operand) => evaluate(known, operand)) ? OPAQUE : undefined;
}

function compare(known: Known, { operator, left, right }: Binary): Knowledge | undefined {
  const [first, second] = [evaluate(known, left), evaluate(known, right)];
  if (!first && !second) return undefined;
  if (operator !== '==' && operator !== '!=') return OPAQUE;
  const [side, other] = first ? [first, right] : [second, left];
  const number = integerOf(other);
  let isEqual: boolean | undefined;
  if (side?.kind === 'kinds' && number !== undefined) isEqual = isKind(side, number);
  else if (other.kind === 'zero' && (side?.kind === 'boxed' || side?.kind === 'reflected')) isEqual = false;
  else return OPAQUE;
  return isEqual === undefined ? undefined : { kind: 'truth', holds: isEqual === (operator === '==') };
}

function openSuccessorsOf(block: BasicBlock, condition: Knowledge | undefined): BasicBlock[] {
  const { terminator } = block;
  if (terminator.kind !== 'branch' || condition?.kind !== 'truth') return successorsOf(block);
  return [condition.holds ? terminator.whenTrue : terminator.whenFalse];
}

/** `before` itself, if the other state adds nothing. */
function join(before: State, other: State): State {
  const known = new Map(before.known);
  let hasChanged = other.doubted && !before.doubted;
  for (const local of new Set([...before.known.keys(), ...other.known.keys()])) {
    const own = before.known.get(local);
    if (own === OPAQUE || sameKnowledge(own, other.known.get(local))) continue;
    known.set(local, OPAQUE);
    hasChanged = true;
  }
  return hasChanged ? { known, doubted: before.doubted || other.doubted } : before;
}
