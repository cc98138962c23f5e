/** A goroutine between its `go` statement and its first step, when it has no frame yet. */
import type { FrameView } from '../../protocol/snapshot';
import { FuncValue } from '../machine/callable';
import type { Goroutine } from '../machine/frame';
import type { Machine } from '../machine/machine';
import type { Instance } from '../machine/program';
import type { Cell } from '../memory/cell';
import { ALWAYS } from '../memory/history';
import type { Val } from '../memory/value';
import type { Picture } from './picture';
import { positionOf } from './positions';

interface Entrance {
  readonly instance: Instance;
  readonly args: readonly Val[];
  readonly captures: readonly Cell[];
}

/** The call that it will make, with the arguments as the `go` statement found them. */
export function drawLaunch(picture: Picture, goroutine: Goroutine, step: number): FrameView | undefined {
  const { launch, shownTop } = goroutine;
  if (!launch || shownTop.at(step)) return undefined;
  const { machine, instance: starter } = launch.frame;
  // With the id of its first frame, the box stays where it is when the goroutine starts.
  const first = shownTop.at(shownTop.nextWrite(ALWAYS) ?? step);
  const id = first ? `f${first.serial}` : `g${goroutine.id}`;
  const entrance = entranceOf(machine, launch.callee, launch.args);
  const view = { id, name: launch.name, position: positionOf(starter.fn.home, launch.node.start) };
  if (!entrance || !machine.program.isOwn(entrance.instance.fn.home.pkg)) return { ...view, variables: [] };
  const { instance, args, captures } = entrance;
  const params = instance.fn.params.flatMap((param, index) => {
    const [name, value] = [param.variable?.name, args[index]];
    if (!name || name === '_' || value === undefined) return [];
    return [picture.looseValue(value, instance.slotOf(param).shape, `${id}_${param.id}`, name)];
  });
  const shared = instance.fn.captures.flatMap((local, index) => {
    const cell = captures[index];
    return cell ? [picture.reference(cell, `${id}_${local.id}`, local.variable?.name ?? '')] : [];
  });
  return { ...view, unstarted: true, variables: [...params, ...shared] };
}

function entranceOf(machine: Machine, callee: Val, args: readonly Val[]): Entrance | undefined {
  if (!(callee instanceof FuncValue)) return undefined;
  const { target } = callee;
  if (target.kind === 'closure') return { instance: target.instance, args, captures: target.captures };
  if (target.kind === 'bound') return entranceOf(machine, target.method, [target.receiver, ...args]);
  const isOwn = target.kind === 'declared' && target.func.home && machine.program.isOwn(target.func.home.pkg);
  const instance = isOwn ? machine.program.bodyOf(target) : null;
  return instance ? { instance, args, captures: [] } : undefined;
}
