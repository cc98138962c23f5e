/** The assignments that may have given a variable, or a part of what it leads to, the value that it has. */
import { groupBy } from '../../base/groups';
import { MemoTable, remember } from '../../base/memo';
import type { BasicBlock, IrFunction, Local, Store } from '../../ir/ir';
import { kindOf } from '../../types/shape';
import { spend } from '../budget';
import type { Operation } from '../events';
import { holdsReferences } from '../memory/references';
import { accessOfPlace, ANY_ELEMENT, type Step } from './access';

/** Just before an operation. */
export interface Point {
  readonly block: BasicBlock;
  readonly operation: Operation;
}

export interface Assignment {
  readonly fn: IrFunction;
  readonly at: Point;
  readonly store: Store;
  /** From the variable to the target. */
  readonly steps: readonly Step[];
}

export interface Reaching {
  readonly assignments: readonly Assignment[];
  /** On some path it still has the value that it had on entry. */
  readonly fromEntry: boolean;
}

const assignments = new MemoTable<IrFunction, Map<Local, Assignment[]>>();

export function pointsOf({ blocks }: IrFunction): Point[] {
  return blocks.flatMap((block) => block.instructions.map((operation) => ({ block, operation })));
}

/** Those whose target is the part, or holds it. */
export function assignmentsTo(fn: IrFunction, local: Local, steps: readonly Step[]): Assignment[] {
  const all = remember(assignments, fn, indexAssignments).get(local) ?? [];
  return all.filter(
    (other) =>
      other.steps.every(({ name }, depth) => name === steps[depth]?.name) &&
      (other.steps.length < steps.length || !setsPointee(other.store)),
  );
}

/** `*p = v` gives a value to the fields that `p` leads to, and not to `p`. */
function setsPointee({ target }: Store): boolean {
  const isReference = ['pointer', 'map', 'slice'].includes(kindOf(target.type));
  return target.kind === 'deref' && !target.implicit && !isReference;
}

export function assignmentsReaching(
  fn: IrFunction,
  local: Local,
  steps: readonly Step[],
  at: Point,
): Reaching {
  const candidates = assignmentsTo(fn, local, steps);
  const [only, other] = candidates;
  if (!only) return { assignments: [], fromEntry: true };
  if (only.store.declares && !other) return { assignments: candidates, fromEntry: false };
  const reaching = searchBackwards(candidates, at);
  // A loop that replaces the elements one by one is taken to replace them all.
  const ofElements = reaching.assignments.filter((found) => found.steps.includes(ANY_ELEMENT));
  return ofElements.length > 0 ? { assignments: ofElements, fromEntry: false } : reaching;
}

function searchBackwards(candidates: readonly Assignment[], from: Point): Reaching {
  const byBlock = groupBy(candidates, ({ at }) => at.block);
  const found = new Set<Assignment>();
  const earlier = new Set<BasicBlock>();
  let fromEntry = false;
  const scan = (block: BasicBlock, end: number): void => {
    // Each block may give an assignment, which is then set beside all its rivals.
    spend(candidates.length);
    const last = byBlock.get(block)?.findLast(({ at }) => positionOf(at) < end);
    if (last) found.add(last);
    else if (block.id === 0) fromEntry = true;
    else for (const predecessor of block.predecessors) earlier.add(predecessor);
  };
  scan(from.block, positionOf(from));
  for (const block of earlier) scan(block, Infinity);
  return { assignments: [...found], fromEntry };
}

function positionOf({ block, operation }: Point): number {
  const position = block.instructions.findIndex((instruction) => instruction === operation);
  return position < 0 ? block.instructions.length : position;
}

function indexAssignments(fn: IrFunction): Map<Local, Assignment[]> {
  const index = new Map<Local, Assignment[]>();
  for (const block of fn.blocks) {
    for (const operation of block.instructions) {
      if (operation.kind !== 'assign' || operation.form === 'renew') continue;
      for (const store of operation.stores) {
        if (!holdsReferences(store.target.type)) continue;
        const { root, steps } = accessOfPlace(store.target);
        if ('local' in root) {
          remember(index, root.local, () => []).push({ fn, at: { block, operation }, store, steps });
        }
      }
    }
  }
  return index;
}
