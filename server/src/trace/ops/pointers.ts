import type { Machine } from '../machine/machine';
import { nilFault, Undecided } from '../machine/signals';
import { Cell } from '../memory/cell';
import { Channel, GoMap } from '../memory/containers';
import type { Shape } from '../memory/shape';
import { settled, Unknown, type Val } from '../memory/value';

/** What a pointer points to. */
export function pointee(machine: Machine, pointer: Val): Cell {
  if (pointer instanceof Cell) return pointer;
  if (pointer === null) throw nilFault();
  const target = onFirstUse(machine, pointer);
  if (target === null) throw nilFault();
  return target instanceof Cell ? target : foreignCell(machine, machine.shapes.opaque, 'unknown');
}

export function mapOf(machine: Machine, value: Val): GoMap | null {
  const map = value === null || value instanceof GoMap ? value : onFirstUse(machine, value);
  if (map === null || map instanceof GoMap) return map;
  throw new Undecided('a map of unknown type');
}

export function channelOf(machine: Machine, value: Val): Channel | null {
  const channel = value === null || value instanceof Channel ? value : onFirstUse(machine, value);
  if (channel === null || channel instanceof Channel) return channel;
  return foreignChannel(machine, machine.shapes.opaque, 'unknown');
}

/** Brings into being what an unknown pointer, map or channel refers to. It is taken to alias nothing else. */
export function materialize(machine: Machine, value: Unknown): void {
  if (value.value !== undefined) return;
  const { shape, source } = value;
  let target: Val | undefined;
  if (shape.kind === 'pointer') target = foreignCell(machine, shape.element, source);
  if (shape.kind === 'chan') target = foreignChannel(machine, shape, source);
  if (shape.kind === 'map') {
    target = new GoMap(shape, machine.origin({ kind: 'foreign', source }));
    target.unseen.value = source;
    target.length = value.length;
  }
  if (target) value.resolve(target, machine.now, false);
}

export function foreignCell(machine: Machine, shape: Shape, source: string): Cell {
  return machine.allocate(shape, { kind: 'foreign', source }, new Unknown(shape, source));
}

function foreignChannel(machine: Machine, shape: Shape, source: string): Channel {
  const channel = new Channel(shape, machine.origin({ kind: 'foreign', source }), undefined);
  channel.outside = source;
  return channel;
}

function onFirstUse(machine: Machine, value: Val): Val {
  if (!machine.isShown) throw new Undecided('unknown memory');
  machine.distrustEvidently('Memory that comes from elsewhere is taken to exist, and to alias nothing else.');
  if (value instanceof Unknown) {
    value.beforeUse?.();
    materialize(machine, value);
  }
  return settled(value);
}
