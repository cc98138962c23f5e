/** Writes that reach what a call gave out as read-only. */
import type { FactCache } from '../../flow/cache';
import { firstOf } from '../../flow/carrying';
import type { Facts } from '../../flow/interpret/analyse';
import { holdsReferences } from '../../flow/memory/references';
import { accessOfPlace, ANY_ELEMENT } from '../../flow/provenance/access';
import { allMutationsOf, isWitnessed, type Mutation, ownMutationsOf } from '../../flow/provenance/mutations';
import type { Origin } from '../../flow/provenance/origins';
import { originsInCallee, shapeOfResult } from '../../flow/provenance/results';

import type { Call, IrFunction } from '../../ir/ir';
import { isExported } from '../../types/names';
import { kindOf } from '../../types/shape';
import { unknownType } from '../../types/universe';
import { wordsInName } from '../shared/name-words';
import { isInTestFile } from '../shared/test-code';
import { type ReadOnlyResult, readOnlyResultOf } from './read-only';

export interface CachedWrite {
  readonly mutation: Mutation;
  readonly origin: Origin;
  /** In this function. It may be a helper that returns the result of `source`. */
  readonly call: Call;
  readonly source: ReadOnlyResult;
}

const SETTER_VERBS = ['set', 'add', 'append', 'put', 'update', 'remove', 'delete', 'clear', 'reset', 'mark'];

export function cachedWritesOf(cache: FactCache, facts: Facts): CachedWrite[] {
  // A test may well break the promise, to show why it is made.
  if (isInTestFile(facts.fn)) return [];
  const callsSource = facts.byKind.call.some(
    ({
      call: {
        results: [result],
      },
      call,
    }) => result && holdsReferences(result.type) && readOnlyResultOf(cache, facts.fn, call),
  );
  const mutations = callsSource ? allMutationsOf(cache, facts) : ownMutationsOf(facts);
  return mutations.flatMap(
    (mutation) => firstOf(mutation.origins(), (origin) => cachedWriteOf(cache, mutation, origin)) ?? [],
  );
}

function cachedWriteOf(cache: FactCache, mutation: Mutation, origin: Origin): CachedWrite | undefined {
  if (origin.root.kind !== 'result' || isOwnBookkeeping(mutation)) return undefined;
  const { fn } = mutation.facts;
  const shape = shapeOfResult(mutation.facts, origin);
  // A function that can hand out the only reference to an object is no cache.
  const isPointer = kindOf(origin.root.call.results[origin.root.index]?.type ?? unknownType) === 'pointer';
  if (isPointer && shape?.made) return undefined;
  const mayBePassedOn = shape !== undefined && (shape.unknown || shape.global || shape.sources.length > 0);
  const source =
    sourceOf(cache, fn, origin) ??
    firstOf(mayBePassedOn ? originsInCallee(cache, origin) : [], (inner) =>
      sourceOf(cache, inner.reads[0]?.fn ?? fn, inner),
    );
  return source && isWitnessed(cache, mutation, origin)
    ? { mutation, origin, call: origin.root.call, source }
    : undefined;
}

function sourceOf(cache: FactCache, fn: IrFunction, origin: Origin): ReadOnlyResult | undefined {
  const { root, steps, isSure } = origin;
  const source =
    root.kind === 'result' && root.index === 0 ? readOnlyResultOf(cache, fn, root.call) : undefined;
  if (!source || isMadeForCaller(cache, origin)) return undefined;
  const isOfElement = steps[0] === ANY_ELEMENT;
  if (source.covers === (isOfElement ? 'collection' : 'elements')) return undefined;
  // Of unresolved types, only the object itself is known to be a pointer. A field of it may have been copied.
  const isObject = steps.length === (isOfElement ? 1 : 0);
  return isSure || isObject ? source : undefined;
}

/** Whatever the comment says, nobody else has an object that each call makes anew. */
function isMadeForCaller(cache: FactCache, origin: Origin): boolean {
  const inner = originsInCallee(cache, { ...origin, steps: [] }).at(-1)?.root;
  return inner?.kind === 'other' && inner.value.kind === 'allocate';
}

/**
 * A method may keep private state, such as a hash that it computes once. Only one named as a setter is known not to.
 */
function isOwnBookkeeping({ inner }: Mutation): boolean {
  if (!inner) return false;
  const { func } = inner.facts.fn;
  const target = inner.event.kind === 'write' ? inner.event.store?.target : undefined;
  const steps = target ? accessOfPlace(target).steps : inner.origins().flatMap((origin) => origin.steps);
  const isPrivate = steps.some(({ field }) => field && !isExported(field.name));
  const isSetter = SETTER_VERBS.includes(wordsInName(func?.name ?? '')[0] ?? '');
  return !isSetter && ((isPrivate && func?.receiver !== undefined) || isOwnBookkeeping(inner));
}
