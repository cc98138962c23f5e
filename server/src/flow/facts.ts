/** The facts and summaries of functions, on demand, with recursion and the depth of calls bounded. */
import type { IrFunction } from '../ir/ir';
import { packageFactsOf } from '../library/lookup';
import type { Func } from '../types/entity';
import type { FactCache, Query } from './cache';
import { componentOf, hasFewCallees, isFollowed } from './call-graph';
import { analyse, type Facts } from './interpret/analyse';
import { assumedSummary, describedSummary } from './summary/library';
import { summarize } from './summary/summarize';
import { EMPTY_SHAPE, sameSummary, type Summary } from './summary/summary';

type Lookup = (callee: Func) => Summary | undefined;

/** The facts of a function and of every literal inside it. */
type Family = ReadonlyMap<IrFunction, Facts>;

/** A larger cycle of calls, or one that does not settle, is summarised as if its members called unknown code. */
const MAX_CYCLE = 6;
const MAX_ROUNDS = 6;

/** Functions that are seldom called by others. */
const ENTRY_POINT = /^(Test|Benchmark|Example|Fuzz|init$|main$)/;

export function factsOf(cache: FactCache, fn: IrFunction): Facts {
  return memberOf(cache.get(familyQuery, outermost(fn)), fn);
}

/**
 * `factsOf` where few functions lie below this one. Elsewhere that can take seconds, so these look only two calls
 * deep: they may know less, but nothing else. The choice rests on the code alone, and not on what is cached.
 */
export function quickFactsOf(cache: FactCache, fn: IrFunction): Facts {
  const root = outermost(fn);
  return memberOf(cache.get(hasFewCallees(cache, root) ? familyQuery : nearFamilyQuery, root), fn);
}

/** What `quickFactsOf` knows of a function that is so many calls below, without reading any more code. */
export function quickSummaryOf(cache: FactCache, depth: number, func: Func): Summary | undefined {
  const query = [nearSummary, flatSummary][depth - 1];
  return describedSummary(func) ?? (func.abstract || !query ? undefined : librarySummary(cache, query, func));
}

/** What a caller knows of a function. Undefined when the analysis cannot see into it. */
export function summaryOf(cache: FactCache, caller: IrFunction, func: Func): Summary | undefined {
  return describedSummary(func) ?? (func.abstract ? undefined : summaryForCaller(cache, caller, func));
}

/** For a function that has been checked, and that only its callers will ask about from now on. */
export function releaseFacts(cache: FactCache, fn: IrFunction): void {
  if (!cache.has(familyQuery, fn)) return;
  if (fn.func && !ENTRY_POINT.test(fn.name)) summaryOf(cache, fn, fn.func);
  cache.release(familyQuery, fn);
  if (fn.func) cache.releaseIr(fn.func);
}

export function outermost(fn: IrFunction): IrFunction {
  return fn.parent ? outermost(fn.parent) : fn;
}

const familyQuery: Query<IrFunction, Family> = {
  compute: (cache, fn) => analyseFamily(fn, (callee) => summaryForCaller(cache, fn, callee)),
};

const nearFamilyQuery: Query<IrFunction, Family> = {
  compute: (cache, fn) => analyseFamily(fn, (callee) => librarySummary(cache, nearSummary, callee)),
};

function summaryForCaller(cache: FactCache, caller: IrFunction, callee: Func): Summary | undefined {
  return isFollowed(caller, callee)
    ? cache.get(fullSummary, callee)
    : librarySummary(cache, nearSummary, callee);
}

function librarySummary(
  cache: FactCache,
  query: Query<Func, Summary | undefined>,
  func: Func,
): Summary | undefined {
  const pkg = func.home?.pkg;
  if (!pkg || packageFactsOf(pkg).opaque) return undefined;
  return (pkg.origin === 'workspace' ? undefined : assumedSummary(func)) ?? cache.get(query, func);
}

