/** Which reads are there only to be printed. */
import { purposeOfCall, shortNameOf } from '../../flow/callee-names';
import type { FlowEvent } from '../../flow/events';
import type { Facts } from '../../flow/interpret/analyse';
import { operationsOf } from '../../ir/visit';
import type { Block, CallExpr } from '../../syntax/ast';
import { contains } from '../../syntax/walk';
import type { TypeInfo } from '../../types/info';

const MAY_PRINT = /^(F?[Pp]rint|Debug|Info)/;

export function printsAnything({ fn }: Facts): boolean {
  return operationsOf(fn).some((operation) => operation.kind === 'call' && isPrint(fn.info, operation.node));
}

/** The print that shows what the event reads: as it is, or by way of `len`, `Sprint`, a conversion, a getter or a loop. */
export function printOf({ fn }: Facts, { node }: FlowEvent): CallExpr | undefined {
  // A call comes after those in its arguments, so the first is the innermost.
  const user = operationsOf(fn).find(
    (operation) =>
      operation.kind === 'call' && contains(operation.node, node) && !onlyPassesOn(operation.node),
  );
  if (user?.kind === 'call') return isPrint(fn.info, user.node) ? user.node : undefined;
  const loop = operationsOf(fn).find(
    (operation) =>
      operation.kind === 'iterate' &&
      contains(operation.node, node) &&
      node.start < operation.node.body.start,
  );
  return loop?.kind === 'iterate' ? onlyPrintIn(fn.info, loop.node.body) : undefined;
}

function onlyPrintIn(info: TypeInfo, { statements: [statement, other] }: Block): CallExpr | undefined {
  const call = statement?.kind === 'ExprStmt' && !other ? statement.expression : undefined;
  return call?.kind === 'CallExpr' && isPrint(info, call) ? call : undefined;
}

function onlyPassesOn(call: CallExpr): boolean {
  const isGetter = call.args.length === 0 && call.callee.kind === 'SelectorExpr';
  return isGetter || shortNameOf(call).startsWith('Sprint');
}

function isPrint(info: TypeInfo, call: CallExpr): boolean {
  const name = shortNameOf(call);
  if (!MAY_PRINT.test(name)) return false;
  if (call.callee.kind === 'Ident' && info.entityOf(call.callee)?.kind === 'builtin') return true;
  if (purposeOfCall(info, call) !== 'prints') return false;
  // What goes to any other writer is the function's output.
  const [writer] = call.args;
  return (
    !name.startsWith('F') || (writer?.kind === 'SelectorExpr' && /^Std(out|err)$/.test(writer.name.name))
  );
}
