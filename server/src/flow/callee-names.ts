/** What the text of a call says of its callee, even if that is in a dependency that is not downloaded. */
import type { Purpose } from '../library/facts';
import { purposeOf } from '../library/lookup';
import type { CallExpr, Expr } from '../syntax/ast';
import { unparen } from '../syntax/walk';
import type { TypeInfo } from '../types/info';
import { qualifiedName } from '../types/names';

/** `Infof` for `s.log.Infof(…)`. Empty if the callee has no name. */
export function shortNameOf(call: CallExpr): string {
  const callee = calleeOf(call);
  if (callee.kind === 'SelectorExpr') return callee.name.name;
  return callee.kind === 'Ident' ? callee.name : '';
}

export function purposeOfCall(info: TypeInfo, call: CallExpr): Purpose | undefined {
  const name = qualifiedCalleeOf(info, call);
  return name === undefined ? undefined : purposeOf(name);
}

/** With its import path, as the table of the library spells it. */
export function qualifiedCalleeOf(info: TypeInfo, call: CallExpr): string | undefined {
  const callee = calleeOf(call);
  const name = callee.kind === 'SelectorExpr' ? callee.name : callee;
  if (name.kind !== 'Ident') return undefined;
  const entity = info.entityOf(name);
  if (entity?.kind === 'func') return qualifiedName(entity);
  const owner =
    callee.kind === 'SelectorExpr' && callee.operand.kind === 'Ident' ? callee.operand : undefined;
  const imported = owner && info.entityOf(owner);
  return imported?.kind === 'package' ? `${imported.importPath}.${name.name}` : undefined;
}

/** Without its type arguments. */
function calleeOf({ callee }: CallExpr): Expr {
  const inner = unparen(callee);
  return inner.kind === 'IndexExpr' ? inner.operand : inner;
}
