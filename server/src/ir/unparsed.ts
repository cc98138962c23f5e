import type { BadExpr, BadStmt } from '../syntax/ast';
import type { Builder } from './builder';
import type { Value } from './ir';
import { addressOf, localPlace, unknown } from './make';

/**
 * Code that is left out or half typed. It is given the address of every variable that it could name, and a
 * statement those of the results too, since it may be a `return`.
 */
export function lowerUnparsed(b: Builder, node: BadStmt | BadExpr): Value {
  const named = b.info.variablesInScopeOf(node).map((variable) => b.localOf(variable));
  const locals = new Set(node.kind === 'BadStmt' ? [...named, ...b.fn.results] : named);
  const addresses = [...locals].map((local) => addressOf(localPlace(local, node), node, true));
  return unknown(addresses, node);
}
