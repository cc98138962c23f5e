/** One step along one path: any instruction but a call, and the ways out of a block. */
import type { Assign, BasicBlock, Call, Instruction, Next } from '../../ir/ir';
import { loadLocal } from '../../ir/make';
import { resultsOf, successorsOf } from '../../ir/visit';
import { assertion, evaluate, lengthOf, locate } from './evaluate';
import type { PathState } from './state';
import { opaque, type Term } from './term';

export interface Edge {
  readonly target: BasicBlock;
  readonly state: PathState;
}

export function execute(state: PathState, instruction: Exclude<Instruction, Call>): void {
  switch (instruction.kind) {
    case 'assign':
      assign(state, instruction);
      break;
    case 'probe': {
      const { source, results } = instruction;
      const [value, ok] =
        source.kind === 'assert' ? assertion(state, source) : [evaluate(state, source), opaque()];
      state.declare(results[0], value);
      state.declare(results[1], ok);
      break;
    }
    case 'iterate':
      state.values.delete(instruction.iteration);
      break;
    case 'send':
    case 'receive':
      state.forgetVolatile();
      for (const result of resultsOf(instruction)) state.declare(result, opaque());
      break;
  }
}

/** The successors that the path can go on to, each with a state of its own. */
export function edgesFrom(block: BasicBlock, state: PathState): Edge[] {
  const { terminator } = block;
  switch (terminator.kind) {
    case 'jump':
      return [{ target: terminator.target, state }];
    case 'branch':
      return split(state, evaluate(state, terminator.condition), terminator.whenTrue, terminator.whenFalse);
    case 'next':
      return split(state, nextTurn(state, terminator), terminator.body, terminator.done);
    default:
      for (const result of resultsOf(terminator)) state.declare(result, opaque());
      if (terminator.kind === 'select') state.forgetVolatile();
      return successorsOf(block).map((target) => ({ target, state: state.fork() }));
  }
}

function assign(state: PathState, { stores }: Assign): void {
  const evaluated = stores.map(({ target, value, declares }) => ({
    declared: declares && target.kind === 'local' ? target.local : undefined,
    address: declares ? undefined : locate(state, target),
    term: evaluate(state, value),
  }));
  if (stores.some(({ target }) => target.kind === 'mapEntry')) state.emptyMaps = [];
  for (const { declared, address, term } of evaluated) {
    if (declared) state.declare(declared, term);
    else if (address) state.store(address, term);
  }
}

function split(state: PathState, condition: Term, whenTrue: BasicBlock, whenFalse: BasicBlock): Edge[] {
  if (state.isDead) return [];
  const known = state.assumptions.truthOf(condition);
  if (known !== undefined) return [{ target: known ? whenTrue : whenFalse, state }];
  const edges = [
    { target: whenTrue, state: state.fork() },
    { target: whenFalse, state },
  ];
  return edges.filter((edge, index) => edge.state.assume(condition, index === 0));
}

/** Sets the temporaries of a range loop, and gives the condition for there being another turn. */
function nextTurn(state: PathState, { iteration }: Next): Term {
  const { over, subject, results, node } = iteration;
  const { terms } = state;
  for (const result of results) state.declare(result, opaque());
  if (over === 'channel' || over === 'function' || over === 'unknown') {
    state.forgetVolatile();
    return opaque();
  }
  const last = state.values.get(iteration);
  const turn = last ? state.advance(iteration, last, 1) : terms.constant(0);
  state.values.set(iteration, turn);
  if (over !== 'map' && results[0]) state.declare(results[0], turn);
  const value = loadLocal(subject, node.subject);
  return terms.less(turn, over === 'integer' ? evaluate(state, value) : lengthOf(state, value));
}
