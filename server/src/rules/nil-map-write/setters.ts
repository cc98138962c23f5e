/** What can give a map field a value, beside the constructor that leaves it out. */
import type { FactCache, Query } from '../../flow/cache';
import { isStandard } from '../../flow/failure/callees';
import { functionsNaming, loadedVariable, variableOf } from '../../flow/package-uses';
import { calledFunc } from '../../flow/summary/library';
import { fieldAt, pointeeType } from '../../flow/typing';
import { calleeNameOf, isUnresolved } from '../../ir/callee-name';
import { functionsOf } from '../../ir/functions';
import { guardsOf } from '../../ir/guards';
import type { BasicBlock, Call, IrFunction, Value } from '../../ir/ir';
import { nilTestOf } from '../../ir/nil-test';
import { operationsOf, unpackedArguments, valuesOf } from '../../ir/visit';
import { behaviourOf } from '../../library/lookup';
import type { Variable } from '../../types/entity';
import { isExported } from '../../types/names';
import { coreType, isInterface } from '../../types/shape';
import type { Type } from '../../types/type';
import type { SourcePackage } from '../../workspace/package';
import { hasField } from './constructors';

/**
 * `literals`: only those of other values. `writers`: also methods that make it for a write of their own, which leaves
 * the others without. `any`: something may set it on any value, before any write.
 */
export type Setters = 'none' | 'literals' | 'writers' | 'any';

const DECODING_NAME =
  /unmarshal|decode|scan|bind|load|parse|read|copy|merge|inject|populate|^get|^find|^first/i;

/** Those that name the field. `writer` is the function whose write is in question. */
export function namedSettersOf(cache: FactCache, field: Variable, writer: IrFunction): Setters {
  if (cache.get(unseenMentionQuery, field)) return 'any';
  return widest(functionsNaming(cache, field).map((fn) => setterKindOf(fn, field, writer)));
}

const unseenMentionQuery: Query<Variable, boolean> = {
  volatile: true,
  compute: (_cache, { home, name }) => !home || home.pkg.unseenCodeMentions(name),
};

/** It reads the whole package, so it is asked last. */
export function withUnnamedSetters(cache: FactCache, field: Variable, named: Setters): Setters {
  return widest([named, cache.get(unnamedSettersQuery, field)]);
}

function widest(kinds: readonly Setters[]): Setters {
  return (['any', 'writers', 'literals'] as const).find((kind) => kinds.includes(kind)) ?? 'none';
}

/** Only an exported field can be. The decoder may be given any value that leads to its struct. */
export function isDecoded(cache: FactCache, field: Variable): boolean {
  return isExported(field.name) && cache.get(decodedQuery, field);
}

function setterKindOf(fn: IrFunction, field: Variable, writer: IrFunction): Setters {
  const values = valuesOf(fn);
  const mayBeSetUnseen = values.some((value) =>
    value.kind === 'address'
      ? variableOf(value.place) === field
      : value.kind === 'unknown' && value.node.kind === 'SelectorExpr' && value.node.name.name === field.name,
  );
  if (mayBeSetUnseen) return 'any';
  const assigning = fn.blocks.filter(({ instructions }) =>
    instructions.some(
      (instruction) =>
        instruction.kind === 'assign' &&
        instruction.stores.some(({ target }) => variableOf(target) === field),
    ),
  );
  if (assigning.length === 0) {
    return values.some((value) => isLiteralWith(value, field)) ? 'literals' : 'none';
  }
  if (setsOnlyOwnValue(fn, field)) return 'literals';
  const isForOwnWrite =
    fn !== writer && storesEntry(fn, field) && assigning.every((block) => isWhenNil(fn, block, field));
  return isForOwnWrite && !calls(writer, fn) ? 'writers' : 'any';
}

function isLiteralWith(value: Value, field: Variable): boolean {
  return (
    value.kind === 'composite' &&
    hasField(value.type, field) &&
    value.parts.some(({ index }) => fieldAt(value.type, index)?.name === field.name)
  );
}

