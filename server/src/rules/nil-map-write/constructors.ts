/** The functions that hand out a new struct, and whether they give one of its fields a value. */
import type { FactCache, Query } from '../../flow/cache';
import { variableOf } from '../../flow/package-uses';
import { fieldAt, pointeeType } from '../../flow/typing';
import { irOf } from '../../ir/functions';
import type { IrFunction, Store, Value } from '../../ir/ir';
import { settingsOf } from '../../ir/settings';
import { operationsOf } from '../../ir/visit';
import type { Func, Variable } from '../../types/entity';
import { isExported } from '../../types/names';
import { funcOf } from '../../types/package';
import { coreType, isInterface } from '../../types/shape';
import type { Type } from '../../types/type';
import { errorType } from '../../types/universe';
import { declarationsWith } from '../../workspace/inputs';

export interface Constructor {
  readonly fn: IrFunction;
  /** The literal, or the zero value, that it starts from. */
  readonly value: Value;
  /** The variable that holds it until it is returned. */
  readonly holder: Variable | undefined;
}

const CONSTRUCTOR_NAME = /^(new|make|create|default|open)/i;
const COPIER_NAME = /^(clone|copy|with)/i;

/** Those outside the tests that never set the field. */
export function constructorsOmitting(cache: FactCache, field: Variable): Constructor[] {
  return cache
    .get(constructorsQuery, field)
    .filter((fn) => !setsField(fn, field))
    .flatMap((fn) => resultsOf(fn).flatMap((result) => constructionOf(fn, result, field) ?? []));
}

export function hasField(type: Type, field: Variable): boolean {
  const shape = coreType(type);
  return shape.kind === 'struct' && shape.fields.some((other) => (other.origin ?? other) === field);
}

/** The types that are declared with the field. It is one, unless they are in a group. */
function ownerNamesOf({ home }: Variable): readonly string[] {
  return home?.declaration.keyword === 'type' ? home.declaration.names : [];
}

const constructorsQuery: Query<Variable, IrFunction[]> = {
  volatile: true,
  same: (before, after) => before.length === after.length && before.every((fn, index) => fn === after[index]),
  compute(_cache, field) {
    const pkg = field.home?.pkg;
    if (!pkg) return [];
    const declarations = ownerNamesOf(field)
      .flatMap((name) => declarationsWith(pkg, name, 'own'))
      .filter(({ file }) => !file.path.endsWith('_test.go'));
    return [...new Set(declarations)]
      .filter((declaration) => !declaration.hasErrors())
      .flatMap((declaration) => funcOf({ pkg, declaration }) ?? [])
      .filter((func) => isConstructor(func, field))
      .flatMap((func) => irOf(func) ?? []);
  },
};

/** Other packages fill in an exported field themselves, unless a function's name promises a finished value. */
function isConstructor(func: Func, field: Variable): boolean {
  const [made, ...others] = func.type.results;
  if (!made || others.some(({ type }) => type !== errorType)) return false;
  if (made.type === errorType || !(isInterface(made.type) || hasField(pointeeType(made.type), field))) {
    return false;
  }
  if (CONSTRUCTOR_NAME.test(func.name)) return true;
  const isMaker = !func.receiver || COPIER_NAME.test(func.name);
  return isMaker && (!isExported(field.name) || func.home?.pkg.name === 'main');
}

function setsField(fn: IrFunction, field: Variable): boolean {
  return operationsOf(fn).some(
    (operation) =>
      operation.kind === 'assign' && operation.stores.some(({ target }) => variableOf(target) === field),
  );
}

/** What comes with an error is not meant to be used. */
function resultsOf(fn: IrFunction): Value[] {
  const isFailure = ({ target, value }: Store): boolean => target.type === errorType && value.kind !== 'zero';
  return operationsOf(fn).flatMap((operation) =>
    operation.kind === 'assign' && operation.form === 'return' && !operation.stores.some(isFailure)
      ? (operation.stores[0]?.value ?? [])
      : [],
  );
}

function constructionOf(
  fn: IrFunction,
  result: Value,
  field: Variable,
  holder?: Variable,
): Constructor | undefined {
  switch (result.kind) {
    case 'box':
      return constructionOf(fn, result.operand, field, holder);
    case 'allocate':
      return constructionOf(fn, result.initial, field, holder);
    case 'address':
    case 'load': {
      const variable = result.place.kind === 'local' && !holder ? result.place.local.variable : undefined;
      const stores = variable ? settingsOf(fn, variable).stores : [];
      const [only, other] = stores.filter(
        ({ store, isReturn }) => store.target.kind === 'local' && !isReturn,
      );
      return only && !other ? constructionOf(fn, only.store.value, field, variable) : undefined;
    }
    case 'zero':
    case 'composite': {
      const parts = result.kind === 'composite' ? result.parts : [];
      const isGiven = parts.some(({ index }) => fieldAt(result.type, index)?.name === field.name);
      // An empty literal from any other function is a way to say "nothing".
      const isNew = parts.length > 0 || CONSTRUCTOR_NAME.test(fn.func?.name ?? '');
      return hasField(result.type, field) && !isGiven && isNew ? { fn, value: result, holder } : undefined;
    }
    default:
      return undefined;
  }
}
