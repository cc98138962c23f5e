import { remember } from '../base/memo';
import type { SourcePackage } from '../workspace/package';
import type { Func } from './entity';
import { identical } from './identity';
import type { FieldSelection, FieldStep, MethodSelection, Selection } from './info';
import { termIncludes } from './interface';
import { isVisibleFrom } from './names';
import { constraintOf, hasUnknown, isInterface, underlying } from './shape';
import { substituteSignature } from './substitute';
import type { NamedType, StructType, Term, Type } from './type';

/** A type whose own members can be selected, and the embedded fields that lead to it. */
interface Holder {
  readonly type: Type;
  readonly path: readonly FieldStep[];
  /** It is embedded more than once at this depth, so its members are ambiguous. */
  repeated: boolean;
}

const noPath: readonly FieldStep[] = [];
const fieldsByName = new WeakMap<StructType, Map<string, FieldSelection>>();
const methodSelections = new WeakMap<Type, Map<Func, MethodSelection>>();

/**
 * The field or method that `x.name` selects in package `from`, whether or not `x` is addressable.
 * The test files of `tester` also see the methods that test files declare.
 */
export function lookupMember(
  type: Type,
  name: string,
  from: SourcePackage | undefined,
  tester?: SourcePackage,
): Selection | undefined {
  const found = search(type, name, from, tester);
  return found === 'unsure' ? undefined : found;
}

/** Undefined when something unresolved could decide it. */
export function implementsInterface(type: Type, iface: Type, tester?: SourcePackage): boolean | undefined {
  const wanted = underlying(iface);
  if (wanted.kind === 'unknown') return undefined;
  if (wanted.kind !== 'interface') return false;
  const verdicts = wanted.methods.map((method) => hasMethod(type, method, tester));
  if (wanted.terms) verdicts.push(isAmong(type, wanted.terms));
  if (wanted.comparable) verdicts.push(isComparable(type));
  if (verdicts.includes(false)) return false;
  return wanted.incomplete || verdicts.includes(undefined) ? undefined : true;
}

/** Whether `==` compiles for it. Undefined when something unresolved could decide it. */
export function isComparable(type: Type): boolean | undefined {
  if (type.kind === 'typeparam') {
    const { comparable, terms } = constraintOf(type);
    return comparable || terms?.every((term) => underlying(term.type).kind === 'basic') || undefined;
  }
  const shape = underlying(type);
  if (shape.kind === 'unknown') return undefined;
  if (shape.kind === 'array') return isComparable(shape.element);
  if (shape.kind !== 'struct') return shape.kind !== 'slice' && shape.kind !== 'map' && shape.kind !== 'func';
  const verdicts = shape.fields.map((field) => isComparable(field.type));
  if (verdicts.includes(false)) return false;
  return verdicts.includes(undefined) ? undefined : true;
}

function isAmong(type: Type, terms: readonly Term[]): boolean | undefined {
  if (hasUnknown(type)) return undefined;
  const own = type.kind === 'typeparam' ? constraintOf(type).terms : [{ tilde: false, type }];
  return own !== undefined && own.every((inner) => terms.some((outer) => termIncludes(outer, inner)));
}

export function hasMethod(type: Type, wanted: Func, tester?: SourcePackage): boolean | undefined {
  const found = search(type, wanted.name, wanted.home?.pkg, tester);
  if (found === 'unsure') return undefined;
  if (found?.kind !== 'method' || !isInMethodSet(type, found)) return false;
  if (identical(found.signature, wanted.type)) return true;
  return hasUnknown(found.signature) || hasUnknown(wanted.type) ? undefined : false;
}

export function isInMethodSet(type: Type, { method, path }: MethodSelection): boolean {
  if (method.receiver?.type.kind !== 'pointer' || type.kind === 'pointer') return true;
  return path.some((step) => step.field.type.kind === 'pointer');
}

/** The types in which a selector on this one looks for its name. */
export function holdersOf(type: Type): Type[] {
  return [...levelsOf(baseOf(type))].flat().map((holder) => holder.type);
}

function baseOf(type: Type): Type {
  const shape = type.kind === 'named' ? type.underlying : type;
  return shape.kind === 'pointer' ? shape.element : type;
}

