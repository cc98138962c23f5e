/** Whether a call allocates inside. It stops at the first site that settles this, and reads a bounded amount of code. */
import type { FactCache, Query } from '../../flow/cache';
import { withClosures } from '../../ir/functions';
import type { Call, IrFunction } from '../../ir/ir';
import { type Allocating, allocatingOf } from '../../library/allocating';
import type { Func } from '../../types/entity';
import { lookupMember } from '../../types/members';
import { definitionsOf } from '../definitions';
import { runsOnEveryCall } from './blocks';
import { type Candidate, candidatesOf } from './candidates';
import { ownAllocationOf } from './own';

export interface CalleeVerdict {
  readonly allocates: Allocating | 'unseen';
  /** The code in the callee that does, where its source was read. */
  readonly witness?: Candidate;
}

/** About 200 lines below each callee. */
const MOST_CHARACTERS = 6000;

const NEVER: CalleeVerdict = { allocates: 'never' };
const UNSEEN: CalleeVerdict = { allocates: 'unseen' };

const verdictQuery: Query<Func, CalleeVerdict> = {
  compute: (cache, func) => new Search(cache).verdictOf(func),
};

export function verdictOfFunc(cache: FactCache, func: Func): CalleeVerdict {
  return cache.get(verdictQuery, func);
}

export function verdictOfCall(cache: FactCache, fn: IrFunction, call: Call): CalleeVerdict {
  return verdictVia(fn, call, (func) => verdictOfFunc(cache, func));
}

function verdictVia(
  fn: IrFunction,
  { callee, args }: Call,
  ask: (func: Func) => CalleeVerdict,
): CalleeVerdict {
  const definitions = definitionsOf(fn);
  if (callee.kind === 'builtin') return NEVER;
  if (callee.kind === 'dynamic') {
    const { method } = callee;
    const type = args[0] && definitions.concreteType(args[0]);
    const selection = type && lookupMember(type, method.name, method.home?.pkg);
    return ask(selection?.kind === 'method' ? selection.method : method);
  }
  const value = callee.kind === 'function' ? callee : definitions.staticValue(callee.value);
  if (value.kind === 'function') return ask(value.func);
  // A literal's sites are listed with those of the function that it is in.
  return value.kind === 'closure' ? NEVER : UNSEEN;
}

class Search {
  private readonly verdicts = new Map<Func, CalleeVerdict>();
  private characters = 0;

  constructor(private readonly cache: FactCache) {}

  verdictOf(func: Func): CalleeVerdict {
    const known = this.verdicts.get(func);
    if (known) return known;
    // A recursive call adds nothing to what the function does itself.
    this.verdicts.set(func, NEVER);
    const verdict = this.read(func);
    this.verdicts.set(func, verdict);
    return verdict;
  }

  private read(func: Func): CalleeVerdict {
    const described = allocatingOf(func);
    if (described) return { allocates: described };
    const declaration = func.home?.declaration;
    if (!declaration || func.abstract || this.characters > MOST_CHARACTERS) return UNSEEN;
    const size = declaration.end - declaration.start;
    if (size > MOST_CHARACTERS && func.home.pkg.origin !== 'workspace') return UNSEEN;
    this.characters += size;
    const fn = this.cache.irOf(func);
    return fn && !declaration.hasErrors() ? this.search(fn) : UNSEEN;
  }

  private search(root: IrFunction): CalleeVerdict {
    // What a panic allocates is no cost of a call.
    const candidates = withClosures(root)
      .flatMap(candidatesOf)
      .filter(({ block }) => block.terminator.kind !== 'unreachable');
    const isCall = ({ kind }: Candidate): number => Number(kind === 'call');
    let verdict = NEVER;
    for (const witness of candidates.sort((a, b) => isCall(a) - isCall(b))) {
      const isUnavoidable = witness.fn === root && runsOnEveryCall(root, witness.block);
      if (verdict.allocates === 'may' && !isUnavoidable) continue;
      const allocates = this.allocatesAt(witness);
      if (allocates === 'always' && isUnavoidable) return { allocates, witness };
      if (allocates === 'never' || verdict.allocates === 'may') continue;
      verdict = allocates === 'unseen' ? UNSEEN : { allocates: 'may', witness };
    }
    return verdict;
  }

  private allocatesAt(candidate: Candidate): CalleeVerdict['allocates'] {
    if (candidate.kind === 'call') {
      return verdictVia(candidate.fn, candidate.call, (func) => this.verdictOf(func)).allocates;
    }
    const own = ownAllocationOf(this.cache, candidate);
    if (!own) return 'never';
    return own.isCertain ? 'always' : 'may';
  }
}
