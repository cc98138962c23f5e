const inProgress: Lazy<unknown>[] = [];

/** Generated code has chains of thousands of constants, each defined by the last, which would overflow the stack. */
const maxNesting = 100;

/** Unwinds to the outermost lazy value, which computes `wanted` first and then starts again. */
class NestedTooDeeply extends Error {
  constructor(readonly wanted: Lazy<unknown>) {
    super('lazy values are nested too deeply');
  }
}

/** A value that is computed on first use. Every value on a cycle becomes its fallback, whichever came first. */
export class Lazy<T> {
  private running = false;
  private cyclic = false;

  constructor(
    private compute: (() => T) | undefined,
    private value: T,
  ) {}

  get(): T {
    if (!this.compute) return this.value;
    if (this.running) {
      for (const member of inProgress.slice(inProgress.lastIndexOf(this))) member.cyclic = true;
    } else if (inProgress.length === 0) {
      this.runOutermost();
    } else if (inProgress.length < maxNesting) {
      this.run();
    } else {
      throw new NestedTooDeeply(this);
    }
    return this.value;
  }

  private runOutermost(): void {
    const waiting: Lazy<unknown>[] = [this];
    for (let next = waiting.at(-1); next; next = waiting.at(-1)) {
      try {
        next.run();
        waiting.pop();
      } catch (error) {
        if (!(error instanceof NestedTooDeeply)) throw error;
        const isOnCycle = waiting.includes(error.wanted);
        if (isOnCycle) error.wanted.compute = undefined;
        else waiting.push(error.wanted);
      }
    }
  }

  private run(): void {
    if (!this.compute) return;
    const depth = inProgress.length;
    this.running = true;
    try {
      inProgress.push(this);
      const computed = this.compute();
      if (!this.cyclic) this.value = computed;
      this.compute = undefined;
    } finally {
      this.running = false;
      inProgress.length = depth;
    }
  }
}
