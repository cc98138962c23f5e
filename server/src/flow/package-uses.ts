/** What the rest of a package does with a field, a global or a function. */
import { functionsOf } from '../ir/functions';
import type { Call, IrFunction, Place, Value } from '../ir/ir';
import { operationsOf, rootOf, valuesOf } from '../ir/visit';
import { declarationsMentioning } from '../syntax/mentions';
import type { Declaration, SourceFile } from '../syntax/source';
import type { Func, Home, Variable } from '../types/entity';
import { isExported } from '../types/names';
import { entitiesOf } from '../types/package';
import { coreType } from '../types/shape';
import type { Type } from '../types/type';
import type { SourcePackage } from '../workspace/package';
import type { FactCache, Query } from './cache';
import type { CallEvent } from './events';
import { factsOf } from './facts';
import type { Facts } from './interpret/analyse';
import { calledFunc } from './summary/library';
import { fieldAt } from './typing';

export interface CallSite {
  readonly facts: Facts;
  readonly event: CallEvent;
}

/** The facts of the functions whose text has the entity's name. */
export function factsNaming(cache: FactCache, entity: Variable | Func): Facts[] {
  return functionsNaming(cache, entity).map((fn) => factsOf(cache, fn));
}

export function functionsNaming(cache: FactCache, entity: Variable | Func): readonly IrFunction[] {
  return cache.get(namingQuery, entity);
}

export function callSitesOf(cache: FactCache, func: Func): CallSite[] {
  return callSitesWhere(cache, func, () => true);
}

/** Only the functions that have such a call are analysed. */
export function callSitesWhere(
  cache: FactCache,
  func: Func,
  test: (caller: IrFunction, call: Call) => boolean,
): CallSite[] {
  return functionsNaming(cache, func).flatMap((fn) => {
    const calls = operationsOf(fn).filter(
      (call) => call.kind === 'call' && calledFunc(call) === func && test(fn, call),
    );
    if (calls.length === 0) return [];
    const facts = factsOf(cache, fn);
    return facts.byKind.call.filter(({ call }) => calls.includes(call)).map((event) => ({ facts, event }));
  });
}

/** False only if no code anywhere can set the field, or the global other than by its initialiser. */
export function mayBeSet(cache: FactCache, variable: Variable): boolean {
  const declared = variable.origin ?? variable;
  const { home, name, role } = declared;
  if (!home || (isExported(name) && (role === 'field' || home.pkg.name !== 'main'))) return true;
  return cache.get(setByNameQuery, declared) || (role === 'field' && cache.get(setUnnamedQuery, declared));
}

/** Whether the package makes any value of the struct that has the field. */
export function isEverMade(cache: FactCache, field: Variable): boolean {
  return cache.get(madeQuery, field);
}

/** The field or global that a place is, as it was declared. */
export function variableOf(place: Place): Variable | undefined {
  if (place.kind === 'field') return place.field.origin ?? place.field;
  return place.kind === 'global' ? place.variable : undefined;
}

export function loadedVariable(value: Value): Variable | undefined {
  return value.kind === 'load' ? variableOf(value.place) : undefined;
}

/** The fields and globals that the function gives such a value, by assignment or in a literal. */
export function variablesGiven(fn: IrFunction, test: (value: Value) => boolean): Variable[] {
  const assigned = operationsOf(fn)
    .flatMap((operation) => (operation.kind === 'assign' ? operation.stores : []))
    .map(({ target, value }) => (test(value) ? variableOf(target) : undefined));
  const inLiterals = valuesOf(fn).flatMap((literal) =>
    literal.kind === 'composite'
      ? literal.parts.filter(({ value }) => test(value)).map(({ index }) => fieldAt(literal.type, index))
      : [],
  );
  return [...assigned, ...inLiterals].flatMap((variable) => variable?.origin ?? variable ?? []);
}

const namingQuery: Query<Variable | Func, IrFunction[]> = {
  volatile: true,
  searched: ({ name }) => ({ name }),
  same: (before, after) => before.length === after.length && before.every((fn, index) => fn === after[index]),
  compute(_cache, { home, name }) {
    if (!home) return [];
    const packages = home.pkg.origin === 'workspace' && isExported(name) ? home.pkg.dependents() : [home.pkg];
    return packages.flatMap((pkg) =>
      [...declarationsNaming(pkg, name)]
        .filter((declaration) => !declaration.hasErrors())
        .flatMap((declaration) => functionsOf({ pkg, declaration })),
    );
  },
};

