/** Runs a caller without keeping any step, to see which calls of a function it makes. */
import type { Steps } from '../base/steps';
import type { FactCache } from '../flow/cache';
import type { IrFunction } from '../ir/ir';
import { type Caller, functionOf } from './callers';
import { execute, USUAL_PLAN } from './execute';
import type { GoFrame } from './machine/frame';
import { forEachHeld } from './machine/held';
import type { Effort, Visit } from './machine/lead-in';
import { ALWAYS } from './memory/history';
import { settled, Unknown, type Val } from './memory/value';
import { isTestingHandle } from './models/testing';
import { programFor } from './toolkit';
import { valueText } from './view/values';

export interface SeenCall extends Arguments {
  /** The caller's id, then the subtest and the count: `TestPop/empty#2`. */
  readonly id: string;
  /** The lines on which it started a statement of the function. */
  readonly lines: ReadonlySet<number>;
  readonly stepCount: number;
  readonly assumed: number;
  /** Undefined if the rehearsal ended first. */
  readonly ending: Visit['ending'];
}

interface Arguments {
  /** As in `head = &{1 &…}, k = 2`. */
  readonly argumentsText: string;
  /** Each of them is known, and most of what they lead to. */
  readonly areKnown: boolean;
}

export interface Rehearsal {
  readonly calls: readonly SeenCall[];
  readonly effort: Effort;
  /** The caller was followed to its end. */
  readonly isComplete: boolean;
}

const NO_REHEARSAL: Rehearsal = { calls: [], effort: { operations: 0, characters: 0 }, isComplete: false };
const MOST_VALUES_SEEN = 60;
const MOST_UNKNOWN_SHARE = 0.25;

/** One caller may use this much of what is left, so that a slow one does not shut out the rest. */
const SHARE_OF_ONE_CALLER = 0.7;

/** Rehearses one caller after another, within one effort for them all. Past that, it finds no calls. */
export class Rehearser {
  constructor(
    private readonly cache: FactCache,
    private readonly subject: IrFunction,
    private left: Effort,
    private readonly known = new Map<Caller, Rehearsal>(),
  ) {}

  *rehearse(caller: Caller): Steps<Rehearsal> {
    const { operations, characters } = this.left;
    if (operations <= 0 || characters <= 0) return NO_REHEARSAL;
    const allowance = {
      operations: operations * SHARE_OF_ONE_CALLER,
      characters: characters * SHARE_OF_ONE_CALLER,
    };
    const rehearsal =
      this.known.get(caller) ?? (yield* rehearsalOf(this.cache, this.subject, caller, allowance));
    this.known.set(caller, rehearsal);
    const { effort } = rehearsal;
    this.left = { operations: operations - effort.operations, characters: characters - effort.characters };
    yield;
    return rehearsal;
  }
}

function* rehearsalOf(
  cache: FactCache,
  subject: IrFunction,
  caller: Caller,
  allowance: Effort,
): Steps<Rehearsal> {
  const root = functionOf(caller);
  if (!root) return NO_REHEARSAL;
  const seen = new Map<Visit, Arguments>();
  const onVisit = (visit: Visit): void => void seen.set(visit, argumentsOf(visit.frame));
  const route = { names: caller.names, allowance, onVisit };
  const { machine, end } = yield* execute(programFor(cache, root, subject), {}, { ...USUAL_PLAN, route });
  const { lines } = subject.home.declaration.file;
  const calls = [...seen].map(([{ id, statements, stepCount, assumed, ending }, given]) => ({
    id: caller.id + id,
    lines: new Set([...statements].map(({ start }) => lines.lineOf(start))),
    stepCount,
    assumed,
    ending,
    ...given,
  }));
  const effort = { operations: machine.budget.work, characters: machine.program.charactersRead };
  return { calls, effort, isComplete: end !== 'limit' };
}

function argumentsOf({ instance, call }: GoFrame): Arguments {
  const given = instance.fn.params
    .map((param, index) => ({ param, value: call.args[index] ?? null }))
    .filter(
      ({ param }) => param.variable?.name && param.variable.name !== '_' && !isTestingHandle(param.type),
    );
  const texts = given.map(({ param, value }) => {
    return `${param.variable?.name} = ${valueText(value, instance.shapeOf(param.type), ALWAYS)}`;
  });
  return { argumentsText: texts.join(', '), areKnown: areKnown(given.map(({ value }) => value)) };
}

function areKnown(args: readonly Val[]): boolean {
  const isUnknown = (value: Val): boolean => settled(value) instanceof Unknown;
  const values = [...args];
  const followed = new Set<Val>();
  for (const value of values) {
    if (values.length > MOST_VALUES_SEEN) break;
    if (!followed.has(value)) forEachHeld(settled(value), ALWAYS, (held) => values.push(held));
    followed.add(value);
  }
  return !args.some(isUnknown) && values.filter(isUnknown).length <= values.length * MOST_UNKNOWN_SHARE;
}
