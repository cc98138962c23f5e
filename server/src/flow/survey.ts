/** Questions that need the whole module, and the steps that they have in common. */
import { type Steps, takeAll, takeWithin } from '../base/steps';
import { functionsOf } from '../ir/functions';
import { declarationsMentioning } from '../syntax/mentions';
import type { Span } from '../syntax/ast';
import type { SourceFile } from '../syntax/source';
import type { Entity, Home } from '../types/entity';
import { isExported } from '../types/names';
import type { PackageFile } from '../workspace/package';
import type { FactCache } from './cache';
import { factsOf } from './facts';
import type { Facts } from './interpret/analyse';
import { warmUp } from './warm-up';

/**
 * A question about the name at an offset. It may be run on a copy of the workspace, where entities, nodes and files
 * are other objects. So it finds its subject itself, and its answer is plain data, with `Spot`s for places.
 * It must be a constant, as answers are remembered by it.
 */
export type Survey<Answer> = (cache: FactCache, at: PackageFile, offset: number) => Steps<Answer>;

export interface Spot extends Span {
  readonly path: string;
}

export const STILL_LOOKING = Symbol('still looking');

/** Decides when and where a survey is run. */
export interface Surveyor {
  /** An `aside` is an answer that nobody misses, and so is hardly worth a wait. */
  ask<Answer>(
    survey: Survey<Answer>,
    at: PackageFile,
    offset: number,
    weight?: 'aside',
  ): Answer | typeof STILL_LOOKING;
}

/** What a hover may spend on an aside, in the unit of a `Step`'s cost. */
export const ASIDE_BUDGET = 1500;
/** Searching a text for a word is this many times quicker than analysing it. */
const SEARCH_SPEED = 1000;

/** For a caller that can wait: it answers at once, however long that takes. */
export function patientSurveyor(cache: FactCache): Surveyor {
  return { ask: (survey, at, offset) => takeAll(survey(cache, at, offset)) };
}

/** It answers only what costs a hover next to nothing, and leaves no work behind. */
export function hastySurveyor(cache: FactCache): Surveyor {
  return {
    ask(survey, at, offset) {
      const quick = takeWithin(survey(cache, at, offset), ASIDE_BUDGET);
      return quick ? quick.result : STILL_LOOKING;
    },
  };
}

export function spotOf({ path }: SourceFile, { start, end }: Span): Spot {
  return { path, start, end };
}

/**
 * The user's files that could name what is declared there, tests and other build targets included. A file of another
 * target has entities of its own, so compare them with `isSameDeclared`.
 */
export function* filesSeeing({ pkg, declaration }: Home, name: string): Steps<readonly PackageFile[]> {
  if (!isExported(name)) return yield* pkg.neighboursInSteps(declaration.file);
  return (yield* pkg.usersInSteps(declaration.file)).files;
}

export function isSameDeclared(a: Entity | undefined, b: Entity | undefined): boolean {
  if (!a || !b || !('ident' in a) || !('ident' in b)) return false;
  return a === b || (a.ident !== undefined && a.ident === b.ident);
}

/** The declarations that have one of the words in their text. Nothing is parsed. */
export function* homesMentioning(files: readonly PackageFile[], words: readonly string[]): Steps<Home[]> {
  const homes: Home[] = [];
  for (const { pkg, file } of files) {
    yield { cost: (file.text.length * words.length) / SEARCH_SPEED };
    const declarations = new Set(words.flatMap((word) => [...declarationsMentioning(file, word)]));
    for (const declaration of declarations) homes.push({ pkg, declaration });
  }
  return homes;
}

/** The facts of a declaration's functions and literals, with callees in full. None if it is too broken. */
export function* factsInSteps(cache: FactCache, home: Home): Steps<Facts[]> {
  const { declaration } = home;
  const cost = (declaration.end - declaration.start) / 2;
  yield { cost };
  const functions = declaration.hasErrors() ? [] : functionsOf(home);
  for (const fn of functions.filter(({ parent }) => !parent)) yield* warmUp(cache, fn);
  yield { cost };
  return functions.map((fn) => factsOf(cache, fn));
}
