import type { Append, Box, Convert, Make, MethodValue, Place, Value } from '../ir/ir';
import { operandsOfPlace, operandsOfValue } from '../ir/visit';
import { categoryOf } from '../types/basics';
import { toInteger } from '../types/constant';
import { sizeOf } from '../types/layout';
import { namedTypeName } from '../types/names';
import { coreType, holdsPointers, isInterface, shapesOf } from '../types/shape';
import type { Type } from '../types/type';
import type { GraphBuilder } from './builder';
import { type Cause, type Flow, heap, into, shifted, type Site, unknownSink } from './graph';
import { exceeds, isPointerShaped, maxStackAllocation } from './limits';

/** These give back a pointer that they were given. */
const forwardingIntrinsics = new Set([
  'min',
  'max',
  'unsafe.Add',
  'unsafe.Slice',
  'unsafe.SliceData',
  'unsafe.String',
  'unsafe.StringData',
]);

/** Records that the value goes where `wanted` says, or nowhere. */
export function flowValue(b: GraphBuilder, value: Value, wanted: Flow | undefined): void {
  const flow = wanted && holdsPointers(value.type) ? wanted : undefined;
  switch (value.kind) {
    case 'load':
      return flowPlace(b, value.place, flow);
    case 'address':
      return flowPlace(b, value.place, shifted(flow, -1));
    case 'convert':
      return flowConversion(b, value, flow);
    case 'box':
      return flowBox(b, value, flow);
    case 'assert':
      return flowValue(b, value.operand, shifted(flow, derefsToUnbox(b, value.type)));
    case 'slice':
      for (const operand of operandsOfValue(value)) {
        flowValue(b, operand, operand === value.operand ? flow : undefined);
      }
      return;
    case 'composite':
      return flowOperands(b, value, flow);
    case 'intrinsic':
      return flowOperands(b, value, forwardingIntrinsics.has(value.name) ? flow : undefined);
    case 'function':
      b.graph.mentioned.add(value.func);
      return;
    case 'unknown':
      return flowOperands(b, value, into(unknownSink, { kind: 'unresolved', node: value.node }));
    default:
      return flowAllocation(b, value, flow);
  }
}

function flowAllocation(b: GraphBuilder, value: Value, flow: Flow | undefined): void {
  const { node } = value;
  switch (value.kind) {
    case 'allocate': {
      const site = b.allocate(value, flow);
      if (exceeds(value.initial.type, maxStackAllocation, b.target)) forceToHeap(b, site, 'tooLarge');
      return flowValue(b, value.initial, into(site, { kind: 'part', node }));
    }
    case 'sliceLiteral':
      return flowOperands(
        b,
        value,
        into(b.allocate(value, flow), value.implicit ? undefined : { kind: 'part', node }),
      );
    case 'mapLiteral':
      b.allocate(value, flow);
      return flowOperands(b, value, into(heap, { kind: 'map', node }));
    case 'make':
      return flowMake(b, value, flow);
    case 'append':
      return flowAppend(b, value, flow);
    case 'closure':
      return b.addLiteral(value.fn, b.allocate(value, flow));
    case 'methodValue':
      return flowMethodValue(b, value, flow);
    default:
      if (value.kind === 'binary' && categoryOf(value.type) === 'string') b.allocate(value, flow);
      return flowOperands(b, value, undefined);
  }
}

export function forceToHeap(b: GraphBuilder, site: Site, kind: 'tooLarge' | 'channel'): void {
  b.connect(site, { sink: heap, derefs: -1, cause: { kind, node: site.node } });
}

export function derefsToUnbox(b: GraphBuilder, type: Type): number {
  return isInterface(type) || type.kind === 'typeparam' || isPointerShaped(type, b.target) ? 0 : 1;
}

/** The elements of a slice go to the heap, without its array. */
export function flowElementsToHeap(b: GraphBuilder, slice: Value, cause: Cause): void {
  flowValue(b, slice, hasPointerElements(slice.type) ? { sink: heap, derefs: 1, cause } : undefined);
}

function hasPointerElements(slice: Type): boolean {
  return shapesOf(slice).some((shape) => shape.kind === 'slice' && holdsPointers(shape.element));
}

/** A `uintptr` is a pointer only in the expression that makes it from one. */
export function flowPointerArithmetic(b: GraphBuilder, value: Value, flow: Flow | undefined): void {
  if (value.kind === 'convert' && categoryOf(value.operand.type) === 'pointer') {
    flowValue(b, value.operand, flow);
  } else if (value.kind === 'binary' || value.kind === 'unary') {
    for (const operand of operandsOfValue(value)) flowPointerArithmetic(b, operand, flow);
  } else if (value.kind === 'load' && isHeaderData(value.place)) {
    flowPlace(b, value.place, flow);
  } else {
    flowValue(b, value, undefined);
  }
}

