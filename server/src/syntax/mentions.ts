import { isNameCharacter } from './characters';
import type { Declaration, SourceFile } from './source';
import { declarationAt } from './walk';

/** The declarations that have a word in their text, found without parsing. */
export function* declarationsMentioning(file: SourceFile, word: string): Generator<Declaration> {
  let isInBareStatements = false;
  let at = indexOfWord(file.text, word);
  while (at >= 0) {
    const declaration = declarationAt(file, at);
    const written = declaration === file.bareStatements ? undefined : declaration;
    if (written) yield written;
    else if (declaration) isInBareStatements = true;
    at = indexOfWord(file.text, word, Math.max(at + 1, written?.end ?? 0));
  }
  if (isInBareStatements && file.bareStatements) yield file.bareStatements;
}

/** Where the word next stands on its own, and not as part of a longer name; -1 if nowhere. */
export function indexOfWord(text: string, word: string, from = 0): number {
  if (word === '') return -1;
  for (let at = text.indexOf(word, from); at >= 0; at = text.indexOf(word, at + 1)) {
    const neighbours = [text.charCodeAt(at - 1), text.charCodeAt(at + word.length)];
    if (!neighbours.some(isNameCharacter)) return at;
  }
  return -1;
}
