import { remember } from '../base/memo';
import type { FactCache } from '../flow/cache';
import type { Func } from '../types/entity';
import { qualifiedName } from '../types/names';
import { flowGraphOf, inlinedFlowGraphOf } from './build';
import { hasDirective } from './directives';
import { type Argument, type CauseKind, keyOf, type Site } from './graph';
import { isThinWrapper } from './inlining';
import { outlives } from './lifetime';
import { callsBack } from './recursion';
import { type Arrival, type Leak, spread, type Step, stepsTo } from './spread';

export interface Escape {
  readonly to: 'heap' | 'unknown';
  readonly steps: readonly Step[];
}

/** Where a site's address goes, without asking what becomes of the sites that hold it. */
interface Reach {
  readonly escape: Escape | undefined;
  readonly holders: readonly { readonly holder: Site; readonly arrival: Arrival }[];
}

/** What a function does with one parameter, down to one depth. */
interface Summary {
  leaks: readonly Leak[];
  round: number;
  state: 'computing' | 'assumed' | 'done';
}

const maxCallDepth = 200;
const maxRounds = 20;
/** The compiler's notes on a parameter have room for this many results. A later one counts as the heap. */
const trackedResults = 5;

/**
 * Undefined when the site stays on the stack. Each question starts from nothing but flow graphs, so its
 * answer cannot depend on which were asked before.
 */
export function findEscape(cache: FactCache, site: Site): Escape | undefined {
  return new Solver(cache).solve(site);
}

class Solver {
  private readonly summaries = new Map<Site, Summary[]>();
  private readonly reaches = new Map<Site, Reach>();
  private round = 0;
  private callDepth = 0;
  private assumedTooLittle = false;

  constructor(private readonly cache: FactCache) {}

  /** A recursive call is first assumed to leak nothing, and then what the last round found. */
  solve(site: Site): Escape | undefined {
    for (; this.round < maxRounds; this.round++) {
      this.assumedTooLittle = false;
      this.reaches.clear();
      const escape = this.escapeOf(site);
      if (escape?.to === 'heap' || !this.assumedTooLittle) return escape;
    }
    return { to: 'unknown', steps: [] };
  }

  /** Nothing on the heap may point to the stack, so a site escapes when one that holds its address does. */
  private escapeOf(origin: Site): Escape | undefined {
    const routes = new Map<Site, { from: Site; arrival: Arrival } | undefined>([[origin, undefined]]);
    const along = (site: Site, { to, steps }: Escape): Escape => {
      const legs = [steps];
      for (let route = routes.get(site); route; route = routes.get(route.from)) {
        legs.push(stepsTo(route.arrival));
      }
      return { to, steps: legs.reverse().flat() };
    };
    let doubt: Escape | undefined;
    for (const from of routes.keys()) {
      const { escape, holders } = remember(this.reaches, from, () => this.reachOf(from));
      if (escape?.to === 'heap') return along(from, escape);
      doubt ??= escape && along(from, escape);
      for (const { holder, arrival } of holders) {
        if (!routes.has(holder)) routes.set(holder, { from, arrival });
      }
    }
    return doubt;
  }

  private reachOf(site: Site): Reach {
    const holders: { holder: Site; arrival: Arrival }[] = [];
    let escape: Escape | undefined;
    for (const arrival of this.spread(site, -1, -1)) {
      const { sink } = arrival;
      const steps = stepsIfLost(arrival, site);
      if (steps) return { escape: { to: 'heap', steps }, holders: [] };
      if (sink.kind === 'unknown') escape ??= { to: 'unknown', steps: stepsTo(arrival) };
      if (sink.kind === 'site') holders.push({ holder: sink, arrival });
    }
    return { escape, holders };
  }

  private spread(origin: Site, least: number, most: number): Iterable<Arrival> {
    return spread(origin, least, most, (argument, from, depth) => this.leaksAt(argument, from, depth));
  }

