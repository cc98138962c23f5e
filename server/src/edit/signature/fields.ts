import type { Expr, Field, FieldList, Ident, StarExpr } from '../../syntax/ast';
import { unparen } from '../../syntax/walk';
import type { Change } from '../change';
import { refuse } from '../refusal';
import type { Site } from '../site';

/** One parameter or result in a list, where several may share a field. */
export interface Slot {
  readonly field: Field;
  readonly name: Ident | undefined;
}

export function slotsOf(list: FieldList | undefined): Slot[] {
  return (list?.fields ?? []).flatMap((field): Slot[] =>
    field.names.length > 0 ? field.names.map((name) => ({ field, name })) : [{ field, name: undefined }],
  );
}

export function declareAsPointer(change: Change, site: Site, slot: Slot): void {
  const { type } = slot.field;
  if (type.kind === 'Ellipsis') refuse('a variadic parameter cannot be a pointer');
  if (separate(change, site, slot, `*${site.text(type)}`)) change.wrap(site, type, '*');
}

export function declareAsValue(change: Change, site: Site, slot: Slot): void {
  const type = pointerSyntax(site, slot.field.type);
  if (separate(change, site, slot, site.text(type.operand))) change.remove(site, type.start, type.start + 1);
}

function pointerSyntax(site: Site, type: Expr): StarExpr {
  const inner = unparen(type);
  return inner.kind === 'StarExpr' ? inner : refuse(`${site.quote(type)} is not written with a \`*\``);
}

/** Splits `a, b, c T` around the slot. True when it is left with the written type, which is still to change. */
function separate(change: Change, site: Site, { field, name }: Slot, newType: string): boolean {
  if (!name) return true;
  const previous = field.names[field.names.indexOf(name) - 1];
  if (previous) change.insert(site, previous.end, ` ${site.text(field.type)}`);
  if (name === field.names.at(-1)) return true;
  change.insert(site, name.end, ` ${newType}`);
  return false;
}
