import type { Assign, Probe, Store, Value } from '../../ir/ir';
import type { GoFrame, Operation } from '../machine/frame';
import type { Instance } from '../machine/program';
import type { Cell } from '../memory/cell';
import { GoMap } from '../memory/containers';
import { settled, type Val, zeroOf } from '../memory/value';
import { prober } from '../ops/assertions';
import { findEntry } from '../ops/maps';
import { mapOf } from '../ops/pointers';
import { compilePlace, compileTarget, setTemporaries, setTemporary, type Target } from './places';
import { compileValue } from './values';

/** A value and, if it is a copy of what is in a cell that the user can see, that cell. */
export interface Sourced {
  readonly value: Val;
  readonly source: Cell | undefined;
}

export function compileAssign(code: Instance, assign: Assign): Operation {
  const [only] = assign.stores;
  if (only && assign.stores.length === 1) {
    const quick = compileQuickStore(code, assign, only);
    if (quick) return quick;
  }
  const stores = assign.stores.map((store) => ({
    store,
    target: compileStoreTarget(code, store),
    evaluate: compileSourced(code, store.value, assign.form),
  }));
  return (frame) => {
    const prepared = stores.map(({ store, target, evaluate }) => ({ store, put: target(frame), evaluate }));
    const evaluated = prepared.map(({ store, put, evaluate }) => ({ store, put, ...evaluate(frame) }));
    for (const { store, put, value, source } of evaluated) {
      const cell = put(value);
      if (!frame.shown) continue;
      if (source && store.declares && assign.form !== 'renew') cell.origin.copyOf = source;
      frame.machine.record({ kind: 'store', assign, store, cell, source });
    }
    return false;
  };
}

export function compileSourced(
  code: Instance,
  value: Value,
  form?: Assign['form'],
): (frame: GoFrame) => Sourced {
  if (value.kind !== 'load') {
    const evaluate = compileValue(code, value);
    return (frame) => ({ value: evaluate(frame), source: undefined });
  }
  const { place } = value;
  const locate = compilePlace(code, place);
  const ranged = form === 'range' && place.kind === 'mapEntry' ? compileValue(code, place.map) : undefined;
  const watch = code.program.watch?.covers(code.fn, value) ? code.program.watch : undefined;
  return (frame) => {
    const map = ranged?.(frame);
    const cell = map instanceof GoMap && map.visited ? map.visited.cell : locate(frame);
    const source = cell.origin.site.kind === 'temporary' ? undefined : cell;
    const read = cell.read();
    watch?.note(frame, value, read, cell);
    return { value: read, source };
  };
}

export function compileProbe(code: Instance, { source, results }: Probe): Operation {
  const probe =
    source.kind === 'assert' ? compileAssertion(code, source.operand, source) : compileLookup(code, source);
  return (frame) => {
    setTemporaries(frame, results, probe(frame));
    return false;
  };
}

/** The stores that most time goes into: to a temporary, and to a variable with a computed value. */
function compileQuickStore(code: Instance, assign: Assign, store: Store): Operation | undefined {
  const { target } = store;
  if (target.kind !== 'local') return undefined;
  const { local } = target;
  const isTemporary = local.role === 'temporary';
  if (!isTemporary && store.value.kind === 'load') return undefined;
  const evaluate = compileValue(code, store.value);
  if (isTemporary) {
    return (frame) => {
      setTemporary(frame, local, evaluate(frame));
      return false;
    };
  }
  const { shape, site } = code.slotOf(local);
  return (frame) => {
    const { machine } = frame;
    const value = evaluate(frame);
    let cell = store.declares ? undefined : frame.cells[local.id];
    if (cell) cell.write(value, machine.now);
    else frame.bind(local.id, (cell = machine.allocate(shape, site, value)));
    if (frame.shown) machine.record({ kind: 'store', assign, store, cell, source: undefined });
    return false;
  };
}

function compileStoreTarget(code: Instance, { target, declares }: Store): Target {
  if (!declares || target.kind !== 'local') return compileTarget(code, target);
  const { shape, site } = code.slotOf(target.local);
  return (frame) => (value) => {
    const cell = frame.machine.allocate(shape, site, value);
    frame.bind(target.local.id, cell);
    return cell;
  };
}

function compileAssertion(code: Instance, subject: Value, assertion: Value): (frame: GoFrame) => Val[] {
  const operand = compileValue(code, subject);
  const probe = prober(code.shapeOf(assertion.type));
  return (frame) => probe(operand(frame), frame.machine);
}

function compileLookup(
  code: Instance,
  { place }: Extract<Value, { kind: 'load' }>,
): (frame: GoFrame) => Val[] {
  if (place.kind !== 'mapEntry') return () => [];
  const [map, key] = [compileValue(code, place.map), compileValue(code, place.key)];
  const shape = code.shapeOf(place.map.type);
  return (frame) => {
    const entry = findEntry(frame.machine, shape, mapOf(frame.machine, map(frame)), key(frame));
    if (!entry) return [zeroOf(shape.element), false];
    return [entry.cell.read(), entry.present ? settled(entry.present) : true];
  };
}
