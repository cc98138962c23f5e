/** One position in a function, and memory as it is there on every path. */
import type { BasicBlock, Instruction, Place, Value } from '../../ir/ir';
import type { Operation } from '../events';
import type { Facts } from '../interpret/analyse';
import { type Cell, ELEMENT } from '../memory/cell';
import { type Contents, join, NOTHING, only, partAt, targetsOf } from '../memory/contents';
import type { State } from '../memory/state';

export interface Point {
  readonly facts: Facts;
  readonly block: BasicBlock;
  /** How many of the block's instructions have run. */
  readonly position: number;
  readonly state: State;
}

/** Undefined where control never arrives, here and below. */
export function entryPoint(facts: Facts): Point | undefined {
  const [entry] = facts.fn.blocks;
  return entry && pointAt(facts, entry, 0);
}

export function pointBefore(facts: Facts, block: BasicBlock, operation: Operation): Point | undefined {
  const isLast = operation === block.terminator;
  const position = isLast ? block.instructions.length : block.instructions.indexOf(operation as Instruction);
  return pointAt(facts, block, position);
}

export function pointAfter(facts: Facts, block: BasicBlock, instruction: Instruction): Point | undefined {
  return pointAt(facts, block, block.instructions.indexOf(instruction) + 1);
}

/** What a variable, or a part of one, holds when the code names it. */
export function contentsIn({ facts, state }: Point, cell: Cell): Contents {
  return partAt(facts.space, state.slot(cell.object).contents, cell.steps);
}

/** What is found by following a reference that may lead to any of the cells. */
export function pointeeContents(point: Point, cells: readonly Cell[]): Contents {
  const { space } = point.facts;
  return cells.reduce((all, cell) => {
    const found = join(space, all, contentsIn(point, cell));
    // The state has only the newest instance of a variable that a loop declares.
    return cell.object.isSummaryNode && cell.object.local ? join(space, found, only(space.unknown)) : found;
  }, NOTHING);
}

/** The cells that a place may be, where it stands in the code. */
export function cellsOf(facts: Facts, place: Place): readonly Cell[] {
  const pointee = (reference: Value): readonly Cell[] => targetsOf(facts.space, facts.contentsOf(reference));
  switch (place.kind) {
    case 'local':
      return [facts.space.variable(place.local).root];
    case 'global':
      return [facts.space.global(place.variable).root];
    case 'field':
      return cellsOf(facts, place.base).map((cell) => cell.child(place.index));
    case 'element':
      return cellsOf(facts, place.base).map((cell) => cell.child(ELEMENT));
    case 'deref':
      return pointee(place.pointer);
    case 'sliceElement':
      return pointee(place.slice).map((cell) => cell.child(ELEMENT));
    case 'mapEntry':
      return pointee(place.map).map((cell) => cell.child(ELEMENT));
  }
}

function pointAt(facts: Facts, block: BasicBlock, position: number): Point | undefined {
  const state = facts.stateBefore(block, block.instructions[position]);
  return state && { facts, block, position, state };
}
