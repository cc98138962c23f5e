/** Replays a callee's summary as events of the caller. */
import type { Call, Closure } from '../../ir/ir';
import type { Node } from '../../syntax/ast';
import { spend } from '../budget';
import type { Cause } from '../events';
import { type Contents, isFull, NOTHING, only, references } from '../memory/contents';
import { WRITABLE } from '../memory/state';
import type {
  Effect,
  KeepEffect,
  ReadEffect,
  Shape,
  SignalEffect,
  Source,
  Summary,
  WriteEffect,
} from '../summary/summary';
import { Inputs, isImprecise } from './inputs';
import { expose, keep } from './keep';
import type { Machine } from './machine';

/** Its events are charged only at the end of the block, and it may make none. */
const EFFECT_COST = 20;

/** An effect whose paths have been followed, ready to happen. */
type Prepared = () => void;

export function applySummary(m: Machine, summary: Summary, values: readonly Contents[], node: Node): void {
  // Paths speak of memory as it was at the call, so all are followed before anything changes it.
  spend(summary.effects.length * EFFECT_COST);
  const inputs = new Inputs(m, values);
  const prepared: Prepared[] = [];
  for (const effect of summary.effects) {
    if (effect.kind === 'read') applyRead(m, effect, inputs, node);
    else prepared.push(prepare(m, effect, inputs, node));
  }
  for (const happen of prepared) happen();
  if (summary.isImpure) {
    m.markImpure();
    m.havocShared();
  }
  const timing = m.at.cause?.timing;
  if (summary.joins && (timing === 'now' || timing === 'deferred')) {
    m.events.push({ kind: 'join', at: m.at, node, index: 0 });
  }
}

/** The inputs of a closure's summary. Arguments that are left out are unknown. */
export function closureInputs(m: Machine, closure: Closure, args: readonly Contents[]): Contents[] {
  const captured = closure.captured.map((local) => only(m.space.ref(m.space.variable(local).root, closure)));
  return [...closure.fn.params.map((_, index) => args[index] ?? m.unknown), ...captured];
}

/** With unknown arguments. Gives false if the operation has applied it already. */
export function applyClosure(m: Machine, closure: Closure, cause: Cause): boolean {
  const { fn } = closure;
  if (!m.claim(fn, cause.timing)) return false;
  m.causedBy(cause, () => {
    const summary = m.callees.summaryOfClosure(fn);
    const values = closureInputs(m, closure, []);
    applySummary(m, summary, values, closure.node);
    // Whoever calls it gets what it returns.
    const returned = summary.results.flatMap(sourcesIn).filter(({ input }) => input >= fn.params.length);
    for (const source of returned) expose(m, new Inputs(m, values).valueAt(source), closure.node);
  });
  return true;
}

function sourcesIn({ sources, made, parts }: Shape): Source[] {
  return [...sources, ...(made ? sourcesIn(made) : []), ...parts.flatMap(([, part]) => sourcesIn(part))];
}

/** Calls a func value with unknown arguments, as a callee does with one that it is given. */
export function invoke(m: Machine, func: Contents, node: Node, call: Call | undefined): void {
  m.events.push({ kind: 'signal', at: m.at, node, index: 0, signal: 'invoke', contents: func });
  const timing = m.at.cause?.timing ?? 'now';
  for (const atom of func.atoms) {
    if (atom.kind === 'closure') applyClosure(m, atom.site, { call, closure: atom.site.fn, timing });
  }
  // These are what a method value is bound to. A plain symbol is left to the caller, through the signal.
  const isBound = func.atoms.some((atom) => atom.kind === 'mark');
  const bound = func.atoms.filter((atom) => atom.kind === 'ref' || (isBound && atom.kind === 'symbol'));
  keep(m, references(bound, true), { sink: 'unknown', node });
}

function prepare(m: Machine, effect: Exclude<Effect, ReadEffect>, inputs: Inputs, node: Node): Prepared {
  switch (effect.kind) {
    case 'write':
      return prepareWrite(m, effect, inputs, node);
    case 'keep':
      return prepareKeep(m, effect, inputs, node);
    case 'signal':
      return prepareSignal(m, effect, inputs, node);
  }
}

function applyRead(m: Machine, { path, feeds }: ReadEffect, inputs: Inputs, node: Node): void {
  const { cells, through } = inputs.cellsAt(path);
  const imprecise = isImprecise(path);
  const certain = cells.length === 1;
  const use = feeds ? 'feed' : 'inspect';
  for (const cell of cells) {
    const contents = imprecise ? NOTHING : m.read(cell);
    m.events.push({
      kind: 'read',
      at: m.at,
      node,
      index: 0,
      cell,
      place: undefined,
      through,
      certain,
      imprecise,
      use,
      contents,
    });
  }
}

function prepareWrite(m: Machine, effect: WriteEffect, inputs: Inputs, call: Node): Prepared {
  const { cells, through } = inputs.cellsAt(effect.path);
  if (effect.needsRoom && through && isFull(through)) return () => undefined;
  const imprecise = isImprecise(effect.path);
  const node = m.at.cause?.closure ? (effect.node ?? call) : call;
  return () => {
    for (const cell of cells) {
      m.events.push({
        kind: 'write',
        at: m.at,
        node,
        index: 0,
        cell,
        place: undefined,
        through,
        certain: cells.length === 1,
        imprecise,
        how: effect.how,
        store: undefined,
        inner: effect.node,
        must: effect.must,
        isSideEffect: effect.isSideEffect,
        isPastEnd: effect.needsRoom,
      });
      if (effect.how !== 'reorder') m.havoc(cell);
    }
    if (cells.some((cell) => m.state.slot(cell.object).exposure === WRITABLE)) m.havocShared();
  };
}

function prepareKeep(m: Machine, effect: KeepEffect, inputs: Inputs, node: Node): Prepared {
  const contents = inputs.valueAt(effect.path);
  const cells = effect.into ? inputs.cellsAt(effect.into).cells : [];
  const argument = m.at.cause?.call?.args.find(
    (arg) => m.contents.get(arg) === inputs.values[effect.path.input],
  );
  const sink = isImprecise(effect.path) ? 'unknown' : effect.sink;
  return () => {
    keep(m, contents, {
      sink,
      node,
      values: argument ? [argument] : [],
      cells,
      collects: effect.collects,
      escapes: true,
      inner: effect.node,
      must: effect.must,
    });
  };
}

function prepareSignal(
  m: Machine,
  { path, signal, node: inner }: SignalEffect,
  inputs: Inputs,
  node: Node,
): Prepared {
  const contents = inputs.valueAt(path);
  return () => {
    if (signal === 'invoke') invoke(m, contents, node, m.at.cause?.call);
    else m.events.push({ kind: 'signal', at: m.at, node, index: 0, signal, inner, contents });
  };
}
