/** Finds the spots that places are and that hold values, and notes each read on the way. */
import { remember } from '../../base/memo';
import { literalHeldBy } from '../../ir/held-literal';
import type { Append, Load, Local, Place, Store, Value } from '../../ir/ir';
import { storesReaching } from '../../ir/reaching';
import { integerOf } from '../../ir/same';
import { operandsOfValue } from '../../ir/visit';
import { identical } from '../../types/identity';
import { isInterface, kindOf } from '../../types/shape';
import { holdsReferences } from '../memory/references';
import { fieldAt } from '../typing';
import { referentsOf, type Spot, targetsIn } from './memory';
import type { Walker } from './walker';

const reachingStores = new WeakMap<Load, (Store | undefined)[]>();

export function locate(w: Walker, place: Place): Spot[] {
  switch (place.kind) {
    case 'local':
      return [w.variable(place.local)];
    case 'global':
      return [w.outerVariable(place.variable)];
    case 'field':
      return locate(w, place.base).map((spot) => spot.child(place.field.origin ?? place.field));
    case 'deref':
      return referentsOf(evaluate(w, place.pointer));
    case 'element':
    case 'sliceElement': {
      const arrays = place.kind === 'element' ? locate(w, place.base) : referentsOf(evaluate(w, place.slice));
      evaluate(w, place.index);
      return arrays.map((array) => array.child(w.index(place.index)));
    }
    case 'mapEntry': {
      const maps = referentsOf(evaluate(w, place.map));
      w.copy(keysOf(maps), evaluate(w, place.key));
      return elementsOf(maps);
    }
  }
}

/** The spots that hold the value. None for one without references. */
export function evaluate(w: Walker, value: Value): Spot[] {
  const spots = holdersOf(w, value);
  return holdsReferences(value.type) ? spots : [];
}

export function elementsOf(containers: readonly Spot[]): Spot[] {
  return containers.map((container) => container.child('any'));
}

export function keysOf(maps: readonly Spot[]): Spot[] {
  return maps.map((map) => map.child('keys'));
}

function holdersOf(w: Walker, value: Value): Spot[] {
  switch (value.kind) {
    case 'load': {
      const spots = locate(w, value.place);
      w.access(spots, value.node);
      return outerLiteralIn(w, value, spots) ?? latestValuesOf(w, value) ?? spots;
    }
    case 'address':
      return referring(w, value, locate(w, value.place));
    case 'convert':
      return converted(w, value, value.operand);
    case 'box': {
      const spot = w.region(value.operand.node, { kind: 'value' });
      w.copy([spot], evaluate(w, value.operand));
      return w.holding(value, () => ({ kind: 'box', type: value.operand.type, spot }));
    }
    case 'assert': {
      const spots = evaluate(w, value.operand);
      if (isInterface(value.type)) return spots;
      const boxes = targetsIn(spots).filter((target) => target.kind === 'box');
      const isGeneric = kindOf(value.type) === 'typeparam';
      const fitting = boxes.filter(
        ({ type }) => isGeneric || kindOf(type) === 'typeparam' || identical(type, value.type),
      );
      return [...spots, ...fitting.map(({ spot }) => spot)];
    }
    case 'slice': {
      const [operand = []] = operandsOfValue(value).map((each) => evaluate(w, each));
      if (!value.low || integerOf(value.low) === 0) return operand;
      const windows = referentsOf(operand).map((array) => array.child('window'));
      return referring(w, value, windows);
    }
    case 'composite': {
      const whole = w.region(value, { kind: 'value' });
      for (const part of value.parts) {
        const field = fieldAt(value.type, part.index);
        w.copy([whole.child(field?.origin ?? field ?? 'any')], evaluate(w, part.value));
      }
      return [whole];
    }
    case 'allocate':
    case 'make':
    case 'sliceLiteral': {
      const made = madeBy(w, value);
      const contents = operandsOfValue(value).flatMap((operand) => evaluate(w, operand));
      w.copy(value.kind === 'allocate' ? [made] : elementsOf([made]), contents);
      return referring(w, value, [made]);
    }
    case 'mapLiteral': {
      const made = [madeBy(w, value)];
      for (const entry of value.entries) {
        w.copy(keysOf(made), evaluate(w, entry.key));
        w.copy(elementsOf(made), evaluate(w, entry.value));
      }
      return referring(w, value, made);
    }
    case 'append':
      return appended(w, value);
    case 'closure': {
      const captured = value.captured.map((local) => w.variable(local));
      return w.holding(value, () => ({ kind: 'closure', fn: value.fn, captured }));
    }
    case 'function':
      return w.holding(value, () => ({ kind: 'func', func: value.func, spot: undefined }));
    case 'methodValue': {
      const { method, receiver } = value;
      const spot = w.region(method, { kind: 'value' });
      w.copy([spot], evaluate(w, receiver));
      return w.holding(value, () => ({
        kind: 'func',
        func: method.kind === 'function' ? method.func : method.method,
        spot,
      }));
    }
    default:
      return computed(w, value);
  }
}

