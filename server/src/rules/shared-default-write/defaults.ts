/** Which package-level values serve as defaults. */
import { link, restingOn } from '../../base/inputs';
import type { FactCache, Query } from '../../flow/cache';
import { factsOf } from '../../flow/facts';
import { holdsLock } from '../../flow/locks';
import { functionsNaming } from '../../flow/package-uses';
import { accessOfPlace, type Step } from '../../flow/provenance/access';
import { allMutationsOf, type Mutation } from '../../flow/provenance/mutations';
import { type Origin, originsOf } from '../../flow/provenance/origins';
import { originsInCallee } from '../../flow/provenance/results';
import { pointsOf } from '../../flow/provenance/stores';
import { calledFunc } from '../../flow/summary/library';
import { pointeeType } from '../../flow/typing';
import { initializerOf } from '../../ir/functions';
import type { IrFunction, Value } from '../../ir/ir';
import { operandsOfValue, operationsOf } from '../../ir/visit';
import type { Variable } from '../../types/entity';
import { lookupInPackage } from '../../types/package';
import { errorType } from '../../types/universe';
import { inputs } from '../../workspace/inputs';
import type { SourcePackage } from '../../workspace/package';
import { wordsInName } from '../shared/name-words';
import { isInTestFile } from '../shared/test-code';

const DEFAULT_NAMES = /default|template|preset|fallback|standard|^(base|common|def)([A-Z_]|$)/i;
const STATE_NOUNS =
  /^(registry|registries|cache|count|counter|total|stat|metric|pool|state|store|buf|buffer|scratch|instance)s?$/;
const STATE_ADJECTIVES = ['current', 'global', 'cached', 'registered', 'seen'];

function isHttpDefault({ home, name }: Variable): boolean {
  return home?.pkg.importPath === 'net/http' && (name === 'DefaultClient' || name === 'DefaultTransport');
}

export function isNamedAsDefault({ name }: Variable): boolean {
  return DEFAULT_NAMES.test(name) && !isNamedAsState(name);
}

function isNamedAsState(name: string): boolean {
  const words = wordsInName(name);
  return STATE_NOUNS.test(words.at(-1) ?? '') || STATE_ADJECTIVES.includes(words[0] ?? '');
}

/** The package's variables that may be defaults, by their names alone. */
export function namedDefaultsOf(cache: FactCache, pkg: SourcePackage): readonly Variable[] {
  return restingOn(inputs.variables(pkg.directory), () => cache.get(namedDefaultsQuery, pkg));
}

const namedDefaultsQuery: Query<SourcePackage, readonly Variable[]> = {
  volatile: true,
  same: (before, after) =>
    before.length === after.length && before.every((each, index) => each === after[index]),
  compute(_cache, pkg) {
    const { directory, files } = pkg;
    const candidates = files
      .flatMap(({ declarations }) => declarations.filter(({ keyword }) => keyword === 'var'))
      .flatMap(({ names }) => names.filter((name) => DEFAULT_NAMES.test(name)));
    for (const name of candidates) link(inputs.variables(directory), inputs.name(directory, name));
    return candidates
      .map((name) => lookupInPackage(pkg, name))
      .filter((entity) => entity?.kind === 'variable');
  },
};

/** It starts with content, also at the end of the steps, has no lock of its own, and no code writes it by name. */
export function isDefault(cache: FactCache, variable: Variable, steps: readonly Step[]): boolean {
  if (isHttpDefault(variable)) return true;
  if (isNamedAsState(variable.name) || holdsLock(variable.type) || holdsLock(pointeeType(variable.type))) {
    return false;
  }
  if (!startsWithContent(cache, variable, steps)) return false;
  if (variable.home?.pkg.origin !== 'workspace') return isNamedAsDefault(variable);
  return !functionsNaming(cache, variable).some(
    (fn) => !isInTestFile(fn) && writesByName(cache, fn, variable),
  );
}

function startsWithContent(cache: FactCache, variable: Variable, steps: readonly Step[]): boolean {
  const fn = initializerOf(variable);
  if (!fn) return false;
  return pointsOf(fn).some((at) => {
    const stores = at.operation.kind === 'assign' ? at.operation.stores : [];
    const value = stores.find(
      ({ target }) => target.kind === 'global' && target.variable === variable,
    )?.value;
    // What a call or another variable gives may as well be empty.
    const isOpaque = value?.kind === 'load' || value?.kind === 'assert';
    if (!value || !(isOpaque ? isNamedAsDefault(variable) : hasContent(value))) return false;
    return (
      steps.length === 0 ||
      originsOf({ fn, at, value, steps, isSure: true }).some((part) => isSet(cache, part))
    );
  });
}

/** A part that the default leaves nil is shared with nobody. */
function isSet(cache: FactCache, part: Origin): boolean {
  const { root, steps } = originsInCallee(cache, part).at(-1) ?? part;
  return steps.length === 0 && (root.kind !== 'other' || root.value.kind !== 'zero');
}

function hasContent(value: Value): boolean {
  if (value.kind === 'zero' || value.kind === 'make') return false;
  if (value.kind === 'mapLiteral' || value.kind === 'sliceLiteral') return operandsOfValue(value).length > 0;
  const isWrapper = ['allocate', 'composite', 'box', 'convert'].includes(value.kind);
  return !isWrapper || operandsOfValue(value).some(hasContent);
}

function writesByName(cache: FactCache, fn: IrFunction, variable: Variable): boolean {
  const assigns = operationsOf(fn)
    .filter((step) => step.kind === 'assign')
    .filter(({ node }) => node !== variable.spec);
  const roots = assigns.flatMap(({ stores }) => stores.map(({ target }) => accessOfPlace(target).root));
  if (roots.some((root) => 'global' in root && root.global === variable)) return true;
  return allMutationsOf(cache, factsOf(cache, fn)).some((mutation) =>
    mutation
      .origins()
      .some(
        (origin) =>
          origin.root.kind === 'global' && origin.root.variable === variable && namesGlobal(mutation, origin),
      ),
  );
}

/** The write spells out the global. One that hands it to a function, for the sake of a result, does not show it. */
export function namesGlobal({ event, inner, reference }: Mutation, { hops, root }: Origin): boolean {
  if (hops.length > 0 || root.kind !== 'global') return false;
  if (!inner || event.kind !== 'call' || !isNamedAsDefault(root.variable)) return true;
  const { call } = event;
  const isReceiver = calledFunc(call)?.receiver !== undefined && call.args[0] === reference;
  return isReceiver || call.results.every(({ type }) => type === errorType);
}
