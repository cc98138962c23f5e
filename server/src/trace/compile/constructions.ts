/** The values that make something: literals, `new`, `make` and `append`. */
import type { Allocate, Append, Composite, Make, MapLiteral, Part, SliceLiteral, Value } from '../../ir/ir';
import type { GoFrame } from '../machine/frame';
import type { Machine } from '../machine/machine';
import type { Instance } from '../machine/program';
import { Fault } from '../machine/signals';
import { bytesOfSlots } from '../memory/meter';
import { Channel } from '../memory/containers';
import { Aggregate, type Int, Unknown, type Val, zeroOf } from '../memory/value';
import { integerIn } from '../ops/bounds';
import { byteValues } from '../ops/convert';
import { makeMap, storeEntry } from '../ops/maps';
import { append, appendBase, elementsOf, makeSlice, newSlice, sliceOf } from '../ops/slices';
import { BufferedAppend } from '../ops/stack-buffers';
import { compileValue, compileValues, type Evaluator, siteOf } from './values';

type Construction = Composite | Allocate | SliceLiteral | MapLiteral | Make | Append;

const USUAL_SIZE = 2;
const LARGEST_CHANNEL_BYTES = 2 ** 48;

export function compileConstruction(code: Instance, value: Construction): Evaluator {
  const shape = code.shapeOf(value.type);
  const site = siteOf(code, value);
  switch (value.kind) {
    case 'composite': {
      if (!shape.isAggregate) return () => zeroOf(shape);
      const parts = compileParts(code, value.parts);
      const isBlank = (index: number): boolean => shape.fields[index]?.name === '_';
      if (!value.parts.some(({ index }) => isBlank(index))) return (frame) => new Aggregate(parts(frame));
      // What a literal gives a blank field is evaluated, and not stored.
      return (frame) => new Aggregate(parts(frame).map((part, index) => (isBlank(index) ? undefined : part)));
    }
    case 'allocate': {
      const initial = compileValue(code, value.initial);
      const size = shape.element.size ?? 0;
      return (frame) => {
        frame.machine.budget.admit(size);
        return frame.machine.allocate(shape.element, site, initial(frame));
      };
    }
    case 'sliceLiteral': {
      const parts = compileParts(code, value.parts);
      return (frame) => newSlice(frame.machine, shape.element, site, parts(frame), value.length);
    }
    case 'mapLiteral':
      return compileMapLiteral(code, value);
    case 'make':
      return compileMake(code, value);
    case 'append':
      return compileAppend(code, value);
  }
}

function compileParts(code: Instance, parts: readonly Part[]): (frame: GoFrame) => (Val | undefined)[] {
  const compiled = parts.map(({ index, value }) => ({ index, evaluate: compileValue(code, value) }));
  const length = parts.every(({ index }) => index < parts.length) ? parts.length : 0;
  return (frame) => {
    const values = new Array<Val | undefined>(length);
    for (const { index, evaluate } of compiled) values[index] = evaluate(frame);
    frame.machine.budget.note(bytesOfSlots(parts.length, values.length));
    if (length > 8) frame.machine.budget.spend(length >> 2);
    return values;
  };
}

function compileMapLiteral(code: Instance, value: MapLiteral): Evaluator {
  const [shape, site] = [code.shapeOf(value.type), siteOf(code, value)];
  const entries = value.entries.map(
    (entry) => [compileValue(code, entry.key), compileValue(code, entry.value)] as const,
  );
  return (frame) => {
    const map = makeMap(frame.machine, shape, site);
    for (const [key, element] of entries) storeEntry(frame.machine, map, key(frame), element(frame));
    return map;
  };
}

function compileMake(code: Instance, value: Make): Evaluator {
  const [shape, site] = [code.shapeOf(value.type), siteOf(code, value)];
  const evaluate = compileValues(
    code,
    value.sizes.map((size) => asInteger(code, size)),
  );
  const size = (machine: Machine, sizes: readonly Val[], index: number, atLeast: Int): Int => {
    const [given, source] = [sizes[index], value.sizes[index]];
    if (given === undefined || !source) return atLeast;
    return integerIn(machine, given, source.node, Number(atLeast), Infinity, USUAL_SIZE);
  };
  return (frame) => {
    const { machine } = frame;
    const sizes = evaluate(frame);
    if (shape.kind === 'map') return makeMap(machine, shape, site);
    if (shape.kind !== 'slice' && shape.kind !== 'chan') return machine.unknown(shape);
    const length = size(machine, sizes, 0, 0);
    if (shape.kind === 'slice') {
      return makeSlice(machine, shape.element, site, length, size(machine, sizes, 1, length));
    }
    if (length < 0 || Number(length) * (shape.element.size ?? 1) > LARGEST_CHANNEL_BYTES) {
      throw new Fault('makechan: size out of range', 'plainError');
    }
    return new Channel(shape, machine.origin(site), Number(length));
  };
}

/** A size may be written as a constant such as `1e3`. */
function asInteger(code: Instance, size: Value): Value {
  const isOther = size.kind === 'constant' && code.shapeOf(size.type).kind !== 'int';
  return isOther ? { ...size, type: code.program.shapes.basic('int').type } : size;
}

function compileAppend(code: Instance, value: Append): Evaluator {
  const [shape, site] = [code.shapeOf(value.type), siteOf(code, value)];
  const [base, elements] = [compileValue(code, value.base), compileValues(code, value.elements)];
  const spread = value.spread && compileValue(code, value.spread);
  const buffered = new BufferedAppend(value, shape.element, site);
  return (frame) => {
    const { machine } = frame;
    const given = base(frame);
    const added = spread ? spreadOut(machine, value, spread(frame)) : elements(frame);
    if (!added || shape.kind !== 'slice') {
      machine.distrust('What is appended is unknown.');
      return machine.unknown(shape);
    }
    const from = appendBase(machine, given, value.base.node, added.length);
    const to = append(machine, shape.element, site, from, added, (length) =>
      buffered.newArray(frame, from?.length ?? 0, length),
    );
    if (to && frame.shown) machine.record({ kind: 'append', append: value, from, to });
    return to;
  };
}

function spreadOut(machine: Machine, { spread }: Append, value: Val): Val[] | undefined {
  if (typeof value === 'string') return byteValues(value);
  if (value instanceof Unknown && value.shape.kind !== 'slice') return undefined;
  return elementsOf(machine, sliceOf(machine, value, spread?.node));
}
