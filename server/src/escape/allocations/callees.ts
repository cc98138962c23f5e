/** Whether a call allocates inside. It stops at the first site that settles this, and reads a bounded amount of code. */
import type { FactCache, Query } from '../../flow/cache';
import { withClosures } from '../../ir/functions';
import type { Call, IrFunction, Value } from '../../ir/ir';
import { isLoadOf } from '../../ir/same';
import { type Allocating, allocatingOf } from '../../library/allocating';
import type { Func } from '../../types/entity';
import { lookupMember } from '../../types/members';
import { coreType } from '../../types/shape';
import { definitionsOf } from '../definitions';
import { runsOnEveryCall } from './blocks';
import { type Candidate, candidatesOf } from './candidates';
import { ownAllocationOf } from './own';

export type CalleeVerdict = Allocating | 'unseen';

/** `ifArgumentDoes`: all that is left open is a func value that it is given, and calls. */
type Verdict = CalleeVerdict | 'ifArgumentDoes';

/** About 200 lines below each callee. */
const MOST_CHARACTERS = 6000;

/** Of the verdicts on a function's sites, the last one here stands for the function. */
const RANKS: readonly Verdict[] = ['never', 'ifArgumentDoes', 'unseen', 'may'];

const verdictQuery: Query<Func, Verdict> = {
  compute: (cache, func) => new Search(cache).verdictOf(func),
};

/** Such a body is not read, so no IR tells of an edit to it. */
const isTooLong: Query<Func, boolean> = {
  volatile: true,
  compute: (_cache, { home }) =>
    home !== undefined &&
    home.pkg.origin !== 'workspace' &&
    home.declaration.end - home.declaration.start > MOST_CHARACTERS,
};

export function verdictOfCall(cache: FactCache, fn: IrFunction, call: Call): CalleeVerdict {
  const verdict = verdictVia(fn, call, (func) => cache.get(verdictQuery, func));
  return verdict === 'ifArgumentDoes' ? 'unseen' : verdict;
}

function verdictVia(fn: IrFunction, call: Call, ask: (func: Func) => Verdict): Verdict {
  const { callee, args } = call;
  if (callee.kind === 'builtin') return 'never';
  const verdict =
    callee.kind === 'dynamic'
      ? ask(methodOf(fn, call, callee.method))
      : verdictOfFuncValue(fn, callee.kind === 'function' ? callee : callee.value, ask);
  if (verdict !== 'ifArgumentDoes' || callee.kind === 'indirect') return verdict;
  const given = args
    .filter(({ type }) => coreType(type).kind === 'func')
    .map((arg) => verdictOfFuncValue(fn, arg, ask));
  if (given.some((each) => each === 'always' || each === 'may')) return 'may';
  return given.includes('unseen') ? 'unseen' : (given.find((each) => each !== 'never') ?? 'never');
}

/** The method behind an interface, where the compiler knows it too. */
function methodOf(fn: IrFunction, { args: [receiver] }: Call, method: Func): Func {
  const type = receiver && definitionsOf(fn).concreteType(receiver);
  const selection = type && lookupMember(type, method.name, method.home?.pkg);
  return selection?.kind === 'method' ? selection.method : method;
}

function verdictOfFuncValue(fn: IrFunction, written: Value, ask: (func: Func) => Verdict): Verdict {
  const definitions = definitionsOf(fn);
  const value = definitions.staticValue(written);
  if (value.kind === 'function') return ask(value.func);
  // A literal's sites are listed with those of the function that it is in.
  if (value.kind === 'closure') return 'never';
  const param = fn.func && fn.params.find((each) => isLoadOf(value, each));
  const isAsGiven = param && !param.addressed && definitions.historyOf(param).values.length === 0;
  return isAsGiven ? 'ifArgumentDoes' : 'unseen';
}

class Search {
  private readonly verdicts = new Map<Func, Verdict>();
  private characters = 0;

  constructor(private readonly cache: FactCache) {}

  verdictOf(func: Func): Verdict {
    const known = this.verdicts.get(func);
    if (known) return known;
    // A recursive call adds nothing to what the function does itself.
    this.verdicts.set(func, 'never');
    const verdict = this.read(func);
    this.verdicts.set(func, verdict);
    return verdict;
  }

  private read(func: Func): Verdict {
    const described = allocatingOf(func);
    if (described) return described;
    const declaration = func.home?.declaration;
    if (!declaration || func.abstract || this.characters > MOST_CHARACTERS) return 'unseen';
    if (this.cache.get(isTooLong, func)) return 'unseen';
    this.characters += declaration.end - declaration.start;
    const fn = this.cache.irOf(func);
    return fn && !declaration.hasErrors() ? this.search(fn) : 'unseen';
  }

  private search(root: IrFunction): Verdict {
    // What a panic allocates is no cost of a call.
    const candidates = withClosures(root)
      .flatMap(candidatesOf)
      .filter(({ block }) => block.terminator.kind !== 'unreachable');
    const isCall = ({ kind }: Candidate): number => Number(kind === 'call');
    let verdict: Verdict = 'never';
    for (const candidate of candidates.sort((a, b) => isCall(a) - isCall(b))) {
      const isUnavoidable = candidate.fn === root && runsOnEveryCall(root, candidate.block);
      if (verdict === 'may' && !isUnavoidable) continue;
      const own = this.allocatesAt(candidate);
      if (own === 'always' && isUnavoidable) return own;
      const found = own === 'always' ? 'may' : own;
      if (RANKS.indexOf(found) > RANKS.indexOf(verdict)) verdict = found;
    }
    return verdict;
  }

  private allocatesAt(candidate: Candidate): Verdict {
    if (candidate.kind === 'call') {
      return verdictVia(candidate.fn, candidate.call, (func) => this.verdictOf(func));
    }
    const own = ownAllocationOf(this.cache, candidate);
    if (!own) return 'never';
    return own.isCertain ? 'always' : 'may';
  }
}
