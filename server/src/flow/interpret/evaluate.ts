import type {
  Address,
  Assert,
  Binary,
  Box,
  Composite,
  Convert,
  Make,
  MapLiteral,
  Slice,
  SliceLiteral,
  Value,
} from '../../ir/ir';
import { nilTestOf } from '../../ir/nil-test';
import { integerOf, sameValue } from '../../ir/same';
import { operandsOfValue } from '../../ir/visit';
import { coreType, isInterface, kindOf } from '../../types/shape';
import type { Type } from '../../types/type';
import type { Use } from '../events';
import { type Atom, MAYBE_NIL } from '../memory/atom';
import { ELEMENT, KEY } from '../memory/cell';
import {
  allAtoms,
  compound,
  type Contents,
  join,
  NOTHING,
  only,
  type Part,
  references,
  targetsOf,
} from '../memory/contents';
import { type Extent, extent, sliced, UNKNOWN_EXTENT } from '../memory/extent';
import { holdsReferences } from '../memory/references';
import { pointeeType } from '../typing';
import { evaluateAppend } from './append';
import { expose } from './keep';
import type { Machine } from './machine';
import { accessElements, load, locate } from './places';

/** The elements of a longer literal are not told apart, so that tables cost linear time. */
const MAX_TRACKED_ELEMENTS = 24;

const COMPUTING_INTRINSICS = new Set(['len', 'cap', 'min', 'max', 'real', 'imag', 'complex']);

const UNEVALUATED_INTRINSICS = new Set(['unsafe.Sizeof', 'unsafe.Alignof', 'unsafe.Offsetof']);

export function evaluate(m: Machine, value: Value, use: Use): Contents {
  const contents = compute(m, value, use);
  if (contents !== NOTHING) m.contents.set(value, contents);
  return contents;
}

/** A new object, and a reference to it. */
export function allocate(m: Machine, site: Value, contents: Contents, window = UNKNOWN_EXTENT): Contents {
  const object = m.space.made(site);
  m.create(object, contents);
  const atom = m.space.ref(object.root, site, leavesNoRoom(site));
  return window === UNKNOWN_EXTENT ? only(atom) : references([atom], true, window);
}

export function container(elements: Contents, keys = NOTHING): Contents {
  if (elements === NOTHING && keys === NOTHING) return NOTHING;
  return compound(NOTHING, [
    { step: ELEMENT, contents: elements },
    { step: KEY, contents: keys },
  ]);
}

function compute(m: Machine, value: Value, use: Use): Contents {
  switch (value.kind) {
    case 'constant':
      return NOTHING;
    case 'zero':
      return holdsReferences(value.type) ? only(m.space.nil(value)) : NOTHING;
    case 'load':
      return load(m, value.place, locate(m, value.place, use === 'locate' ? use : 'inspect'), use);
    case 'address':
      return address(m, value);
    case 'convert':
      return convert(m, value, use);
    case 'box':
      return box(m, value, use);
    case 'assert':
      return assert(m, value, use);
    case 'slice':
      return slice(m, value, use);
    case 'composite':
      return composite(m, value);
    case 'allocate':
      return allocate(m, value, evaluate(m, value.initial, 'copy'));
    case 'sliceLiteral':
      return allocate(
        m,
        value,
        container(elementsOf(m, value, value.length)),
        extent(0, value.length, value.length),
      );
    case 'mapLiteral':
      return mapLiteral(m, value);
    case 'make':
      return make(m, value);
    case 'append':
      return evaluateAppend(m, value, use);
    case 'closure':
      return only(m.space.closure(value));
    case 'function':
    case 'methodExpression':
      return only(m.space.mark(value));
    case 'methodValue':
      return wrap(m, value, evaluate(m, value.receiver, 'copy'));
    case 'binary':
      return binary(m, value);
    case 'intrinsic':
      if (UNEVALUATED_INTRINSICS.has(value.name)) return NOTHING;
      return COMPUTING_INTRINSICS.has(value.name) ? inspectOperands(m, value) : obscure(m, value);
    case 'unknown':
      if (value.node.kind === 'CompositeLit') return unresolvedLiteral(m, value);
      m.markImpure();
      return obscure(m, value);
    default:
      return inspectOperands(m, value);
  }
}

