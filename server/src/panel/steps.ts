/** Finds steps in a trace. */
import type { IrFunction } from '../ir/ir';
import { stepOver } from '../protocol/stepping';
import type { Trace, TraceStep } from '../trace/trace';
import { linesOf } from './subject';

/**
 * The step nearest to `from` that runs the line, so that a move within a loop stays in its iteration.
 * A line that starts a statement wins over one that is inside a longer statement.
 */
export function stepOnLine(trace: Trace, from: number, fn: IrFunction, line: number): number | undefined {
  const isInside = insideOf(fn);
  const found =
    nearest(trace, from, (step) => isInside(step) && step.line === line) ??
    nearest(trace, from, (step) => isInside(step) && step.line < line && line <= step.endLine);
  return found === undefined || found === from ? found : afterCalls(trace, found);
}

/** A statement has a step before each call that it makes, and one when it is done. */
function afterCalls(trace: Trace, start: number): number {
  const { line, depth } = trace.step(start);
  for (let index = start; ;) {
    const next = stepOver(trace, index, 1);
    const step = trace.step(next);
    if (next <= index + 1 || step.line !== line || step.depth !== depth) return index;
    index = next;
  }
}

/** For a line that the path does not run: a step on the last line above it that it does run, in that function. */
export function stepAboveLine(trace: Trace, from: number, fn: IrFunction, line: number): number | undefined {
  const isInside = insideOf(fn);
  let above = 0;
  for (let index = 0; index < trace.stepCount; index++) {
    const step = trace.step(index);
    if (isInside(step) && step.line <= line) above = Math.max(above, step.line);
  }
  return nearest(trace, from, (step) => isInside(step) && step.line === above);
}

function insideOf(fn: IrFunction): (step: TraceStep) => boolean {
  const { path } = fn.home.declaration.file;
  const { first, last } = linesOf(fn);
  return (step) => step.path === path && first <= step.line && step.line <= last;
}

function nearest(trace: Trace, from: number, matches: (step: TraceStep) => boolean): number | undefined {
  for (let distance = 0; from - distance >= 0 || from + distance < trace.stepCount; distance++) {
    if (from + distance < trace.stepCount && matches(trace.step(from + distance))) return from + distance;
    if (from - distance >= 0 && matches(trace.step(from - distance))) return from - distance;
  }
  return undefined;
}
