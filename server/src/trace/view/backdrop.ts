/** What a picture keeps of the callers that led to the traced call: only what they share with it. */
import { remember } from '../../base/memo';
import type { GoFrame } from '../machine/frame';
import { forEachHeld, targetOf } from '../machine/held';
import type { Machine } from '../machine/machine';
import type { Cell } from '../memory/cell';
import { Aggregate, Boxed, settled, type Val } from '../memory/value';

const MOST_VISITED = 2000;

interface Foreground {
  /** The frames that take a step. */
  readonly frames: ReadonlySet<GoFrame>;
  /** The variables that the arguments were copied from. */
  readonly originals: ReadonlySet<Cell>;
  /** What the traced call can reach as it starts. */
  readonly reached: ReadonlySet<Val>;
}

const foregrounds = new WeakMap<Machine, Foreground>();

/** A call that began before the first step, and takes none. */
export function isBackdrop(frame: GoFrame): boolean {
  const { machine } = frame;
  return machine.leadIn !== undefined && !remember(foregrounds, machine, foregroundOf).frames.has(frame);
}

/** It was passed, is pointed to, or itself refers to something that the traced call can reach. */
export function isSharedWithCall(machine: Machine, variable: Cell): boolean {
  const { originals, reached } = remember(foregrounds, machine, foregroundOf);
  if (originals.has(variable) || reached.has(variable)) return true;
  const values = new Set<Val>([variable.readAt(0)]);
  for (const given of values) {
    if (values.size > MOST_VISITED) break;
    const value = settled(given, 0);
    if (value instanceof Aggregate || value instanceof Boxed) {
      forEachHeld(value, 0, (part) => values.add(part));
    } else if (reached.has(targetOf(value))) return true;
  }
  return false;
}

function foregroundOf({ steps }: Machine): Foreground {
  const [first] = steps;
  const inputs = (first?.frame.variables ?? []).flatMap((history) => history?.at(0) ?? []);
  const reached = new Set<Val>(inputs);
  for (const value of reached) {
    if (reached.size > MOST_VISITED) break;
    forEachHeld(value, 0, (held) => {
      const target = targetOf(settled(held, 0));
      if (typeof target === 'object' && target !== null) reached.add(target);
    });
  }
  return {
    frames: new Set(steps.map(({ frame }) => frame)),
    originals: new Set(inputs.flatMap(({ origin }) => origin.copyOf?.root ?? [])),
    reached,
  };
}
