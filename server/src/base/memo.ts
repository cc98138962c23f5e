export function once<Result>(compute: () => Result): () => Result {
  let known: { readonly result: Result } | undefined;
  return () => (known ??= { result: compute() }).result;
}

/** An object that can be a key of a `MemoTable`. It starts with `memos: undefined`. */
export interface MemoKey {
  memos: Memo | undefined;
}

export interface Memo {
  readonly table: object;
  value: unknown;
  readonly next: Memo | undefined;
}

/**
 * Like a `WeakMap`, but each value is stored in its key. What a `WeakMap` holds survives the quick collections of
 * young objects, which for the analysis of a function would be nearly everything. With a `WeakMap`, checking the
 * standard library takes at least a tenth longer.
 */
export class MemoTable<Key extends MemoKey, Value> {
  get(key: Key): Value | undefined {
    return this.memoOf(key)?.value as Value | undefined;
  }

  has(key: Key): boolean {
    return this.memoOf(key) !== undefined;
  }

  set(key: Key, value: Value): void {
    const memo = this.memoOf(key);
    if (memo) memo.value = value;
    else key.memos = { table: this, value, next: key.memos };
  }

  private memoOf(key: Key): Memo | undefined {
    let memo = key.memos;
    while (memo && memo.table !== this) memo = memo.next;
    return memo;
  }
}

/** A `Map`, a `WeakMap` or a `MemoTable`. */
interface Table<Key, Value> {
  get(key: Key): Value | undefined;
  has(key: Key): boolean;
  set(key: Key, value: Value): unknown;
}

/** The map's value for a key, computed and stored first if there is none. */
export function remember<Key, Value>(
  map: Table<Key, Value>,
  key: Key,
  compute: (key: Key) => NoInfer<Value>,
): Value {
  const known = map.get(key);
  if (known !== undefined || map.has(key)) return known as Value;
  const value = compute(key);
  map.set(key, value);
  return value;
}
