/** Code that does not compile means nothing, so it is lowered to something unknown. */
import type { Expr, Node } from '../syntax/ast';
import { contains, walk } from '../syntax/walk';
import type { Type } from '../types/type';
import { lowerClosure } from './bodies';
import type { Builder } from './builder';
import type { Local, Value } from './ir';
import { addressOf, localPlace, unknown } from './make';
import { lowerUnparsed } from './unparsed';

/** Nothing in it is evaluated. It is given the address of each variable that it names, and its func literals. */
export function lowerIllTyped(b: Builder, node: Node, type?: Type): Value {
  const locals = new Set<Local>();
  const others: Value[] = [];
  walk(node, (part) => {
    if (part.kind === 'FuncLit') others.push(lowerClosure(b, part));
    if (part.kind === 'BadExpr') others.push(lowerUnparsed(b, part));
    const entity = part.kind === 'Ident' ? b.info.entityOf(part) : undefined;
    const isLocal = entity?.kind === 'variable' && entity.role !== 'global' && entity.role !== 'field';
    if (isLocal && entity.ident && !contains(node, entity.ident)) locals.add(b.localOf(entity));
    return part.kind !== 'FuncLit';
  });
  const addresses = [...locals].map((local) => addressOf(localPlace(local, node), node, true));
  return unknown([...addresses, ...others], node, type);
}

/** A value in the wrong place loses its type. One that is made wrongly keeps it, for what is built on it. */
export function lowerIllTypedValue(b: Builder, expr: Expr): Value {
  const fault = b.faults.get(expr);
  const type = b.info.typeOf(expr);
  const isMisplaced = fault?.kind === 'misfit' || (fault?.kind === 'operand' && fault.operand === expr);
  return lowerIllTyped(b, expr, isMisplaced || type.kind === 'tuple' ? undefined : type);
}

/** The body of a func literal does not count. */
export function containsFault(b: Builder, node: Node): boolean {
  if (b.faults.size === 0) return false;
  let found = false;
  walk(node, (part) => {
    found ||= b.faults.has(part);
    return !found && part.kind !== 'FuncLit';
  });
  return found;
}
