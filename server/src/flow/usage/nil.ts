/** Where a pointer to the type is nil on purpose, and where it could be nil at all. */
import type { Assign, Binary, Call, Store, Value } from '../../ir/ir';
import { callGiving, sourceOf } from '../../ir/temporaries';
import { operandsOfValue, operationsOf, valuesOf } from '../../ir/visit';
import { unparen } from '../../syntax/walk';
import { coreType, isInterface } from '../../types/shape';
import type { Type } from '../../types/type';
import { calledFunc } from '../summary/library';
import { localOf, storedValuesOf, storesOf } from './pointers';
import { holds, type Inquiry, isPointerTo, type Use } from './use';

export function nilsIn(inquiry: Inquiry): Use[] {
  const { fn } = inquiry;
  const given = operationsOf(fn).flatMap((operation) => {
    if (operation.kind === 'call') return nilArguments(inquiry, operation);
    return operation.kind === 'assign' && operation.form === 'return' ? nilResults(inquiry, operation) : [];
  });
  const stored = storedValuesOf(fn)
    .filter((value) => isWrittenNil(inquiry, value))
    .map(({ node }): Use => ({ kind: 'nil', node }));
  const others = valuesOf(fn).flatMap((value): Use[] => {
    if (value.kind === 'binary') return nilTest(inquiry, value);
    return mayGiveNil(inquiry, value) ? [{ kind: 'unset', node: value.node }] : [];
  });
  const unsetResults = fn.results.flatMap(({ variable, type }): Use[] =>
    variable?.ident && isPointerTo(inquiry.subject, type) ? [{ kind: 'unset', node: variable.ident }] : [],
  );
  return [...given, ...stored, ...nilElements(inquiry), ...others, ...unsetResults];
}

function nilElements(inquiry: Inquiry): Use[] {
  const { fn } = inquiry;
  const isElement = (value: Value): boolean => {
    const source = sourceOf(fn, value);
    if (source.kind !== 'load') return false;
    const { place } = source;
    return (
      place.kind === 'sliceElement' || (place.kind === 'local' && place.local.loop?.node.kind === 'RangeStmt')
    );
  };
  const assigned = storesOf(fn).flatMap(({ target, value }) =>
    target.kind === 'sliceElement' ? [value] : [],
  );
  const others = valuesOf(fn).flatMap((value) => {
    const operands = operandsOfValue(value);
    if (value.kind === 'append' || value.kind === 'sliceLiteral') return operands;
    return value.kind === 'binary' && operands.some(isElement) ? operands : [];
  });
  return [...assigned, ...others]
    .filter((value) => isWrittenNil(inquiry, value))
    .map(({ node }) => ({ kind: 'nilElement', node }));
}

function nilArguments(inquiry: Inquiry, call: Call): Use[] {
  const func = calledFunc(call);
  const params =
    func && (func.receiver || func.abstract ? [func.receiver, ...func.type.params] : func.type.params);
  return call.args.flatMap((arg, input): Use[] =>
    isWrittenNil(inquiry, arg) ? [{ kind: 'nil', node: arg.node, variable: params?.[input] }] : [],
  );
}

/** Beside an error or a `false`, the zero value would serve as well. */
function nilResults(inquiry: Inquiry, { stores }: Assign): Use[] {
  const tellsFailure = ({ target, value }: Store): boolean => {
    const source = sourceOf(inquiry.fn, value);
    if (source.kind === 'constant') return source.value.kind === 'bool' && !source.value.value;
    return target === stores.at(-1)?.target && isInterface(target.type) && source.kind !== 'zero';
  };
  return stores
    .filter(({ value }) => isWrittenNil(inquiry, value))
    .map(({ target, value }) => ({
      kind: stores.some(tellsFailure) ? 'failed' : 'nil',
      node: value.node,
      variable: target.kind === 'local' ? target.local.variable : undefined,
    }));
}

/** A test of a variable may be mere caution. One of a field, an element or a global shows that it is optional. */
function nilTest(inquiry: Inquiry, { left, right, node }: Binary): Use[] {
  const other = isWrittenNil(inquiry, left) ? right : isWrittenNil(inquiry, right) && left;
  if (!other) return [];
  const source = sourceOf(inquiry.fn, other);
  const isOptional = source.kind === 'load' && source.place.kind !== 'local';
  return [{ kind: isOptional ? 'nil' : 'tested', node, variable: localOf(inquiry.fn, other)?.variable }];
}

function isWrittenNil({ fn, subject }: Inquiry, value: Value): boolean {
  const { kind, type, node } = sourceOf(fn, value);
  if (kind !== 'zero' || !isPointerTo(subject, type)) return false;
  const written = node.kind === 'ParenExpr' ? unparen(node) : node;
  return written.kind === 'Ident' && written.name === 'nil';
}

/** Every way in which a nil can first appear, other than by being written out. */
function mayGiveNil(inquiry: Inquiry, value: Value): boolean {
  const { fn, subject } = inquiry;
  const isPointer = (type: Type): boolean => isPointerTo(subject, type);
  switch (value.kind) {
    case 'zero':
    case 'composite':
    case 'assert':
    case 'convert':
      return holds(value.type, isPointer);
    case 'make': {
      const shape = coreType(value.type);
      return 'element' in shape && holds(shape.element, isPointer);
    }
    case 'load': {
      if (!isPointer(value.type)) return false;
      if (value.place.kind !== 'local') return true;
      if (value.place.local.role !== 'temporary') return false;
      const callee = callGiving(fn, value)?.callee;
      return callee?.kind === 'function' ? callee.typeArgs.length > 0 : sourceOf(fn, value) === value;
    }
    default:
      return false;
  }
}