/** The `uintptr` in `reflect.SliceHeader` and `reflect.StringHeader` counts as a pointer. */
export function isHeaderData(place: Place): boolean {
  if (place.kind !== 'field' || place.field.name !== 'Data' || place.base.kind !== 'deref') return false;
  const name = namedTypeName(place.base.type);
  return name === 'reflect.SliceHeader' || name === 'reflect.StringHeader';
}

function flowOperands(b: GraphBuilder, value: Value, flow: Flow | undefined): void {
  for (const operand of operandsOfValue(value)) flowValue(b, operand, flow);
}

function flowPlace(b: GraphBuilder, place: Place, flow: Flow | undefined): void {
  switch (place.kind) {
    case 'local':
      return b.connect(b.use(place.local, place.node), flow);
    case 'field':
      return flowPlace(b, place.base, flow);
    case 'element':
      flowValue(b, place.index, undefined);
      return flowPlace(b, place.base, flow);
    case 'deref':
      return flowValue(b, place.pointer, shifted(flow, 1));
    case 'sliceElement':
      flowValue(b, place.index, undefined);
      return flowValue(b, place.slice, shifted(flow, 1));
    default:
      // What a map or a global holds is on the heap already.
      for (const operand of operandsOfPlace(place)) flowValue(b, operand, undefined);
  }
}

function flowConversion(b: GraphBuilder, conversion: Convert, flow: Flow | undefined): void {
  const { operand } = conversion;
  const [from, to] = [coreType(operand.type), coreType(conversion.type)];
  const isKnown = from.kind !== 'unknown' && to.kind !== 'unknown';
  if (isKnown && (categoryOf(from) === 'string') !== (categoryOf(to) === 'string')) {
    b.allocate(conversion, flow);
    flowValue(b, operand, undefined);
  } else if (categoryOf(to) === 'pointer' && categoryOf(from) === 'unsigned') {
    flowPointerArithmetic(b, operand, flow);
  } else {
    flowValue(b, operand, from.kind === 'slice' && to.kind === 'array' ? shifted(flow, 1) : flow);
  }
}

function flowBox(b: GraphBuilder, box: Box, flow: Flow | undefined): void {
  const isDirect = isPointerShaped(box.operand.type, b.target);
  flowValue(b, box.operand, isDirect ? flow : into(b.allocate(box, flow)));
}

function flowMake(b: GraphBuilder, make: Make, flow: Flow | undefined): void {
  const site = b.allocate(make, flow);
  const made = coreType(make.type);
  if (made.kind === 'chan') forceToHeap(b, site, 'channel');
  const capacity = constantCapacity(b, make);
  if (made.kind === 'slice' && capacity !== undefined) {
    b.graph.fixedMakes.add(make);
    if (capacity * (sizeOf(made.element, b.target) ?? 0) > maxStackAllocation) {
      forceToHeap(b, site, 'tooLarge');
    }
  }
  flowOperands(b, make, undefined);
}

function constantCapacity(b: GraphBuilder, { sizes }: Make): number | undefined {
  const written = sizes.at(-1);
  const size = written && b.definitions.staticValue(written);
  if (size?.kind === 'constant') return Number(toInteger(size.value) ?? 0);
  const [operand] = size?.kind === 'intrinsic' && size.name === 'len' ? size.operands : [];
  const measured = operand && b.definitions.staticValue(operand);
  return measured?.kind === 'sliceLiteral' ? measured.length : undefined;
}

/** The result is the old array or a new one, and a new one may be on the heap whatever becomes of it. */
function flowAppend(b: GraphBuilder, append: Append, flow: Flow | undefined): void {
  const { node, base, elements, spread } = append;
  // The compiler uses its stack buffer for one iteration only, so loops do not matter to it.
  b.allocate(append, flow).loopDepth = 0;
  const old = b.junction(node);
  flowValue(b, base, into(old));
  b.connect(old, flow);
  if (hasPointerElements(base.type)) {
    b.connect(old, { sink: heap, derefs: 1, cause: { kind: 'regrow', node } });
  }
  for (const element of elements) flowValue(b, element, into(heap, { kind: 'append', node }));
  if (spread) flowElementsToHeap(b, spread, { kind: 'append', node });
}

/** Nothing is known of the calls to come, so the receiver goes wherever the method's results might. */
function flowMethodValue(b: GraphBuilder, value: MethodValue, flow: Flow | undefined): void {
  const { node, method, receiver } = value;
  const bound = b.junction(node);
  flowValue(b, receiver, into(bound));
  b.connect(bound, into(b.allocate(value, flow), { kind: 'part', node }));
  if (method.kind === 'dynamic') {
    b.connect(bound, into(heap, { kind: 'dynamicCall', node, func: method.method }));
    return;
  }
  const { func } = method;
  b.graph.mentioned.add(func);
  const results = func.type.results.map(() => heap);
  b.connect(bound, into({ kind: 'argument', func, index: 0, results }, { kind: 'argument', node, func }));
}
