import type { BuiltinCallee } from '../../ir/ir';
import { type CallSite, type FuncValue, type Model, modelValue, NO_RESULTS } from '../machine/callable';
import { close } from '../machine/channels';
import { GoFrame } from '../machine/frame';
import type { Machine } from '../machine/machine';
import { Fault, Panic } from '../machine/signals';
import type { Shape } from '../memory/shape';
import { Complex, SliceValue, Unknown, type Val } from '../memory/value';
import { byteValues } from '../ops/convert';
import { clearMap, deleteEntry } from '../ops/maps';
import { channelOf, mapOf } from '../ops/pointers';
import { clearSlice, elementsOf, sliceOf, writeElements } from '../ops/slices';
import { printedAddress } from '../ops/unsafe';
import { formatComplex, formatFloat } from '../text/floats';
import { write } from './os';

const BUILTINS: Record<BuiltinCallee['name'], Model> = {
  copy,
  delete: (machine, [container = null, key = null], { argShapes: [shape = machine.shapes.opaque] }) => {
    const map = mapOf(machine, container);
    machine.record({ kind: 'delete', map, key, found: deleteEntry(machine, shape, map, key) });
    return NO_RESULTS;
  },
  clear: (machine, [container = null], site) => {
    const map = site.argShapes[0]?.kind === 'map' ? mapOf(machine, container) : undefined;
    const slice = map === undefined && sliceOf(machine, container, argumentNode(site, 0));
    if (map) clearMap(machine, map);
    if (slice) clearSlice(machine, slice);
    return NO_RESULTS;
  },
  close: (machine, [channel = null]) => {
    close(machine, channelOf(machine, channel));
    return NO_RESULTS;
  },
  print: (machine, args, site) => print(machine, args, site, '', ''),
  println: (machine, args, site) => print(machine, args, site, ' ', '\n'),
  panic: (_, [value = null]) => {
    if (value !== null) throw new Panic(value);
    throw new Fault('panic called with nil argument', 'PanicNilError');
  },
  recover: (machine) => {
    const { top } = machine.scheduler.current;
    const panic = top instanceof GoFrame ? top.call.panic : undefined;
    if (!panic || panic.recovered || panic.exits) return [null];
    panic.recovered = true;
    machine.record({ kind: 'recover', value: panic.value });
    return [panic.value];
  },
};

export function builtinValue(name: BuiltinCallee['name']): FuncValue {
  return modelValue(name, BUILTINS[name]);
}

function argumentNode({ node }: CallSite, index: number): CallSite['node'] {
  return node?.kind === 'CallExpr' ? node.args[index] : undefined;
}

function copy(machine: Machine, [to = null, from = null]: readonly Val[], site: CallSite): Val[] | undefined {
  if (from instanceof Unknown && from.shape.kind !== 'slice') return undefined;
  const target = sliceOf(machine, to, argumentNode(site, 0));
  const source = typeof from === 'string' ? from : sliceOf(machine, from, argumentNode(site, 1));
  const count = Math.min(target?.length ?? 0, source?.length ?? 0);
  const values =
    typeof source === 'string' ? byteValues(source.slice(0, count)) : elementsOf(machine, source, count);
  if (target) writeElements(machine, target, 0, values);
  machine.record({ kind: 'copy', count });
  return [count];
}

function print(
  machine: Machine,
  args: readonly Val[],
  site: CallSite,
  between: string,
  end: string,
): readonly Val[] {
  const texts = args.map((value, index) =>
    printed(machine, value, site.argShapes[index] ?? machine.shapes.opaque),
  );
  const text = texts.map((known) => known ?? '?').join(between) + end;
  write(machine, 'stdout', { text, hasGaps: texts.includes(undefined) });
  return NO_RESULTS;
}

const PRINTED_NIL: Partial<Record<Shape['kind'], string>> = { interface: '(0x0,0x0)', slice: '[0/0]0x0' };

function printed(machine: Machine, value: Val, shape: Shape): string | undefined {
  if (value === null) return PRINTED_NIL[shape.kind] ?? '0x0';
  if (value instanceof Complex) return formatComplex(value, shape.bits);
  if (typeof value === 'object') return printedReference(machine, value);
  return shape.kind === 'float' ? formatFloat(Number(value), shape.bits) : String(value);
}

function printedReference(machine: Machine, value: Val): string | undefined {
  const address = printedAddress(machine, value);
  const sizes = value instanceof SliceValue ? `[${value.length}/${value.capacity}]` : '';
  return address === undefined ? undefined : `${sizes}0x${address.toString(16)}`;
}
