/** What is in sight at a step: goroutines, their frames, and variables. */
import type { Local } from '../../ir/ir';
import type { Node } from '../../syntax/ast';
import { type GoFrame, type Goroutine, nearestShown } from '../machine/frame';
import type { Machine } from '../machine/machine';
import { Cell } from '../memory/cell';
import { GoMap } from '../memory/containers';
import { ALWAYS } from '../memory/history';
import { settled, SliceValue } from '../memory/value';
import { isTestingHandle } from '../models/testing';
import { isBackdrop, isSharedWithCall } from './backdrop';
import { nextChangeOf } from './changes';
import { headerOf } from './positions';

export interface Named {
  readonly name: string;
  readonly cell: Cell;
  /** Undefined for a package-level variable. */
  readonly local?: Local;
}

export function goroutinesAt(machine: Machine, step: number): Goroutine[] {
  const isAllBackdrop = (goroutine: Goroutine): boolean =>
    goroutine.state.at(ALWAYS) !== 'unborn' && framesAt(goroutine, step).length === 0;
  return livingAt(machine, step).filter((goroutine) => !machine.leadIn || !isAllBackdrop(goroutine));
}

/** Outermost first. An iterator that waits in `yield` comes after the frame whose loop it feeds. */
export function framesAt(goroutine: Goroutine, step: number): GoFrame[] {
  return framesBetween(undefined, goroutine.shownTop.at(step), step).filter(
    (frame) => !isBackdrop(frame) || variablesAt(frame, step).length > 0,
  );
}

export function variablesAt(frame: GoFrame, step: number): Named[] {
  const variables = allVariablesAt(frame, step).filter(({ cell }) => !isTestingHandle(cell.shape.type));
  if (!isBackdrop(frame)) return variables;
  const isDrawnFurtherOut = ({ cell, local }: Named): boolean =>
    local?.role === 'capture' &&
    framesBetween(undefined, frame.shownCaller, step).some(({ cells }) => cells.includes(cell));
  return variables.filter((each) => isSharedWithCall(frame.machine, each.cell) && !isDrawnFurtherOut(each));
}

/** Those of every call, drawn or not. Undefined if there are more calls than `mostFrames`. */
export function liveVariablesAt(machine: Machine, step: number, mostFrames: number): Cell[] | undefined {
  const frames = livingAt(machine, step).flatMap(({ shownTop }) =>
    framesBetween(undefined, shownTop.at(step), step),
  );
  if (frames.length > mostFrames) return undefined;
  return frames.flatMap((frame) => allVariablesAt(frame, step).map(({ cell }) => cell));
}

function livingAt(machine: Machine, step: number): Goroutine[] {
  const running = machine.steps[step]?.frame.goroutine;
  return machine.scheduler.all.filter((goroutine) => {
    const state = goroutine.state.at(step);
    return goroutine === running || (state !== 'unborn' && state !== 'done');
  });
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

function allVariablesAt(frame: GoFrame, step: number): Named[] {
  const position = frame.position.at(step);
  const { fn } = frame.instance;
  // An unnamed result appears only when it is set, and comes last so that it moves no other row.
  return fn.locals
    .toSorted((a, b) => Number(isUnnamedResult(a)) - Number(isUnnamedResult(b)))
    .flatMap((local) => {
      const history = frame.variables[local.id];
      const cell = history?.at(step);
      if (!cell || !position) return [];
      const name = local.variable?.name ?? '';
      if (isUnnamedResult(local)) {
        const label = fn.results.length === 1 ? 'result' : `result ${fn.results.indexOf(local) + 1}`;
        return isSet(cell, step) ? [{ name: label, cell, local }] : [];
      }
      const isVisible =
        local.role !== 'variable' ||
        history?.writtenAt(step) ||
        isInScope(frame, local, cell, position, step);
      return name !== '' && name !== '_' && isVisible ? [{ name, cell, local }] : [];
    });
}

/**
 * The user's own, in the order in which the path came to them. Outside package main, one that has only been
 * read goes when the call that first read it returns.
 */
export function globalsAt(machine: Machine, step: number): Named[] {
  const { program, globals } = machine;
  const running = machine.steps[step]?.frame;
  const isUnderWay = (first: number): boolean => {
    const user = machine.steps[first]?.frame;
    let frame = running;
    while (frame && user && frame.shownDepth > user.shownDepth) frame = frame.shownCaller;
    return frame === user;
  };
  return [...globals.used]
    .filter(([{ home }, first]) => first <= step && home && program.isOwn(home.pkg))
    .map(([variable, first]) => ({ name: variable.name, cell: globals.cellOf(variable), first }))
    .filter(
      ({ cell, first }) => program.pkg.name === 'main' || hasChangedBy(cell, step) || isUnderWay(first),
    );
}

/** Whether a step so far has written it, or what it refers to. */
export function hasChangedBy(global: Cell, step: number): boolean {
  const value = settled(global.ownAt(step), step);
  const held = value instanceof SliceValue ? value.array : value;
  const targets = held instanceof Cell || held instanceof GoMap ? [global, held] : [global];
  return targets.some((target) => (nextChangeOf(target, ALWAYS) ?? Infinity) <= step);
}

function isUnnamedResult({ role, variable }: Local): boolean {
  return role === 'result' && (!variable?.name || variable.name === '_');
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
