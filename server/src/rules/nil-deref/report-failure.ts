import type { FailedOperation } from '../../flow/failure/sources';
import type { Home } from '../../types/entity';
import { calleeCode, code, nameOf } from '../../wording/code';
import type { Report } from '../rule';
import { related } from '../shared/related';
import type { UseAfterFailure } from './after-failure';
import { moveBelowTestFixes } from './fix';
import { referenceCode } from './report';

export function reportOnFailure(home: Home, { failure, use, lateRead }: UseAfterFailure): Report {
  const { node, reference, call, test } = use;
  const name = referenceCode(home, reference);
  const outcome = call ? `${calleeCode(home, call)} panics when it follows it` : 'following it panics';
  if (failure.kind === 'test') {
    const condition = failure.operation.node;
    return {
      node,
      message: `${name} can be nil here, so ${outcome}: the code goes on whatever ${code(home, condition)} finds`,
      related: [related(home, condition, 'nothing stops a nil after this test')],
    };
  }
  const status = nameOf(failure.status);
  const reason = lateRead ? `${status} is looked at only afterwards` : 'this line runs in that case';
  const when = failurePhrase(home, failure);
  const claim =
    failure.subject.type.kind === 'unknown'
      ? `${name} is not to be used when ${when}, and a nil one panics here`
      : `${name} is nil when ${when}, so ${outcome}`;
  const source = related(home, failure.operation.node, `${name} comes from here, with ${status}`);
  const check = lateRead ?? test?.node;
  const remark = lateRead ? 'this comes too late' : 'nothing stops the failure after this test';
  return {
    node,
    message: `${claim}: ${reason}`,
    related: check ? [source, related(home, check, remark)] : [source],
    fixes: () => (lateRead ? moveBelowTestFixes(home, node, lateRead) : []),
  };
}

function failurePhrase(home: Home, { operation }: FailedOperation): string {
  if (operation.kind === 'call') return `${calleeCode(home, operation)} fails`;
  const { source } = operation;
  if (source.node.kind === 'TypeAssertExpr') {
    return `${code(home, source.node.operand)} holds no ${code(home, source.node.type)}`;
  }
  return `${code(home, source.node)} is missing`;
}
