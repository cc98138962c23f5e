import type { Steps } from '../base/steps';

/** Input that cannot be used. The message is for the user: it names the path and the cause. */
export class InputError extends Error {
  override readonly name = 'InputError';
}

/** Turns an `InputError` into a value, for callers that go on without the input. */
export function attempt<Result>(action: () => Result): Result | InputError {
  try {
    return action();
  } catch (error) {
    if (error instanceof InputError) return error;
    throw error;
  }
}

export function* attemptInSteps<Result>(steps: Steps<Result>): Steps<Result | InputError> {
  try {
    return yield* steps;
  } catch (error) {
    if (error instanceof InputError) return error;
    throw error;
  }
}
