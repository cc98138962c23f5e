/** Writes the statements that turn a shallow copy into a deep one. */
import type { Change } from '../edit/change';
import { cloneCall, hasCloneMethod } from '../edit/clone';
import { refuse } from '../edit/refusal';
import type { Site } from '../edit/site';
import { builtin, spellType } from '../edit/spell';
import { hasPackageSlices } from '../edit/versions';
import { holdsLock } from '../flow/locks';
import { typeFactsOf } from '../library/lookup';
import { isVisibleFrom } from '../types/names';
import { holdsPointers, kindOf, underlying } from '../types/shape';
import type { MapType, NamedType, StructType, Type } from '../types/type';
import { pointerTo } from '../types/universe';

/** Whether a type's method takes and gives a pointer or a value. */
export type Form = 'pointer' | 'value';

/** What a variable in the new code is for. */
export type Role = 'index' | 'key' | 'value' | 'map';

export interface Context {
  readonly change: Change;
  readonly site: Site;
  /** Where the methods go. */
  readonly offset: number;
  /** A variable's name. Blocks at different depths get different ones. */
  nameFor(role: Role, depth: number): string;
  /** The call, from its dot, of the method that copies a recursive type. */
  recurse(type: NamedType, form: Form): string;
  /** Notes a part that both copies will share. */
  share(label: string): void;
}

/** A place in the copy that still holds what the original does. */
export interface Part {
  readonly place: string;
  readonly type: Type;
  /** How the doc comment names it. */
  readonly label: string;
  readonly depth: number;
}

const MAX_DEPTH = 12;

/** The method behind a `Clone` that has to remember which pointers it has copied. */
export const HELPER = 'cloneWith';

export function hasHelper(site: Site, type: NamedType): boolean {
  const helper = canHaveMethods(site, type) ? type.origin.method(HELPER) : undefined;
  const [seen, other] = helper?.type.params ?? [];
  return helper?.receiver?.type.kind === 'pointer' && seen?.type.kind === 'map' && !other;
}

/** For the type whose method is being written, which must not be copied by calling that method. */
export function deepenParts(context: Context, part: Part): string[] {
  const shape = part.type.kind === 'typeparam' ? undefined : underlying(part.type);
  if (part.depth > MAX_DEPTH) refuse('the type is nested too deeply');
  switch (shape?.kind) {
    case 'struct':
      return deepenFields(context, part, shape);
    case 'array':
      return deepenElements(context, part, shape.element);
    case 'slice':
      if (holdsLock(shape.element)) return shared(context, part);
      return [cloneSlice(context, part), ...deepenElements(context, part, shape.element)];
    case 'map':
      return holdsLock(shape.element) ? shared(context, part) : deepenMap(context, part, shape);
    case 'pointer':
      return deepenPointer(context, part, shape.element);
    default:
      return ['basic', 'string'].includes(kindOf(part.type)) ? [] : shared(context, part);
  }
}

/** Whether copying the type's parts leads back to it. */
function isRecursive(site: Site, { origin }: NamedType): boolean {
  const seen = new Set<Type>();
  const leadsBack = (type: Type): boolean => {
    if (type.kind === 'named') {
      if (type.origin === origin) return true;
      if (type.typeArgs.some(leadsBack)) return true;
      if (seen.has(type.origin)) return false;
      seen.add(type.origin);
      return leadsBack(type.origin.underlying);
    }
    if (type.kind !== 'struct') return type.kind !== 'chan' && 'element' in type && leadsBack(type.element);
    return type.fields.some((field) => isVisibleFrom(field, site.pkg) && leadsBack(field.type));
  };
  return leadsBack(origin.underlying);
}

function deepen(context: Context, part: Part): string[] {
  const { place, type } = part;
  const { site } = context;
  if (!holdsPointers(type) || typeFactsOf(type).immutable) return [];
  // A `Clone` that was generated earlier has to share the map of what is copied, or `Head` and `Tail` come apart.
  if (type.kind === 'pointer' && type.element.kind === 'named' && hasHelper(site, type.element)) {
    return [`${place} = ${place}${context.recurse(type.element, 'pointer')}`];
  }
  if (hasCloneMethod(site, type, true) && type.kind !== 'typeparam') {
    const canBeNil = ['pointer', 'interface'].includes(kindOf(type));
    const assignment = `${place} = ${place}.Clone()`;
    return canBeNil ? block(`if ${place} != nil`, [assignment]) : [assignment];
  }
  if (type.kind !== 'named') return deepenParts(context, part);
  if (hasCloneMethod(site, pointerTo(type)) && !holdsLock(type)) return [`${place} = *${place}.Clone()`];
  if (!isRecursive(site, type)) return deepenParts(context, part);
  return canHaveMethods(site, type)
    ? [`${place} = ${place}${context.recurse(type, 'value')}`]
    : shared(context, part);
}

