import type { Declaration, SourceFile } from './source';
import { declarationAt } from './walk';

/** The declarations that have a word in their text, found without parsing. */
export function* declarationsMentioning(file: SourceFile, word: string): Generator<Declaration> {
  let at = indexOfWord(file.text, word, 0);
  while (at >= 0) {
    const declaration = declarationAt(file, at);
    if (declaration) yield declaration;
    at = indexOfWord(file.text, word, Math.max(at + 1, declaration?.end ?? 0));
  }
}

/** A letter beyond ASCII counts as the end of a word, which at worst finds one declaration too many. */
function indexOfWord(text: string, word: string, from: number): number {
  let at = word === '' ? -1 : text.indexOf(word, from);
  while (at >= 0 && /\w/.test(text.charAt(at - 1) + text.charAt(at + word.length))) {
    at = text.indexOf(word, at + 1);
  }
  return at;
}
