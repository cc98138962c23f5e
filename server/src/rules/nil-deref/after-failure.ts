/** References that are followed on the path where a call or a lookup has failed, or a test has found them nil. */
import type { FactCache } from '../../flow/cache';
import { type Aftermath, aftermathOf } from '../../flow/failure/aftermath';
import { resultOnFailure } from '../../flow/failure/outcomes';
import { firstReadOfStatus, statementOfTest } from '../../flow/failure/reach';
import { type FailedOperation, type Failure, failuresIn, type NilBranch } from '../../flow/failure/sources';
import { outermost } from '../../flow/facts';
import type { Facts } from '../../flow/interpret/analyse';
import { evaluate } from '../../flow/path/evaluate';
import type { PathState } from '../../flow/path/state';
import { hasWitness, type Waypoint } from '../../flow/path/witness';
import { calledFunc } from '../../flow/summary/library';
import { isUnresolved } from '../../ir/callee-name';
import { withClosures } from '../../ir/functions';
import type { IrFunction, Place, Value } from '../../ir/ir';
import { loadLocal } from '../../ir/make';
import { nilTestOf } from '../../ir/nil-test';
import { operationsOf, writtenAddressesOf } from '../../ir/visit';
import { failsInOneWay } from '../../library/failures';
import type { Node, Span } from '../../syntax/ast';
import { contains } from '../../syntax/walk';
import { namedTypeName } from '../../types/names';
import { isInTestFile } from '../shared/test-code';

export interface UseAfterFailure {
  readonly failure: Failure;
  readonly use: Aftermath;
  /** Where the error or `ok` is first read, if that is only after the use. */
  readonly lateRead: Node | undefined;
}

export function usesAfterFailureOf(cache: FactCache, facts: Facts): UseAfterFailure[] {
  const { fn } = facts;
  // A test that has met a failure has failed, whether or not it then panics.
  if (isInTestFile(fn)) return [];
  return failuresIn(fn).flatMap((failure) => {
    const reach = failure.kind === 'test' ? reachOfTest(fn, failure) : fn.home.declaration;
    const use = reach && aftermathOf(cache, fn, failure);
    if (!use || !contains(reach, use.node) || mayBeSetElsewhere(fn, failure, use)) return [];
    if (isGapBetween(fn, failure, use)) return [];
    const read = failure.kind === 'operation' ? firstReadOfStatus(failure) : undefined;
    const isMistake = failure.kind === 'test' || (read !== undefined && givesNil(cache, facts, failure, use));
    if (!isMistake || !isFeasible(cache, facts, failure, use)) return [];
    return { failure, use, lateRead: !use.test && read && read.start >= use.node.start ? read : undefined };
  });
}

/**
 * A plain `if p != nil { … }` says only that the author was careful there, and not that nil comes this way. So only a
 * use within that statement can count, unless it has an `else`.
 */
function reachOfTest(fn: IrFunction, { operation, isNilWhen }: NilBranch): Span | undefined {
  if (isNilWhen) return fn.home.declaration;
  const statement = statementOfTest(fn, operation);
  if (statement?.kind !== 'IfStmt') return undefined;
  const { condition } = statement;
  if (condition !== operation.node) {
    return condition.kind === 'BinaryExpr' && condition.operator === '||' ? statement : undefined;
  }
  return statement.otherwise?.kind === 'Block' ? fn.home.declaration : statement.otherwise;
}

/** Code that is left out, as by `// handle the error`, or cannot be read, may well return. */
function isGapBetween({ home }: IrFunction, { operation }: Failure, { node }: Aftermath): boolean {
  return home.declaration
    .gaps()
    .some(({ span }) => operation.node.start < span.end && span.start < node.start);
}

function givesNil(cache: FactCache, facts: Facts, failure: FailedOperation, use: Aftermath): boolean {
  const { operation, position, subject } = failure;
  if (operation.kind === 'probe') return !isOnlyCareful(facts.fn, use);
  if (subject.type.kind === 'unknown') return isUnresolved(operation) && breaksConvention(facts.fn, use);
  const func = calledFunc(operation);
  if (func && failsInOneWay(func) && use.test && !nilTestOf(use.test.condition)) return false;
  const verdict = resultOnFailure(cache, facts, operation, position);
  const isResponse =
    subject.type.kind === 'pointer' && namedTypeName(subject.type.element) === 'net/http.Response';
  return verdict === 'nil' || (verdict === 'unknown' && isResponse);
}

/** `if ok && … { … }` picks out one case, and does not show that a lookup can fail and go on to a later use. */
function isOnlyCareful(fn: IrFunction, { test, node }: Aftermath): boolean {
  const statement = test && statementOfTest(fn, test);
  if (statement?.kind !== 'IfStmt' || statement.otherwise || contains(statement, node)) return false;
  return statement.condition.kind === 'BinaryExpr' && statement.condition.operator === '&&';
}

/**
 * Nothing is known of the callee but Go's convention, that a result is void beside an error. A use in the very branch
 * that handles the error shows that the author knows better.
 */
function breaksConvention(fn: IrFunction, { test, node }: Aftermath): boolean {
  const statement = test && statementOfTest(fn, test);
  return !statement || !contains(statement, node);
}

/** Through its address, or by another function that shares the variable. */
function mayBeSetElsewhere(fn: IrFunction, { subject: { place }, block }: Failure, use: Aftermath): boolean {
  if (place.kind !== 'local' || !place.local.addressed) return false;
  const { variable } = place.local;
  const isSubject = (other: Place): boolean => other.kind === 'local' && other.local.variable === variable;
  // A literal further down does not exist yet, unless an earlier turn of a loop made it for the same variable.
  const isFresh =
    place.local.role !== 'capture' &&
    (!block.loop || (variable?.ident && contains(block.loop.node, variable.ident)));
  const existing = withClosures(outermost(fn)).filter(
    ({ literal }) => !(isFresh && literal && literal.start > use.node.end),
  );
  return existing.some(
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
