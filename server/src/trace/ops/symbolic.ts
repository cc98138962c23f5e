/** Questions about unknown values. An answer is itself unknown until a branch assumes it, and then it sticks. */
import type { Node } from '../../syntax/ast';
import type { Machine } from '../machine/machine';
import { settled, Unknown, type Val } from '../memory/value';
import { materialize } from './pointers';

export type Truth = boolean | Unknown;

export function assume(machine: Machine, condition: Unknown, outcome: boolean): void {
  if (condition.value !== undefined) return;
  condition.resolve(outcome, machine.now, true);
  condition.implies?.(outcome);
}

export function negation(machine: Machine, truth: Truth): Truth {
  if (typeof truth === 'boolean') return !truth;
  const opposite = new Unknown(truth.shape, truth.source);
  opposite.implies = (outcome) => assume(machine, truth, !outcome);
  return opposite;
}

export function offsetFrom(value: Unknown, distance: number): Unknown {
  const [base, offset] = relationOf(value);
  if (offset + distance === 0) return base;
  const result = new Unknown(value.shape, value.source);
  result.relation = { base, offset: offset + distance };
  return result;
}

export function lengthOfUnknown(machine: Machine, value: Unknown): Val {
  value.length ??= unknownCount(machine);
  return settled(value.length);
}

export function unknownCount(machine: Machine): Unknown {
  const amount = machine.unknown(machine.shapes.basic('int'));
  amount.min = 0;
  return amount;
}

/** The same question gets the same answer. */
export function ask(
  machine: Machine,
  subject: Unknown,
  question: string,
  other: unknown,
  implies?: (outcome: boolean) => void,
): Truth {
  subject.answers ??= [];
  machine.budget.spend(subject.answers.length);
  let answer = subject.answers.find((asked) => asked.question === question && asked.other === other)?.answer;
  if (!answer) {
    answer = machine.unknown(machine.shapes.basic('bool'));
    answer.implies = implies;
    subject.answers.push({ question, other, answer });
  }
  return typeof answer.value === 'boolean' ? answer.value : answer;
}

export function unknownEquals(machine: Machine, value: Unknown, other: Val): Truth {
  if (value === other && value.shape.kind !== 'float') return true;
  if (other === null) return isNil(machine, value);
  if (typeof other === 'boolean') return other ? value : negation(machine, value);
  if (typeof other === 'number' && value.shape.kind === 'int') return equalsInteger(machine, value, other);
  if (typeof other === 'string') {
    const length = lengthOfUnknown(machine, value);
    const sameLength =
      length instanceof Unknown ? equalsInteger(machine, length, other.length) : length === other.length;
    if (sameLength === false) return false;
    return ask(machine, value, '==', other, (outcome) => {
      if (outcome) value.resolve(other, machine.now, true);
      if (sameLength !== true && (outcome || other === '')) assume(machine, sameLength, outcome);
    });
  }
  return ask(machine, value, '==', other, (outcome) => {
    if (outcome && !dependsOn(other, value)) value.resolve(other, machine.now, true);
  });
}

export function unknownLess(machine: Machine, left: Val, right: Val): Truth {
  if (left instanceof Unknown && typeof right === 'number' && left.shape.kind === 'int') {
    return isBelow(machine, left, right);
  }
  if (right instanceof Unknown && typeof left === 'number' && right.shape.kind === 'int') {
    return negation(machine, isBelow(machine, right, left + 1));
  }
  if (left instanceof Unknown && right instanceof Unknown) {
    const [[leftBase, leftOffset], [rightBase, rightOffset]] = [relationOf(left), relationOf(right)];
    if (leftBase === rightBase) return leftOffset < rightOffset;
    return ask(machine, leftBase, `< ${rightOffset - leftOffset} +`, rightBase);
  }
  if (left instanceof Unknown) return ask(machine, left, '<', right);
  return right instanceof Unknown
    ? ask(machine, right, '>', left)
    : machine.unknown(machine.shapes.basic('bool'));
}

export interface Choice {
  readonly node: Node;
  /** The values that would not make the operation panic. */
  readonly low: number;
  readonly high: number;
  readonly preferred: number;
  /** The rest of the sentence, after the node's source. */
  readonly describe?: (value: number) => string;
}

/** Gives an unknown integer a value, as an assumption. */
export function chooseInteger(machine: Machine, value: Unknown, choice: Choice): number {
  const [base, offset] = relationOf(value);
  const [min, max] = [base.min + offset, base.max + offset];
  const [low, high] = [Math.max(min, choice.low), Math.min(max, choice.high)];
  const usual = clamp(clamp(Math.max(choice.preferred, offset), choice.low, choice.high), min, max);
  const other = usual > low ? low : clamp(usual + 1, low, Math.max(high, usual));
  const describe = choice.describe ?? ((chosen: number): string => ` is ${chosen}`);
  const isUsual = machine.assumptions.decide(choice.node, true, (code, outcome) => [
    { code },
    describe(outcome ? usual : other),
  ]);
  const chosen = isUsual ? usual : other;
  base.resolve(chosen - offset, machine.now, true);
  return chosen;
}

function clamp(value: number, low: number, high: number): number {
  return Math.max(low, Math.min(value, high));
}

function relationOf(value: Unknown): [base: Unknown, offset: number] {
  const base = value.relation && settled(value.relation.base);
  if (!value.relation || !(base instanceof Unknown)) return [value, 0];
  const [root, offset] = relationOf(base);
  return [root, offset + value.relation.offset];
}

function dependsOn(value: Val, unknown: Unknown): boolean {
  const current = settled(value);
  return current instanceof Unknown && relationOf(current)[0] === relationOf(unknown)[0];
}

function isNil(machine: Machine, value: Unknown): Truth {
  const length = value.length && settled(value.length);
  const shortest = length instanceof Unknown ? length.min : length;
  if (value.nonNil || (typeof shortest === 'number' && shortest > 0)) return false;
  return ask(machine, value, '==', null, (outcome) => {
    value.nonNil = !outcome;
    if (outcome) {
      value.resolve(null, machine.now, true);
      value.length?.resolve(0, machine.now, true);
    } else {
      materialize(machine, value);
    }
  });
}

function equalsInteger(machine: Machine, value: Unknown, constant: number): Truth {
  const [base, offset] = relationOf(value);
  const wanted = constant - offset;
  if (wanted < base.min || wanted > base.max) return false;
  return ask(machine, base, '==', wanted, (outcome) => {
    if (outcome) narrow(machine, base, wanted, wanted);
    else if (wanted === base.min) narrow(machine, base, wanted + 1, base.max);
    else if (wanted === base.max) narrow(machine, base, base.min, wanted - 1);
  });
}

function isBelow(machine: Machine, value: Unknown, constant: number): Truth {
  const [base, offset] = relationOf(value);
  const bound = constant - offset;
  if (base.max < bound || base.min >= bound) return base.max < bound;
  return ask(machine, base, '<', bound, (outcome) =>
    outcome ? narrow(machine, base, base.min, bound - 1) : narrow(machine, base, bound, base.max),
  );
}

function narrow(machine: Machine, value: Unknown, min: number, max: number): void {
  value.min = min;
  value.max = max;
  if (min === max) value.resolve(min, machine.now, true);
}
