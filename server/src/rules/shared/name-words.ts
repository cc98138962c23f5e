/** `parse`, `url` and `path` for `parseURLPath`. */
export function wordsInName(name: string): string[] {
  return (name.match(/[A-Z]+(?![a-z])|[A-Z]?[a-z]+/g) ?? []).map((word) => word.toLowerCase());
}
