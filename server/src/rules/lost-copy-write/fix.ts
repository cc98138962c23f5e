import { variableGiven } from '../../edit/assignments';
import { buildFix } from '../../edit/build';
import { hasEffects } from '../../edit/effects';
import type { Fix } from '../../edit/fix';
import { refuse } from '../../edit/refusal';
import { meansTheSameAt, nameAfter } from '../../edit/scope';
import { type Site, siteOf } from '../../edit/site';
import { anchorOf, hoist, insertAfter } from '../../edit/statements';
import type { Expr } from '../../syntax/ast';
import { unparen } from '../../syntax/walk';
import type { Home } from '../../types/entity';
import { identical } from '../../types/identity';
import { lookupMember } from '../../types/members';
import { isExported, qualifiedName } from '../../types/names';
import { capitalized } from '../../wording/words';
import type { DroppedResult } from './getters';

/** Gives the changed copy back to its owner. There is no fix where the owner has no way to take it. */
export function handBackFixes(home: Home, dropped: DroppedResult): Fix[] {
  const site = siteOf(home);
  const { node: call } = dropped.call;
  const callee = unparen(call.callee);
  const owner = callee.kind === 'SelectorExpr' ? callee.operand : undefined;
  const handBack = owner && handBackOf(site, owner, dropped);
  if (!handBack) return [];
  return [
    buildFix(`Give the changed copy back to ${site.quote(owner)}`, (change) => {
      const { statement } = anchorOf(site, dropped.write.node);
      if (hasEffects(site, owner) || !meansTheSameAt(site, owner, statement.end)) {
        refuse(`${site.quote(owner)} cannot be named again after the change`);
      }
      if (!['ExprStmt', 'AssignStmt', 'IncDecStmt'].includes(statement.kind)) {
        refuse('the change is not a statement of its own');
      }
      const isInline = statement.start <= call.start && call.end <= statement.end;
      const name = isInline
        ? hoist(change, site, call, nameAfter(call, 'changed'), 'changed')
        : (variableGiven(site, call)?.name ?? refuse('the copy has no variable of its own'));
      insertAfter(change, site, statement, handBack(name));
    }),
  ];
}

function handBackOf(
  site: Site,
  owner: Expr,
  { getter, call }: DroppedResult,
): ((copy: string) => string) | undefined {
  const target = site.text(owner);
  if (qualifiedName(getter) === 'net/url.URL.Query') return (copy) => `${target}.RawQuery = ${copy}.Encode()`;
  const bare = getter.name.replace(/^[Gg]et/, '');
  const name = `${isExported(getter.name) ? 'Set' : 'set'}${capitalized(bare)}`;
  const setter = lookupMember(site.info.typeOf(owner), name, site.pkg);
  if (setter?.kind !== 'method' || call.node.args.length > 0) return undefined;
  const { params, results } = setter.signature;
  const [param, other] = params;
  const fits =
    param && !other && results.length === 0 && call.results[0] && identical(param.type, call.results[0].type);
  return fits ? (copy) => `${target}.${name}(${copy})` : undefined;
}
