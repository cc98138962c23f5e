import type { Closure, MethodValue, Value } from '../../ir/ir';
import type { Node } from '../../syntax/ast';
import type { Cause, Sink } from '../events';
import type { Atom } from '../memory/atom';
import type { Cell } from '../memory/cell';
import { type Contents, NOTHING } from '../memory/contents';
import { PRIVATE, READABLE, WRITABLE } from '../memory/state';
import { DEREF, type Effect } from '../summary/summary';
import { applyClosure, applySummary } from './effects';
import type { Machine } from './machine';

export interface Keeping {
  readonly sink: Sink;
  readonly node: Node;
  readonly values?: readonly Value[];
  readonly cells?: readonly Cell[];
  readonly collects?: boolean;
  /** By default, references escape unless they go into the function's private memory or a `defer`. */
  readonly escapes?: boolean;
  readonly inner?: Node | undefined;
  readonly must?: boolean;
}

/** A private store lists only the nearest objects, or a long chain would be listed again at each link. */
const MAX_PRIVATE_OBJECTS = 32;

/** Records that references go somewhere, and lets them escape if other code can reach that. */
export function keep(m: Machine, contents: Contents, keeping: Keeping): void {
  if (contents === NOTHING) return;
  const { sink, node, values = [], cells = [], collects = sink !== 'store', inner, must = true } = keeping;
  const escapes =
    keeping.escapes ?? (sink === 'store' ? cells.some((cell) => isShared(m, cell)) : sink !== 'defer');
  const carried = m.carriedBy(contents, escapes || sink !== 'store' ? Infinity : MAX_PRIVATE_OBJECTS);
  if (carried.length === 0) return;
  m.events.push({
    kind: 'keep',
    at: m.at,
    node,
    index: 0,
    sink,
    carried,
    values,
    cells,
    collects,
    escapes,
    inner,
    must,
  });
  if (escapes) release(m, carried, sink);
}

/** Hands references to code that the analysis cannot see. */
export function expose(m: Machine, contents: Contents, node: Node, values: readonly Value[] = []): void {
  keep(m, contents, { sink: 'unknown', node, values });
}

function isShared(m: Machine, cell: Cell): boolean {
  return m.state.slot(cell.object).exposure !== PRIVATE;
}

function release(m: Machine, carried: readonly Atom[], sink: Sink): void {
  for (const atom of carried) {
    // What is only returned stays private, so that the caller can know it as new.
    if (atom.kind === 'ref' && sink !== 'result') m.expose(atom.cell.object, WRITABLE);
    if (atom.kind === 'closure') releaseClosure(m, atom.site, timingOf(sink));
    if (atom.kind === 'mark' && atom.site.kind === 'methodValue') releaseMethod(m, atom.site, timingOf(sink));
  }
}

function timingOf(sink: Sink): Cause['timing'] {
  return sink === 'goroutine' || sink === 'unknown' ? sink : 'kept';
}

/** From now on the closure may run at any time. */
function releaseClosure(m: Machine, closure: Closure, timing: Cause['timing']): void {
  const { fn } = closure;
  if (!applyClosure(m, closure, { call: m.at.cause?.call, closure: fn, timing })) return;
  const { effects } = m.callees.summaryOfClosure(fn);
  for (const [position, local] of closure.captured.entries()) {
    const object = m.space.variable(local);
    const { contents, exposure } = m.state.slot(object);
    const input = fn.params.length + position;
    const isWritten = effects.some((effect) => effect.path.input === input && mayChangeVariable(effect));
    m.expose(object, isWritten ? WRITABLE : READABLE);
    if (exposure === PRIVATE) expose(m, contents, closure.node);
  }
}

function releaseMethod(m: Machine, value: MethodValue, timing: Cause['timing']): void {
  const summary = value.method.kind === 'function' ? m.callees.summaryOf(value.method.func) : undefined;
  if (!summary || !m.claim(value, timing)) return;
  m.causedBy({ call: m.at.cause?.call, closure: undefined, timing }, () => {
    applySummary(m, summary, [m.contents.get(value.receiver) ?? NOTHING], value.node);
  });
}

function mayChangeVariable(effect: Effect): boolean {
  const hops = effect.path.steps.filter((step) => step === DEREF).length;
  if (effect.kind === 'write') return hops <= 1;
  return effect.kind === 'keep' && hops <= (effect.path.address ? 1 : 0);
}
