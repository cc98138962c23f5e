import { noteStored } from '../base/interruption';
import { remember } from '../base/memo';
import { countWhile } from '../base/search';
import { isNameCharacter } from './characters';
import { untilNextEdit } from './edits';
import type { Declaration, SourceFile } from './source';
import { declarationAt } from './walk';

/** A long file that is searched again and again, as it is for each of many findings, gets an index. */
const LEAST_INDEXED_LENGTH = 30_000;
const SEARCHES_BEFORE_INDEX = 200;
/** So does a long list of files. */
const LEAST_INDEXED_FILES = 50;
/** Indexing a text is this many times quicker than analysing it. */
const INDEXING_SPEED = 10;

interface Searches {
  readonly text: string;
  count: number;
  offsets?: Map<string, number[]>;
}

const searches = new WeakMap<SourceFile, Searches>();

/** For a list of files: the places in it of those that have each word. The first `indexed` files have all their words here. */
const searchesAmong = untilNextEdit<object, { places: Map<string, number[]>; indexed: number }>(() => ({
  places: new Map(),
  indexed: 0,
}));

/** Those that have a name in their text. Give the same array each time, since what is found is remembered by it. */
export function filesMentioning<Item>(
  items: readonly Item[],
  fileOf: (item: Item) => SourceFile,
  name: string,
): Item[] {
  const mentions = (item: Item): boolean => finderOf(fileOf(item), name)(0) >= 0;
  if (items.length < LEAST_INDEXED_FILES) return items.filter(mentions);
  const known = searchesAmong(items);
  if (known.indexed === 0 && known.places.size < SEARCHES_BEFORE_INDEX) {
    remember(known.places, name, () => items.flatMap((item, place) => (mentions(item) ? place : [])));
  } else {
    if (known.indexed === 0) known.places.clear();
    for (const { text } of items.slice(known.indexed).map(fileOf)) {
      for (const word of wordsIn(text)) remember(known.places, word, () => []).push(known.indexed);
      known.indexed++;
      noteStored(text.length / INDEXING_SPEED);
    }
  }
  return (known.places.get(name) ?? []).flatMap((place) => items[place] ?? []);
}

/** The declarations that have a word in their text, found without parsing. */
export function* declarationsMentioning(file: SourceFile, word: string): Generator<Declaration> {
  let isInBareStatements = false;
  const next = finderOf(file, word);
  let at = next(0);
  while (at >= 0) {
    const declaration = declarationAt(file, at);
    const written = declaration === file.bareStatements ? undefined : declaration;
    if (written) yield written;
    else if (declaration) isInBareStatements = true;
    at = next(Math.max(at + 1, written?.end ?? 0));
  }
  if (isInBareStatements && file.bareStatements) yield file.bareStatements;
}

/** It gives what `indexOfWord` does. */
function finderOf(file: SourceFile, word: string): (from: number) => number {
  const index =
    file.text.length >= LEAST_INDEXED_LENGTH && endOfName(word, 0) === word.length && indexOf(file);
  if (!index) return (from) => indexOfWord(file.text, word, from);
  const offsets = index.get(word) ?? [];
  return (from) => offsets[countWhile(offsets, (offset) => offset < from)] ?? -1;
}

function indexOf(file: SourceFile): Map<string, number[]> | undefined {
  const { text } = file;
  const before = searches.get(file);
  const known: Searches = before?.text === text ? before : { text, count: 0 };
  searches.set(file, known);
  if (++known.count > SEARCHES_BEFORE_INDEX) known.offsets ??= offsetsOfWords(text);
  return known.offsets;
}

export function wordsIn(text: string): string[] {
  return [...offsetsOfWords(text).keys()];
}

function offsetsOfWords(text: string): Map<string, number[]> {
  const offsets = new Map<string, number[]>();
  for (let start = 0; start < text.length;) {
    const end = endOfName(text, start);
    if (end > start) remember(offsets, text.slice(start, end), () => []).push(start);
    start = end + 1;
  }
  return offsets;
}

function endOfName(text: string, start: number): number {
  let end = start;
  while (end < text.length && isNameCharacter(text.charCodeAt(end))) end++;
  return end;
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
