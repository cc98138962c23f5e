/** What a call of a library did, which runs within one step. */
import type { Sentence } from '../../protocol/snapshot';
import type { Called, Stored } from '../machine/journal';
import { nextChangeOf } from './changes';
import { describeSyncState } from './describe-values';
import { code, joined, say, type Wording } from './wording';

const MOST_TOLD = 3;

/** Calls that follow each other in one step, as deferred ones do, are each told. Of nested ones, the outermost is. */
export function describeLibraryCalls(words: Wording, calls: readonly Called[]): Sentence {
  const isInside = ({ node }: Called, { node: outer }: Called): boolean =>
    !node || (outer !== undefined && outer.start <= node.start && node.end <= outer.end);
  const told = calls
    .filter((call, index) => !calls.slice(index + 1).some((later) => isInside(call, later)))
    .slice(-MOST_TOLD);
  const sentences = told.map((call) => {
    const isLastOnReceiver = told.findLast(({ receiver }) => receiver === call.receiver) === call;
    const own = isLastOnReceiver ? receiverChange(words, call) : undefined;
    const effects = own ?? (told.length === 1 && otherChanges(words));
    return say`${call.node ? words.source(call.node) : code(call.name)} runs${effects}.`;
  });
  return joined(sentences, ' ');
}

/** What a library call changed beside the variables that take its results, as a decoder does. */
export function sideEffects(
  words: Wording,
  calls: readonly Called[],
  stores: readonly Stored[],
): Sentence | undefined {
  const [call, ...others] = calls;
  const isAlone = call?.how === 'library' && others.length === 0;
  if (!isAlone || stores.some(({ cell }) => cell.parent ?? !cell.origin.site.local)) return undefined;
  const assigned = new Set(stores.map(({ cell }) => cell));
  const changed = words.names.changed().filter(({ variable }) => !assigned.has(variable));
  return changed.length > 0
    ? say`${code(call.name)} changes ${words.nameList(changed.slice(0, MOST_TOLD))}.`
    : undefined;
}

/** What a method of a lock, a counter or the like has made of it. */
function receiverChange(words: Wording, { node, name, receiver }: Called): Sentence | undefined {
  const callee = node?.kind === 'CallExpr' ? node.callee : undefined;
  if (!receiver || callee?.kind !== 'SelectorExpr') return undefined;
  if (nextChangeOf(receiver, words.step - 1) !== words.step) return undefined;
  const subject = words.source(callee.operand);
  const state = describeSyncState(words, receiver, 'now ');
  if (state) return say`, and ${subject} ${state}`;
  const { type } = receiver.shape;
  const isMethod = type.kind === 'named' && name === `${type.entity.name}.${callee.name.name}`;
  return isMethod ? say`, and changes ${subject}` : undefined;
}

function otherChanges(words: Wording): Sentence | undefined {
  const changed = words.names.changed().slice(0, MOST_TOLD);
  return changed.length > 0 ? say`, and changes ${words.nameList(changed)}` : undefined;
}