  /** Functions that call each other are analysed as one, and there any result counts as the heap. */
  private leaksAt({ func, index, callback }: Argument, from: Site, most: number): readonly Leak[] {
    const fn = this.cache.irOf(func);
    const name = qualifiedName(func);
    if (name === 'internal/abi.EscapeNonString') return [{ to: 'heap', derefs: 0, steps: [] }];
    if (!fn) return leaksWithoutBody(func);
    const local = fn.params[index];
    const graph =
      callback && isThinWrapper(fn, callback) ? inlinedFlowGraphOf(fn, callback) : flowGraphOf(fn);
    const param = local && graph.variables.get(keyOf(local));
    if (!param || this.callDepth >= maxCallDepth) return [{ to: 'unknown', derefs: 0, steps: [] }];
    return this.summaryOf(param, most).map((leak) => {
      if (typeof leak.to !== 'number' || !callsBack(this.cache, func, from.graph.fn.func)) return leak;
      return { ...leak, to: 'heap', steps: [...leak.steps, remark(param, 'recursion', func)] };
    });
  }

  private summaryOf(param: Site, most: number): readonly Leak[] {
    const byDepth = remember(this.summaries, param, () => []);
    const summary = (byDepth[most] ??= { leaks: [], round: -1, state: 'done' });
    if (summary.round === this.round) {
      if (summary.state === 'computing') summary.state = 'assumed';
      return summary.leaks;
    }
    Object.assign(summary, { round: this.round, state: 'computing' });
    this.callDepth++;
    const leaks = this.leaksOf(param, most);
    this.callDepth--;
    if (summary.state === 'assumed' && !sameLeaks(summary.leaks, leaks)) this.assumedTooLittle = true;
    Object.assign(summary, { leaks, state: 'done' });
    return leaks;
  }

  private leaksOf(param: Site, most: number): Leak[] {
    const leaks = new Map<Leak['to'], Leak>();
    const own = this.escapeOf(param);
    if (own) leaks.set(own.to, { ...own, derefs: 0 });
    if (param.graph.fn.home.declaration.hasErrors()) {
      leaks.set('unknown', { to: 'unknown', derefs: 0, steps: [] });
    }
    for (const arrival of leaks.has('heap') ? [] : this.spread(param, 0, most)) {
      const leak = this.leakOn(arrival, param);
      if (leak && !leaks.has(leak.to)) leaks.set(leak.to, leak);
      if (leak?.to === 'heap') break;
    }
    return [...leaks.values()];
  }

  private leakOn(arrival: Arrival, param: Site): Leak | undefined {
    const { sink, derefs } = arrival;
    if (sink.kind === 'unknown') return { to: 'unknown', derefs, steps: stepsTo(arrival) };
    const escape = sink.kind === 'site' ? this.escapeOf(sink) : undefined;
    if (escape) return { to: escape.to, derefs, steps: [...stepsTo(arrival), ...escape.steps] };
    const steps = stepsIfLost(arrival, param);
    if (!steps) return undefined;
    const result = param.graph.fn.results.findIndex((local) => sink.kind === 'site' && sink.local === local);
    return { to: result >= 0 && result < trackedResults ? result : 'heap', derefs, steps };
  }
}

/** The way there, if what arrives outlasts the origin's place on the stack. */
function stepsIfLost(arrival: Arrival, origin: Site): Step[] | undefined {
  const { sink, step } = arrival;
  if (sink.kind === 'heap') return stepsTo(arrival);
  const reason = sink.kind === 'site' ? outlives(sink, origin) : undefined;
  if (sink.kind !== 'site' || !reason) return undefined;
  return step.cause?.kind === 'return' ? stepsTo(arrival) : [...stepsTo(arrival), remark(sink, reason)];
}

function remark(from: Site, kind: CauseKind, func?: Func): Step {
  return { from, derefs: 0, cause: { kind, node: from.node, func } };
}

function leaksWithoutBody(func: Func): readonly Leak[] {
  if (func.home?.declaration.hasErrors()) return [{ to: 'unknown', derefs: 0, steps: [] }];
  return hasDirective(func, 'noescape') ? [] : [{ to: 'heap', derefs: 0, steps: [] }];
}

function sameLeaks(as: readonly Leak[], bs: readonly Leak[]): boolean {
  return as.length === bs.length && as.every((a) => bs.some((b) => a.to === b.to && a.derefs === b.derefs));
}
