/**
 * Hands out items to several takers, each from a run of its own, since neighbouring folders import much the same.
 * One whose run is used up takes over the far half of the longest.
 */
export class WorkQueue<Item> {
  private readonly runs: Item[][];

  constructor(items: readonly Item[], takers: number) {
    const startOf = (taker: number): number => Math.floor((taker * items.length) / takers);
    this.runs = Array.from({ length: takers }, (_, taker) => items.slice(startOf(taker), startOf(taker + 1)));
  }

  /** Undefined once nothing is left for anyone. */
  next(taker: number): Item | undefined {
    if (this.runs[taker]?.length === 0) {
      const longest = this.runs.reduce((a, b) => (b.length > a.length ? b : a));
      this.runs[taker] = longest.splice(Math.floor(longest.length / 2));
    }
    return this.runs[taker]?.shift();
  }
}