const setByNameQuery: Query<Variable, boolean> = {
  volatile: true,
  searched: ({ name }) => ({ name }),
  compute(_cache, variable) {
    const pkg = variable.home?.pkg;
    if (!pkg) return true;
    for (const declaration of declarationsNaming(pkg, variable.name)) {
      if (maySet({ pkg, declaration }, variable)) return true;
    }
    return (
      pkg.unseenCodeMentions(variable.name) || pkg.files.some((file) => file.text.includes('//go:linkname'))
    );
  },
};

/** A literal without keys, or a conversion, sets a field without naming it. */
const setUnnamedQuery: Query<Variable, boolean> = {
  volatile: true,
  searched: () => 'everything',
  compute(_cache, field) {
    const pkg = field.home?.pkg;
    return (
      !pkg ||
      [...filesOf(pkg)].some((file) =>
        file.declarations.some((declaration) => maySet({ pkg, declaration }, field)),
      )
    );
  },
};

const madeQuery: Query<Variable, boolean> = {
  volatile: true,
  searched: () => 'everything',
  compute(_cache, field) {
    const pkg = field.home?.pkg;
    const holdsField = (type: Type): boolean => {
      const shape = coreType(type);
      if (shape.kind === 'array') return holdsField(shape.element);
      return (
        shape.kind === 'struct' &&
        shape.fields.some((part) => (part.origin ?? part) === field || holdsField(part.type))
      );
    };
    const makes = (home: Home): boolean =>
      entitiesOf(home).some((entity) => entity.kind === 'variable' && holdsField(entity.type)) ||
      functionsOf(home).some((fn) =>
        valuesOf(fn).some(({ kind, type }) => (kind === 'zero' || kind === 'composite') && holdsField(type)),
      );
    return (
      pkg?.files.some((file) => file.declarations.some((declaration) => makes({ pkg, declaration }))) ?? false
    );
  },
};

function* declarationsNaming(pkg: SourcePackage, name: string): Generator<Declaration> {
  for (const file of filesOf(pkg)) yield* declarationsMentioning(file, name);
}

/** Test files are read only if the others did not settle the question. */
function* filesOf(pkg: SourcePackage): Generator<SourceFile> {
  yield* pkg.files;
  yield* pkg.testFiles();
}

function maySet(home: Home, variable: Variable): boolean {
  return home.declaration.hasErrors() || functionsOf(home).some((fn) => setsVariable(fn, variable));
}

function setsVariable(fn: IrFunction, variable: Variable): boolean {
  const assigns = operationsOf(fn).filter((operation) => operation.kind === 'assign');
  const targets = assigns.filter(({ node }) => node !== variable.spec).flatMap(({ stores }) => stores);
  return (
    targets.some(({ target }) => isIn(target, variable)) ||
    valuesOf(fn).some((value) => maySetByValue(value, variable))
  );
}

function maySetByValue(value: Value, variable: Variable): boolean {
  switch (value.kind) {
    case 'address':
      return isIn(value.place, variable);
    case 'composite':
      return value.parts.some(({ index }) => indexIn(value.type, variable) === index);
    case 'convert':
      return indexIn(value.type, variable) >= 0 || indexIn(value.operand.type, variable) >= 0;
    case 'unknown':
      if (value.node.kind === 'SelectorExpr') return value.node.name.name === variable.name;
      return indexIn(value.type, variable) >= 0;
    default:
      return false;
  }
}

/** The place is the field, or any part of the global. */
function isIn(place: Place, variable: Variable): boolean {
  return variableOf(place) === variable || variableOf(rootOf(place)) === variable;
}

/** The position of a field in a struct, or in the struct behind a pointer; -1 if it is not there. */
function indexIn(type: Type, field: Variable): number {
  const shape = coreType(type);
  const struct = shape.kind === 'pointer' ? coreType(shape.element) : shape;
  // A struct type without a name is spelt out again wherever it is used, with fields of its own each time.
  const isUnnamed = (type.kind === 'pointer' ? type.element : type).kind === 'struct';
  const isField = (other: Variable): boolean =>
    (other.origin ?? other) === field || (isUnnamed && other.name === field.name);
  return struct.kind === 'struct' ? struct.fields.findIndex(isField) : -1;
}
