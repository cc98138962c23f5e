/** What the rest of a package does with a field, a global or a function. */
import { restingOn } from '../base/inputs';
import { remember } from '../base/memo';
import { functionsOf } from '../ir/functions';
import type { Call, IrFunction, Value } from '../ir/ir';
import { operationsOf, valuesOf } from '../ir/visit';
import { untilNextEdit } from '../syntax/edits';
import type { SourceFile } from '../syntax/source';
import type { Func, Variable } from '../types/entity';
import { isExported } from '../types/names';
import { entitiesOf } from '../types/package';
import { coreType } from '../types/shape';
import type { Type } from '../types/type';
import { declarationsWith, inputs } from '../workspace/inputs';
import type { SourcePackage } from '../workspace/package';
import type { FactCache, Query } from './cache';
import type { CallEvent } from './events';
import { factsOf } from './facts';
import type { Facts } from './interpret/analyse';
import { declarationsNaming, declarationsUsing, isMember } from './member-uses';
import { SetterSearch, variableOf } from './setters';
import { calledFunc } from './summary/library';
import { fieldAt } from './typing';

export interface CallSite {
  readonly facts: Facts;
  readonly event: CallEvent;
}

/** The facts of `functionsNaming`. */
export function factsNaming(cache: FactCache, entity: Variable | Func): Facts[] {
  return functionsNaming(cache, entity).map((fn) => factsOf(cache, fn));
}

/** The functions whose text has the entity's name. For a field or a method, only those that may mean this one. */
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

export { variableOf };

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
  same: (before, after) => before.length === after.length && before.every((fn, index) => fn === after[index]),
  compute(cache, entity) {
    const { home, name } = entity;
    if (!home) return [];
    const packages = home.pkg.origin === 'workspace' && isExported(name) ? home.pkg.dependents() : [home.pkg];
    return packages.flatMap((pkg) => {
      const declarations = isMember(entity)
        ? declarationsUsing(cache, pkg, entity)
        : declarationsNaming(pkg, name);
      return declarations.flatMap((declaration) => functionsOf({ pkg, declaration }));
    });
  },
};

const hasLinkname = untilNextEdit((files: readonly SourceFile[]) =>
  files.some(({ text }) => text.includes('//go:linkname')),
);

const setByNameQuery: Query<Variable, boolean> = {
  volatile: true,
  compute(cache, variable) {
    const pkg = variable.home?.pkg;
    if (!pkg) return true;
    const { name } = variable;
    return (
      restingOn(inputs.word(pkg.directory, name), () => isSetIn(cache, pkg, variable, name)) ||
      pkg.unseenCodeMentions(name) ||
      restingOn(inputs.unseen(pkg.directory), () => hasLinkname(pkg.files))
    );
  },
};

/** A literal without keys, or a conversion, sets a field without naming it. */
const setUnnamedQuery: Query<Variable, boolean> = {
  volatile: true,
  compute(cache, field) {
    const pkg = field.home?.pkg;
    return !pkg || isSetIn(cache, pkg, field);
  },
};

/** The searches since the last edit: for the package's own files and for its tests, by the word that narrows them. */
const setterSearchesQuery: Query<
  SourcePackage,
  Record<'own' | 'tests', Map<string | undefined, SetterSearch>>
> = {
  volatile: true,
  compute: () => ({ own: new Map(), tests: new Map() }),
};

/** Test files are read only if the others did not settle the question. */
function isSetIn(cache: FactCache, pkg: SourcePackage, variable: Variable, word?: string): boolean {
  const searches = cache.get(setterSearchesQuery, pkg);
  const searchOf = (among: 'own' | 'tests'): SetterSearch => {
    const declarations =
      word === undefined
        ? (among === 'own' ? pkg.files : pkg.testFiles()).flatMap((file) => file.declarations)
        : declarationsWith(pkg, word, among);
    return new SetterSearch(declarations.map((declaration) => ({ pkg, declaration })));
  };
  return (
    remember(searches.own, word, () => searchOf('own')).maySet(variable) ||
    remember(searches.tests, word, () => searchOf('tests')).maySet(variable)
  );
}

const madeQuery: Query<Variable, boolean> = {
  volatile: true,
  compute: (cache, field) => !!field.home && cache.get(madeFieldsQuery, field.home.pkg).has(field),
};

const madeFieldsQuery: Query<SourcePackage, ReadonlySet<Variable>> = {
  volatile: true,
  compute(_cache, pkg) {
    const fields = new Set<Variable>();
    const seen = new Set<Type>();
    const add = (type: Type): void => {
      if (seen.has(type)) return;
      seen.add(type);
      const shape = coreType(type);
      if (shape.kind === 'array') add(shape.element);
      for (const field of shape.kind === 'struct' ? shape.fields : []) {
        fields.add(field.origin ?? field);
        add(field.type);
      }
    };
    for (const declaration of pkg.files.flatMap((file) => file.declarations)) {
      const home = { pkg, declaration };
      for (const entity of entitiesOf(home)) if (entity.kind === 'variable') add(entity.type);
      for (const { kind, type } of functionsOf(home).flatMap((fn) => valuesOf(fn))) {
        if (kind === 'zero' || kind === 'composite') add(type);
      }
    }
    return fields;
  },
};
