/**
 * For the hottest code. V8's own `flatMap` is slow, `push` or a spread leaves room for 16 more items, and until
 * a function is optimised, `for…of` makes an object for each item.
 */

/** For a list that has grown and will be kept. */
export function trimmed<Item>(items: readonly Item[]): Item[] {
  return items.slice();
}

export function appended<Item>(items: readonly Item[], last: Item): Item[] {
  const longer = new Array<Item>(items.length + 1);
  for (let index = 0; index < items.length; index++) longer[index] = items[index] as Item;
  longer[items.length] = last;
  return longer;
}

export function flatMapped<Item, Result>(
  items: readonly Item[],
  expand: (item: Item) => readonly Result[],
): Result[] {
  const results: Result[] = [];
  items.forEach((item) => {
    const expanded = expand(item);
    if (expanded.length > 0) for (const result of expanded) results.push(result);
  });
  return results;
}

/** What `find` gives for each item, where it gives anything. */
export function foundIn<Item, Result>(
  items: readonly Item[],
  find: (item: Item) => Result | undefined,
): Result[] {
  const results: Result[] = [];
  items.forEach((item) => {
    const result = find(item);
    if (result !== undefined) results.push(result);
  });
  return results;
}
