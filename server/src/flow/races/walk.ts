/** Goes over the points until no more is learnt of what leads where. Each point then has its accesses. */
import type { Step, Steps } from '../../base/steps';
import type { Assign, Call, IrFunction, Iteration, Local } from '../../ir/ir';
import { operandsOf } from '../../ir/visit';
import type { FactCache } from '../cache';
import type { Operation } from '../events';
import { holdsReferences } from '../memory/references';
import { evaluateCall, performLater } from './calls';
import { elementsOf, evaluate, isFollowedInOrder, keysOf, locate } from './evaluate';
import { referentsOf, Region, type Spot } from './memory';
import { Walker } from './walker';

const MAX_ROUNDS = 8;
const POINT_STEP: Step = { cost: 5 };

/** `hasChanged` is left set where it did not settle. */
export function* walk(cache: FactCache, fn: IrFunction, start: Call): Steps<Walker> {
  const w = new Walker(cache, fn, start);
  for (const param of fn.params.filter(({ type }) => holdsReferences(type))) {
    w.pass(param, w.root, [new Region({ kind: 'result', isFresh: false }).root]);
  }
  for (let round = 0; round < MAX_ROUNDS; round++) {
    w.hasChanged = false;
    for (const point of w.points) {
      yield POINT_STEP;
      w.point = Object.assign(point, { accesses: [], syncs: [], gap: undefined });
      visit(w);
    }
    if (!w.hasChanged) break;
  }
  return w;
}

function visit(w: Walker): void {
  const { task } = w.point;
  if (task.kind === 'operation') execute(w, task.operation);
  else if (task.kind === 'later') performLater(w, task.call);
  else if (task.kind === 'exit') readResults(w);
  else if (task.kind !== 'none') iterate(w, task.iteration, task.kind === 'end');
}

function readResults(w: Walker): void {
  for (const result of w.point.frame.fn.results) {
    if (result.variable?.ident) w.access([w.variable(result)], result.variable.ident);
  }
}

function execute(w: Walker, operation: Operation): void {
  switch (operation.kind) {
    case 'assign':
      return assign(w, operation);
    case 'call':
      return evaluateCall(w, operation);
    case 'probe':
      return w.copy([w.variable(operation.results[0])], evaluate(w, operation.source));
    case 'send': {
      const channels = referentsOf(evaluate(w, operation.channel));
      w.copy(elementsOf(channels), evaluate(w, operation.value));
      return w.sync('send', channels);
    }
    case 'receive':
      return receive(w, referentsOf(evaluate(w, operation.channel)), operation.results[0]);
    default:
      for (const operand of operandsOf(operation)) evaluate(w, operand);
  }
}

function assign(w: Walker, { stores, form }: Assign): void {
  for (const store of stores) {
    const { target, value, declares } = store;
    const sources = evaluate(w, value);
    const spots = locate(w, target);
    w.copy(spots, sources);
    if (target.kind === 'local' && isFollowedInOrder(target.local)) {
      w.copy([w.region(store, { kind: 'value' })], sources);
    }
    if (!declares) w.access(spots, target.node, { writes: true });
    // The read of a variable that is renewed is of the old one, and the point after stands for the new.
    else for (const { region } of spots) region.birth = form === 'renew' ? w.point.next[0] : w.point;
  }
}

function receive(w: Walker, channels: readonly Spot[], result: Local | undefined): void {
  if (result && holdsReferences(result.type)) w.copy([w.variable(result)], elementsOf(channels));
  w.sync('receive', channels);
}

function iterate(w: Walker, { over, subject, results, node }: Iteration, ends: boolean): void {
  const given = [w.variable(subject)];
  if (over === 'channel') {
    if (ends) w.sync('drained', referentsOf(given));
    else receive(w, referentsOf(given), results[0]);
  } else if (over === 'map') {
    const maps = referentsOf(given);
    w.access(elementsOf(maps), node.subject);
    for (const key of results.filter(({ type }) => holdsReferences(type))) {
      w.copy([w.variable(key)], keysOf(maps));
    }
  } else if (over === 'function' || over === 'unknown') {
    w.point.gap = { node: node.subject, given, isStandard: false, mayWait: false };
    for (const result of results) {
      w.copy([w.variable(result)], [w.region(result, { kind: 'result', isFresh: false })]);
    }
  }
}
