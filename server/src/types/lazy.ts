const inProgress: Lazy<unknown>[] = [];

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
      return this.value;
    }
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
    return this.value;
  }
}

/** The entry of a `Map` or `WeakMap`, made on first use. */
export function remembered<Key, Value>(
  table: { get(key: Key): Value | undefined; set(key: Key, value: Value): unknown },
  key: Key,
  make: (key: Key) => Value,
): Value {
  let value = table.get(key);
  if (value === undefined) {
    value = make(key);
    table.set(key, value);
  }
  return value;
}
