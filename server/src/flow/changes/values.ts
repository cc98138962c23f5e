/** The ties of places and values. */
import type { Append, Box, Composite, Place, Slice, Value } from '../../ir/ir';
import { sameValue } from '../../ir/same';
import { operandsOfValue } from '../../ir/visit';
import { coreType, isInterface, kindOf } from '../../types/shape';
import type { Type } from '../../types/type';
import { ELEMENT, KEY } from '../memory/cell';
import { DEREF } from '../summary/summary';
import { isSameDeclared } from '../survey';
import { fieldAt } from '../typing';
import { bindMethod, makeClosure } from './calls';
import { canShare, hasField, showsField } from './subject';
import { behind, both, copied, doubted, HOLDER, NO_TIES, partOf, SUBJECT, type Ties, under } from './ties';
import { tieBack } from './stores';
import type { Walker } from './walker';

export function locate(w: Walker, place: Place): Ties {
  const ties = locateByWay(w, place);
  if (w.isSubject(place)) return [SUBJECT];
  if (!w.byName || (place.kind !== 'field' && place.kind !== 'global')) return ties;
  return both(ties, w.around.storedIn(place.kind === 'field' ? place.field : place.variable));
}

export function evaluate(w: Walker, value: Value): Ties {
  const found = compute(w, value);
  if (found.length === 0 && !w.values.has(value)) return found;
  const ties = typed(found, value.type);
  w.values.set(value, ties);
  return ties;
}

/** Without those that a value of the type cannot have. Nothing is changed through a func value but by its code. */
export function typed(ties: Ties, type: Type): Ties {
  if (ties.length === 0 || !canShare(type)) return NO_TIES;
  return kindOf(type) === 'func' ? ties.filter(({ path }) => path.length > 0) : ties;
}

/** The elements of a slice or map, as a place. */
export function elementsOf(container: Ties): Ties {
  return partOf(behind(container, false), ELEMENT);
}

/** Copies of the elements of a slice or map. */
export function copiedElements(container: Ties, type: Type): Ties {
  const shape = coreType(type);
  return 'element' in shape ? typed(copied(elementsOf(container)), shape.element) : NO_TIES;
}

/** For a pointer that goes where its type is forgotten, and where a decoder may get hold of it. */
export function holderTies(w: Walker, type: Type): Ties {
  return w.byName && kindOf(type) === 'pointer' && showsField(type, w.around.subject) ? [HOLDER] : NO_TIES;
}

/** Generic code may also overwrite the struct, which it knows only by a type parameter. */
export function genericHolderTies(w: Walker, type: Type): Ties {
  const shape = coreType(type);
  const isHolder =
    (shape.kind === 'pointer' || shape.kind === 'slice') && hasField(shape.element, w.around.subject);
  return w.byName && isHolder ? [HOLDER] : holderTies(w, type);
}

function locateByWay(w: Walker, place: Place): Ties {
  switch (place.kind) {
    case 'local':
      return w.tiesOf(place.local);
    case 'global':
      return w.tiesOf(place.variable);
    case 'field':
      return partOf(locate(w, place.base), place.index);
    case 'element':
      return partOf(locate(w, place.base), ELEMENT);
    case 'deref':
      return behind(evaluate(w, place.pointer), true);
    case 'sliceElement':
      return elementsOf(evaluate(w, place.slice));
    case 'mapEntry':
      return elementsOf(evaluate(w, place.map));
  }
}

