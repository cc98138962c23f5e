/** Thrown from anywhere inside `buildFix`, which turns it into a disabled fix. */
export class Refusal extends Error {}

/** The reason is a clause in the user's names, with code in backticks and no full stop. */
export function refuse(reason: string): never {
  throw new Refusal(reason);
}
