/** What is in sight at a step: goroutines, their frames, and variables. */
import type { Local } from '../../ir/ir';
import type { Node } from '../../syntax/ast';
import { type GoFrame, type Goroutine, nearestShown } from '../machine/frame';
import type { Machine } from '../machine/machine';
import type { Cell } from '../memory/cell';
import { headerOf } from './positions';

export interface Named {
  readonly name: string;
  readonly cell: Cell;
  /** Undefined for a package-level variable. */
  readonly local?: Local;
}

export function goroutinesAt(machine: Machine, step: number): Goroutine[] {
  const running = machine.steps[step]?.frame.goroutine;
  return machine.scheduler.all.filter((goroutine) => {
    const state = goroutine.state.at(step);
    return goroutine === running || (state !== 'unborn' && state !== 'done');
  });
}

/** Outermost first. An iterator that waits in `yield` comes after the frame whose loop it feeds. */
export function framesAt(goroutine: Goroutine, step: number): GoFrame[] {
  return framesBetween(undefined, goroutine.shownTop.at(step), step);
}

function framesBetween(bottom: GoFrame | undefined, top: GoFrame | undefined, step: number): GoFrame[] {
  const frames: GoFrame[] = [];
  for (let frame = top; frame && frame !== bottom; frame = frame.shownCaller) {
    for (let paused = frame.paused?.at(step); paused; paused = paused.outer) {
      frames.push(...framesBetween(frame, nearestShown(paused.top), step).reverse());
    }
    frames.push(frame);
  }
  return [...new Set(frames)].reverse();
}

export function variablesAt(frame: GoFrame, step: number): Named[] {
  const position = frame.position.at(step);
  const { fn } = frame.instance;
  return fn.locals.flatMap((local) => {
    const history = frame.variables[local.id];
    const cell = history?.at(step);
    if (!cell || !position) return [];
    const name = local.variable?.name ?? '';
    if (local.role === 'result' && (name === '' || name === '_')) {
      const label = fn.results.length === 1 ? 'result' : `result ${fn.results.indexOf(local) + 1}`;
      return isSet(cell, step) ? [{ name: label, cell, local }] : [];
    }
    const isVisible =
      local.role !== 'variable' || history?.writtenAt(step) || isInScope(frame, local, cell, position, step);
    return name !== '' && name !== '_' && isVisible ? [{ name, cell, local }] : [];
  });
}

/** The user's own, in the order in which the path came to them. */
export function globalsAt(machine: Machine, step: number): Named[] {
  return [...machine.globals.used]
    .filter(([{ home }, since]) => since <= step && home && machine.program.isOwn(home.pkg))
    .map(([variable]) => ({ name: variable.name, cell: machine.globals.cellOf(variable) }));
}

function isSet(result: Cell, step: number): boolean {
  return (result.nextWrite(result.origin.born) ?? Infinity) <= step;
}

function isInScope(frame: GoFrame, { variable }: Local, cell: Cell, position: Node, step: number): boolean {
  const { start, end } = headerOf(position);
  if (!variable?.ident || !variable.scope) return true;
  if (variable.scope.end <= start || variable.ident.start >= end) return false;
  // In a loop, the statement that declares it may be under way again, and the cell the previous turn's.
  const isBeingDeclared = variable.ident.start >= start;
  return !isBeingDeclared || (frame.position.nextWrite(cell.origin.born) ?? Infinity) > step;
}
