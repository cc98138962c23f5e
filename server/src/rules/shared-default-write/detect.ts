/** Writes that reach a default by another name than its own. */
import type { FactCache } from '../../flow/cache';
import { firstOf } from '../../flow/carrying';
import { outermost } from '../../flow/facts';
import { locksHeldAt } from '../../flow/held-locks';
import type { Facts } from '../../flow/interpret/analyse';
import { holdsReferences } from '../../flow/memory/references';
import { accessOf, ANY_ELEMENT } from '../../flow/provenance/access';
import { allMutationsOf, isWitnessed, type Mutation, ownMutationsOf } from '../../flow/provenance/mutations';
import type { Origin } from '../../flow/provenance/origins';
import { originsInCallee, shapeOfResult } from '../../flow/provenance/results';
import type { Shape } from '../../flow/summary/summary';
import { type EventTest, findAfter, findBefore } from '../../flow/timeline';
import { fieldOfCell } from '../../flow/typing';
import type { IrFunction } from '../../ir/ir';
import { sameValue } from '../../ir/same';
import type { Variable } from '../../types/entity';
import { isInTestFile } from '../shared/test-code';
import { isDefault, isNamedAsDefault, namesGlobal } from './defaults';
import { mentions, originElsewhere } from './holders';

export interface DefaultWrite {
  readonly mutation: Mutation;
  /** In this function. */
  readonly origin: Origin;
  /** In the function that names the default, which may be another. */
  readonly source: Origin;
  readonly variable: Variable;
}

/** These set things up for the whole program. */
const SETUP_NAMES = /^(init|main)$|^(set|register|override|configure)\w*default/i;

export function defaultWritesOf(cache: FactCache, facts: Facts): DefaultWrite[] {
  if (isSetup(facts.fn)) return [];
  const namesDefault = facts.byKind.read.some(
    ({ cell: { object }, place }) =>
      object.origin.kind === 'global' &&
      place &&
      holdsReferences(place.type) &&
      isNamedAsDefault(object.origin.variable),
  );
  const mutations = namesDefault ? allMutationsOf(cache, facts) : ownMutationsOf(facts);
  return mutations.flatMap(
    (mutation) => firstOf(mutation.origins(), (origin) => defaultWriteOf(cache, mutation, origin)) ?? [],
  );
}

function isSetup(fn: IrFunction): boolean {
  const { func } = outermost(fn);
  return !func || SETUP_NAMES.test(func.name) || isInTestFile(fn);
}

function defaultWriteOf(cache: FactCache, mutation: Mutation, origin: Origin): DefaultWrite | undefined {
  if (!origin.isSure || namesGlobal(mutation, origin)) return undefined;
  const source = sourceOf(cache, mutation, origin);
  if (source?.root.kind !== 'global') return undefined;
  const { variable, isAddress } = source.root;
  const isTakenAsDefault =
    isNamedAsDefault(variable) ||
    (source === origin && !isAddress && !origin.steps.includes(ANY_ELEMENT) && isStartingPoint(mutation));
  if (!isTakenAsDefault || locksHeldAt(mutation.facts, mutation.event).length > 0) return undefined;
  if (origin.root.kind === 'input' && mentions(mutation.facts.fn, variable)) return undefined;
  const isMistake = isDefault(cache, variable, source.steps) && isWitnessed(cache, mutation, origin);
  return isMistake ? { mutation, origin, source, variable } : undefined;
}

function sourceOf(cache: FactCache, mutation: Mutation, origin: Origin): Origin | undefined {
  const { facts } = mutation;
  const { root } = origin;
  if (root.kind === 'global') return origin;
  if (root.kind === 'result') {
    const shape = shapeOfResult(facts, origin);
    return shape && holdsGlobal(shape) ? originsInCallee(cache, origin).at(-1) : undefined;
  }
  if (root.kind !== 'input' || mutation.origins().length > 1) return undefined;
  const source = originElsewhere(cache, facts.fn, origin);
  const replaces: EventTest = (event) =>
    event.kind === 'write' && origin.steps.some(({ field }) => field && field === fieldOfCell(event.cell));
  return source && !findBefore(facts, mutation.event, replaces) ? source : undefined;
}

function holdsGlobal({ global, made, parts }: Shape): boolean {
  return global || (made !== undefined && holdsGlobal(made)) || parts.some(([, part]) => holdsGlobal(part));
}

/**
 * Where the name does not tell, the use does: the function falls back on it, or changes the alias and then goes on
 * with that as its own. A short name for the program's state is only written or counted up, and a cache is looked in
 * first.
 */
function isStartingPoint(mutation: Mutation): boolean {
  const { facts, event, how, reference } = mutation;
  const { root } = accessOf(reference);
  if (!('local' in root)) return false;
  const usesAlias: EventTest = (later) =>
    later.kind === 'read' &&
    later.use !== 'locate' &&
    later.cell.object.local === root.local &&
    later.at.operation !== event.at.operation;
  const returnsAlias: EventTest = (later) => {
    const { operation } = later.at;
    const isReturn = operation.kind === 'assign' && operation.form === 'return';
    return (
      isReturn && later.kind === 'read' && later.use === 'copy' && !later.cell.parent && usesAlias(later)
    );
  };
  const isFallback = mutation.origins().some((origin) => origin.root.kind === 'input');
  if (isFallback || findAfter(facts, event, returnsAlias)) return true;
  const looksUp: EventTest = (earlier) =>
    earlier.kind === 'read' && earlier.place?.kind === 'mapEntry' && sameValue(earlier.place.map, reference);
  return (
    how !== 'update' && findAfter(facts, event, usesAlias) !== undefined && !findBefore(facts, event, looksUp)
  );
}
