/** Where it matters which value a pointer leads to, or that it is a pointer at all. */
import type { IrFunction, Value } from '../../ir/ir';
import { sourceOf } from '../../ir/temporaries';
import { operationsOf, rootOf, valuesOf } from '../../ir/visit';
import { implementsInterface } from '../../types/members';
import { coreType } from '../../types/shape';
import { localOf, storedValuesOf, storesOf } from './pointers';
import { type Inquiry, isEmptyInterface, isPointerTo, isSubject, type Use } from './use';

export function identitiesIn(inquiry: Inquiry): Use[] {
  const { fn, subject } = inquiry;
  const aliases = [...storedValuesOf(fn), ...returnedValuesOf(fn)]
    .map((value) => sourceOf(fn, value))
    .filter((value) => value.kind === 'address')
    .filter(({ place }) => isSubject(subject, place.type) && rootOf(place).kind !== 'local')
    .map(({ node }): Use => ({ kind: 'aliased', node }));
  return [...aliases, ...elementsIn(inquiry), ...valuesOf(fn).flatMap((value) => identityOf(inquiry, value))];
}

export function returnedValuesOf(fn: IrFunction): Value[] {
  return operationsOf(fn).flatMap((operation) =>
    operation.kind === 'assign' && operation.form === 'return'
      ? operation.stores.map(({ value }) => value)
      : [],
  );
}

function elementsIn({ fn, subject }: Inquiry): Use[] {
  const addressed = valuesOf(fn).flatMap((value) => (value.kind === 'address' ? [value.place] : []));
  const written = storesOf(fn).flatMap(({ target }) =>
    target.kind === 'field' || target.kind === 'element' ? [target] : [],
  );
  const copies = [...addressed, ...written]
    .map(rootOf)
    .filter((root) => root.kind === 'local' && root.local.loop?.node.kind === 'RangeStmt');
  const elements = addressed.map(rootOf).filter((root) => root.kind === 'sliceElement');
  return [...copies, ...elements]
    .filter(({ type }) => isSubject(subject, type))
    .map(({ node }) => ({ kind: 'element', node }));
}

function identityOf({ fn, subject }: Inquiry, value: Value): Use[] {
  const { node } = value;
  if (value.kind === 'binary') {
    const sides = [value.left, value.right];
    const areBoth = sides.every(
      (side) => isPointerTo(subject, side.type) && sourceOf(fn, side).kind !== 'zero',
    );
    return areBoth
      ? sides.map((side) => ({ kind: 'compared', node, variable: localOf(fn, side)?.variable }))
      : [];
  }
  if (value.kind === 'assert') {
    return isPointerTo(subject, value.type) && isEmptyInterface(value.operand.type)
      ? [{ kind: 'asserted', node }]
      : [];
  }
  if (value.kind === 'box') {
    const pointer = coreType(value.operand.type);
    const isOnlyPointer =
      pointer.kind === 'pointer' &&
      isSubject(subject, pointer.element) &&
      implementsInterface(pointer.element, value.type, fn.home.pkg) === false;
    const variable = isOnlyPointer ? localOf(fn, value.operand)?.variable : undefined;
    return isOnlyPointer ? [{ kind: 'implements', node, iface: value.type, variable }] : [];
  }
  const made = value.kind === 'make' || value.kind === 'mapLiteral' ? coreType(value.type) : undefined;
  if (made?.kind !== 'map') return [];
  if (isPointerTo(subject, made.key)) return [{ kind: 'pointerKey', node }];
  return isSubject(subject, made.key) ? [{ kind: 'valueKey', node }] : [];
}
