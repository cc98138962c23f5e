import type { Node } from '../syntax/ast';
import { walk } from '../syntax/walk';
import type { TypeInfo } from '../types/info';
import type { Builder } from './builder';
import { builtinName } from './builtin-name';
import type { Value } from './ir';

const BUILTINS_WITH_EFFECTS = new Set(['copy', 'recover']);

/**
 * Builtin calls and slice expressions take their turn among the calls of a statement: in
 * `f(len(s), pop(&s))` the length is read first. So they are evaluated now if a call is still to come.
 */
export function inCallOrder(b: Builder, value: Value): Value {
  const { evaluating } = b;
  if (evaluating && evaluating !== b.lastEffect?.within) {
    b.lastEffect = { within: evaluating, node: lastEffectIn(b.info, evaluating) };
  }
  const last = b.lastEffect?.node;
  return last && last.start >= value.node.end ? b.held(value) : value;
}

/** Whether there is a call or a receive in a case of a `select`, beside the one that the case is about. */
export function callsAnything(info: TypeInfo, communication: Node): boolean {
  let effects = communication.kind === 'SendStmt' ? 0 : -1;
  walk(communication, (node) => {
    if (hasEffect(info, node)) effects++;
    return node.kind !== 'FuncLit';
  });
  return effects > 0;
}

/** Whether evaluating the expression calls or receives. */
export function hasEffects(info: TypeInfo, expr: Node): boolean {
  return lastEffectIn(info, expr) !== undefined;
}

function lastEffectIn(info: TypeInfo, root: Node): Node | undefined {
  let last: Node | undefined;
  walk(root, (node) => {
    if (hasEffect(info, node)) last = node;
    return node.kind !== 'FuncLit';
  });
  return last;
}

function hasEffect(info: TypeInfo, node: Node): boolean {
  if (node.kind === 'UnaryExpr') return node.operator === '<-';
  if (node.kind !== 'CallExpr' || info.isType(node.callee)) return false;
  const builtin = builtinName(info, node);
  return builtin === undefined || BUILTINS_WITH_EFFECTS.has(builtin);
}
