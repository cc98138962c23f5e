import type { ElementPlace, Local, MapEntry, Place, SliceElement } from '../../ir/ir';
import type { GoFrame } from '../machine/frame';
import type { Instance } from '../machine/program';
import type { Cell } from '../memory/cell';
import { SliceValue, type Val, zeroOf } from '../memory/value';
import { checkedIndex } from '../ops/bounds';
import { findEntry, storeEntry } from '../ops/maps';
import { mapOf, pointee } from '../ops/pointers';
import { elementOf } from '../ops/slices';
import { compileValue, type Evaluator } from './values';

const ABSENT = { kind: 'temporary' } as const;

export type Locator = (frame: GoFrame) => Cell;

/** Evaluates the operands of an assignment's target. The store, which may panic, comes later. */
export type Target = (frame: GoFrame) => (value: Val) => Cell;

/** The cell of a place. For a key that a map lacks, that is a cell of its own with the zero value. */
export function compilePlace(code: Instance, place: Place): Locator {
  switch (place.kind) {
    case 'local':
      return (frame) => localCell(frame, place.local);
    case 'global':
      return ({ machine, shown }) => machine.globals[shown ? 'use' : 'cellOf'](place.variable);
    case 'field': {
      const base = compilePlace(code, place.base);
      return (frame) => base(frame).part(place.index);
    }
    case 'element': {
      const [base, index] = [compilePlace(code, place.base), compileValue(code, place.index)];
      return (frame) => arrayElement(frame, place, base(frame), index(frame));
    }
    case 'deref': {
      const pointer = compileValue(code, place.pointer);
      return (frame) => pointee(frame.machine, pointer(frame));
    }
    case 'sliceElement': {
      const [slice, index] = [compileValue(code, place.slice), compileValue(code, place.index)];
      return (frame) => sliceElement(frame, place, slice(frame), index(frame));
    }
    case 'mapEntry':
      return compileLookup(code, place);
  }
}

export function compileLoad(code: Instance, place: Place): Evaluator {
  if (place.kind === 'local') {
    const { local } = place;
    return (frame) => (frame.cells[local.id] ?? localCell(frame, local)).read();
  }
  if (place.kind === 'sliceElement') return compileElementLoad(code, place);
  const locate = compilePlace(code, place);
  return (frame) => locate(frame).read();
}

export function compileTarget(code: Instance, place: Place): Target {
  if (place.kind === 'mapEntry') {
    const [map, key] = [compileValue(code, place.map), compileValue(code, place.key)];
    return (frame) => {
      const [container, wanted] = [map(frame), key(frame)];
      return (value) => storeEntry(frame.machine, mapOf(frame.machine, container), wanted, value);
    };
  }
  const prepare = compileDelayed(code, place);
  return (frame) => {
    const locate = prepare(frame);
    return (value) => {
      const cell = locate();
      cell.write(value, frame.machine.now);
      return cell;
    };
  };
}

/** A variable has no cell yet if broken code uses it before its declaration. */
export function localCell(frame: GoFrame, local: Local): Cell {
  const known = frame.cells[local.id];
  if (known) return known;
  const { shape, site } = frame.instance.slotOf(local);
  return (frame.cells[local.id] = frame.machine.allocate(shape, site, frame.machine.unknown(shape)));
}

export function setTemporary(frame: GoFrame, local: Local, value: Val): void {
  const cell = frame.cells[local.id];
  if (cell && !local.addressed) {
    cell.value = value;
  } else {
    const { shape, site } = frame.instance.slotOf(local);
    frame.cells[local.id] = frame.machine.allocate(shape, site, value);
  }
}

export function setTemporaries(frame: GoFrame, locals: readonly Local[], values: readonly Val[]): void {
  locals.forEach((local, index) => {
    const value = values[index];
    setTemporary(
      frame,
      local,
      value === undefined ? frame.machine.unknown(frame.instance.slotOf(local).shape) : value,
    );
  });
}

/** Evaluates a place's operands now, and checks its pointers and indices later. */
function compileDelayed(code: Instance, place: Place): (frame: GoFrame) => () => Cell {
  switch (place.kind) {
    case 'field': {
      const base = compileDelayed(code, place.base);
      return (frame) => {
        const locate = base(frame);
        return () => locate().part(place.index);
      };
    }
    case 'element': {
      const [base, index] = [compileDelayed(code, place.base), compileValue(code, place.index)];
      return (frame) => {
        const [locate, position] = [base(frame), index(frame)];
        return () => arrayElement(frame, place, locate(), position);
      };
    }
    case 'deref': {
      const pointer = compileValue(code, place.pointer);
      return (frame) => {
        const target = pointer(frame);
        return () => pointee(frame.machine, target);
      };
    }
    case 'sliceElement': {
      const [slice, index] = [compileValue(code, place.slice), compileValue(code, place.index)];
      return (frame) => {
        const [container, position] = [slice(frame), index(frame)];
        return () => sliceElement(frame, place, container, position);
      };
    }
    default: {
      const locate = compilePlace(code, place);
      return (frame) => () => locate(frame);
    }
  }
}

function arrayElement(frame: GoFrame, place: ElementPlace, array: Cell, index: Val): Cell {
  const { core } = array.shape;
  const length = (core.kind === 'array' ? core.length : undefined) ?? Number.MAX_SAFE_INTEGER;
  return array.part(checkedIndex(frame.machine, index, place.index.node, length));
}

function sliceElement(frame: GoFrame, place: SliceElement, slice: Val, index: Val): Cell {
  return elementOf(frame.machine, slice, place.slice.node, index, place.index.node);
}

/** Reading an element needs no cell for it, which matters in a long slice. */
function compileElementLoad(code: Instance, place: SliceElement): Evaluator {
  const [slice, index] = [compileValue(code, place.slice), compileValue(code, place.index)];
  return (frame) => {
    const container = slice(frame);
    const position = index(frame);
    if (!(container instanceof SliceValue)) return sliceElement(frame, place, container, position).read();
    const checked = checkedIndex(frame.machine, position, place.index.node, container.length);
    return container.array.readPart(container.offset + checked);
  };
}

function compileLookup(code: Instance, place: MapEntry): Locator {
  const [map, key] = [compileValue(code, place.map), compileValue(code, place.key)];
  const shape = code.shapeOf(place.map.type);
  return (frame) => {
    const { machine } = frame;
    const entry = findEntry(machine, shape, mapOf(machine, map(frame)), key(frame));
    return entry?.cell ?? machine.allocate(shape.element, ABSENT, zeroOf(shape.element));
  };
}
