import { valueAssignedTo, variableGiven } from '../../edit/assignments';
import { buildFix } from '../../edit/build';
import type { Change } from '../../edit/change';
import { hasEffects } from '../../edit/effects';
import type { Fix } from '../../edit/fix';
import { followsPointers, isAddressOf, isPostfixOperand, operandText } from '../../edit/indirection';
import { holderOf, isSamePlace, shapeOf } from '../../edit/places';
import { refuse } from '../../edit/refusal';
import { isComparedWithNil } from '../../edit/retype';
import { freshName, meansTheSameAt } from '../../edit/scope';
import { type Site, siteOf } from '../../edit/site';
import { isHandedOn, reassignmentsOf, writesAffecting } from '../../edit/writes';
import type { Expr, Ident, IndexExpr } from '../../syntax/ast';
import { unparen } from '../../syntax/walk';
import type { Home } from '../../types/entity';
import { identical } from '../../types/identity';
import { basic } from '../../types/universe';

/** `&slice[index].rest`. */
interface ElementAddress {
  readonly address: Expr;
  readonly element: IndexExpr;
  readonly index: Expr;
  readonly rest: string;
}

/** Replaces the local that `address`, an `&s[i]`, is assigned to with an index. Nil becomes -1. */
export function keepIndexFix(home: Home, address: Expr): Fix {
  const site = siteOf(home);
  return buildFix(`Keep the index instead of ${site.quote(address)}`, (change) => {
    const model =
      elementAddress(site, address) ?? refuse(`${site.quote(address)} is not an element's address`);
    const pointer =
      variableGiven(site, address) ?? refuse('the pointer is kept in more than a local variable');
    const scope = pointer.scope ?? home.declaration;
    const name = freshName(change, site, scope, `${pointer.name}Index`);
    const reassigned = reassignmentsOf(site, pointer).map(({ target }) => target);
    const targets = pointer.ident ? [pointer.ident, ...reassigned] : reassigned;
    const mayBeNil = targets.map((target) => assignIndex(change, site, target, name, model)).includes('nil');

    const uses = site.usesOf(pointer).filter((use) => !reassigned.includes(use));
    const isStored = (use: Expr): boolean =>
      isHandedOn(site, use) && site.contextOf(use).parent?.kind !== 'ReturnStmt';
    if (uses.some(isStored)) refuse('the pointer is kept in more than a local variable');
    requireSameSlice(site, model, uses);
    for (const use of uses) useIndex(change, site, use, name, model, mayBeNil);
  });
}

function elementAddress(site: Site, expr: Expr): ElementAddress | undefined {
  const address = unparen(expr);
  const element = isAddressOf(address) ? holderOf(site, address.operand) : undefined;
  if (element?.kind !== 'IndexExpr' || shapeOf(site, element.operand).kind !== 'slice') return undefined;
  const rest = site.text({ start: element.end, end: address.end });
  const [index] = element.indices;
  return index && /^[^[\]()]*$/.test(rest) ? { address, element, index, rest } : undefined;
}

function assignIndex(
  change: Change,
  site: Site,
  target: Expr,
  name: string,
  model: ElementAddress,
): 'nil' | 'index' {
  const value = valueAssignedTo(site, target);
  const spec = site.parentOf(target);
  change.replace(site, target, name);
  if (spec?.kind === 'ValueSpec' && spec.type) {
    if (spec.names.length > 1) refuse(`${site.quote(target)} is declared together with others`);
    change.replace(site, spec.type, value ? '' : '= -1');
    if (!value) return 'nil';
  }
  if (value && site.isNil(value)) {
    change.replace(site, value, '-1');
    return 'nil';
  }
  const other = value && elementAddress(site, value);
  if (
    !other ||
    other.rest !== model.rest ||
    !isSamePlace(site, other.element.operand, model.element.operand)
  ) {
    refuse(`${site.quote(target)} points to something else at ${site.where(target)}`);
  }
  const isInt = identical(site.info.typeOf(other.index), basic('int'));
  change.replace(site, { start: other.address.start, end: other.index.start }, isInt ? '' : 'int(');
  change.replace(site, { start: other.index.end, end: other.address.end }, isInt ? '' : ')');
  return 'index';
}

/** The slice may grow, but its name must go on meaning the same elements. */
function requireSameSlice(site: Site, { element, address }: ElementAddress, uses: readonly Ident[]): void {
  const slice = element.operand;
  if (hasEffects(site, slice)) refuse(`${site.quote(slice)} would be evaluated again`);
  const hidden = uses.find((use) => !meansTheSameAt(site, slice, use.start));
  if (hidden) refuse(`${site.quote(slice)} means something else at ${site.where(hidden)}`);

  const life = { start: address.end, end: uses.at(-1)?.end ?? address.end };
  for (const { target, assigns } of writesAffecting(site, slice, life)) {
    const value = valueAssignedTo(site, target);
    const base = value?.kind === 'CallExpr' && site.builtinOf(value) === 'append' ? value.args[0] : undefined;
    if (assigns && !(base && isSamePlace(site, base, target))) {
      refuse(
        `${site.quote(target)} changes at ${site.where(target)}, so the index could mean another element`,
      );
    }
  }
}

function useIndex(
  change: Change,
  site: Site,
  use: Ident,
  name: string,
  model: ElementAddress,
  mayBeNil: boolean,
): void {
  const element = `${operandText(site, model.element.operand)}[${name}]${model.rest}`;
  const { parent } = site.contextOf(use);
  const type = site.info.typeOf(use);
  if (parent?.kind === 'BinaryExpr' && isComparedWithNil(site, use)) {
    change.replace(site, parent, `${name} ${parent.operator === '==' ? '<' : '>='} 0`);
  } else if (parent?.kind === 'StarExpr') {
    change.replace(site, site.contextOf(parent).outer, element);
  } else if (type.kind === 'pointer' && followsPointers(site, use, type.element)) {
    change.replace(site, use, element);
  } else {
    if (mayBeNil) refuse(`\`${use.name}\` may be nil where it is handed on, at ${site.where(use)}`);
    change.replace(site, use, isPostfixOperand(site, use) ? `(&${element})` : `&${element}`);
  }
}
