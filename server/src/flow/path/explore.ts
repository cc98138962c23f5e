/** Walks the paths of one function as far as their conditions allow. */
import type { BasicBlock, Call, IrFunction } from '../../ir/ir';
import { liveAt } from '../../ir/liveness';
import { EVENT_COST, spend } from '../budget';
import type { Operation } from '../events';
import type { PathState } from './state';
import { edgesFrom, execute } from './step';

/** How a call ends, on one of the ways that it can. */
export interface Outcome {
  readonly state: PathState;
  /** Which of the operations that were asked about the callee has run, as a set of bits. */
  readonly shown: number;
}

/** What one exploration looks for. A path's progress is a set of bits, of the explorer's own meaning. */
export interface Explorer {
  /** How many paths that differ may enter one block with the same progress. */
  readonly breadth: number;
  /** Gives true to end the exploration. */
  isDoneAt(operation: Operation, state: PathState, progress: number): boolean;
  /** The progress after an operation. */
  pass(operation: Operation, outcome: Outcome, progress: number): number;
  call(state: PathState, call: Call): Outcome[];
  /** Lower is tried first, and `Infinity` never. */
  distanceFrom(block: BasicBlock, progress: number): number;
}

interface Position {
  readonly block: BasicBlock;
  /** Of the next instruction. */
  readonly index: number;
  readonly state: PathState;
  readonly progress: number;
}

/**
 * Gives whether the explorer ended it. It follows the most promising path to its end, then those that leave it once,
 * and so on. Depth first, one wrong turn at the start would use up the breadth of every later block.
 */
export function explore(fn: IrFunction, start: PathState, progress: number, explorer: Explorer): boolean {
  const detours: Position[] = fn.blocks
    .slice(0, 1)
    .map((block) => ({ block, index: 0, state: start, progress }));
  const seen = new Map<string, Set<string>>();
  for (const detour of detours) {
    let position: Position | undefined = detour;
    while (position && !position.state.isDead && isWorthEntering(fn, position, seen, explorer.breadth)) {
      const operation = position.block.instructions[position.index] ?? position.block.terminator;
      if (operation.kind !== 'step') {
        spend(EVENT_COST / 4);
        if (explorer.isDoneAt(operation, position.state, position.progress)) return true;
      }
      const [best, ...others]: Position[] = positionsAfter(position, explorer);
      detours.push(...others);
      position = best;
    }
  }
  return false;
}

function positionsAfter({ block, index, state, progress }: Position, explorer: Explorer): Position[] {
  const instruction = block.instructions[index];
  if (!instruction) {
    const passed = explorer.pass(block.terminator, { state, shown: 0 }, progress);
    return edgesFrom(block, state)
      .map((edge) => ({ edge, distance: explorer.distanceFrom(edge.target, passed) }))
      .filter(({ distance }) => distance < Infinity)
      .sort((a, b) => a.distance - b.distance)
      .map(({ edge }) => ({ block: edge.target, index: 0, state: edge.state, progress: passed }));
  }
  if (instruction.kind !== 'call') execute(state, instruction);
  const outcomes = instruction.kind === 'call' ? explorer.call(state, instruction) : [{ state, shown: 0 }];
  return outcomes.map((outcome) => ({
    block,
    index: index + 1,
    state: outcome.state,
    progress: instruction.kind === 'step' ? progress : explorer.pass(instruction, outcome, progress),
  }));
}

/** Where paths meet, one is dropped if it knows the same of the live variables as another, or if there are too many. */
function isWorthEntering(
  fn: IrFunction,
  { block, index, state, progress }: Position,
  seen: Map<string, Set<string>>,
  breadth: number,
): boolean {
  if (index > 0 || (block.predecessors.length < 2 && block.id > 0)) return true;
  const place = `${block.id} ${progress}`;
  const earlier = seen.get(place) ?? new Set();
  if (earlier.size >= breadth) return false;
  const turn = block.terminator.kind === 'next' ? state.values.get(block.terminator.iteration) : undefined;
  const live = [...liveAt(fn, block)].map((local) => state.valueOf(local));
  spend(live.length * 10);
  const knowledge = [...live, ...(turn ? [turn] : [])].map((term) => state.assumptions.describe(term)).join();
  if (earlier.has(knowledge)) return false;
  seen.set(place, earlier.add(knowledge));
  return true;
}
