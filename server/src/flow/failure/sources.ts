/** The places where a function learns, or could learn, that a reference is nil. */
import type { Assign, BasicBlock, Branch, Call, IrFunction, Load, Local, Probe } from '../../ir/ir';
import { load } from '../../ir/make';
import { nilTestOf } from '../../ir/nil-test';
import { temporaryOf } from '../../ir/temporaries';
import { categoryOf } from '../../types/basics';
import { kindOf } from '../../types/shape';
import type { Type } from '../../types/type';
import { errorType } from '../../types/universe';

export type Failure = FailedOperation | NilBranch;

/** A call with an error or `ok`, or a comma-ok lookup or assertion, both of whose results are kept. */
export interface FailedOperation {
  readonly kind: 'operation';
  readonly block: BasicBlock;
  readonly operation: Call | Probe;
  /** Stores the results. */
  readonly assignment: Assign;
  /** Among the results. */
  readonly position: number;
  readonly subject: Load;
  readonly status: Local;
}

export interface NilBranch {
  readonly kind: 'test';
  readonly block: BasicBlock;
  readonly operation: Branch;
  readonly subject: Load;
  /** The outcome of the condition when the subject is nil. */
  readonly isNilWhen: boolean;
}

const FOLLOWED_KINDS = ['pointer', 'interface', 'func'];

export function failuresIn(fn: IrFunction): Failure[] {
  const failures: Failure[] = [];
  for (const block of fn.blocks) {
    for (const [index, operation] of block.instructions.entries()) {
      const next = block.instructions[index + 1];
      const hasStatus =
        (operation.kind === 'call' || operation.kind === 'probe') && operation.results.length > 1;
      if (hasStatus && next?.kind === 'assign') failures.push(...failuresOf(block, operation, next));
    }
    const operation = block.terminator;
    const test = operation.kind === 'branch' ? nilTestOf(operation.condition) : undefined;
    if (operation.kind !== 'branch' || test?.tested.kind !== 'load') continue;
    if (canBeFollowed(test.tested.type) && !temporaryOf(test.tested)) {
      failures.push({ kind: 'test', block, operation, subject: test.tested, isNilWhen: test.isNilWhen });
    }
  }
  return failures;
}

/** Where the type is unresolved, the name has to tell. */
export function holdsError({ type, variable }: Local): boolean {
  return type === errorType || (type.kind === 'unknown' && /^err|err(or)?$/i.test(variable?.name ?? ''));
}

function failuresOf(block: BasicBlock, operation: Call | Probe, assignment: Assign): FailedOperation[] {
  if (assignment.form !== 'plain') return [];
  const targets = operation.results.map(
    (result) =>
      assignment.stores.find(
        ({ value }) => temporaryOf(value.kind === 'box' ? value.operand : value) === result,
      )?.target,
  );
  const last = targets.pop();
  const status = last?.kind === 'local' ? last.local : undefined;
  if (!status || !(holdsError(status) || categoryOf(status.type) === 'bool')) return [];
  return targets.flatMap((target, position) => {
    const isUnresolvedResult = target?.type.kind === 'unknown' && operation.kind === 'call';
    if (!target || !(canBeFollowed(target.type) || isUnresolvedResult)) return [];
    return { kind: 'operation', block, operation, assignment, position, subject: load(target), status };
  });
}

function canBeFollowed(type: Type): boolean {
  return FOLLOWED_KINDS.includes(kindOf(type));
}
