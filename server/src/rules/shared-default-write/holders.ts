/** Defaults that another function has put in a field, or hands to the options that it is given. */
import type { FactCache } from '../../flow/cache';
import { firstOf } from '../../flow/carrying';
import { functionsNaming, variablesGiven } from '../../flow/package-uses';
import type { Step } from '../../flow/provenance/access';
import { type Origin, originsOf } from '../../flow/provenance/origins';
import { type Point, pointsOf } from '../../flow/provenance/stores';
import { fieldAt, pointeeType } from '../../flow/typing';
import type { IrFunction, Value } from '../../ir/ir';
import { forEachValue } from '../../ir/visit';
import { textOf } from '../../syntax/walk';
import type { Variable } from '../../types/entity';
import { identical } from '../../types/identity';
import { namedTypeName } from '../../types/names';
import { coreType, kindOf } from '../../types/shape';
import type { Type } from '../../types/type';
import { isInTestFile } from '../shared/test-code';
import { isNamedAsDefault, namedDefaultsOf } from './defaults';

const HTTP_TYPES = ['net/http.Client', 'net/http.RoundTripper', 'net/http.Transport'];

/** For a reference that starts at a parameter: its origin in the function that gave it a default. */
export function originElsewhere(cache: FactCache, fn: IrFunction, origin: Origin): Origin | undefined {
  const { steps } = origin;
  return (
    firstOf(
      steps.entries(),
      ([depth, { field }]) => field && givenTo(cache, field, steps.slice(depth + 1)),
    ) ?? handedToOption(cache, fn, origin)
  );
}

function givenTo(cache: FactCache, field: Variable, steps: readonly Step[]): Origin | undefined {
  const pkg = field.home?.pkg;
  if (pkg?.origin !== 'workspace') return undefined;
  const type = baseOf(field.type);
  const mayHoldDefault =
    HTTP_TYPES.includes(namedTypeName(type) ?? '') ||
    namedDefaultsOf(cache, pkg).some((variable) => isKindOf(variable.type, type));
  const givers = mayHoldDefault ? functionsNaming(cache, field).filter((fn) => !isInTestFile(fn)) : [];
  return firstOf(givers, (fn) => {
    const replacesPart = variablesGiven(fn, () => true).some((given) =>
      steps.some((step) => step.field === given),
    );
    if (replacesPart) return undefined;
    return firstOf(pointsOf(fn), (at) =>
      firstOf(valuesGiven(at, field), (value) => defaultIn(fn, at, value, steps)),
    );
  });
}

/** A function calls func values of this literal's type with a default, or with a copy that shares its insides. */
function handedToOption(cache: FactCache, option: IrFunction, { root, steps }: Origin): Origin | undefined {
  const param = root.kind === 'input' ? root.local : undefined;
  if (!option.literal || param?.role !== 'param') return undefined;
  const signature = option.info.signatureOf(option.literal);
  const candidates = namedDefaultsOf(cache, option.home.pkg).filter(({ type }) =>
    identical(baseOf(type), baseOf(param.type)),
  );
  const callers = candidates
    .flatMap((variable) => functionsNaming(cache, variable))
    .filter((fn) => !isInTestFile(fn));
  return firstOf(callers, (fn) =>
    firstOf(pointsOf(fn), (at) => {
      const call = at.operation.kind === 'call' ? at.operation : undefined;
      const isOption =
        call?.callee.kind === 'indirect' && identical(coreType(call.callee.value.type), signature);
      const argument = isOption ? call.args[option.params.indexOf(param)] : undefined;
      return argument && defaultIn(fn, at, argument, steps);
    }),
  );
}

/** A function that names the default may be testing for it, in order to copy it. */
export function mentions({ home: { declaration } }: IrFunction, { name }: Variable): boolean {
  return textOf(declaration.file, declaration).includes(name);
}

function defaultIn(fn: IrFunction, at: Point, value: Value, steps: readonly Step[]): Origin | undefined {
  return originsOf({ fn, at, value, steps, isSure: true }).find(
    ({ root }) => root.kind === 'global' && isNamedAsDefault(root.variable),
  );
}

function valuesGiven({ operation }: Point, field: Variable): Value[] {
  const isField = (other: Variable | undefined): boolean => (other?.origin ?? other) === field;
  const stores = operation.kind === 'assign' ? operation.stores : [];
  const values = stores
    .filter(({ target }) => target.kind === 'field' && isField(target.field))
    .map(({ value }) => value);
  forEachValue(operation, (literal) => {
    const parts = literal.kind === 'composite' ? literal.parts : [];
    for (const { index, value } of parts) if (isField(fieldAt(literal.type, index))) values.push(value);
  });
  return values;
}

/** The default is of the type, or has a field that is. */
function isKindOf(whole: Type, wanted: Type): boolean {
  const shape = coreType(baseOf(whole));
  const types = [whole, ...(shape.kind === 'struct' ? shape.fields.map(({ type }) => type) : [])];
  return types.some((type) => identical(coreType(baseOf(type)), coreType(wanted)));
}

function baseOf(type: Type): Type {
  return kindOf(type) === 'pointer' ? pointeeType(type) : type;
}
