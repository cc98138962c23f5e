/** The terms of values and the addresses of places, on one path. */
import type { Append, Assert, Binary, Closure, Place, Value } from '../../ir/ir';
import { integerOf } from '../../ir/same';
import { settingsOf } from '../../ir/settings';
import { contains } from '../../syntax/walk';
import { categoryOf, isInteger } from '../../types/basics';
import type { ConstantValue } from '../../types/entity';
import { identical } from '../../types/identity';
import { coreType, hasUnknown, isInterface, kindOf } from '../../types/shape';
import { typeText } from '../../types/text';
import type { Type } from '../../types/type';
import { errorType } from '../../types/universe';
import { type Address, type PathState, targetOf } from './state';
import { made, NIL, opaque, type Term } from './term';

export function evaluate(state: PathState, value: Value): Term {
  const { terms } = state;
  switch (value.kind) {
    case 'constant':
      return constant(state, value.value, value.type);
    case 'zero':
      return zeroOf(state, value.type);
    case 'load': {
      const address = locate(state, value.place);
      const term = address ? state.load(address) : opaque();
      // A package's error values are sentinels, and never nil.
      if (value.place.kind === 'global' && value.type === errorType) {
        state.assumptions.assumeSet(term);
      }
      return term === NIL ? zeroOf(state, value.type) : term;
    }
    case 'address':
      return pointerTo(locate(state, value.place));
    case 'unary':
      return value.operator === '!' ? terms.not(evaluate(state, value.operand)) : opaque();
    case 'binary':
      return binary(state, value);
    case 'convert':
      return keepsValue(value.operand.type, value.type) ? evaluate(state, value.operand) : opaque();
    case 'box':
      if (value.operand.type.kind === 'typeparam') return opaque();
      return { kind: 'boxed', site: value, inner: evaluate(state, value.operand) };
    case 'assert': {
      const [result, ok] = assertion(state, value);
      state.assume(ok, true);
      return result;
    }
    case 'composite':
      if (kindOf(value.type) !== 'struct') return opaque();
      return {
        kind: 'struct',
        base: NIL,
        fields: new Map(value.parts.map((part) => [part.index, evaluate(state, part.value)])),
      };
    case 'allocate':
      return state.allocate(evaluate(state, value.initial));
    case 'sliceLiteral':
      return made(terms.constant(value.length));
    case 'mapLiteral':
      return value.entries.length === 0 ? emptyMap(state) : made();
    case 'make':
      if (kindOf(value.type) === 'map') return emptyMap(state);
      return made(
        kindOf(value.type) === 'slice' && value.sizes[0] ? evaluate(state, value.sizes[0]) : undefined,
      );
    case 'append':
      return append(state, value);
    case 'closure':
      return closure(state, value);
    case 'function':
    case 'methodValue':
    case 'methodExpression':
      return made();
    case 'intrinsic':
      return value.name === 'len' && value.operands[0] ? lengthOf(state, value.operands[0]) : opaque();
    default:
      return opaque();
  }
}

/** Past this the pointers on the way are not nil. */
export function locate(state: PathState, place: Place): Address | undefined {
  switch (place.kind) {
    case 'local':
      return state.addressOf(place.local);
    case 'global':
      return targetOf(state.terms.derived('global', [], place.variable));
    case 'field': {
      const base = locate(state, place.base);
      return base && { root: base.root, fields: [...base.fields, place.index] };
    }
    case 'deref': {
      const pointer = evaluate(state, place.pointer);
      state.isDead ||= !state.assumptions.assumeSet(pointer);
      return targetOf(pointer);
    }
    case 'sliceElement':
      return state.elementOf(evaluate(state, place.slice), evaluate(state, place.index));
    case 'mapEntry':
      return state.elementOf(evaluate(state, place.map), evaluate(state, place.key));
    default:
      return undefined;
  }
}

export function zeroOf({ terms }: PathState, type: Type): Term {
  const category = categoryOf(type);
  if (category === 'bool') return terms.constant(false);
  if (category === 'string') return terms.constant('');
  if (isInteger(type)) return terms.constant(0);
  return category === 'float' || category === 'complex' ? opaque() : NIL;
}

