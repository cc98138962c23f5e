import { remember } from '../../base/memo';
import type { Node } from '../../syntax/ast';
import type { Machine } from '../machine/machine';
import { meter, SLOT_BYTES } from '../memory/meter';
import type { Shape } from '../memory/shape';
import {
  Aggregate,
  Boxed,
  Complex,
  type Int,
  type Site,
  SliceValue,
  Unknown,
  type Val,
} from '../memory/value';
import { Window } from '../memory/window';
import { roundComplex, roundFloat } from './arithmetic';
import { boundsFault } from './bounds';
import { roundedCapacity, STACK_BUFFER_BYTES } from './growth';
import { isInt, wrap } from './integers';
import { elementsOf, newSlice, sliceOf } from './slices';
import { convertUnsafe } from './unsafe';
import { encodeRune, runesOf, stringOfBytes } from './utf8';

export type Conversion = (value: Val, machine: Machine) => Val;

/** `site` is for the array that a conversion to a slice makes. */
export function conversion(from: Shape, to: Shape, site: Site): Conversion {
  if (to.kind === 'interface') return boxing(from);
  const isUnchanged = from.kind === to.kind && from.bits === to.bits && from.signed === to.signed;
  if (isUnchanged) return (value) => value;
  if (from.kind === 'slice' && to.kind !== 'string') {
    return (value, machine) => sliceToArray(machine, value, to, site.node);
  }
  return (value, machine) => {
    const isWidened = from.kind === 'int' && to.kind === 'int' && to.bits >= from.bits;
    if (value instanceof Unknown && isWidened) return value;
    const converted = value instanceof Unknown ? undefined : convert(machine, value, from, to, site);
    return converted === undefined ? machine.unknown(to) : converted;
  };
}

export function boxing(from: Shape): Conversion {
  if (from.kind === 'interface' && !from.model) return (value) => value;
  return (value) => new Boxed(from, value);
}

/** The bytes of a string or a slice of bytes. Undefined if any is unknown. */
export function bytesOf(machine: Machine, value: Val): string | undefined {
  if (typeof value === 'string') return value;
  const bytes = knownElementsOf(machine, value);
  return bytes && stringOfBytes(bytes);
}

export function byteValues(bytes: string): number[] {
  meter.payer?.note(bytes.length * SLOT_BYTES);
  meter.payer?.spend(0);
  meter.payer?.strain(bytes.length >> 3);
  const values = new Array<number>(bytes.length);
  for (let index = 0; index < bytes.length; index++) values[index] = bytes.charCodeAt(index);
  return values;
}

function convert(machine: Machine, value: Val, from: Shape, to: Shape, site: Site): Val | undefined {
  if (from.kind === 'opaque') return undefined;
  if (from.kind === 'unsafe' || to.kind === 'unsafe') return convertUnsafe(machine, value, to);
  switch (to.kind) {
    case 'int':
      if (!isInt(value)) return undefined;
      return from.kind === 'float' ? floatToInteger(Number(value), to) : wrap(to, value);
    case 'float':
      return isInt(value) ? toFloat(value, to) : undefined;
    case 'complex':
      return value instanceof Complex ? roundComplex(to, value) : undefined;
    case 'string':
      if (isInt(value)) return encodeRune(Number(value));
      return from.element.bits === 8 ? bytesOf(machine, value) : stringOfRunes(machine, value);
    case 'slice':
      return typeof value === 'string' ? stringToSlice(machine, value, to.element, site) : undefined;
    default:
      return undefined;
  }
}

/** Out of range, the result depends on the processor. */
function floatToInteger(value: number, to: Shape): Int | undefined {
  if (!Number.isFinite(value)) return undefined;
  const whole = BigInt(Math.trunc(value));
  const wrapped = wrap(to, whole);
  return BigInt(wrapped) === whole ? wrapped : undefined;
}

function toFloat(value: Int, to: Shape): number {
  if (typeof value === 'number' || to.bits === 64) return roundFloat(to, Number(value));
  // Rounding twice could go the wrong way, so the bits that a double drops are kept as one odd bit.
  const sticky = (value & 0x7ffn) === 0n ? 0n : 0x800n;
  return Math.fround(Number((value & ~0x7ffn) | sticky));
}

function knownElementsOf(machine: Machine, value: Val): number[] | undefined {
  if (value !== null && !(value instanceof SliceValue)) return undefined;
  // Reading the rest of an unknown buffer would make an unknown value for each element.
  if (value?.length && value.array.readPart(value.offset) instanceof Unknown) return undefined;
  const elements = elementsOf(machine, value);
  return elements.every((element) => typeof element === 'number') ? elements : undefined;
}

function stringOfRunes(machine: Machine, value: Val): string | undefined {
  const runes = knownElementsOf(machine, value);
  machine.budget.strain(runes?.length ?? 0);
  const encoded = new Map<number, string>();
  return runes?.map((rune) => remember(encoded, rune, encodeRune)).join('');
}

/** The capacity depends on where the compiler puts the array. */
function stringToSlice(machine: Machine, bytes: string, element: Shape, site: Site): SliceValue {
  if (element.bits !== 8) machine.budget.reserve(bytes.length * SLOT_BYTES);
  machine.budget.spend(bytes.length >> 2);
  const parts = element.bits === 8 ? byteValues(bytes) : runesOf(bytes);
  const isLiteral = site.value?.kind === 'convert' && site.value.operand.kind === 'constant';
  let capacity = isLiteral ? parts.length : roundedCapacity(element, parts.length);
  if (!isLiteral && machine.choose(1, 'capacity') > 0) capacity = Math.max(parts.length, STACK_BUFFER_BYTES);
  return newSlice(machine, element, site, parts, parts.length, capacity);
}

function sliceToArray(machine: Machine, value: Val, to: Shape, node: Node | undefined): Val {
  const { length } = to.kind === 'pointer' ? to.element : to;
  const slice = sliceOf(machine, value, node, length);
  if (length > (slice?.length ?? 0)) {
    const wanted = `array or pointer to array with length ${length}`;
    throw boundsFault(`cannot convert slice with length ${slice?.length ?? 0} to ${wanted}`);
  }
  if (to.kind !== 'pointer') return new Aggregate(elementsOf(machine, slice, length));
  machine.budget.spend(length);
  return slice && Window.on(slice.array, slice.offset, to.element);
}
