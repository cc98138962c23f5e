/** Cuts names and literals out of a file's text. */

/** A power of two. Names repeat so often that a small table, which forgets on a clash, has most of them. */
const TABLE_SIZE = 4096;
const recentWords = new Array<string>(TABLE_SIZE).fill('');

/** From this length on, V8 makes a slice point into the whole text. */
const SHORTEST_SHARING_SLICE = 13;

/** Mostly the same string for the same name, which saves memory and makes it quick to look up. */
export function wordAt(text: string, start: number, end: number): string {
  let hash = 0;
  for (let offset = start; offset < end; offset++) {
    hash = (hash * 31 + text.charCodeAt(offset)) & (TABLE_SIZE - 1);
  }
  const recent = recentWords[hash] ?? '';
  if (recent.length === end - start && text.startsWith(recent, start)) return recent;
  return (recentWords[hash] = detached(text.slice(start, end)));
}

/** A tree outlives edits to its file, and must not keep each old text alive. */
export function detached(slice: string): string {
  return slice.length < SHORTEST_SHARING_SLICE ? slice : ` ${slice}`.slice(1);
}
