import type { BasicBlock, Branch, Instruction, Iteration, Receive, Return, Send } from '../../ir/ir';
import { localPlace } from '../../ir/make';
import { nilTestOf } from '../../ir/nil-test';
import { behaviourOf } from '../../library/lookup';
import { MAYBE_NIL } from '../memory/atom';
import { KEY } from '../memory/cell';
import { type Contents, isAlwaysNil, join, NOTHING, only, withoutNil } from '../memory/contents';
import type { State } from '../memory/state';
import { calledFunc } from '../summary/library';
import { executeAssign } from './assign';
import { executeCall, runDeferred, setTemporary, setUnknown } from './calls';
import { invoke } from './effects';
import { evaluate } from './evaluate';
import { expose, keep } from './keep';
import type { Machine } from './machine';
import { inside, load, locate, namedCell, pointeeOf } from './places';

/** Hands the state at the end of a block to one of its successors. */
export type Flow = (target: BasicBlock, state: State) => void;

/** Runs a block from `m.state`. */
export function executeBlock(m: Machine, block: BasicBlock, flow: Flow): void {
  executeInstructions(m, block, undefined);
  m.begin(block, block.terminator);
  if (m.ended) runDeferred(m);
  else terminate(m, block, flow);
}

export function executeInstructions(m: Machine, block: BasicBlock, until: Instruction | undefined): void {
  m.events = [];
  m.ended = false;
  m.justFoundNil = nilTestBefore(block);
  sendIfChosen(m, block);
  for (const instruction of block.instructions) {
    if (instruction === until || m.ended) return;
    if (instruction.kind === 'step') continue;
    m.begin(block, instruction);
    execute(m, instruction);
    if (m.justFoundNil && mayChangeMemory(m, instruction)) m.justFoundNil = undefined;
  }
}

/** A `select` evaluates all that it might send, but hands over only that of the case which it takes. */
function sendIfChosen(m: Machine, block: BasicBlock): void {
  const select = block.predecessors[0]?.terminator;
  const operation =
    select?.kind === 'select' ? select.cases.find(({ target }) => target === block)?.operation : undefined;
  if (operation?.kind !== 'send') return;
  m.begin(block, operation);
  send(m, operation, m.contents.get(operation.value) ?? NOTHING);
}

function send(m: Machine, { node, value }: Send, contents: Contents): void {
  keep(m, contents, { sink: 'channel', node, values: [value] });
  m.markImpure();
  m.havocShared();
}

function nilTestBefore(block: BasicBlock): Machine['justFoundNil'] {
  const [{ terminator } = block, other] = block.predecessors;
  if (other || terminator.kind !== 'branch' || block.id === 0) return undefined;
  const test = nilTestOf(terminator.condition);
  if (!test || test.isNilWhen !== (terminator.whenTrue === block)) return undefined;
  return { tested: test.tested, condition: terminator.condition };
}

function mayChangeMemory(m: Machine, instruction: Instruction): boolean {
  const events = m.events.filter(({ at }) => at.operation === instruction);
  return (
    events.some(({ kind }) => kind === 'write' || kind === 'join' || kind === 'nil') ||
    (instruction.kind === 'call' && !behaviourOf(calledFunc(instruction)))
  );
}

function execute(m: Machine, instruction: Instruction): void {
  switch (instruction.kind) {
    case 'assign':
      executeAssign(m, instruction);
      break;
    case 'evaluate':
      evaluate(m, instruction.value, 'copy');
      break;
    case 'probe': {
      const contents = evaluate(m, instruction.source, 'copy');
      setTemporary(m, instruction.results[0], join(m.space, contents, only(MAYBE_NIL)));
      break;
    }
    case 'call':
      executeCall(m, instruction);
      break;
    case 'send':
    case 'receive':
      communicate(m, instruction);
      break;
    case 'iterate':
      startIteration(m, instruction.iteration);
      break;
    case 'leave':
      m.havocShared();
      break;
  }
}