function compute(w: Walker, value: Value): Ties {
  switch (value.kind) {
    case 'load':
      return copied(locate(w, value.place));
    case 'address':
      return under([DEREF], locate(w, value.place));
    case 'convert':
      return convert(w, value.operand, value.type);
    case 'box':
      return box(w, value);
    case 'assert':
      return evaluate(w, value.operand).filter(({ part }) => part !== 'holder' || isInterface(value.type));
    case 'slice':
      return slice(w, value);
    case 'composite':
      return composite(w, value);
    case 'allocate':
      return under([DEREF], evaluate(w, value.initial));
    case 'sliceLiteral':
      return under([DEREF, ELEMENT], anyOf(w, operandsOfValue(value)));
    case 'mapLiteral': {
      const keys = value.entries.map((entry) => entry.key);
      const values = value.entries.map((entry) => entry.value);
      return both(under([DEREF, KEY], anyOf(w, keys)), under([DEREF, ELEMENT], anyOf(w, values)));
    }
    case 'append':
      return append(w, value);
    case 'closure':
      return makeClosure(w, value);
    case 'methodValue':
      bindMethod(w, value, evaluate(w, value.receiver));
      return NO_TIES;
    case 'unknown':
      w.handOver('unseen', value.node, anyOf(w, value.operands));
      return NO_TIES;
    default:
      anyOf(w, operandsOfValue(value));
      return NO_TIES;
  }
}

function anyOf(w: Walker, values: readonly Value[]): Ties {
  const ties = values.reduce((all, value) => both(all, evaluate(w, value)), NO_TIES);
  return values.length > 1 ? doubted(ties) : ties;
}

function convert(w: Walker, operand: Value, type: Type): Ties {
  const ties = evaluate(w, operand);
  const [from, to] = [coreType(operand.type), coreType(type)];
  if (to.kind === 'basic' && to.name === 'unsafe.Pointer') {
    w.handOver('unseen', operand.node, ties);
    return NO_TIES;
  }
  return from.kind === 'slice' && to.kind === 'array' ? copied(behind(ties, false)) : ties;
}

function box(w: Walker, { operand, type }: Box): Ties {
  const held = operand.type.kind === 'typeparam' ? undefined : operand.type;
  const ties = evaluate(w, operand).map((tie) => ({ ...tie, held }));
  const shape = coreType(type);
  const isAny = shape.kind === 'interface' && shape.methods.length === 0;
  return isAny && ties.length === 0 ? holderTies(w, operand.type) : ties;
}

function slice(w: Walker, { operand, high, max }: Slice): Ties {
  const ties = evaluate(w, operand);
  if (!high) return ties;
  const window = max && sameValue(high, max) ? 'full' : 'short';
  return ties.map((tie) => ({ ...tie, window }));
}

function composite(w: Walker, value: Composite): Ties {
  if (kindOf(value.type) === 'array') return under([ELEMENT], anyOf(w, operandsOfValue(value)));
  let ties = NO_TIES;
  for (const { index, value: part } of value.parts) {
    const found = evaluate(w, part);
    if (w.byName && isSameDeclared(fieldAt(value.type, index), w.around.subject)) {
      w.sightings.push({ group: 'literal', how: 'initialises', node: part.node, tie: SUBJECT });
      tieBack(w, part, copied([SUBJECT]));
    } else {
      ties = both(ties, under([index], found));
    }
  }
  return ties;
}

/** The result may be on the base's array, and its elements are copies of the base's and of those that are added. */
function append(w: Walker, value: Append): Ties {
  const base = evaluate(w, value.base);
  const added = value.spread
    ? copiedElements(evaluate(w, value.spread), value.type)
    : anyOf(w, value.elements);
  const roomy = base.filter(({ window }) => window !== 'full');
  const remarks = { alias: w.aliasIn(value.base) };
  const short = roomy.filter(({ window }) => window === 'short');
  if (!w.write('overwrites', value.node, elementsOf(short), remarks)) {
    // What is past the end is no element that the subject could be.
    const arrays = roomy.filter(({ path }) => !path.includes(ELEMENT));
    w.write('extends', value.node, doubted(elementsOf(arrays)), remarks);
  }
  const old = roomy.length < base.length ? copiedElements(base, value.type) : NO_TIES;
  return both(doubted(roomy), under([DEREF, ELEMENT], doubted(both(old, added))));
}
