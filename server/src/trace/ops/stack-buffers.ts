/** Where gc gives a small append a buffer on the stack, the slice has another capacity than on the heap. */
import { remember } from '../../base/memo';
import { hasBuffer, isCompiledBefore } from '../../escape/append-buffers';
import { type Collector, collectorsOf } from '../../escape/collectors';
import { mayBeInlined, type Verdict } from '../../escape/inlining';
import type { Append } from '../../ir/ir';
import type { Node } from '../../syntax/ast';
import type { Frame, GoFrame } from '../machine/frame';
import type { Machine } from '../machine/machine';
import { decide } from '../machine/verdicts';
import type { Shape } from '../memory/shape';
import { type Site, SliceValue } from '../memory/value';
import { roundedCapacity, STACK_BUFFER_BYTES } from './growth';
import { elementsOf, type NewArray, newSlice } from './slices';

const FIRST_GO_WITH_BUFFERS = 25;
const FIRST_GO_WITH_COLLECTORS = 26;

/** A buffer serves once in each real stack frame. */
interface Usage {
  readonly frames: WeakSet<GoFrame>;
  /** For each call that has led to it, the latest frame to make that call. */
  readonly callers: Map<Node | undefined, Frame | undefined>;
}

/** One append in the source. */
export class BufferedAppend {
  private readonly usages = new WeakMap<Machine, Usage>();
  private verdict: Verdict | undefined;

  constructor(
    private readonly append: Append,
    private readonly element: Shape,
    private readonly site: Site,
  ) {}

  /** Undefined where the slice grows by the rule of the heap. */
  newArray(frame: GoFrame, oldLength: number, length: number): NewArray | undefined {
    const { append, element, site } = this;
    const room = element.size ? Math.floor(STACK_BUFFER_BYTES / element.size) : 0;
    if (length > room || append.spread || !hasVersion(frame, FIRST_GO_WITH_BUFFERS)) return undefined;
    const collector = collectorsIn(frame).find(({ appends }) => appends.includes(append));
    if (collector && decide(frame.machine, collector.isCertain ? 'yes' : 'unlikely', 'capacity')) {
      // It grows within its buffer by the smallest steps, so that the move to the heap wastes nothing.
      if (collector.showsCapacity) return { site, capacity: roundedCapacity(element, length) };
      const isEarlier = (other: Append): boolean =>
        !other.spread && isCompiledBefore(frame.instance.fn, other, append);
      return oldLength === 0 && !collector.appends.some(isEarlier) ? this.take(frame, room) : undefined;
    }
    return oldLength === 0 && this.isGivenOne(frame) ? this.take(frame, room) : undefined;
  }

  private isGivenOne(frame: GoFrame): boolean {
    const { machine, instance, shown } = frame;
    const analyse = (): Verdict =>
      (this.verdict ??= hasBuffer(machine.program.cache, instance.fn, this.append));
    // The analysis can be slow, so for code that is not drawn it waits until other choices are tried.
    if (!shown) return machine.choose(1, 'capacity') > 0 && analyse() !== 'no';
    return decide(frame.machine, analyse(), 'capacity');
  }

  private take(frame: GoFrame, capacity: number): NewArray | undefined {
    const { machine, instance, call, parent } = frame;
    const { frames, callers } = remember(this.usages, machine, () => ({
      frames: new WeakSet<GoFrame>(),
      callers: new Map<Node | undefined, Frame | undefined>(),
    }));
    if (frames.has(frame)) return undefined;
    frames.add(frame);
    // Calls that are inlined in a loop share the frame of their caller.
    const mayShare = callers.has(call.site.node) && mayBeInlined(instance.fn);
    const isSameCaller = callers.get(call.site.node) === parent;
    callers.set(call.site.node, parent);
    if (mayShare && !decide(frame.machine, isSameCaller ? 'unlikely' : 'likely', 'capacity')) {
      return undefined;
    }
    return { site: { ...this.site, isBuffer: true }, capacity };
  }
}

/** Before a collector is handed on, what is still in its buffer is copied to the heap. */
export function moveToHeap(frame: GoFrame, { local, isCertain }: Collector): void {
  const { machine } = frame;
  const variable = frame.cells[local.id];
  const from = variable?.read();
  if (!variable || !(from instanceof SliceValue) || !hasVersion(frame, FIRST_GO_WITH_COLLECTORS)) return;
  const { origin, shape } = from.array;
  if (!origin.site.isBuffer || origin.serial < frame.serial) return;
  if (!isCertain && !decide(frame.machine, 'unlikely', 'capacity')) return;
  const site = { ...origin.site, isBuffer: false };
  const capacity = roundedCapacity(shape.element, from.length);
  const to = newSlice(machine, shape.element, site, elementsOf(machine, from), from.length, capacity);
  variable.write(to, machine.now);
  machine.record({ kind: 'moved', local, to });
}

function collectorsIn(frame: GoFrame): readonly Collector[] {
  return hasVersion(frame, FIRST_GO_WITH_COLLECTORS) ? collectorsOf(frame.instance.fn) : [];
}

function hasVersion({ machine }: GoFrame, version: number): boolean {
  return (machine.program.pkg.compilerVersion ?? Infinity) >= version;
}
