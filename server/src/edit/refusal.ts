/** Thrown from anywhere inside `buildFix`, which turns it into a disabled fix. */
export class Refusal extends Error {
  constructor(
    reason: string,
    readonly advice: string | undefined,
  ) {
    super(reason);
  }
}

/** The reason is a clause in the user's names, with code in backticks and no full stop. The advice is sentences. */
export function refuse(reason: string, advice?: string): never {
  throw new Refusal(reason, advice);
}
