import type { CallExpr } from '../syntax/ast';
import { unparen } from '../syntax/walk';
import type { TypeInfo } from '../types/info';

/** `append` or `unsafe.Add`, if that is what the call calls. */
export function builtinName(info: TypeInfo, call: CallExpr): string | undefined {
  const callee = unparen(call.callee);
  const name = callee.kind === 'SelectorExpr' ? callee.name : callee;
  const entity = name.kind === 'Ident' ? info.entityOf(name) : undefined;
  return entity?.kind === 'builtin' ? entity.name : undefined;
}
