/** Follows the subject through one function, over all its paths. */
import type {
  BasicBlock,
  Instruction,
  IrFunction,
  Local,
  Next,
  Return,
  Receive,
  Send,
  Terminator,
} from '../../ir/ir';
import { localPlace } from '../../ir/make';
import { settingsOf } from '../../ir/settings';
import { operandsOf, resultsOf, successorsOf } from '../../ir/visit';
import { KEY } from '../memory/cell';
import { call } from './calls';
import { useChannel } from './builtins';
import type { Outcome, Sighting, Start, Surroundings } from './outcome';
import { assign, leaveInObjects } from './stores';
import {
  behind,
  both,
  copied,
  either,
  NO_TIES,
  partOf,
  signatureOf,
  type Tie,
  type Ties,
  yielded,
} from './ties';
import { evaluate, typed } from './values';
import { type State, Walker } from './walker';

/** Ties settle in two or three. */
const MAX_ROUNDS = 8;

export function follow(around: Surroundings, start: Start): Outcome {
  const { fn, inputs } = start;
  const w = new Walker(around, start);
  for (const [index, local] of [...fn.params, ...fn.captures].entries()) {
    w.set(local, inputs[index] ?? NO_TIES);
  }
  const entries: (State | undefined)[] = [w.state];
  const sightings: Sighting[][] = [];
  const exits = new Map<BasicBlock, ReadonlyMap<Local, Ties>>();
  const due = new Set(fn.blocks.slice(0, 1));

  for (let round = 0; round < MAX_ROUNDS && due.size > 0; round++) {
    for (const block of fn.blocks) {
      if (!due.delete(block)) continue;
      w.state = new Map(entries[block.id]);
      w.sightings = [];
      for (const operation of [...block.instructions, block.terminator]) execute(w, operation);
      if (block.terminator.kind === 'return') exits.set(block, leave(w, block.terminator));
      sightings[block.id] = w.sightings;
      for (const next of successorsOf(block)) {
        const before = entries[next.id];
        const after = before && next.predecessors.length > 1 ? joined(before, w.state) : w.state;
        entries[next.id] = after;
        if (!before || !isSame(before, after)) due.add(next);
      }
    }
  }
  // A path that returns nil beside an error takes nothing from the certainty of the others.
  const atExit = (local: Local): Ties =>
    [...exits.values()].reduce((all, exit) => both(all, exit.get(local) ?? NO_TIES), NO_TIES);
  return {
    sightings: sightings.flat(),
    results: fn.results.map(atExit),
    callbacks: w.callbacks,
    params: fn.params.map((param) =>
      w.byName && isAsPassed(fn, param) ? atExit(param).filter(isOfWhole) : NO_TIES,
    ),
    captures: fn.captures.map(atExit),
  };
}

function execute(w: Walker, operation: Instruction | Terminator): void {
  for (const result of resultsOf(operation)) w.set(result, NO_TIES);
  switch (operation.kind) {
    case 'assign':
      return assign(w, operation);
    case 'call':
      return call(w, operation);
    case 'probe':
      return w.set(operation.results[0], evaluate(w, operation.source));
    case 'send':
    case 'receive':
      return communicate(w, operation);
    case 'select':
      return operation.cases.forEach((each) => communicate(w, each.operation));
    case 'next':
      return advance(w, operation);
    default:
      for (const operand of operandsOf(operation)) evaluate(w, operand);
  }
}

function communicate(w: Walker, operation: Send | Receive): void {
  const { kind, node, channel } = operation;
  const isOwn = useChannel(
    w,
    kind === 'send' ? 'sends' : 'receives',
    node,
    evaluate(w, channel),
    w.aliasIn(channel),
  );
  const sent = kind === 'send' ? evaluate(w, operation.value) : NO_TIES;
  if (!isOwn) w.handOver('sent', node, sent);
}

function advance(w: Walker, { iteration: { over, subject, results }, node }: Next): void {
  const ties = w.tiesOf(subject);
  if (over === 'channel') useChannel(w, 'receives', node.subject, ties, undefined);
  if (over !== 'map' && over !== 'function') return;
  for (const [position, result] of results.entries()) {
    const found = over === 'map' ? copied(partOf(behind(ties, false), KEY)) : partOf(ties, yielded(position));
    w.set(result, typed(found, result.type));
  }
}

function leave(w: Walker, { node }: Return): Map<Local, Ties> {
  const { params, captures, results } = w.fn;
  const exit = new Map([...params, ...captures].map((local) => [local, w.tiesOf(local)]));
  for (const local of results) {
    const { type } = local;
    const ties = evaluate(w, { kind: 'load', type, node, place: localPlace(local, node) });
    if (w.byName) w.handOver('returned', node, ties);
    exit.set(local, w.byName ? leaveInObjects(w, type, ties) : ties);
  }
  return exit;
}

/** A struct that lends one of its fields, as a factory does, is passed to everything. */
function isOfWhole({ path }: Tie): boolean {
  return path.every((step) => step < 0);
}

function isAsPassed(fn: IrFunction, { role, variable }: Local): boolean {
  return role === 'param' && variable !== undefined && settingsOf(fn, variable).stores.length === 0;
}

function joined(a: State, b: State): State {
  const variables = new Set([...a.keys(), ...b.keys()]);
  return new Map(
    [...variables].map((each) => [each, either(a.get(each) ?? NO_TIES, b.get(each) ?? NO_TIES)]),
  );
}

function isSame(a: State, b: State): boolean {
  const isKept = (ties: Ties, other = NO_TIES): boolean =>
    ties === other || signatureOf(ties) === signatureOf(other);
  return a.size === b.size && [...a].every(([variable, ties]) => isKept(ties, b.get(variable)));
}
