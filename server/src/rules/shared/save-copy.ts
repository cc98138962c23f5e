import type { Fix } from '../../edit/fix';
import type { Report, Subject } from '../rule';
import { copyWriteFixes } from './fixes/copy';
import { rangeWriteFix } from './fixes/range';
import { withSideEffects } from './fixes/side-effects';
import { expressionOf } from './fixing';
import { lostMessage, type LostWrite, statementsWriting, whereCopied } from './lost-writes';

/** A report on a write to a range variable or a local copy, with the fixes that make it last. */
export function reportOnCopy(
  subject: Subject,
  lost: LostWrite,
  message = lostMessage(subject.home, lost),
): Report {
  return {
    node: lost.write.node,
    message,
    related: whereCopied(subject.home, lost),
    fixes: () => withSideEffects(subject.facts, lost, saveFixes(subject, lost)),
  };
}

function saveFixes(subject: Subject, { origin, local, variable }: LostWrite): Fix[] {
  if (!('source' in origin)) return [];
  const writes = statementsWriting(subject, local);
  if (origin.kind === 'range') return [rangeWriteFix(subject.home, origin.loop, writes)];
  const { source } = origin;
  const isTypeSwitch = source.kind === 'assert' && source.node.kind !== 'TypeAssertExpr';
  const copied = expressionOf(isTypeSwitch ? source.operand.node : source.node);
  return copied ? copyWriteFixes(subject.home, variable, copied, writes) : [];
}
