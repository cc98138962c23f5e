/** Code of a package that its trees do not show, and that may do anything with a name. */
import { declarationsMentioning, indexOfWord } from '../syntax/mentions';
import type { SourceFile } from '../syntax/source';
import { declarationAt, textOf } from '../syntax/walk';

/** Finds the declarations that may leave code out, without parsing the others. */
const looseDots = /(?<![\w)\]}"[.])(?:\.\.\.|\u2026)(?![\w*[])/g;

const searched = new WeakMap<SourceFile, { readonly text: string; readonly offsets: readonly number[] }>();

/** A file is asked about each of many names. */
function looseDotsIn(file: SourceFile): readonly number[] {
  const { text } = file;
  const known = searched.get(file);
  if (known?.text === text) return known.offsets;
  const offsets = Array.from(text.matchAll(looseDots), ({ index }) => index);
  searched.set(file, { text, offsets });
  return offsets;
}

/** A fragment without a `main` is part of a program whose rest is unknown. */
export function unseenCodeMayMention(file: SourceFile, word: string): boolean {
  const isWhole =
    file.packageName !== undefined || file.declarations.some(({ names }) => names.includes('main'));
  if (!isWhole) return true;
  const mayOmit = file.packageName
    ? looseDotsIn(file).map((offset) => declarationAt(file, offset))
    : file.declarations;
  if (mayOmit.some((declaration) => declaration?.gaps().some(({ cause }) => cause === 'omitted'))) {
    return true;
  }
  return [...declarationsMentioning(file, word)].some((declaration) =>
    declaration.gaps().some(({ span }) => indexOfWord(textOf(file, span), word) >= 0),
  );
}
