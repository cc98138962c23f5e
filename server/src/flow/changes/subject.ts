/** The field, global or variable whose changes are looked for. */
import type { Place } from '../../ir/ir';
import { typeFactsOf } from '../../library/lookup';
import { declarationAt, pathTo } from '../../syntax/walk';
import type { Home, Variable } from '../../types/entity';
import { isExported } from '../../types/names';
import { typeInfoOf } from '../../types/package';
import { coreType } from '../../types/shape';
import type { Type } from '../../types/type';
import { errorType } from '../../types/universe';
import type { PackageFile } from '../../workspace/package';
import { holdsReferences } from '../memory/references';
import { isSameDeclared } from '../survey';

export type Subject = Variable & { readonly home: Home };

const MAX_TYPE_DEPTH = 6;
const SKIPPED_BY_DECODERS = /^\w+:"-"$/;

/** At its declaration or at any use. */
export function subjectAt({ pkg, file }: PackageFile, offset: number): Subject | undefined {
  const declaration = declarationAt(file, offset);
  const path = declaration ? pathTo(declaration, offset) : [];
  const ident = path.at(-1);
  if (!declaration || ident?.kind !== 'Ident' || ident.name === '_') return undefined;
  const info = typeInfoOf({ pkg, declaration });
  const entity = info.entityOf(ident);
  // The name of an embedded field stands for its type too, and that of a type switch for one variable a clause.
  const owner = path.findLast((node) => node.kind === 'StructTypeExpr');
  const struct = owner && coreType(info.typeOf(owner));
  const namesakes = struct?.kind === 'struct' ? struct.fields : info.variables;
  const variable = entity?.kind === 'variable' ? entity : namesakes.find((each) => each.ident === ident);
  const declared = variable?.origin ?? variable;
  return declared && hasHome(declared) ? declared : undefined;
}

export function isLocal({ role }: Variable): boolean {
  return role !== 'field' && role !== 'global';
}

/** The variable or field that a place is as a whole. */
export function variableAt(place: Place): Variable | undefined {
  if (place.kind === 'local') return place.local.variable;
  if (place.kind === 'field') return place.field;
  return place.kind === 'global' ? place.variable : undefined;
}

/** Whether overwriting a value of the type overwrites the field. */
export function hasField(type: Type, field: Variable, depth = 0): boolean {
  const shape = coreType(type);
  if (field.role !== 'field' || depth > MAX_TYPE_DEPTH) return false;
  if (shape.kind === 'array') return hasField(shape.element, field, depth + 1);
  if (shape.kind !== 'struct') return false;
  return shape.fields.some((each) => isSameDeclared(each, field) || hasField(each.type, field, depth + 1));
}

/** Whether a decoder that fills a value of the type can get to the field. */
export function showsField(type: Type, field: Variable, seen = new Set<Type>()): boolean {
  if (field.role !== 'field' || !isDecoded(field) || seen.has(type)) return false;
  seen.add(type);
  const shape = coreType(type);
  if (shape.kind !== 'struct') {
    return shape.kind !== 'chan' && 'element' in shape && showsField(shape.element, field, seen);
  }
  return shape.fields.some(
    (each) => isSameDeclared(each, field) || (isDecoded(each) && showsField(each.type, field, seen)),
  );
}

/** The type behind its pointers, slices, arrays and maps. */
export function innermostOf(type: Type, depth = 0): Type {
  const shape = coreType(type);
  const isContainer = 'element' in shape && shape.kind !== 'chan' && depth < MAX_TYPE_DEPTH;
  return isContainer ? innermostOf(shape.element, depth + 1) : type;
}

/** Whether anything can be changed through a copy of the value. */
export function canShare(type: Type): boolean {
  return holdsReferences(type) && type !== errorType && !typeFactsOf(type).immutable;
}

/** Whether reflection can set it. */
export function isDecoded({ name, embedded, tag }: Variable): boolean {
  return (isExported(name) || embedded === true) && !SKIPPED_BY_DECODERS.test(tag ?? '');
}

function hasHome(variable: Variable): variable is Subject {
  return variable.home !== undefined;
}
