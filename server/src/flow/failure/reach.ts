/** Quick answers from the graph alone, about what follows a failure. */
import type { BasicBlock, Branch, IrFunction, Place, Value } from '../../ir/ir';
import { localPlace } from '../../ir/make';
import { nilTestOf } from '../../ir/nil-test';
import { samePlace } from '../../ir/same';
import { forEachValue, successorsOf } from '../../ir/visit';
import type { Node } from '../../syntax/ast';
import { pathTo } from '../../syntax/walk';
import type { Operation } from '../events';
import type { FailedOperation, Failure } from './sources';

/** False for nearly every failure: the function leaves, or replaces the nil, without another look at it. */
export function isMentionedAfter(failure: Failure): boolean {
  const next = (block: BasicBlock): BasicBlock[] => {
    const { terminator } = block;
    const side =
      block === failure.block && terminator.kind === 'branch' && sideOfFailure(failure, terminator);
    return side ? [side] : successorsOf(block);
  };
  return firstMention(failure, failure.subject.place, next) !== undefined;
}

/** Where the error or `ok` is first read. Code that never looks at it has decided that there is no failure. */
export function firstReadOfStatus(failure: FailedOperation): Node | undefined {
  return firstMention(failure, localPlace(failure.status, failure.operation.node), successorsOf);
}

/** The `if`, `switch` or `for` that a condition belongs to. */
export function statementOfTest({ home }: IrFunction, { node }: Branch): Node | undefined {
  return pathTo(home.declaration, node.start).findLast(
    ({ kind }) => kind === 'IfStmt' || kind === 'SwitchStmt' || kind === 'ForStmt',
  );
}

function sideOfFailure(failure: Failure, { condition, whenTrue, whenFalse }: Branch): BasicBlock | undefined {
  if (failure.kind === 'test') return failure.isNilWhen ? whenTrue : whenFalse;
  const test = nilTestOf(condition);
  const tested = test?.tested ?? condition;
  if (tested.kind !== 'load' || tested.place.kind !== 'local' || tested.place.local !== failure.status) {
    return undefined;
  }
  return test?.isNilWhen === false ? whenTrue : whenFalse;
}

/** Up to where the place is next assigned. `_ = x` is no mention. */
function firstMention(
  failure: Failure,
  place: Place,
  next: (block: BasicBlock) => BasicBlock[],
): Node | undefined {
  const { block: first } = failure;
  const reached = new Set([first]);
  for (const block of reached) {
    const operations: Operation[] = [...block.instructions, block.terminator];
    const last = failure.kind === 'test' ? failure.operation : failure.assignment;
    let isReplaced = false;
    for (const operation of operations.slice(block === first ? operations.indexOf(last) + 1 : 0)) {
      const mention = mentionIn(operation, place);
      if (mention) return mention;
      isReplaced =
        operation.kind === 'assign' && operation.stores.some(({ target }) => samePlace(target, place));
      if (isReplaced) break;
    }
    if (!isReplaced) for (const successor of next(block)) reached.add(successor);
  }
  return undefined;
}

function mentionIn(operation: Operation, place: Place): Node | undefined {
  const local = place.kind === 'local' ? place.local : undefined;
  if (operation.kind === 'return') return local?.role === 'result' ? operation.node : undefined;
  const isPlace = (value: Value): boolean =>
    value.kind === 'closure'
      ? local !== undefined && value.captured.includes(local)
      : (value.kind === 'load' || value.kind === 'address') && samePlace(value.place, place);
  if (operation.kind === 'evaluate' && isPlace(operation.value)) return undefined;
  let mention: Node | undefined;
  forEachValue(operation, (value) => {
    if (isPlace(value)) mention ??= value.node;
  });
  return mention;
}
