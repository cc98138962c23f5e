import type { Node } from '../../syntax/ast';
import type { Func } from '../../types/entity';
import type { Type } from '../../types/type';
import type { Cell } from '../memory/cell';
import type { Shape } from '../memory/shape';
import type { Origin, Val } from '../memory/value';
import type { Machine } from './machine';
import type { Instance } from './program';
import type { Panic } from './signals';

/** A func that is not nil. */
export class FuncValue {
  constructor(
    readonly name: string,
    readonly target: Target,
    /** For a closure or a method value, which are objects. */
    readonly origin?: Origin,
  ) {}
}

export type Target =
  | DeclaredTarget
  | { readonly kind: 'closure'; readonly instance: Instance; readonly captures: readonly Cell[] }
  /** Takes its receiver, of the given static type, as the first argument. */
  | { readonly kind: 'method'; readonly receiverShape: Shape; readonly method: Func }
  | { readonly kind: 'bound'; readonly method: FuncValue; readonly receiver: Val; readonly shape: Shape }
  | { readonly kind: 'model'; readonly model: Model }
  /** The `yield` of a range loop, which moves control itself. */
  | { readonly kind: 'control'; readonly transfer: (call: Call) => void };

export interface DeclaredTarget {
  readonly kind: 'declared';
  readonly func: Func;
  readonly typeArgs: readonly Type[];
  readonly model: Model | undefined;
  /** Found on the first call; null when there is no body. */
  instance?: Instance | null;
}

/** What is the same for every call from one place. */
export interface CallSite {
  readonly node: Node | undefined;
  readonly argShapes: readonly Shape[];
  readonly resultShapes: readonly Shape[];
}

export interface Call {
  readonly callee: Val;
  readonly args: readonly Val[];
  readonly site: CallSite;
  /** The cells that the arguments are copies of. */
  readonly sources?: readonly (Cell | undefined)[];
  /** The panic that runs it as a deferred call, and that it may recover from. */
  readonly panic?: Panic | undefined;
  /** Takes the results. It only sets state: the machine's loop carries on from there. */
  readonly resume: (results: readonly Val[]) => void;
}

/** What a model asks the machine for: to call Go code, or to wait until it is woken by that key. */
export type Request =
  | { readonly callee: Val; readonly args: readonly Val[] }
  | { readonly waitFor: object; readonly why: string };

export type Task<Result = readonly Val[]> = Generator<Request, Result, readonly Val[]>;

/**
 * Stands for a library function. One that calls back or waits is a generator. One that gives undefined leaves
 * the call to the function's source.
 */
export type Model = (
  machine: Machine,
  args: readonly Val[],
  site: CallSite,
  typeArgs?: readonly Type[],
) => readonly Val[] | Task | undefined;

export function modelValue(name: string, model: Model): FuncValue {
  return new FuncValue(name, { kind: 'model', model });
}

export const NO_SITE: CallSite = { node: undefined, argShapes: [], resultShapes: [] };
export const NO_RESULTS: readonly Val[] = [];

/** Little enough to keep no one waiting, and more than any ordinary call of a model does. */
const WORK_OF_PIECE = 50_000;
/** It does nothing, but lets the machine's loop come round. */
export const PAUSE: Request = { callee: modelValue('pause', () => NO_RESULTS), args: [] };

/** For a model to yield between the parts of long work. Undefined while no pause is due. */
export function pauseIfDue({ budget }: Machine): Request | undefined {
  return budget.workAtOnce > WORK_OF_PIECE ? PAUSE : undefined;
}
