import type { ArithmeticOperator, AssignStmt, Expr, Ident, IncDecStmt, Node, ValueSpec } from '../syntax/ast';
import { unparen } from '../syntax/walk';
import type { Variable } from '../types/entity';
import type { Builder } from './builder';
import { lowerTuple, lowerValue } from './expressions';
import { containsFault, lowerIllTyped } from './ill-typed';
import type { Assign, Place, Store, Value } from './ir';
import { assignedTo, deref, integer, load, localPlace, unknown, zero } from './make';

/** Where a value goes; undefined for `_`. */
export type Target = Omit<Store, 'value'> | undefined;

export function lowerAssignment(b: Builder, node: AssignStmt): void {
  const { operator, left, right } = node;
  // Where the two sides do not match, the mistake may be on either.
  if (containsFault(b, node)) {
    lowerIllTypedStores(b, node, left);
  } else if (operator === '=' || operator === ':=') {
    const targets = left.map((expr) => lowerTarget(b, expr));
    emitStores(b, node, 'plain', targets, lowerValues(b, right, targets.length));
  } else if (left[0] && right[0]) {
    emitUpdate(b, node, lowerPlace(b, left[0]), operator, lowerValue(b, right[0]));
  }
}

export function lowerIncDec(b: Builder, node: IncDecStmt): void {
  if (containsFault(b, node)) return lowerIllTypedStores(b, node, []);
  const target = lowerPlace(b, node.operand);
  emitUpdate(b, node, target, node.operator === '++' ? '+' : '-', integer(1, target.type, node));
}

export function lowerValueSpec(b: Builder, spec: ValueSpec): void {
  if (b.faults.has(spec)) return lowerIllTypedStores(b, spec, spec.names);
  const targets = spec.names.map((name) => lowerTarget(b, name));
  const type = spec.type && b.info.typeOf(spec.type);
  if (type && spec.values.length === 0) {
    emitStores(
      b,
      spec,
      'plain',
      targets,
      spec.names.map((name) => zero(type, name)),
    );
    return;
  }
  const values = lowerValues(b, spec.values, targets.length);
  // Converted here as well as on storing, so that `var _ I = T{}` shows its conversion.
  emitStores(b, spec, 'plain', targets, type ? values.map((value) => assignedTo(value, type)) : values);
}

/** The right-hand side for `count` targets. */
export function lowerValues(b: Builder, exprs: readonly Expr[], count: number): Value[] {
  if (exprs[0] && exprs.length === 1 && count > 1) return lowerTuple(b, exprs[0], count);
  return exprs.map((expr) => lowerValue(b, expr));
}

export function lowerTarget(b: Builder, written: Expr): Target {
  const expr = unparen(written);
  if (expr.kind === 'Ident') {
    if (expr.name === '_') return undefined;
    const variable = variableDeclaredBy(b, expr);
    if (variable?.role === 'local') {
      return { target: localPlace(b.declare(variable, 'variable'), expr), declares: true };
    }
  }
  return { target: lowerPlace(b, expr), declares: false };
}

export function emitStores(
  b: Builder,
  node: Node,
  form: Assign['form'],
  targets: readonly Target[],
  values: readonly Value[],
): void {
  const stores: Store[] = [];
  for (let index = 0; index < Math.max(targets.length, values.length); index++) {
    const value = values[index] ?? unknown([], node);
    const place = targets[index];
    if (place) {
      stores.push({
        target: place.target,
        value: assignedTo(value, place.target.type),
        declares: place.declares,
      });
    } else if (!isTemporary(value)) {
      b.emit({ kind: 'evaluate', node, value });
    }
  }
  if (stores.length > 0) b.emit({ kind: 'assign', node, stores: stores, form });
}

/** The variables that it declares start out unknown. */
function lowerIllTypedStores(b: Builder, node: Node, left: readonly Expr[]): void {
  b.emit({ kind: 'evaluate', node, value: lowerIllTyped(b, node) });
  const declared = left.filter((expr) => expr.kind === 'Ident' && variableDeclaredBy(b, expr));
  emitStores(
    b,
    node,
    'plain',
    declared.map((name) => lowerTarget(b, name)),
    [],
  );
}

function variableDeclaredBy(b: Builder, name: Ident): Variable | undefined {
  const entity = b.info.entityOf(name);
  return entity?.kind === 'variable' && entity.ident === name ? entity : undefined;
}

function isTemporary(value: Value): boolean {
  return value.kind === 'load' && value.place.kind === 'local' && value.place.local.role === 'temporary';
}

function lowerPlace(b: Builder, expr: Expr): Place {
  const value = lowerValue(b, expr);
  if (value.kind === 'load') return value.place;
  return deref(unknown([value], expr), expr, true);
}

function emitUpdate(b: Builder, node: Node, target: Place, operator: ArithmeticOperator, right: Value): void {
  const value: Value = { kind: 'binary', type: target.type, node, operator, left: load(target), right };
  b.emit({ kind: 'assign', node, stores: [{ target, value, declares: false }], form: 'update' });
}