function inspectOperands(m: Machine, value: Value): Contents {
  for (const operand of operandsOfValue(value)) evaluate(m, operand, 'inspect');
  return NOTHING;
}

function binary(m: Machine, value: Binary): Contents {
  inspectOperands(m, value);
  const tested = nilTestOf(value)?.tested;
  const contents = tested && isInterface(tested.type) ? m.contents.get(tested) : undefined;
  if (contents) {
    m.events.push({ kind: 'signal', at: m.at, node: value.node, index: 0, signal: 'compare', contents });
  }
  return NOTHING;
}

/** Whatever its type, a literal holds what is written in it, and does nothing else with that. */
function unresolvedLiteral(m: Machine, value: Value): Contents {
  const held = allAtoms(anyOf(m, operandsOfValue(value))).filter(
    (atom) => atom.kind !== 'nil' && atom.kind !== 'mark',
  );
  return join(m.space, references(held, false), m.unknown);
}

/** Something that the analysis cannot follow, such as `unsafe`. */
function obscure(m: Machine, value: Value): Contents {
  for (const operand of operandsOfValue(value)) {
    expose(m, evaluate(m, operand, 'copy'), value.node, [operand]);
  }
  m.havocShared();
  return holdsReferences(value.type) ? m.unknown : NOTHING;
}

function address(m: Machine, value: Address): Contents {
  const { cells } = locate(m, value.place, 'inspect');
  return references(
    cells.map((cell) => m.space.ref(cell, value)),
    true,
  );
}

function slice(m: Machine, value: Slice, use: Use): Contents {
  const operand = evaluate(m, value.operand, use);
  for (const bound of [value.low, value.high, value.max]) if (bound) evaluate(m, bound, 'inspect');
  if (operand === NOTHING) return NOTHING;
  const windows: Atom[] = targetsOf(m.space, operand).map((cell) =>
    m.space.ref(cell, value, leavesNoRoom(value)),
  );
  const nils = operand.atoms.filter((atom) => atom.kind === 'nil');
  return references([...windows, ...nils], operand.set, extentOfSlice(value, operand));
}

function extentOfSlice({ operand, low, high, max }: Slice, contents: Contents): Extent {
  const array = coreType(pointeeType(operand.type));
  const whole = array.kind === 'array' ? extent(0, array.length, array.length) : contents.extent;
  return sliced(
    whole,
    low ? integerOf(low) : 0,
    high ? integerOf(high) : whole.length,
    max ? integerOf(max) : whole.capacity,
  );
}

function make(m: Machine, value: Make): Contents {
  inspectOperands(m, value);
  const { type, sizes } = value;
  const window = extent(0, integerOf(sizes[0]), integerOf(sizes.at(-1)));
  return allocate(m, value, container(initialElements(m, type, sizes[0])), window);
}

function leavesNoRoom(value: Value): boolean {
  if (value.kind === 'make') {
    const [length, capacity] = value.sizes;
    return !length || !capacity || sameValue(length, capacity);
  }
  if (value.kind !== 'slice') return value.kind === 'sliceLiteral';
  if (!value.high) return value.operand.kind === 'address';
  return value.max !== undefined && sameValue(value.high, value.max);
}