const fullSummary: Query<Func, Summary | undefined> = {
  same: sameSummary,
  compute(cache, func) {
    const fn = analysable(cache, func);
    // A library is followed in full only when it is itself what is checked, and then its variants count too.
    if (!fn || fn.home.pkg.hasVariantOf(func.name)) return undefined;
    const { members, recursive, tall } = componentOf(cache, func);
    if (tall) return cache.get(nearSummary, func);
    if (!recursive) return summarize(factsOfCallee(cache, fn));
    const settled =
      members[0] && members.length <= MAX_CYCLE ? cache.get(cycleSummaries, members[0]) : undefined;
    return settled?.get(func) ?? cache.get(flatSummary, func);
  },
};

function factsOfCallee(cache: FactCache, fn: IrFunction): Facts {
  const isKept = !cache.options.frugal || cache.has(familyQuery, fn);
  return isKept ? factsOf(cache, fn) : memberOf(familyQuery.compute(cache, fn), fn);
}

/** Looks one call further. */
const nearSummary: Query<Func, Summary | undefined> = {
  same: sameSummary,
  compute: (cache, func) =>
    summarizeWith(cache, func, (callee) => librarySummary(cache, flatSummary, callee)),
};

/** Looks into no callee. */
const flatSummary: Query<Func, Summary | undefined> = {
  same: sameSummary,
  compute: (cache, func) => summarizeWith(cache, func, () => undefined),
};

/** Starts from functions that do nothing, and summarises them again until nothing changes. */
const cycleSummaries: Query<Func, ReadonlyMap<Func, Summary | undefined> | undefined> = {
  compute(cache, first) {
    const { members } = componentOf(cache, first);
    const summaries = new Map<Func, Summary | undefined>(
      members.map((member) => [member, idleSummary(member)]),
    );
    for (let round = 0; round < MAX_ROUNDS; round++) {
      let changed = false;
      for (const member of members) {
        const fn = cache.irOf(member);
        const lookup: Lookup = (callee) =>
          summaries.has(callee) || !fn ? summaries.get(callee) : summaryForCaller(cache, fn, callee);
        const summary = summarizeWith(cache, member, lookup);
        changed ||= !sameSummary(summaries.get(member), summary);
        summaries.set(member, summary);
      }
      if (!changed) return summaries;
    }
    return undefined;
  },
};

function idleSummary(func: Func): Summary {
  const results = func.type.results.map(() => EMPTY_SHAPE);
  return { effects: [], results, isImpure: false, joins: false, parsesFlags: false, returns: true };
}

function summarizeWith(cache: FactCache, func: Func, lookup: Lookup): Summary | undefined {
  const fn = analysable(cache, func);
  return fn && summarize(memberOf(analyseFamily(fn, lookup), fn));
}

/** A body that is broken, or that another build target of the user's replaces, says nothing certain. */
function analysable(cache: FactCache, func: Func): IrFunction | undefined {
  const fn = cache.irOf(func);
  if (!fn || fn.home.declaration.hasErrors()) return undefined;
  const { pkg } = fn.home;
  return pkg.origin === 'workspace' && pkg.hasVariantOf(func.name) ? undefined : fn;
}

function analyseFamily(root: IrFunction, lookup: Lookup): Family {
  const family = new Map<IrFunction, Facts>();
  const closureSummaries = new Map<IrFunction, Summary>();
  const declaredSummaries = new Map<Func, Summary | undefined>();
  const callees = {
    // Remembered, so that a later replay of a block asks the cache for nothing.
    summaryOf(func: Func): Summary | undefined {
      if (!declaredSummaries.has(func)) {
        declaredSummaries.set(func, describedSummary(func) ?? (func.abstract ? undefined : lookup(func)));
      }
      return declaredSummaries.get(func);
    },
    summaryOfClosure(fn: IrFunction): Summary {
      const summary = closureSummaries.get(fn) ?? summarize(memberOf(family, fn));
      closureSummaries.set(fn, summary);
      return summary;
    },
  };
  const analyseInnermostFirst = (fn: IrFunction): void => {
    fn.closures.forEach(analyseInnermostFirst);
    family.set(fn, analyse(fn, callees));
  };
  analyseInnermostFirst(root);
  return family;
}

function memberOf(family: Family, fn: IrFunction): Facts {
  const facts = family.get(fn);
  if (!facts) throw new Error(`${fn.name} was not analysed with the function that holds it`);
  return facts;
}
