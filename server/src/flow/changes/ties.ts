/**
 * How a value or a place is related to the subject of a search. `flow`'s cells cannot say this: they name memory by
 * where it came from, up to two references deep, and a field has to be recognised in any object at any depth.
 */
import { namedTypeName } from '../../types/names';
import type { Type } from '../../types/type';
import { DEREF } from '../summary/summary';

export interface Tie {
  /** The way from the value to the part that is meant, in the steps of a summary's paths. */
  readonly path: readonly number[];
  /** That part is the subject's memory, or only the references in it lead there. */
  readonly marks: 'memory' | 'references';
  /** The subject's own bytes, what they lead to, or a struct that has the subject somewhere in it. */
  readonly part: 'own' | 'behind' | 'holder';
  /** How many pointers have been followed from the subject. */
  readonly pointers: number;
  readonly certain: boolean;
  /** It comes of the subject having been handed out, or in, elsewhere. Where it goes from here is not followed. */
  readonly isSecondHand: boolean;
  /** Of the value itself: a slice that has no room, or that ends before the subject does. */
  readonly window?: 'full' | 'short' | undefined;
  /** Of the value itself: the type that is in the interface. */
  readonly held?: Type | undefined;
}

export type Ties = readonly Tie[];

export const NO_TIES: Ties = [];

export const SUBJECT: Tie = {
  path: [],
  marks: 'memory',
  part: 'own',
  pointers: 0,
  certain: true,
  isSecondHand: false,
};
export const HOLDER: Tie = { ...SUBJECT, marks: 'references', part: 'holder' };

/** Further than this, nearly everything in a program leads to everything else. */
const MAX_POINTERS = 2;
const MAX_PATH = 8;
const MAX_TIES = 16;
const FIRST_YIELDED = -10;

/** The step from an iterator to the value that it yields in that position. */
export function yielded(position: number): number {
  return FIRST_YIELDED - position;
}

/** A field, or the elements or keys. */
export function partOf(ties: Ties, step: number): Ties {
  return ties.flatMap((tie) => {
    if (tie.path.length === 0) return moved(tie, tie.path);
    return tie.path[0] === step ? moved(tie, tie.path.slice(1)) : [];
  });
}

/** What a pointer, or else a slice, map or channel, refers to. */
export function behind(ties: Ties, isPointer: boolean): Ties {
  return ties.flatMap((tie): Tie | Tie[] => {
    if (tie.path.length > 0) return tie.path[0] === DEREF ? moved(tie, tie.path.slice(1)) : [];
    const pointers = tie.pointers + Number(isPointer);
    if (tie.part === 'holder' || pointers > MAX_POINTERS) return [];
    return { ...moved(tie, tie.path), marks: 'memory', pointers };
  });
}

/** A copy is other memory, but its references lead to the same. */
export function copied(ties: Ties): Ties {
  return ties.map((tie) => (isOverwritten(tie) ? { ...tie, marks: 'references', part: 'behind' } : tie));
}

/** For something that has the value at the end of these steps. */
export function under(steps: readonly number[], ties: Ties): Ties {
  if (steps.length === 0) return ties;
  return ties
    .filter(({ path }) => steps.length + path.length <= MAX_PATH)
    .map((tie) => moved(tie, [...steps, ...tie.path]));
}

/** Whether a write to a place with this tie changes the subject's memory. */
export function isOverwritten({ marks, path }: Tie): boolean {
  return marks === 'memory' && !path.includes(DEREF);
}

export function doubted(ties: Ties): Ties {
  return ties.map((tie) => (tie.certain ? { ...tie, certain: false } : tie));
}

export function firstHand(ties: Ties): Ties {
  return ties.filter(({ part, isSecondHand }) => part !== 'holder' && !isSecondHand);
}

export function secondHand(ties: Ties): Ties {
  return ties.map((tie) => ({ ...tie, isSecondHand: true }));
}

export function both(a: Ties, b: Ties): Ties {
  if (a.length === 0 || b.length === 0) return a.length === 0 ? b : a;
  const byKey = new Map<string, Tie>();
  for (const tie of [...a, ...b]) {
    if (!byKey.get(keyOf(tie))?.certain) byKey.set(keyOf(tie), tie);
  }
  return [...byKey.values()].slice(0, MAX_TIES);
}

/** Where two paths meet, a tie stays certain only if it is so on both. */
export function either(a: Ties, b: Ties): Ties {
  if (a === b) return a;
  const certainInB = new Set(b.filter(({ certain }) => certain).map(keyOf));
  const kept = a.map((tie) => (certainInB.has(keyOf(tie)) ? tie : { ...tie, certain: false }));
  return both(kept, doubted(b));
}

/** Equal for ties that say the same. */
export function signatureOf(ties: Ties): string {
  return ties
    .map((tie) => `${keyOf(tie)} ${tie.certain}`)
    .sort()
    .join(';');
}

function keyOf({ path, marks, part, pointers, isSecondHand, window, held }: Tie): string {
  const type = held && namedTypeName(held.kind === 'pointer' ? held.element : held);
  return [path.join('.'), marks, part, pointers, isSecondHand, window, type].join(' ');
}

function moved(tie: Tie, path: readonly number[]): Tie {
  return { ...tie, path, window: undefined, held: undefined };
}