function deepenFields(context: Context, { place, label, depth }: Part, { fields }: StructType): string[] {
  return fields.flatMap((field) => {
    const part = {
      place: `${place}.${field.name}`,
      type: field.type,
      label: `${label}.${field.name}`,
      depth,
    };
    if (field.name === '_' || holdsLock(field.type)) return [];
    if (isVisibleFrom(field, context.site.pkg)) return deepen(context, part);
    return holdsPointers(field.type) && kindOf(field.type) !== 'string'
      ? shared(context, { ...part, label })
      : [];
  });
}

function deepenElements(context: Context, { place, label, depth }: Part, type: Type): string[] {
  const index = context.nameFor('index', depth);
  const body = deepen(context, { place: `${place}[${index}]`, type, label: `${label}[i]`, depth: depth + 1 });
  return body.length > 0 ? block(`for ${index} := range ${place}`, body) : [];
}

/** Both forms keep nil nil, and empty empty. */
function cloneSlice({ change, site, offset }: Context, { place, type }: Part): string {
  if (!hasPackageSlices(site)) {
    return `${place} = ${builtin(site, offset, 'append')}(${place}[:0:0], ${place}...)`;
  }
  return `${place} = ${cloneCall(change, site, offset, type).join(place)}`;
}

/** Keys stay as they are, since a copy of a pointer's target would be another key. */
function deepenMap(context: Context, { place, type, label, depth }: Part, { element }: MapType): string[] {
  const { change, site, offset } = context;
  const [key, value] = [context.nameFor('key', depth), context.nameFor('value', depth)];
  const header = `for ${key}, ${value} := range ${place}`;
  const body = deepen(context, { place: value, type: element, label: `${label}[k]`, depth: depth + 1 });
  if (hasPackageSlices(site)) {
    const entries = body.length > 0 ? block(header, [...body, `${place}[${key}] = ${value}`]) : [];
    return [`${place} = ${cloneCall(change, site, offset, type).join(place)}`, ...entries];
  }
  const made = context.nameFor('map', depth);
  const size = `${builtin(site, offset, 'len')}(${place})`;
  return block(`if ${place} != nil`, [
    `${made} := ${builtin(site, offset, 'make')}(${spellType(change, site, offset, type)}, ${size})`,
    ...block(header, [...body, `${made}[${key}] = ${value}`]),
    `${place} = ${made}`,
  ]);
}

function deepenPointer(context: Context, part: Part, target: Type): string[] {
  const { place, type, label, depth } = part;
  const { site } = context;
  if (holdsLock(target) || isOpaque(site, target) || target.kind === 'typeparam') {
    return shared(context, part);
  }
  if (target.kind === 'named' && isRecursive(site, target) && !hasCloneMethod(site, target)) {
    const canRecurse = canHaveMethods(site, target) && type.kind === 'pointer';
    return canRecurse ? [`${place} = ${place}${context.recurse(target, 'pointer')}`] : shared(context, part);
  }
  const value = context.nameFor('value', depth);
  const body = deepen(context, { place: value, type: target, label, depth: depth + 1 });
  return block(`if ${place} != nil`, [`${value} := *${place}`, ...body, `${place} = &${value}`]);
}

/** Another package's struct with hidden fields, such as a file, may not be meant to be copied. */
function isOpaque(site: Site, type: Type): boolean {
  const shape = underlying(type);
  if (typeFactsOf(type).immutable) return false;
  if (shape.kind !== 'struct') return shape.kind === 'unknown';
  return shape.fields.some((field) => !isVisibleFrom(field, site.pkg));
}

function canHaveMethods(site: Site, type: NamedType): boolean {
  return type.entity.home?.pkg === site.pkg && !['pointer', 'interface', 'func'].includes(kindOf(type));
}

function shared(context: Context, { label }: Part): string[] {
  context.share(label);
  return [];
}

export function block(header: string, body: readonly string[]): string[] {
  return [`${header} {`, ...body.map((line) => `\t${line}`), '}'];
}
