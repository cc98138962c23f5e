import { valueAssignedTo } from '../../../edit/assignments';
import { availableFirst, buildFix } from '../../../edit/build';
import type { Change } from '../../../edit/change';
import type { Fix } from '../../../edit/fix';
import { isAddressable, isMapEntry, isSamePlace } from '../../../edit/places';
import { refuse } from '../../../edit/refusal';
import { useAsPointer } from '../../../edit/retype';
import { type Site, siteOf } from '../../../edit/site';
import { storeBack } from '../../../edit/store-back';
import { reassignmentsOf, writesAffecting } from '../../../edit/writes';
import type { Expr, Node } from '../../../syntax/ast';
import { unparen } from '../../../syntax/walk';
import { isInteger } from '../../../types/basics';
import type { Home, Variable } from '../../../types/entity';
import { identical } from '../../../types/identity';
import { coreType } from '../../../types/shape';

/**
 * Makes writes to a local copy last, by storing it back or by taking the address instead of copying.
 * `source` is what was copied: `m[k]`, `s[i]`, `*p`, a field, `x.(T)`, or the subject of a type switch.
 * `writes` are the statements or calls that write the copy. Plain assignments are found without them.
 */
export function copyWriteFixes(home: Home, copy: Variable, source: Expr, writes: readonly Node[]): Fix[] {
  const site = siteOf(home);
  const store = storeBackFix(site, copy, source, writes);
  if (!isAddressable(site, source) || isAsserted(site, source)) return [store];
  const address = takeAddressFix(home, copy, source);
  // Go follows a pointer to a struct or an array by itself. Any other would need a `*` at each use.
  const readsWell = ['struct', 'array'].includes(coreType(copy.type).kind);
  return readsWell ? availableFirst(address, store) : availableFirst(store, address);
}

/** `v := s[i]` becomes `v := &s[i]`, and `v := *p` becomes `v := p`. `source` is the right-hand side. */
export function takeAddressFix(home: Home, copy: Variable, source: Expr): Fix {
  const site = siteOf(home);
  return buildFix(`Make \`${copy.name}\` point to ${site.quote(source)}`, (change) => {
    const initial = copy.ident && valueAssignedTo(site, copy.ident);
    if (!copy.ident || !initial || unparen(initial) !== unparen(source) || copy.role !== 'local') {
      refuse(`\`${copy.name}\` is not declared as a copy of ${site.quote(source)}`);
    }
    if (!isAddressable(site, source)) refuse(`${site.quote(source)} is not addressable`);
    requireOneSource(site, copy, source);
    requireSourceUnchanged(site, copy, source);
    starDeclaredType(change, site, copy, source);
    change.takeAddress(site, source);
    useAsPointer(change, site, copy);
  });
}

function storeBackFix(site: Site, copy: Variable, source: Expr, writes: readonly Node[]): Fix {
  const inner = unparen(source);
  const place = inner.kind === 'TypeAssertExpr' ? unparen(inner.operand) : inner;
  return buildFix(`Store \`${copy.name}\` back in ${site.quote(place)}`, (change) => {
    const role = site.variableOf(place)?.role;
    if (role === 'param' || role === 'receiver') {
      refuse(`${site.quote(place)} is a copy itself, so the caller would not see it: store a pointer in it`);
    }
    requireOneSource(site, copy, source);
    storeBack(change, site, copy, place, writes);
  });
}

function isAsserted(site: Site, source: Expr): boolean {
  return site.contextOf(source).parent?.kind === 'TypeSwitchStmt';
}

/** After `v = s[j]`, it is no longer `s[i]` that `v` is a copy of. */
function requireOneSource(site: Site, copy: Variable, source: Expr): void {
  const targets = reassignmentsOf(site, copy).map(({ target }) => target);
  for (const target of copy.ident ? [copy.ident, ...targets] : targets) {
    const statement = site.contextOf(target).parent;
    const value = valueAssignedTo(site, target) ?? (statement?.kind === 'AssignStmt' && statement.right[0]);
    const isUpdate = statement?.kind === 'AssignStmt' && !['=', ':='].includes(statement.operator);
    if (!value || isUpdate || site.variableOf(value) || isSamePlace(site, value, source)) continue;
    if (isLike(site, value, source)) refuse(`\`${copy.name}\` is also a copy of ${site.quote(value)}`);
  }
}

function isLike(site: Site, value: Expr, source: Expr): boolean {
  const isPlace = isAddressable(site, value) || isMapEntry(site, value);
  return isPlace && unparen(value).kind === unparen(source).kind;
}

/** A pointer would see the new contents where the copy keeps the old, or stay behind in an outgrown array. */
function requireSourceUnchanged(site: Site, copy: Variable, source: Expr): void {
  const end = site.usesOf(copy).at(-1)?.end ?? source.end;
  const statementEnd = site.enclosing(source, 'AssignStmt', 'ValueSpec')?.end ?? source.end;
  const parts = site.find(source, 'Ident', 'SelectorExpr', 'IndexExpr', 'StarExpr');
  const holders = parts.filter(
    (part) => isSamePlace(site, part, source) || !isInteger(site.info.typeOf(part)),
  );
  const write = writesAffecting(site, source, { start: statementEnd, end }).find(
    ({ target, assigns }) => assigns && holders.some((holder) => isSamePlace(site, holder, target)),
  );
  if (write) refuse(`${site.quote(write.target)} changes at ${site.where(write.target)}`);
}

function starDeclaredType(change: Change, site: Site, copy: Variable, source: Expr): void {
  const spec = copy.ident && site.parentOf(copy.ident);
  if (spec?.kind !== 'ValueSpec' || !spec.type) return;
  if (spec.names.length > 1 || !identical(copy.type, site.info.typeOf(source))) {
    refuse(`\`${copy.name}\` is declared with a type that cannot simply become a pointer`);
  }
  change.wrap(site, spec.type, '*');
}
