import { inOnePiece, noteStored } from './interruption';
import { type Steps, USUAL_COST } from './steps';

/** Work that is done once. Whoever asks takes it on from where the last one paused or gave up. */
export function onceInSteps<Result>(start: () => Steps<Result>): () => Steps<Result> {
  let running: Steps<Result> | undefined;
  let known: { readonly result: Result } | undefined;
  return function* () {
    while (!known) {
      const steps = running ?? start();
      // Steps that have thrown cannot go on, so the next to ask starts them again.
      running = undefined;
      const next = steps.next();
      if (next.done) {
        known = { result: next.value };
      } else {
        running = steps;
        yield next.value;
      }
    }
    return known.result;
  };
}

/** Takes all the steps, for work that may be interrupted between them. They must go on from there, as those of `onceInSteps` do. */
export function takeStoring<Result>(steps: Steps<Result>): Result {
  for (;;) {
    const next = inOnePiece(() => steps.next());
    if (next.done) return next.value;
    noteStored(next.value?.cost ?? USUAL_COST);
  }
}