function search(
  type: Type,
  name: string,
  from: SourcePackage | undefined,
  tester: SourcePackage | undefined,
): Selection | 'unsure' | undefined {
  const base = baseOf(type);
  if (name === '_' || (base !== type && (base.kind === 'typeparam' || isInterface(base)))) return undefined;
  const found = ownMember(base, name, from, tester) ?? promotedMember(base, name, from, tester);
  // A named pointer type has the fields of what it points to, but not the methods.
  const throughNamedPointer = base !== type && type.kind === 'named';
  return throughNamedPointer && found !== 'unsure' && found?.kind === 'method' ? undefined : found;
}

function promotedMember(
  base: Type,
  name: string,
  from: SourcePackage | undefined,
  tester: SourcePackage | undefined,
): Selection | 'unsure' | undefined {
  for (const level of levelsOf(base)) {
    let found: Selection | undefined;
    for (const { type, path, repeated } of level) {
      const member = ownMember(type, name, from, tester);
      if (!member) continue;
      if (found || repeated) return undefined;
      found = { ...member, path: [...path, ...member.path] };
    }
    if (found) return found;
    if (level.some((holder) => mayHideMembers(holder.type))) return 'unsure';
  }
  return undefined;
}

function mayHideMembers(type: Type): boolean {
  const shape = underlying(type);
  return shape.kind === 'unknown' || (shape.kind === 'interface' && shape.incomplete);
}

/** The type itself, then what it embeds, depth by depth. */
function* levelsOf(base: Type): Generator<readonly Holder[]> {
  const seen = new Set<NamedType>();
  let level: Holder[] = [{ type: base, path: noPath, repeated: false }];
  while (level.length > 0) {
    yield level;
    for (const { type } of level) if (type.kind === 'named') seen.add(type.origin);
    level = embeddedIn(level).filter(({ type }) => type.kind !== 'named' || !seen.has(type.origin));
  }
}

function embeddedIn(level: readonly Holder[]): Holder[] {
  const next: Holder[] = [];
  for (const { type: outer, path, repeated } of level) {
    const shape = underlying(outer);
    if (shape.kind !== 'struct') continue;
    shape.fields.forEach((field, index) => {
      if (!field.embedded) return;
      const type = field.type.kind === 'pointer' ? field.type.element : field.type;
      const twin = next.find((holder) => identical(holder.type, type));
      if (twin) twin.repeated = true;
      else next.push({ type, path: [...path, { index, field }], repeated });
    });
  }
  return next;
}

function ownMember(
  type: Type,
  name: string,
  from: SourcePackage | undefined,
  tester: SourcePackage | undefined,
): Selection | undefined {
  const shape = underlying(type);
  if (shape.kind === 'interface') {
    const method = shape.methods.find(
      (candidate) => candidate.name === name && isVisibleFrom(candidate, from),
    );
    return method && selectMethod(type, method);
  }
  if (shape.kind === 'struct') {
    const selection = remember(fieldsByName, shape, indexFields).get(name);
    if (selection?.path[0] && isVisibleFrom(selection.path[0].field, from)) return selection;
  }
  const method = type.kind === 'named' ? type.method(name, tester) : undefined;
  return method && isVisibleFrom(method, from) ? selectMethod(type, method) : undefined;
}

function indexFields(struct: StructType): Map<string, FieldSelection> {
  const selections = new Map<string, FieldSelection>();
  struct.fields.forEach((field, index) => {
    if (!selections.has(field.name)) selections.set(field.name, { kind: 'field', path: [{ index, field }] });
  });
  return selections;
}

function selectMethod(type: Type, method: Func): MethodSelection {
  const selections = remember(methodSelections, type, () => new Map<Func, MethodSelection>());
  return remember(selections, method, (): MethodSelection => {
    const receiverTypeArgs = type.kind === 'named' && !method.abstract ? type.typeArgs : [];
    const signature = substituteSignature(method.type, method.receiverTypeParams, receiverTypeArgs);
    return { kind: 'method', path: noPath, method, receiverTypeArgs, signature };
  });
}
