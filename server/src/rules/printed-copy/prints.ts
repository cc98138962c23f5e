/** Which reads are there only to be printed. */
import { type Site, siteOf } from '../../edit/site';
import { purposeOfCall, shortNameOf } from '../../flow/callee-names';
import type { FlowEvent } from '../../flow/events';
import type { Facts } from '../../flow/interpret/analyse';
import { operationsOf } from '../../ir/visit';
import type { CallExpr, Node } from '../../syntax/ast';
import type { TypeInfo } from '../../types/info';

const MAY_PRINT = /^(F?[Pp]rint|Debug|Info)/;

export function printsAnything({ fn }: Facts): boolean {
  return operationsOf(fn).some((operation) => operation.kind === 'call' && isPrint(fn.info, operation.node));
}

/** The print that shows what the event reads: as it is, or by way of `len`, `Sprint`, a conversion or a getter. */
export function printOf({ fn }: Facts, { node }: FlowEvent): CallExpr | undefined {
  const site = siteOf(fn.home);
  const call = site.pathFrom(node).find((outer) => outer.kind === 'FuncLit' || isRealCall(site, outer));
  return call?.kind === 'CallExpr' && isPrint(fn.info, call) ? call : undefined;
}

function isRealCall(site: Site, node: Node): boolean {
  if (node.kind !== 'CallExpr' || site.info.isType(node.callee)) return false;
  const isGetter = node.args.length === 0 && node.callee.kind === 'SelectorExpr';
  return (
    !isGetter &&
    !shortNameOf(node).startsWith('Sprint') &&
    !['len', 'cap'].includes(site.builtinOf(node) ?? '')
  );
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
