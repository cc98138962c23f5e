import type { Machine } from '../machine/machine';
import type { Cell } from '../memory/cell';
import { EXAMPLE } from '../memory/invented';
import type { Shape } from '../memory/shape';
import type { Site, Val } from '../memory/value';
import type { Choices } from './choices';
import type { Clues } from './clues';

export const EXAMPLE_SITE: Site = { kind: 'foreign', source: EXAMPLE };
/** How many elements a collection gets. */
export const SIZE = 3;

/** The place that a value is invented for. It alone decides the value, whatever order a path uses them in. */
export interface Spot {
  /** Names its choices. All instances of one field share them. */
  readonly key: string;
  /** Of the nearest parameter or field. */
  readonly name: string;
  readonly role: 'input' | 'field' | 'element' | 'result';
  /** Which of several like values it is. From 0 to `SIZE - 1` they ascend, and are what collections hold. */
  readonly ordinal: number;
  /** Tells the second list or slice of a function from the first. */
  readonly series: number;
  /** The collections and interfaces that it lies in, outermost first. */
  readonly within: readonly Shape[];
  /** The objects that lead to it, outermost first. */
  readonly owners: readonly Cell[];
}

/** What the makers of each kind of value need. */
export interface Workshop {
  readonly machine: Machine;
  readonly choices: Choices;
  readonly clues: Clues;
  /** Undefined when none can be invented. */
  invent(shape: Shape, spot: Spot): Val | undefined;
  inventOrUnknown(shape: Shape, spot: Spot): Val;
  /** A struct with the given fields, whose others are invented when they are first used. */
  struct(shape: Shape, spot: Spot, parts?: readonly (Val | undefined)[]): Val;
  /** The values of the package-level variables of that type that the function compares something with. */
  sentinels(shape: Shape): (() => Val)[];
  /** Makes something as if that had happened before the first step. */
  fromTheStart<T>(make: () => T): T;
}

export function elementSpot(spot: Spot, collection: Shape, ordinal: number, suffix = '[]'): Spot {
  return { ...spot, key: spot.key + suffix, role: 'element', ordinal, within: [...spot.within, collection] };
}

/** The words of an identifier, in lower case: `maxURLLen` has `max`, `url` and `len`. */
export function wordsOf(name: string): string[] {
  return (name.match(/[A-Z]+(?![a-z])|[A-Z]?[a-z]+/g) ?? []).map((word) => word.toLowerCase());
}

/** `words` is separated by spaces. Plurals count. */
export function hasWord(name: string, words: string): boolean {
  const wanted = words.split(' ');
  return wordsOf(name).some(
    (word) => wanted.includes(word) || wanted.includes(word.replace(/(?<=..)s$/, '')),
  );
}

export function typeNameOf({ type }: Shape): string {
  return type.kind === 'named' ? type.entity.name : '';
}

export function upTo(length: number): number[] {
  return Array.from({ length }, (_, index) => index);
}

export function isScalar({ kind }: Shape): boolean {
  return ['bool', 'int', 'float', 'complex', 'string'].includes(kind);
}
