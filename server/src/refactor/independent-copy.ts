import { targetGiven, valueAssignedTo } from '../edit/assignments';
import type { Change } from '../edit/change';
import { cloneCall, hasCloneMethod } from '../edit/clone';
import { hasEffects } from '../edit/effects';
import { operandText } from '../edit/indirection';
import { isAddressable, isAssignable, shapeOf } from '../edit/places';
import { refuse } from '../edit/refusal';
import type { Site } from '../edit/site';
import { insertAfter, listHolding } from '../edit/statements';
import type { Expr, Node } from '../syntax/ast';
import { unparen } from '../syntax/walk';
import { identical } from '../types/identity';
import { isVisibleFrom } from '../types/names';
import { coreType, underlying } from '../types/shape';
import type { Type } from '../types/type';
import { pointerTo } from '../types/universe';
import { changes } from '../edit/caveat';
import { offer, type Cursor, type Refactoring } from './refactoring';

type Plan = (change: Change) => void;

/** A slice or map inside a struct. */
interface SharedField {
  /** `.inner.items`. */
  readonly path: string;
  readonly type: Type;
}

/** On a value that is assigned, returned, sent or put in a literal: clones what the copy would share. */
export function independentCopy({ site, node }: Cursor): Refactoring[] {
  const value = copiedValueAt(site, node);
  const plan =
    value && (planCloneMethod(site, value) ?? planLibraryClone(site, value) ?? planFields(site, value));
  if (!value || !plan) return [];
  return [
    offer(`Make this copy of ${site.quote(value)} independent`, changes('writes are no longer shared'), plan),
  ];
}

function copiedValueAt(site: Site, node: Node): Expr | undefined {
  if (!isAccess(node)) return undefined;
  const { parent } = site.contextOf(node);
  if (parent && isAccess(parent)) return copiedValueAt(site, parent);
  const value = valueAssignedTo(site, node) ?? (isCopied(site, node) ? node : undefined);
  const isExisting = value && (isAssignable(site, value) || unparen(value).kind === 'SliceExpr');
  return isExisting ? value : undefined;
}

function isAccess(node: Node): node is Expr {
  return ['Ident', 'SelectorExpr', 'IndexExpr', 'SliceExpr', 'StarExpr'].includes(node.kind);
}

function isCopied(site: Site, expr: Expr): boolean {
  const { outer, parent } = site.contextOf(expr);
  switch (parent?.kind) {
    case 'AssignStmt':
      return parent.right.includes(outer) && parent.left.length === parent.right.length;
    case 'ValueSpec':
      return parent.values.includes(outer) && parent.names.length === parent.values.length;
    case 'KeyValueExpr':
    case 'SendStmt':
      return parent.value === outer;
    case 'CompositeLit':
      return parent.type !== outer;
    default:
      return parent?.kind === 'ReturnStmt';
  }
}

function planCloneMethod(site: Site, value: Expr): Plan | undefined {
  const type = site.info.typeOf(value);
  const inner = unparen(value);
  const operand = operandText(site, value);
  const replaceWith =
    (text: string): Plan =>
    (change) =>
      change.replace(site, value, text);
  // A `Clone` must not be made to call itself.
  if (site.home.declaration.names.includes('Clone')) return undefined;
  if (inner.kind === 'StarExpr' && hasCloneMethod(site, site.info.typeOf(inner.operand))) {
    return replaceWith(`*${operandText(site, inner.operand)}.Clone()`);
  }
  if (hasCloneMethod(site, type, isAddressable(site, value))) return replaceWith(`${operand}.Clone()`);
  const viaPointer = isAddressable(site, value) && hasCloneMethod(site, pointerTo(type));
  return viaPointer ? replaceWith(`*${operand}.Clone()`) : undefined;
}

function planLibraryClone(site: Site, value: Expr): Plan | undefined {
  if (!['slice', 'map'].includes(shapeOf(site, value).kind)) return undefined;
  return (change) =>
    change.wrap(site, value, ...cloneCall(change, site, value.start, site.info.typeOf(value)));
}

/** A struct with no `Clone` has its slices and maps cloned after the assignment. */
function planFields(site: Site, value: Expr): Plan | undefined {
  const statement = site.enclosing(value, 'AssignStmt', 'GenDecl');
  const target = targetGiven(site, value);
  const type = site.info.typeOf(value);
  const fields = sharedFields(site, type);
  if (!statement || !target || fields.length === 0 || site.text(target) === '_') return undefined;

  return (change) => {
    const targetType = site.variableOf(target)?.type ?? site.info.typeOf(target);
    const isSettable =
      isAddressable(site, target) && !hasEffects(site, target) && identical(targetType, type);
    if (!isSettable || !listHolding(site, statement)) {
      refuse(`the fields of ${site.quote(target)} cannot be set after this; generate a \`Clone\` first`);
    }
    const lines = fields.map((field) => {
      const place = operandText(site, target) + field.path;
      const [open, close] = cloneCall(change, site, statement.end, field.type);
      return `${place} = ${open}${place}${close}`;
    });
    insertAfter(change, site, statement, ...lines);
  };
}

function sharedFields(site: Site, type: Type): SharedField[] {
  const shape = underlying(type);
  if (shape.kind !== 'struct') return [];
  return shape.fields.flatMap((field) => {
    if (field.name === '_' || !isVisibleFrom(field, site.pkg)) return [];
    const isShared = ['slice', 'map'].includes(coreType(field.type).kind);
    const inner = isShared ? [{ path: '', type: field.type }] : sharedFields(site, field.type);
    return inner.map(({ path, type: innerType }) => ({ path: `.${field.name}${path}`, type: innerType }));
  });
}
