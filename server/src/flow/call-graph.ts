import { FIXED, type Input, link, restingOn } from '../base/inputs';
import { MemoTable, remember } from '../base/memo';
import { irOf, withClosures } from '../ir/functions';
import type { Call, Callee, IrFunction, Value } from '../ir/ir';
import { forEachValue, operationsOf } from '../ir/visit';
import { behaviourOf } from '../library/lookup';
import type { Func } from '../types/entity';
import { inputs } from '../workspace/inputs';
import type { FactCache, Query } from './cache';
import { forwardedMethod } from './summary/forwarding';

/** Functions that call each other in a cycle; most often one function that is in no cycle. */
export interface Component {
  /** In source order, so that results do not depend on which was asked for first. */
  readonly members: readonly Func[];
  readonly recursive: boolean;
  /** Calls below it nest so deep that following them all could overflow the stack. */
  readonly tall: boolean;
}

interface Solved extends Component {
  readonly height: number;
}

const MAX_HEIGHT = 60;
/** About 150 lines. */
const QUICK_CHARACTERS = 4000;

const calleeLists = new MemoTable<IrFunction, readonly Func[]>();

/** The components found since the last edit. Any edit can merge or split them, and finding them is cheap. */
const solvedSinceEdit: Query<FactCache, WeakMap<Func, Solved>> = {
  volatile: true,
  compute: () => new WeakMap(),
};

const componentQuery: Query<Func, Component> = {
  volatile: true,
  compute: (cache, func) => restingOn(callsOf(func), () => solve(cache.get(solvedSinceEdit, cache), func)),
  same: (before, after) =>
    before.recursive === after.recursive &&
    before.tall === after.tall &&
    before.members.length === after.members.length &&
    before.members.every((member, index) => member === after.members[index]),
};

const fewCalleesQuery: Query<IrFunction, boolean> = {
  volatile: true,
  compute(_cache, fn) {
    const reached = new Set(calleesIn(fn));
    let characters = 0;
    for (const func of reached) {
      const declaration = func.home?.declaration;
      characters += declaration ? declaration.end - declaration.start : 0;
      if (characters > QUICK_CHARACTERS) return false;
      for (const callee of calleesOf(func)) reached.add(callee);
    }
    return true;
  },
};

export function componentOf(cache: FactCache, func: Func): Component {
  return cache.get(componentQuery, func);
}

/** Whether all the code that the function reaches, by calls that are followed, is quick to analyse. */
export function hasFewCallees(cache: FactCache, fn: IrFunction): boolean {
  return cache.get(fewCalleesQuery, fn);
}

/** Calls within the user's code and within one package get full summaries; calls into libraries, shallow ones. */
export function isFollowed(caller: IrFunction, callee: Func): boolean {
  const pkg = callee.home?.pkg;
  return pkg !== undefined && (pkg.origin === 'workspace' || pkg === caller.home.pkg);
}

/** The functions whose summaries the analysis of this one needs in full. */
export function calleesOf(func: Func): readonly Func[] {
  const fn = irOf(func);
  return fn ? calleesIn(fn) : [];
}

export function calleesIn(fn: IrFunction): readonly Func[] {
  return remember(calleeLists, fn, findCallees);
}

/** A method value counts as a call, since the analysis applies its summary when it is handed out. */
function findCallees(fn: IrFunction): Func[] {
  const callees = new Set<Func>();
  const add = (callee: Callee): void => {
    if (callee.kind === 'function') callees.add(callee.func);
  };
  const addCall = (call: Call): void => {
    add(call.callee);
    const method = forwardedMethod(call);
    if (method) callees.add(method);
  };
  const addBound = (value: Value): void => {
    if (value.kind === 'methodValue') add(value.method);
  };
  for (const inner of withClosures(fn)) {
    for (const operation of operationsOf(inner)) {
      if (operation.kind === 'call') addCall(operation);
      forEachValue(operation, addBound);
    }
  }
  return [...callees].filter((func) => isFollowed(fn, func) && !behaviourOf(func));
}

interface Visit {
  readonly func: Func;
  readonly order: number;
  readonly pending: Func[];
  lowest: number;
}

/** Tarjan's algorithm, with an explicit stack. */
function solve(solved: WeakMap<Func, Solved>, start: Func): Solved {
  const orders = new Map<Func, number>();
  const unassigned: Func[] = [];
  const path: Visit[] = [];
  const enter = (func: Func): void => {
    path.push({ func, order: orders.size, lowest: orders.size, pending: [...calleesOf(func)] });
    orders.set(func, orders.size);
    unassigned.push(func);
  };
  if (!solved.has(start)) enter(start);
  for (let visit = path.at(-1); visit; visit = path.at(-1)) {
    const callee = visit.pending.pop();
    if (callee) {
      if (solved.has(callee)) continue;
      const order = orders.get(callee);
      if (order === undefined) enter(callee);
      else visit.lowest = Math.min(visit.lowest, order);
      continue;
    }
    path.pop();
    const caller = path.at(-1);
    if (caller) caller.lowest = Math.min(caller.lowest, visit.lowest);
    if (visit.lowest === visit.order) assign(solved, unassigned.splice(unassigned.lastIndexOf(visit.func)));
  }
  const component = solved.get(start);
  if (!component) throw new Error(`${start.name} is in no component`);
  return component;
}

function assign(solved: WeakMap<Func, Solved>, members: Func[]): void {
  const callees = members.flatMap(calleesOf);
  const height =
    1 + callees.reduce((highest, callee) => Math.max(highest, solved.get(callee)?.height ?? 0), 0);
  const recursive = callees.some((callee) => !solved.has(callee));
  const component = { members: members.sort(bySource), recursive, height, tall: height > MAX_HEIGHT };
  for (const member of members) {
    solved.set(member, component);
    const calls = callsOf(member);
    if (member.home) link(calls, inputs.text(member.home.declaration));
    for (const callee of calleesOf(member)) link(calls, callsOf(callee));
  }
}

function callsOf({ home }: Func): Input {
  return home ? inputs.calls(home.declaration) : FIXED;
}

export function bySource(a: Func, b: Func): number {
  const [first, second] = [a.home?.declaration, b.home?.declaration];
  if (!first || !second) return 0;
  if (first.file === second.file) return first.start - second.start;
  return first.file.path < second.file.path ? -1 : 1;
}
