/** Where a move from a step leads. The server asks this of a trace, and an exported page of its recording. */
import type { Move } from './memory';

/** What stepping needs to know of a trace. */
export interface Course {
  readonly stepCount: number;
  step(index: number): { readonly goroutine: number; readonly depth: number };
}

export interface Arrival {
  index: number;
  /** Why the move went nowhere. */
  notice?: string;
}

type RelativeMove = Exclude<Move['to'], 'step' | 'change' | 'cursor'>;

export function relativeStep(course: Course, from: number, move: RelativeMove): Arrival {
  switch (move) {
    case 'same':
      return { index: from };
    case 'next':
      return { index: stepBeside(course, from, 1) };
    case 'previous':
      return { index: stepBeside(course, from, -1) };
    case 'over':
      return { index: stepOver(course, from, 1) };
    case 'back-over':
      return { index: stepOver(course, from, -1) };
    case 'out':
      return stepOut(course, from);
    case 'last':
      return { index: course.stepCount - 1 };
  }
}

/**
 * The nearest step in one direction that is in the same call or in one further out. From either end of a
 * goroutine, it is the step beside it.
 */
export function stepOver(course: Course, from: number, direction: 1 | -1): number {
  const found = searchGoroutine(course, from, direction, course.step(from).depth);
  return found === from ? stepBeside(course, from, direction) : found;
}

/** The first step after the current call has returned. */
function stepOut(course: Course, from: number): Arrival {
  const { depth } = course.step(from);
  if (depth === 0) return { index: from, notice: 'This is the outermost call.' };
  const index = searchGoroutine(course, from, 1, depth - 1);
  return index === from ? { index, notice: 'This call does not return.' } : { index };
}

function stepBeside({ stepCount }: Course, from: number, direction: 1 | -1): number {
  return Math.max(0, Math.min(from + direction, stepCount - 1));
}

/** The goroutine's nearest step that is no deeper than that, or else its furthest. */
function searchGoroutine(course: Course, from: number, direction: 1 | -1, deepest: number): number {
  const { goroutine } = course.step(from);
  let found = from;
  for (let index = from + direction; index >= 0 && index < course.stepCount; index += direction) {
    const step = course.step(index);
    if (step.goroutine !== goroutine) continue;
    found = index;
    if (step.depth <= deepest) break;
  }
  return found;
}
