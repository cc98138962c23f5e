/** Functions that are called for their result, and on the way change a slice or map that a caller still needs. */
import type { FactCache } from '../../flow/cache';
import { calleesIn } from '../../flow/call-graph';
import { firstOf } from '../../flow/carrying';
import { docOf } from '../../flow/docs';
import type { Facts } from '../../flow/interpret/analyse';
import { callSitesOf } from '../../flow/package-uses';
import { allMutationsOf, type Mutation } from '../../flow/provenance/mutations';
import type { Local } from '../../ir/ir';
import type { Func } from '../../types/entity';
import { coreType } from '../../types/shape';
import type { Type } from '../../types/type';
import { byteType, errorType } from '../../types/universe';
import { identical } from '../../types/identity';
import { wordsInName } from '../shared/name-words';
import { isInTestFile } from '../shared/test-code';
import type { CodeLocation } from '../shared/writes-through';
import { isCalledForResult, laterUseOf } from './callers';

export interface Disturbance {
  readonly param: Local;
  readonly kind: 'sorts' | 'filters' | 'fills';
  /** A result refers to the same elements. */
  readonly isReturned: boolean;
}

export interface CallerDataWrite extends Disturbance {
  readonly mutation: Mutation;
  readonly call: CodeLocation;
  readonly use: CodeLocation;
}

const CHANGING_VERBS = new Set(
  `sort shuffle reverse rotate partition swap fill populate set put add insert append push pop update apply mark record
   register collect visit walk read load decode scan write store delete remove clear reset take consume extract inject
   init assign heapify`.split(/\s+/),
);
const DENIAL = /\b(without|not|never|no) \w+/gi;
const TOLD_OF_CHANGE =
  /in[- ]place|modif|mutat|overwrit|reorder|clobber|destr[ou]|ownership|reus|\b(sorts|updates|fills|changes)\b/i;
const OUTPUT_NAMES = /^(dst|dest|into|out|buf|scratch|tmp|memo|cache|seen|visited|acc|result|target)/i;

export function callerDataWritesOf(cache: FactCache, facts: Facts): CallerDataWrite[] {
  const { fn } = facts;
  const { func } = fn;
  if (!func || fn.results.every(({ type }) => type === errorType)) return [];
  const params = fn.params.filter((param) => isData(param) && isWrittenInPlace(facts, param));
  if (params.length === 0 || isInTestFile(fn) || calleesIn(fn).includes(func)) return [];
  if (TOLD_OF_CHANGE.test(docOf(cache, func).replaceAll(DENIAL, ''))) return [];
  const mutations = allMutationsOf(cache, facts).sort((a, b) => a.event.index - b.event.index);
  return params.flatMap((param) => {
    const mutation = mutations.find((candidate) => isOf(candidate, param));
    const disturbance = mutation && disturbanceBy(facts, param, mutation);
    if (!disturbance || existsToChange(func, mutation, disturbance)) return [];
    const sites = callSitesOf(cache, func).filter((site) => !isInTestFile(site.facts.fn));
    if (!sites.every(isCalledForResult)) return [];
    const found = firstOf(sites, (site) => {
      const use = laterUseOf(cache, site, fn.params.indexOf(param), disturbance);
      return use && { call: { facts: site.facts, node: site.event.node }, use };
    });
    return found ? [{ ...disturbance, mutation, ...found }] : [];
  });
}

/** Bytes are mostly a buffer, which is there to be written. */
function isData({ role, type, variable }: Local): boolean {
  const shape = coreType(type);
  const isCollection =
    shape.kind === 'map' || (shape.kind === 'slice' && !identical(shape.element, byteType));
  return role === 'param' && isCollection && !OUTPUT_NAMES.test(variable?.name ?? '');
}

function isWrittenInPlace({ space, byKind }: Facts, param: Local): boolean {
  const { root } = space.variable(param);
  return byKind.write.some(
    ({ cell: { object } }) => object.origin.kind === 'pointee' && object.origin.holder === root,
  );
}

function isOf(mutation: Mutation, param: Local): boolean {
  return mutation
    .origins()
    .some(({ root, steps }) => root.kind === 'input' && root.local === param && steps.length === 0);
}

function disturbanceBy(facts: Facts, param: Local, { how }: Mutation): Disturbance {
  const isReturned = facts.byKind.keep.some(
    ({ sink, carried }) =>
      sink === 'result' &&
      carried.some(
        (atom) => facts.space.targetOf(atom) === facts.space.pointeeOf(facts.space.variable(param).root),
      ),
  );
  const isCut = facts.byKind.exit.some(({ results }) =>
    results.some(({ atoms }) => atoms.some((atom) => atom.kind === 'ref' && atom.site?.kind === 'slice')),
  );
  if (how === 'extend' || how === 'clear' || (isReturned && isCut)) {
    return { param, kind: 'filters', isReturned };
  }
  return { param, kind: how === 'reorder' ? 'sorts' : 'fills', isReturned };
}

/** One that returns the changed collection promises a new one by that, whatever its name. */
function existsToChange({ name, type }: Func, { how }: Mutation, { isReturned }: Disturbance): boolean {
  if (/inplace|into/i.test(name)) return true;
  if (isReturned) return false;
  const words = wordsInName(name);
  const isNamedSo = [words[0], words.at(-1)].some((word) => CHANGING_VERBS.has(word ?? ''));
  const onlyTellsHowItWent = type.results.every((result) => isStatus(result.type));
  return isNamedSo || (how !== 'reorder' && how !== 'extend' && onlyTellsHowItWent);
}

/** An error, whether it did something, or how much. */
function isStatus(type: Type): boolean {
  return type === errorType || (type.kind === 'basic' && /^(bool|u?int)/.test(type.name));
}