/** After `s = slices.Clone(s)`, the variable no longer leads where it did. */
function latestValuesOf(w: Walker, load: Load): Spot[] | undefined {
  const { block, operation } = w.point;
  const local = load.place.kind === 'local' ? load.place.local : undefined;
  if (!local || !operation || !isFollowedInOrder(local)) return undefined;
  const stores = remember(reachingStores, load, () => [...storesReaching(local, block, operation)]);
  return stores.map((store) => w.region(store ?? local, { kind: 'value' }));
}

/** Only its own function's assignments change it. Each has a spot for the value that it gives, as has the function's entry. */
export function isFollowedInOrder({ addressed, role, type }: Local): boolean {
  const isVariable = role === 'variable' || role === 'param' || role === 'receiver';
  return isVariable && !addressed && ['pointer', 'slice', 'map', 'interface', 'chan'].includes(kindOf(type));
}

function computed(w: Walker, value: Value): Spot[] {
  const operands = operandsOfValue(value);
  const given = operands.flatMap((operand) => evaluate(w, operand));
  const isMapLength = value.kind === 'intrinsic' && operands.some(({ type }) => kindOf(type) === 'map');
  if (isMapLength) w.access(elementsOf(referentsOf(given)), value.node);
  if (
    value.kind === 'zero' ||
    value.kind === 'binary' ||
    value.kind === 'unary' ||
    !holdsReferences(value.type)
  ) {
    return [];
  }
  w.point.gap ??= { node: value.node, given, isStandard: false, mayWait: false };
  return [w.region(value, { kind: 'result', isFresh: false })];
}

function converted(w: Walker, value: Value, operand: Value): Spot[] {
  const spots = evaluate(w, operand);
  const [from, to] = [kindOf(operand.type), kindOf(value.type)];
  if (from === 'string' && to === 'slice') return referring(w, value, [madeBy(w, value)]);
  if (from === 'slice' && to !== 'slice') w.access(elementsOf(referentsOf(spots)), value.node);
  // Fields are told apart by their declarations, which another struct type does not share.
  const isRecast = from === 'basic' || to === 'basic' || to === 'struct' || to === 'pointer';
  return isRecast && (spots.length > 0 || from === 'basic') ? computed(w, value) : spots;
}

/** Whether there is room is not known, so it may write past the end of the old array. */
function appended(w: Walker, value: Append): Spot[] {
  const base = evaluate(w, value.base);
  const [old, made] = [referentsOf(base), madeBy(w, value)];
  const spread = elementsOf(referentsOf(value.spread ? evaluate(w, value.spread) : []));
  w.access(spread, value.node);
  const isClipped = value.base.kind === 'slice' && value.base.max !== undefined;
  w.access(elementsOf(old), value.node, { writes: !isClipped, isGuess: true });
  const added = [...spread, ...value.elements.flatMap((element) => evaluate(w, element))];
  w.copy(elementsOf([made, ...old]), added);
  w.copy(elementsOf([made]), elementsOf(old));
  return [...(isClipped ? [] : base), ...referring(w, value, [made])];
}

function madeBy(w: Walker, site: Value): Spot {
  const holder = w.region(site, { kind: 'value' });
  return w.region(holder, { kind: 'made', site });
}

function referring(w: Walker, value: Value, referents: readonly Spot[]): Spot[] {
  const holder = w.region(value, { kind: 'value' });
  for (const referent of referents) w.add(holder, referent.ref);
  return [holder];
}

/** A func literal that the function around this one keeps in a variable. */
function outerLiteralIn(w: Walker, value: Value, [spot]: readonly Spot[]): Spot[] | undefined {
  const isOuterFunc = spot?.region.isOpen && kindOf(value.type) === 'func';
  const fn = isOuterFunc ? literalHeldBy(w.point.frame.fn, value) : undefined;
  if (!fn) return undefined;
  const captured = fn.captures.flatMap(({ variable }) => (variable ? [w.outerVariable(variable)] : []));
  return w.holding(value, () => ({ kind: 'closure', fn, captured }));
}