/** The value and the `ok` of a type assertion. */
export function assertion(state: PathState, { operand, type }: Assert): [Term, Term] {
  const { terms } = state;
  const subject = evaluate(state, operand);
  const failed: [Term, Term] = [zeroOf(state, type), terms.constant(false)];
  if (state.assumptions.isNil(subject)) return failed;
  const held = subject.kind === 'boxed' ? subject.site.operand.type : undefined;
  const isPlain = held && !isInterface(type) && type.kind !== 'typeparam' && !hasUnknown(type);
  if (subject.kind === 'boxed' && isPlain) {
    return identical(held, type) ? [subject.inner, terms.constant(true)] : failed;
  }
  const name = typeText(type);
  const result = isInterface(type) ? subject : terms.derived(`as ${name}`, [subject]);
  return [result, terms.derived(`is ${name}`, [subject])];
}

/** A map or a channel changes its length under the same reference, so only that of a nil or new one is known. */
export function lengthOf(state: PathState, value: Value): Term {
  const term = evaluate(state, value);
  if (state.emptyMaps.includes(term)) return state.terms.constant(0);
  const shape = coreType(value.type);
  if (shape.kind === 'array' && shape.length !== undefined) return state.terms.constant(shape.length);
  const isFixed = shape.kind === 'slice' || shape.kind === 'basic' || term.kind !== 'made';
  return state.terms.length(isFixed && shape.kind !== 'chan' ? term : opaque());
}

function emptyMap(state: PathState): Term {
  const map = made();
  state.emptyMaps = [...state.emptyMaps, map];
  return map;
}

function constant({ terms }: PathState, value: ConstantValue, type: Type): Term {
  if (value.kind === 'bool') return terms.constant(value.value);
  if (value.kind === 'string') return terms.constant(value.bytes);
  const isExact = value.kind === 'int' && isInteger(type) && Number.isSafeInteger(Number(value.value));
  return isExact ? terms.constant(Number(value.value)) : opaque();
}

function pointerTo(address: Address | undefined): Term {
  if (!address || !('kind' in address.root)) return made();
  const { root, fields } = address;
  return fields.length === 0 ? root : { kind: 'pointer', target: root, fields };
}

function keepsValue(from: Type, to: Type): boolean {
  return isInteger(from) ? isInteger(to) : kindOf(from) === kindOf(to) && categoryOf(from) === categoryOf(to);
}

function binary(state: PathState, value: Binary): Term {
  const { terms } = state;
  const [left, right] = [evaluate(state, value.left), evaluate(state, value.right)];
  const { operator } = value;
  if (operator === '==') return terms.equal(left, right);
  if (operator === '!=') return terms.not(terms.equal(left, right));
  if (!isInteger(value.left.type)) return terms.derived(`other ${operator}`, [left, right]);
  const step = integerOf(value.right);
  switch (operator) {
    case '<':
      return terms.less(left, right);
    case '>':
      return terms.less(right, left);
    case '<=':
      return terms.not(terms.less(right, left));
    case '>=':
      return terms.not(terms.less(left, right));
    case '+':
    case '-':
      if (step === undefined) break;
      return state.advance(value, left, operator === '+' ? step : -step);
  }
  return terms.derived(operator, [left, right]);
}

function append(state: PathState, value: Append): Term {
  const { terms } = state;
  const { base, elements, spread } = value;
  const length = lengthOf(state, base);
  if (!spread) {
    return elements.length > 0 ? made(state.advance(value, length, elements.length)) : evaluate(state, base);
  }
  const result = opaque();
  for (const least of [length, lengthOf(state, spread)]) {
    state.assume(terms.less(terms.length(result), least), false);
  }
  return result;
}

function closure(state: PathState, { fn, captured }: Closure): Term {
  for (const local of captured) {
    const { root } = state.addressOf(local);
    const settings = local.variable && settingsOf(fn, local.variable);
    const isSetInside = settings?.stores.some(
      ({ store: { target } }) => fn.literal && contains(fn.literal, target.node),
    );
    if ('kind' in root && (isSetInside || settings?.addressTaken) && !state.volatile.includes(root)) {
      state.volatile = [...state.volatile, root];
      state.values.set(root, opaque());
    }
  }
  return made();
}
