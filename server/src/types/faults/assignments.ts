import type { AssignStmt, Expr, IncDecStmt, ReturnStmt, ValueSpec } from '../../syntax/ast';
import { unparen } from '../../syntax/walk';
import { isUntypedNil } from '../basics';
import type { Variable } from '../entity';
import type { Typed } from '../fault';
import { underlying } from '../shape';
import type { Type } from '../type';
import { inspectStore } from './addresses';
import { isFragment, isKnown } from './certainty';
import type { Inspection } from './inspection';
import { inspectArithmetic, isNumeric } from './operators';
import { inspectValue, valuesOf } from './values';

/** Where a value goes. It has no type if it is `_`, or takes the value's. */
interface Target {
  readonly node?: Expr;
  readonly type: Type | undefined;
}

export function inspectAssignment(on: Inspection, node: AssignStmt): void {
  const { operator, left, right } = node;
  if (operator !== ':=') for (const target of left) inspectStore(on, target);
  if (operator === '=' || operator === ':=') {
    inspectList(
      on,
      node,
      right,
      left.map((target) => targetOf(on, target)),
    );
    if (operator === ':=') doubtIfFaulty(on, node, left, right);
  } else if (left[0] && right[0]) {
    inspectArithmetic(on, node, operator, on.typed(left[0]), on.typed(right[0]));
  }
}

export function inspectIncDec(on: Inspection, node: IncDecStmt): void {
  inspectStore(on, node.operand);
  const operand = on.typed(node.operand);
  if (!isNumeric(operand.type)) on.reject(node, 'arithmetic', operand);
}

export function inspectValueSpec(on: Inspection, node: ValueSpec): void {
  const { names, type, values } = node;
  if (values.length === 0) return;
  const target = { type: type && on.info.typeOf(type) };
  inspectList(
    on,
    node,
    values,
    names.map(() => target),
  );
  if (!type) doubtIfFaulty(on, node, names, values);
}

export function inspectReturn(on: Inspection, node: ReturnStmt, results: readonly Variable[]): void {
  const isBare = node.results.length === 0 && results[0]?.name !== '';
  const hasLostItsFunction = results.length === 0 && isFragment(on.home.declaration.file);
  // In a signature that is half typed, one unknown result may stand for any number.
  const isCounted = results.every(({ type }) => type.kind !== 'unknown');
  if (!isBare && !hasLostItsFunction && isCounted) {
    inspectList(
      on,
      node,
      node.results,
      results.map(({ type }) => ({ type })),
    );
  }
}

function targetOf(on: Inspection, written: Expr): Target {
  const node = unparen(written);
  const entity = node.kind === 'Ident' ? on.info.entityOf(node) : undefined;
  const isNew = entity?.kind === 'variable' && entity.ident === node;
  const isBlank = node.kind === 'Ident' && node.name === '_';
  return { node, type: isNew || isBlank ? undefined : on.typeOf(node) };
}

function inspectList(
  on: Inspection,
  node: AssignStmt | ValueSpec | ReturnStmt,
  exprs: readonly Expr[],
  targets: readonly Target[],
): void {
  const values = valuesOf(on, exprs);
  if (!values) return;
  const isCommaOk = node.kind !== 'ReturnStmt' && targets.length === 2 && mayBeCommaOk(on, values);
  if (values.length !== targets.length && !isCommaOk) {
    const of = node.kind === 'ReturnStmt' ? 'returned' : 'values';
    on.report({ kind: 'count', node, of, given: values.length, wanted: targets.length });
    return;
  }
  for (const [index, value] of values.entries()) {
    const target = targets[index];
    if (!target?.type && isUntypedNil(value.type)) on.report({ kind: 'nil', node: value.node });
    else inspectValue(on, value, target?.type, target?.node);
  }
}

function mayBeCommaOk(on: Inspection, values: readonly Typed[]): boolean {
  const node = values.length === 1 ? values[0]?.node : undefined;
  if (node?.kind === 'UnaryExpr') return node.operator === '<-';
  if (node?.kind !== 'IndexExpr') return node?.kind === 'TypeAssertExpr';
  const container = on.typeOf(node.operand);
  return underlying(container).kind === 'map' || !isKnown(container);
}

function doubtIfFaulty(
  on: Inspection,
  node: AssignStmt | ValueSpec,
  names: readonly Expr[],
  values: readonly Expr[],
): void {
  if (!on.faults.has(node) && !values.some((value) => on.isDoubtful(value))) return;
  for (const name of names) on.doubt(name);
}