/** A constructor that assigns the field of the struct which it has just made. */
function setsOnlyOwnValue(fn: IrFunction, field: Variable): boolean {
  const isStruct = (type: Type): boolean => hasField(pointeeType(type), field);
  const makesOne = valuesOf(fn).some((value) => value.kind === 'allocate' && isStruct(value.type));
  const getsOne = fn.locals.some(
    ({ role, type }) => role !== 'variable' && role !== 'result' && isStruct(type),
  );
  return makesOne && !getsOne;
}

function storesEntry(fn: IrFunction, field: Variable): boolean {
  return operationsOf(fn).some(
    (operation) =>
      operation.kind === 'assign' &&
      operation.stores.some(
        ({ target }) => target.kind === 'mapEntry' && loadedVariable(target.map) === field,
      ),
  );
}

function isWhenNil(fn: IrFunction, block: BasicBlock, field: Variable): boolean {
  return guardsOf(fn, block).some(({ branch, outcome }) => {
    const test = nilTestOf(branch.condition);
    return test?.isNilWhen === outcome && loadedVariable(test.tested) === field;
  });
}

/** It does, or calls something else of its package that might. */
function calls(writer: IrFunction, setter: IrFunction): boolean {
  return operationsOf(writer).some(
    (operation) => operation.kind === 'call' && calledFunc(operation)?.home?.pkg === setter.home.pkg,
  );
}

/** A literal without keys, or a conversion, sets a field without naming it. */
const unnamedSettersQuery: Query<Variable, Setters> = {
  volatile: true,
  compute: (cache, field) =>
    (field.home && cache.get(settersByFieldQuery, field.home.pkg).get(field)) ?? 'none',
};

/** One pass over the package serves all its fields. */
const settersByFieldQuery: Query<SourcePackage, ReadonlyMap<Variable, Setters>> = {
  volatile: true,
  compute(_cache, pkg) {
    const setters = new Map<Variable, Setters>();
    for (const value of functionsIn(pkg).flatMap((fn) => valuesOf(fn))) {
      if (value.kind === 'convert') {
        const shape = coreType(pointeeType(value.type));
        for (const field of shape.kind === 'struct' ? shape.fields : []) {
          setters.set(field.origin ?? field, 'any');
        }
      } else if (value.kind === 'composite') {
        for (const field of value.parts.flatMap(({ index }) => fieldAt(value.type, index) ?? [])) {
          if (!setters.has(field.origin ?? field)) setters.set(field.origin ?? field, 'literals');
        }
      }
    }
    return setters;
  },
};

const decodedQuery: Query<Variable, boolean> = {
  volatile: true,
  compute(_cache, field) {
    const pkg = field.home?.pkg;
    if (!pkg) return true;
    const isTarget = (value: Value): boolean => {
      const { type } = value.kind === 'box' ? value.operand : value;
      return coreType(type).kind === 'pointer' && leadsTo(type, field, new Set());
    };
    return [pkg, ...(pkg.origin === 'workspace' ? pkg.dependents() : [])].some((user) =>
      functionsIn(user).some((fn) =>
        operationsOf(fn).some(
          (operation) =>
            operation.kind === 'call' && mayDecode(operation) && decodableArguments(operation).some(isTarget),
        ),
      ),
    );
  },
};

function functionsIn(pkg: SourcePackage): IrFunction[] {
  return pkg.files.flatMap(({ declarations }) =>
    declarations.flatMap((declaration) => functionsOf({ pkg, declaration })),
  );
}

function mayDecode(call: Call): boolean {
  if (isStandard(call)) return behaviourOf(calledFunc(call))?.fills !== undefined;
  return DECODING_NAME.test(calleeNameOf(call));
}

/** A callee that knows the type sets the field by name. */
function decodableArguments(call: Call): Value[] {
  return unpackedArguments(call).filter(({ type }) => isInterface(type) || isUnresolved(call));
}

function leadsTo(type: Type, field: Variable, seen: Set<Type>): boolean {
  if (seen.has(type)) return false;
  seen.add(type);
  const shape = coreType(type);
  if (shape.kind !== 'struct') return 'element' in shape && leadsTo(shape.element, field, seen);
  return (
    hasField(type, field) ||
    shape.fields.some((part) => (isExported(part.name) || part.embedded) && leadsTo(part.type, field, seen))
  );
}
