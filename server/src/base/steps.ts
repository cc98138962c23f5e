/** Long work as a generator, so that whoever runs it can pause it or give it up. */
import { withoutPauses } from './interruption';

/** What is about to be done. A step that says nothing is taken to be of the usual size. */
export interface Step {
  /** About as much work as analysing so many characters of code. */
  readonly cost: number;
  /** For work that knows how far it is. */
  readonly progress?: { readonly done: number; readonly total: number };
}

/** It yields before each piece of work. */
// eslint-disable-next-line @typescript-eslint/no-invalid-void-type -- so that it can delegate to a `Generator<void>`
export type Steps<Result> = Generator<Step | void, Result>;

export const USUAL_COST = 200;

export function takeAll<Result>(steps: Steps<Result>): Result {
  return withoutPauses(() => {
    let next = steps.next();
    while (!next.done) next = steps.next();
    return next.value;
  });
}

/** Undefined if the steps cost more than the budget. The step that would exceed it is not taken. */
export function takeWithin<Result>(steps: Steps<Result>, budget: number): { result: Result } | undefined {
  let spent = 0;
  let next = steps.next();
  for (; !next.done; next = steps.next()) {
    spent += next.value?.cost ?? USUAL_COST;
    if (spent > budget) return undefined;
  }
  return { result: next.value };
}

/** Takes the steps until they end or have cost the budget, and gives whether they ended. The rest can be taken later. */
export function* endsWithin(steps: Steps<unknown>, budget: number): Steps<boolean> {
  for (let spent = 0; spent < budget;) {
    const next = steps.next();
    if (next.done) return true;
    spent += next.value?.cost ?? USUAL_COST;
    yield;
  }
  return false;
}

export function* eachInTurn<Item>(items: readonly Item[], work: (item: Item) => Steps<void>): Steps<void> {
  for (const item of items) {
    yield* work(item);
    yield;
  }
}
