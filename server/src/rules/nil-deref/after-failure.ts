/** References that are followed on the path where a call or a lookup has failed, or a test has found them nil. */
import type { FactCache } from '../../flow/cache';
import type { Operation } from '../../flow/events';
import { type Aftermath, aftermathOf, statementOfTest } from '../../flow/failure/aftermath';
import { isUnresolved } from '../../flow/failure/callees';
import { resultOnFailure } from '../../flow/failure/outcomes';
import { type FailedOperation, type Failure, failuresIn } from '../../flow/failure/sources';
import { outermost } from '../../flow/facts';
import type { Facts } from '../../flow/interpret/analyse';
import { evaluate } from '../../flow/path/evaluate';
import type { PathState } from '../../flow/path/state';
import { hasWitness, type Waypoint } from '../../flow/path/witness';
import { withClosures } from '../../ir/functions';
import type { BasicBlock, IrFunction, Place, Value } from '../../ir/ir';
import { loadLocal } from '../../ir/make';
import { forEachValue, operationsOf, successorsOf, writtenAddressesOf } from '../../ir/visit';
import type { Node } from '../../syntax/ast';
import { contains } from '../../syntax/walk';
import { namedTypeName } from '../../types/names';

export interface UseAfterFailure {
  readonly failure: Failure;
  readonly use: Aftermath;
  /** Where the error or `ok` is first read, if that is only after the use. */
  readonly lateRead: Node | undefined;
}

export function usesAfterFailureOf(cache: FactCache, facts: Facts): UseAfterFailure[] {
  const { fn } = facts;
  // A test that has met a failure has failed, whether or not it then panics.
  if (fn.home.declaration.file.path.endsWith('_test.go')) return [];
  return failuresIn(fn).flatMap((failure) => {
    const use = aftermathOf(cache, fn, failure);
    if (!use || mayBeSetElsewhere(fn, failure)) return [];
    const read = failure.kind === 'operation' ? firstReadOfStatus(failure) : undefined;
    const isMistake =
      failure.kind === 'test'
        ? expectsNil(fn, failure.isNilWhen, use)
        : read !== undefined && givesNil(cache, facts, failure, use);
    if (!isMistake || !isFeasible(cache, facts, failure, use)) return [];
    return { failure, use, lateRead: !use.test && read && read.start >= use.node.start ? read : undefined };
  });
}

/** `if p != nil { … }` says only that the author was careful there, and not that nil comes this way. */
function expectsNil(fn: IrFunction, isNilWhen: boolean, { test, node }: Aftermath): boolean {
  const statement = test && statementOfTest(fn, test);
  return isNilWhen || (statement !== undefined && contains(statement, node));
}

function givesNil(cache: FactCache, facts: Facts, failure: FailedOperation, use: Aftermath): boolean {
  const { operation, position, subject } = failure;
  if (operation.kind === 'probe') return true;
  // All that counts as following a value of an unresolved type is to close it, and a failure leaves nothing to close.
  if (isUnresolved(operation) && subject.type.kind === 'unknown') return !use.call;
  const verdict = resultOnFailure(cache, facts, operation, position);
  const isResponse =
    subject.type.kind === 'pointer' && namedTypeName(subject.type.element) === 'net/http.Response';
  return verdict === 'nil' || (verdict === 'unknown' && isResponse);
}

/** Through its address, or by another function that shares the variable. */
function mayBeSetElsewhere(fn: IrFunction, { subject: { place } }: Failure): boolean {
  if (place.kind !== 'local' || !place.local.addressed) return false;
  const { variable } = place.local;
  const isSubject = (other: Place): boolean => other.kind === 'local' && other.local.variable === variable;
  return withClosures(outermost(fn)).some(
    (other) =>
      writtenAddressesOf(other).some((address) => isSubject(address.place)) ||
      (other !== fn &&
        operationsOf(other).some(
          (operation) =>
            operation.kind === 'assign' &&
            operation.stores.some(({ target, declares }) => !declares && isSubject(target)),
        )),
  );
}

/** Code that never looks at the error has decided that there is none. */
function firstReadOfStatus({ block, assignment, status }: FailedOperation): Node | undefined {
  const isStatus = (value: Value): boolean =>
    value.kind === 'load' && value.place.kind === 'local' && value.place.local === status;
  const reached = new Set<BasicBlock>([block]);
  for (const current of reached) {
    const from = current === block ? block.instructions.indexOf(assignment) + 1 : 0;
    const operations: Operation[] = [...current.instructions.slice(from), current.terminator];
    const end = operations.findIndex(
      (operation) =>
        operation.kind === 'assign' &&
        operation.stores.some(({ target }) => target.kind === 'local' && target.local === status),
    );
    for (const operation of end < 0 ? operations : operations.slice(0, end + 1)) {
      let read = operation.kind === 'return' && status.role === 'result' ? operation.node : undefined;
      forEachValue(operation, (value) => {
        if (isStatus(value) && operation.kind !== 'evaluate') read ??= value.node;
      });
      if (read) return read;
    }
    if (end < 0) for (const successor of successorsOf(current)) reached.add(successor);
  }
  return undefined;
}

/** What came before may rule the failure out, or the side of a condition that the path chose. */
function isFeasible(cache: FactCache, facts: Facts, failure: Failure, use: Aftermath): boolean {
  const mayBeNil = (value: Value) => (state: PathState) =>
    state.assumptions.isNil(evaluate(state, value)) !== false;
  if (use.hasChosen) {
    return hasWitness(cache, facts, [{ at: placeOf(use), holds: mayBeNil(failure.subject) }]);
  }
  if (failure.kind === 'test') {
    return hasWitness(cache, facts, [{ at: placeOf(failure), holds: mayBeNil(failure.subject) }]);
  }
  const { block, assignment, operation, position } = failure;
  const result = operation.results[position];
  const at = { block, operation: assignment };
  return (
    result !== undefined &&
    hasWitness(cache, facts, [{ at, holds: mayBeNil(loadLocal(result, operation.node)) }])
  );
}

function placeOf({ block, operation }: Failure | Aftermath): Waypoint['at'] {
  return { block, operation };
}