function terminate(m: Machine, { terminator }: BasicBlock, flow: Flow): void {
  switch (terminator.kind) {
    case 'jump':
      flow(terminator.target, m.state);
      break;
    case 'branch':
      branch(m, terminator, flow);
      break;
    case 'next':
      advanceIteration(m, terminator.iteration);
      flow(terminator.body, m.state);
      flow(terminator.done, m.state);
      break;
    case 'select':
      m.markImpure();
      for (const { operation } of terminator.cases) communicate(m, operation);
      for (const { target } of terminator.cases) flow(target, m.state);
      if (terminator.otherwise) flow(terminator.otherwise, m.state);
      break;
    case 'return':
      leave(m, terminator);
      break;
    case 'unreachable':
      runDeferred(m);
      break;
  }
}

function communicate(m: Machine, operation: Send | Receive): void {
  const { node } = operation;
  evaluate(m, operation.channel, 'inspect');
  if (operation.kind === 'send') {
    const contents = evaluate(m, operation.value, 'copy');
    if (m.at.operation === operation) send(m, operation, contents);
    return;
  }
  setUnknown(m, operation.results[0]);
  m.events.push({ kind: 'join', at: m.at, node, index: 0 });
  m.markImpure();
  m.havocShared();
}

function subjectOf(m: Machine, { subject }: Iteration): Contents {
  return m.read(m.space.variable(subject).root);
}

function startIteration(m: Machine, iteration: Iteration): void {
  if (iteration.over === 'function') invoke(m, subjectOf(m, iteration), iteration.node, undefined);
  if (iteration.over === 'unknown') expose(m, subjectOf(m, iteration), iteration.node);
}

function advanceIteration(m: Machine, iteration: Iteration): void {
  const { over, results, node } = iteration;
  if (over === 'map' && results[0]) {
    const place = localPlace(results[0], node.subject);
    setTemporary(m, results[0], load(m, place, inside(pointeeOf(m, subjectOf(m, iteration)), KEY), 'copy'));
    return;
  }
  for (const result of results) setUnknown(m, result);
  if (over === 'channel' || over === 'function' || over === 'unknown') {
    m.events.push({ kind: 'join', at: m.at, node, index: 0 });
    m.markImpure();
    m.havocShared();
  }
}

/** A comparison with nil tells each branch something about the place that was compared. */
function branch(m: Machine, { condition, whenTrue, whenFalse }: Branch, flow: Flow): void {
  evaluate(m, condition, 'inspect');
  const test = nilTestOf(condition);
  const cell = test?.tested.kind === 'load' ? namedCell(m, test.tested.place) : undefined;
  if (!test || !cell) {
    flow(whenTrue, m.state);
    flow(whenFalse, m.state);
    return;
  }
  const contents = m.read(cell);
  const whenSet = m.state.fork();
  m.strongUpdate(cell, nilPartOf(m, contents, condition));
  flow(test.isNilWhen ? whenTrue : whenFalse, m.state);
  m.state = whenSet;
  m.strongUpdate(cell, withoutNil(contents));
  flow(test.isNilWhen ? whenFalse : whenTrue, m.state);
}

function nilPartOf(m: Machine, contents: Contents, condition: Branch['condition']): Contents {
  if (contents.set) return NOTHING;
  return isAlwaysNil(contents) ? contents : only(m.space.nil(condition));
}

function leave(m: Machine, { node }: Return): void {
  const returned = m.at.block.instructions.findLast((instruction) => instruction.kind === 'assign');
  const stores = returned?.node === node ? returned.stores : [];
  const places = m.fn.results.map((result, index) => stores[index]?.target ?? localPlace(result, node));
  const keepResults = (): void => {
    for (const [index, place] of places.entries()) {
      const value = stores[index]?.value;
      const contents = load(m, place, locate(m, place, 'copy'), 'copy');
      keep(m, contents, { sink: 'result', node, values: value ? [value] : [] });
    }
  };
  keepResults();
  const mayChangeResults = m.state.deferred.length > 0 && m.fn.results.some((result) => result.addressed);
  runDeferred(m);
  if (mayChangeResults) keepResults();
  const results = m.fn.results.map((result) => m.read(m.space.variable(result).root));
  m.events.push({ kind: 'exit', at: m.at, node, index: 0, results, state: m.state });
}
