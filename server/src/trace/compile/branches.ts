import type { BasicBlock, Branch, Value } from '../../ir/ir';
import type { Sentence } from '../../protocol/snapshot';
import { textOf } from '../../syntax/walk';
import { identical } from '../../types/identity';
import { errorType } from '../../types/universe';
import { briefly } from '../machine/assumptions';
import type { GoFrame, Operation } from '../machine/frame';
import type { Instance } from '../machine/program';
import { Unknown } from '../memory/value';
import { assume } from '../ops/symbolic';
import { isBetter, prospectOf, reachedFrom } from './prospects';
import { compileValue } from './values';

/** How often a loop goes round when nothing says when it ends. */
const USUAL_TURNS = 2;
/** The same for a condition inside a loop that has an end of its own. */
const MOST_TURNS = 12;

export function compileBranch(code: Instance, block: BasicBlock, branch: Branch): Operation {
  const evaluate = compileValue(code, branch.condition);
  return (frame) => {
    const value = evaluate(frame);
    const outcome = typeof value === 'boolean' ? value : guess(frame, block, branch);
    if (value instanceof Unknown) assume(frame.machine, value, outcome);
    if (frame.shown) frame.machine.record({ kind: 'branch', branch, outcome, assumed: value !== outcome });
    return frame.jump(outcome ? branch.whenTrue : branch.whenFalse);
  };
}

/** What a branch's outcome means, in the words of the source. */
export function branchSentence(code: Instance, branch: Branch, outcome: boolean): Sentence {
  const { fn } = code;
  const quote = (node: Value['node']): { code: string } => ({
    code: briefly(textOf(fn.home.declaration.file, node)),
  });
  const { condition, node } = branch;
  const tag = condition.kind === 'binary' && condition.left.node !== node ? condition.left.node : undefined;
  if (tag && tag.end <= node.start) return [quote(tag), outcome ? ' is ' : ' is not ', quote(node)];
  if (fn.info.isType(node)) return [outcome ? 'the type is ' : 'the type is not ', quote(node)];
  return [quote(node), ` is ${outcome}`];
}

function guess(frame: GoFrame, block: BasicBlock, branch: Branch): boolean {
  frame.guesses ??= new Map();
  const earlier = frame.guesses.get(block) ?? 0;
  frame.guesses.set(block, earlier + 1);
  const steered = earlier < USUAL_TURNS ? frame.machine.leadIn?.steer(frame, branch) : undefined;
  const usual = frame.shown && (steered ?? usualOutcome(block, branch, earlier));
  return frame.machine.assumptions.decide(branch.node, usual, (_, outcome) =>
    branchSentence(frame.instance, branch, outcome),
  );
}

/** The side that does the most work, and is no error. After a few turns, the side that ends the loop. */
function usualOutcome(block: BasicBlock, branch: Branch, earlier: number): boolean {
  const [whenTrue, whenFalse] = [prospectOf(branch.whenTrue), prospectOf(branch.whenFalse)];
  const bothReturn = whenTrue.canReturn && whenFalse.canReturn;
  const noError = bothReturn ? noErrorOutcome(branch) : undefined;
  // A range loop ends by itself, so no error is needed to leave it.
  if (noError !== undefined && block.loop?.node.kind === 'RangeStmt') return noError;
  const prefersTrue = noError ?? isBetter(whenTrue, whenFalse);
  const turns = decidesLoop(block, branch) ? USUAL_TURNS : MOST_TURNS;
  if (earlier < turns) return prefersTrue;
  const [trueStays, falseStays] = [staysInLoop(block, branch.whenTrue), staysInLoop(block, branch.whenFalse)];
  if (trueStays !== falseStays) return falseStays;
  // The way out may lie behind several conditions, so each is tried both ways, out of step with the others.
  return ((earlier >> (block.id % 3)) & 1) === 0 ? !prefersTrue : prefersTrue;
}

function decidesLoop({ loop }: BasicBlock, { node }: Branch): boolean {
  if (!loop) return true;
  if (loop.node.kind !== 'ForStmt') return false;
  const { condition } = loop.node;
  return !condition || node.end <= condition.end;
}

function noErrorOutcome({ condition }: Branch): boolean | undefined {
  if (condition.kind !== 'binary' || condition.right.kind !== 'zero') return undefined;
  return identical(condition.left.type, errorType) ? condition.operator === '==' : undefined;
}

/** Whether control can come back to the block without leaving its innermost loop. */
function staysInLoop(block: BasicBlock, start: BasicBlock): boolean {
  const isInside = (other: BasicBlock): boolean => {
    let { loop } = other;
    while (loop && loop !== block.loop) loop = loop.parent;
    return loop === block.loop;
  };
  return isInside(start) && reachedFrom(start, (_, to) => isInside(to)).includes(block);
}
