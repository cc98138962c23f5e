/** A field of a dependency that is not downloaded has no type, but its other uses in the function may prove one. */
import { expectedTypeOf } from '../../edit/expected-type';
import { isSamePlace } from '../../edit/places';
import { siteOf } from '../../edit/site';
import { purposeOfCall } from '../../flow/callee-names';
import type { IrFunction, Value } from '../../ir/ir';
import type { Expr } from '../../syntax/ast';

/** Nothing but a `string` can be given to a `string`, so the type has no method that could format it. */
export function isUsedAsPlainPointer({ home, info }: IrFunction, { node }: Value): boolean {
  if (node.kind !== 'SelectorExpr' && node.kind !== 'Ident') return false;
  const site = siteOf(home);
  const proves = (use: Expr): boolean => {
    const { parent } = site.contextOf(use);
    if (parent?.kind === 'CallExpr' && purposeOfCall(info, parent) === 'unwraps') return true;
    const isFollowed = parent?.kind === 'StarExpr';
    const outer = site.contextOf(isFollowed ? parent : use).parent;
    if (outer?.kind === 'CallExpr' && info.isType(outer.callee)) return false;
    const expected = expectedTypeOf(site, isFollowed ? parent : use);
    return isFollowed
      ? expected?.kind === 'basic'
      : expected?.kind === 'pointer' && expected.element.kind === 'basic';
  };
  const name = node.kind === 'Ident' ? node : node.name;
  return site.identsNamed(name.name).some((ident) => {
    const use = node.kind === 'Ident' ? ident : site.parentOf(ident);
    return (
      (use?.kind === 'Ident' || use?.kind === 'SelectorExpr') && isSamePlace(site, use, node) && proves(use)
    );
  });
}
