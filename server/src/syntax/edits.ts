let edits = 0;

/** Call it whenever a file's text changes. */
export function noteEdit(): void {
  edits++;
}

/** For what is worked out from the texts of many files, where it would cost too much to see whether each is the same. */
export function untilNextEdit<Key extends object, Result>(
  compute: (key: Key) => Result,
): (key: Key) => Result {
  const known = new WeakMap<Key, { readonly edits: number; readonly result: Result }>();
  return (key) => {
    const before = known.get(key);
    if (before?.edits === edits) return before.result;
    const result = compute(key);
    known.set(key, { edits, result });
    return result;
  };
}