function convert(m: Machine, value: Convert, use: Use): Contents {
  const from = coreType(value.operand.type);
  const to = coreType(value.type);
  if ([from, to].some((type) => type.kind === 'basic' && type.name === 'unsafe.Pointer')) {
    return obscure(m, value);
  }
  const copiesElements = from.kind === 'slice' && (to.kind === 'basic' || to.kind === 'array');
  const operand = evaluate(m, value.operand, copiesElements ? 'inspect' : use);
  if (copiesElements) {
    const elements = accessElements(m, operand, value.operand, 'read');
    return to.kind === 'array' ? container(elements) : NOTHING;
  }
  if (!holdsReferences(value.type)) return NOTHING;
  if (holdsReferences(value.operand.type)) return operand;
  return to.kind === 'slice' ? allocate(m, value, NOTHING) : m.unknown;
}

function box(m: Machine, value: Box, use: Use): Contents {
  const operand = evaluate(m, value.operand, use);
  // A type parameter may stand for an interface, so it is left as it is.
  if (value.operand.type.kind === 'typeparam') return join(m.space, operand, references([], false));
  return wrap(m, value, operand);
}

/** An interface or method value: not nil, and referring to all that is inside. */
function wrap(m: Machine, site: Value, inner: Contents): Contents {
  const mark = m.space.mark(site);
  if (inner === NOTHING) return only(mark);
  const atoms = allAtoms(inner).filter((atom) => atom.kind !== 'nil' && atom.kind !== 'mark');
  return references([mark].concat(atoms), true);
}

function assert(m: Machine, value: Assert, use: Use): Contents {
  const operand = evaluate(m, value.operand, use);
  m.events.push({
    kind: 'signal',
    at: m.at,
    node: value.node,
    index: 0,
    signal: 'inspect',
    contents: operand,
  });
  if (!holdsReferences(value.type)) return NOTHING;
  const atoms = operand.atoms.filter((atom) => atom.kind !== 'nil' && atom.kind !== 'mark');
  const isOneReference = ['pointer', 'slice', 'map', 'chan'].includes(kindOf(value.type));
  // What is left may be that of another type, or only some of a struct's fields.
  if (!isOneReference || atoms.length === 0) atoms.push(m.space.unknown);
  return references([...new Set(atoms)], isInterface(value.type));
}

function composite(m: Machine, value: Composite): Contents {
  const shape = coreType(value.type);
  if (shape.kind === 'array') return container(elementsOf(m, value, shape.length));
  const parts: Part[] = [];
  for (const part of value.parts) {
    const contents = evaluate(m, part.value, 'copy');
    if (holdsReferences(part.value.type)) parts.push({ step: part.index, contents });
  }
  return holdsReferences(value.type) ? compound(only(m.space.nil(value)), parts) : NOTHING;
}

function elementsOf(m: Machine, value: Composite | SliceLiteral, length: number | undefined): Contents {
  const elements = anyOf(
    m,
    value.parts.map((part) => part.value),
  );
  return length === value.parts.length ? elements : join(m.space, elements, zeroElement(value.type));
}

function mapLiteral(m: Machine, value: MapLiteral): Contents {
  const keys = anyOf(
    m,
    value.entries.map((entry) => entry.key),
  );
  const values = anyOf(
    m,
    value.entries.map((entry) => entry.value),
  );
  return allocate(m, value, container(join(m.space, values, zeroElement(value.type)), keys));
}

function anyOf(m: Machine, values: readonly Value[]): Contents {
  let any = NOTHING;
  for (const value of values) {
    const contents = evaluate(m, value, 'copy');
    if (values.length > MAX_TRACKED_ELEMENTS && contents !== NOTHING) {
      expose(m, contents, value.node, [value]);
      any = m.unknown;
    } else {
      any = join(m.space, any, contents);
    }
  }
  return any;
}

function initialElements(m: Machine, type: Type, length: Value | undefined): Contents {
  const { kind } = coreType(type);
  if (kind === 'map') return zeroElement(type);
  if (kind !== 'slice') return m.unknown;
  return integerOf(length) === 0 ? NOTHING : zeroElement(type);
}

function zeroElement(containerType: Type): Contents {
  const shape = coreType(containerType);
  return 'element' in shape && holdsReferences(shape.element) ? only(MAYBE_NIL) : NOTHING;
}
