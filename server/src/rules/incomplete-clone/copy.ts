/** The one new value that a `Clone` method builds, and what the method's text does with each field of it. */
import { targetGiven, valueAssignedTo } from '../../edit/assignments';
import { isAddressOf } from '../../edit/indirection';
import type { Site } from '../../edit/site';
import type { CompositeLit, Expr, Ident, Node, SelectorExpr } from '../../syntax/ast';
import { unparen } from '../../syntax/walk';
import type { Variable } from '../../types/entity';
import type { NamedType, Type } from '../../types/type';

export interface Copy {
  /** A literal, `new(T)`, the name in `var c T`, or the receiver's whole value. */
  readonly node: Expr;
  /** It starts with every field of the receiver. */
  readonly isWhole: boolean;
  readonly literal: CompositeLit | undefined;
  /** Undefined for a literal that is returned at once. */
  readonly holder: Variable | undefined;
}

/** Undefined unless there is one copy, which is returned, and which no other code has a hand in. */
export function copyIn(site: Site, receiver: Variable, type: NamedType): Copy | undefined {
  const copies = [...wholeCopiesIn(site, receiver), ...newValuesIn(site, type)];
  const whole = copies.filter(({ isWhole }) => isWhole);
  const [copy, other] = copies.filter(
    (one) => one.isWhole || !whole.some(({ holder }) => holder === one.holder),
  );
  if (!copy || other) return undefined;
  if (!copy.holder) return isReturned(site, copy.node) ? copy : undefined;
  const uses = site
    .usesOf(copy.holder)
    .filter((use) => !selectsField(site, use) && !isSetWhole(site, use, copy));
  return (uses.length > 0 || copy.holder.role === 'result') && uses.every((use) => isReturned(site, use))
    ? copy
    : undefined;
}

/** Each `variable.field`, a promoted field of it included. */
export function selectionsOf(site: Site, variable: Variable | undefined, index: number): SelectorExpr[] {
  return (variable ? site.usesOf(variable) : []).flatMap((use) => {
    const selector = selectorOn(site, use);
    return selector && site.info.selectionOf(selector)?.path[0]?.index === index ? [selector] : [];
  });
}

/** What the literal, or an assignment, puts in the field. */
export function valuesGiven(site: Site, { literal, holder }: Copy, field: Variable, index: number): Expr[] {
  const inLiteral = (literal?.elements ?? []).flatMap((element, position) => {
    if (element.kind !== 'KeyValueExpr') return position === index ? [element] : [];
    return site.text(element.key) === field.name ? [element.value] : [];
  });
  const assigned = selectionsOf(site, holder, index).flatMap((target) => valueAssignedTo(site, target) ?? []);
  return [...inLiteral, ...assigned];
}

function wholeCopiesIn(site: Site, receiver: Variable): Copy[] {
  const values = site.usesOf(receiver).flatMap((use): Expr[] => {
    if (receiver.type.kind !== 'pointer') return [use];
    const { parent } = site.contextOf(use);
    return parent?.kind === 'StarExpr' ? [parent] : [];
  });
  return values.flatMap((node): Copy[] => {
    const target = targetGiven(site, node);
    const holder = target && site.variableOf(target.kind === 'StarExpr' ? target.operand : target);
    if (holder) return [{ node, isWhole: true, literal: undefined, holder }];
    // A value receiver is a copy already.
    const isOwnCopy = node.kind === 'Ident' && isReturned(site, node);
    return isOwnCopy
      ? [{ node: receiver.ident ?? node, isWhole: true, literal: undefined, holder: receiver }]
      : [];
  });
}

function newValuesIn(site: Site, type: NamedType): Copy[] {
  const isOwn = (other: Type): boolean => other.kind === 'named' && other.origin === type.origin;
  const nodes = site.body ? site.find(site.body, 'CompositeLit', 'CallExpr', 'ValueSpec') : [];
  return nodes.flatMap((node): Copy[] => {
    if (node.kind === 'ValueSpec') {
      const [name] = node.names;
      const holder = name && node.values.length === 0 ? site.variableOf(name) : undefined;
      return name && holder && isOwn(holder.type)
        ? [{ node: name, isWhole: false, literal: undefined, holder }]
        : [];
    }
    const made = node.kind === 'CompositeLit' ? node : site.builtinOf(node) === 'new' && node.args[0];
    if (!made || !isOwn(site.info.typeOf(made)) || (made !== node && !site.info.isType(made))) return [];
    const literal = node.kind === 'CompositeLit' ? node : undefined;
    const target = targetGiven(site, withAddress(site, node));
    const holder = target && site.variableOf(target);
    // An empty value that is returned at once answers for a nil receiver.
    return holder || literal?.elements.length ? [{ node, isWhole: false, literal, holder }] : [];
  });
}

function selectorOn(site: Site, use: Ident): SelectorExpr | undefined {
  const { parent } = site.contextOf(use);
  const outer: Node | undefined = parent?.kind === 'StarExpr' ? site.contextOf(parent).parent : parent;
  return outer?.kind === 'SelectorExpr' ? outer : undefined;
}

function selectsField(site: Site, use: Ident): boolean {
  const selector = selectorOn(site, use);
  return selector !== undefined && site.info.selectionOf(selector)?.kind === 'field';
}

/** `c = &T{…}` or `*c = *t`. */
function isSetWhole(site: Site, use: Ident, { node }: Copy): boolean {
  const { parent } = site.contextOf(use);
  const value = valueAssignedTo(site, parent?.kind === 'StarExpr' ? parent : use);
  return value !== undefined && unparen(value) === withAddress(site, node);
}

function isReturned(site: Site, value: Expr): boolean {
  return site.contextOf(withAddress(site, value)).parent?.kind === 'ReturnStmt';
}

function withAddress(site: Site, value: Expr): Expr {
  const { parent } = site.contextOf(value);
  return isAddressOf(parent) ? parent : value;
}
