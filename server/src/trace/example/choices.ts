/** Which option each choice takes, by its key. One that is not listed takes the first. */
export type Picks = ReadonlyMap<string, number>;

/** The choices that one run makes while it invents values. A search makes another example by changing one. */
export class Choices {
  /** How many options each had, in the order in which they came up. */
  readonly asked = new Map<string, number>();

  constructor(private readonly picks: Picks) {}

  pick<T>(key: string, options: readonly T[]): T | undefined {
    return options[this.indexFor(key, options.length)];
  }

  /** What the chosen maker gives, or else the first after it that gives something. */
  make<T>(key: string, makers: readonly (() => T | undefined)[]): T | undefined {
    for (const maker of makers.slice(this.indexFor(key, makers.length))) {
      const made = maker();
      if (made !== undefined) return made;
    }
    return undefined;
  }

  private indexFor(key: string, count: number): number {
    if (count > 1) this.asked.set(key, Math.max(count, this.asked.get(key) ?? 0));
    return Math.min(this.picks.get(key) ?? 0, Math.max(count - 1, 0));
  }
}
