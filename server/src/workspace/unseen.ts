/** Code of a package that its trees do not show, and that may do anything with a name. */
import { untilNextEdit } from '../syntax/edits';
import { declarationsMentioning, filesMentioning, indexOfWord } from '../syntax/mentions';
import type { SourceFile } from '../syntax/source';
import { declarationAt, textOf } from '../syntax/walk';

/** Finds the declarations that may leave code out, without parsing the others. */
const looseDots = /(?<![\w)\]}"[.])(?:\.\.\.|\u2026)(?![\w*[])/g;

export function unseenCodeMayMention(files: readonly SourceFile[], word: string): boolean {
  return (
    leavesCodeOut(files) ||
    filesMentioning(files, (file) => file, word).some((file) => hasGapWith(file, word))
  );
}

/** A package is asked about each of many names. */
const leavesCodeOut = untilNextEdit((files: readonly SourceFile[]) => files.some(omitsCode));

const searched = new WeakMap<SourceFile, { readonly text: string; readonly offsets: readonly number[] }>();

function looseDotsIn(file: SourceFile): readonly number[] {
  const { text } = file;
  const known = searched.get(file);
  if (known?.text === text) return known.offsets;
  const offsets = Array.from(text.matchAll(looseDots), ({ index }) => index);
  searched.set(file, { text, offsets });
  return offsets;
}

/** A fragment without a `main` is part of a program whose rest is unknown. */
function omitsCode(file: SourceFile): boolean {
  const isWhole =
    file.packageName !== undefined || file.declarations.some(({ names }) => names.includes('main'));
  if (!isWhole) return true;
  const mayOmit = file.packageName
    ? looseDotsIn(file).map((offset) => declarationAt(file, offset))
    : file.declarations;
  return mayOmit.some((declaration) => declaration?.gaps().some(({ cause }) => cause === 'omitted'));
}

function hasGapWith(file: SourceFile, word: string): boolean {
  return [...declarationsMentioning(file, word)].some((declaration) =>
    declaration.gaps().some(({ span }) => indexOfWord(textOf(file, span), word) >= 0),
  );
}
