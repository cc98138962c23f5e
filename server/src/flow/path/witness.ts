/** Whether some run of a function can show a mistake: a path through its events on which no conditions clash. */
import { MemoTable, remember } from '../../base/memo';
import type { BasicBlock, Call } from '../../ir/ir';
import type { Node } from '../../syntax/ast';
import type { FactCache } from '../cache';
import type { FlowEvent, Operation } from '../events';
import type { Facts } from '../interpret/analyse';
import type { EventTest } from '../timeline';
import { outcomesOf } from './calls';
import { zeroOf } from './evaluate';
import { explore, type Outcome } from './explore';
import { PathState } from './state';
import { opaque } from './term';

/** A place that the path must pass. */
export interface Waypoint {
  /** An event, or the start of an operation. */
  readonly at: FlowEvent | { readonly block: BasicBlock; readonly operation: Operation };
  /** The events that must not lie between the waypoint before and this one. */
  readonly avoiding?: EventTest | undefined;
  /** What must be so as the operation starts. */
  holds?(state: PathState): boolean;
}

const BREADTH = 32;

const eventsByOperation = new MemoTable<Facts, Map<Operation, FlowEvent[]>>();

/**
 * What a callee does counts only if a path through the callee does it with the arguments at hand. The search is
 * bounded, so it can miss a path that exists. One that it gives can rest on conditions that it cannot solve.
 */
export function hasWitness(
  cache: FactCache,
  facts: Facts,
  route: readonly Waypoint[],
  { isQuick = false } = {},
): boolean {
  if (route.some(({ at }) => 'must' in at && !at.must && !at.inner)) return false;
  const { fn } = facts;
  const start = new PathState();
  for (const local of [...fn.params, ...fn.captures]) start.declare(local, opaque());
  for (const result of fn.results) start.declare(result, zeroOf(start, result.type));
  const wantsNil = route.some((waypoint) => 'holds' in waypoint);
  const progress = new Progress(facts, route);
  return explore(fn, start, NOT_STARTED, {
    breadth: BREADTH,
    isDoneAt: (operation, state, stages) => progress.isCompleteAt(operation, state, stages),
    pass: (operation, outcome, stages) => progress.after(operation, outcome, stages),
    call: (state, call) =>
      outcomesOf(
        { cache, isQuick, callers: [fn], wantsNil, cost: { operations: 0 } },
        state,
        call,
        progress.wantedIn(call),
      ),
    distanceFrom: (block, stages) => progress.distanceFrom(block, stages),
  });
}

/** Bit `i` says that the path has passed `i` waypoints. It may start afresh at any time, so bit 0 stays. */
const NOT_STARTED = 1;

/** Follows a path along a route. */
class Progress {
  private readonly events: ReadonlyMap<Operation, readonly FlowEvent[]>;
  private readonly distances: Map<BasicBlock, number>[];
  /** The waypoints whose condition held as the running operation started, as bits. */
  private holding = 0;

  constructor(
    private readonly facts: Facts,
    private readonly route: readonly Waypoint[],
  ) {
    this.events = remember(eventsByOperation, facts, indexEvents);
    this.distances = route.map((waypoint) => distancesTo(placeOf(waypoint).block));
  }

  /** The operation itself may panic, so it need not end. */
  isCompleteAt(operation: Operation, state: PathState, stages: number): boolean {
    this.holding = 0;
    for (const [index, waypoint] of this.route.entries()) {
      const isHere = placeOf(waypoint).operation === operation;
      if (isHere && (waypoint.holds?.(state.fork()) ?? true)) this.holding |= 1 << index;
    }
    const reached = this.holding === 0 ? stages : this.after(operation, { state, shown: 0 }, stages);
    return reached >= 1 << this.route.length;
  }

  after(operation: Operation, { shown }: Outcome, before: number): number {
    const wanted = operation.kind === 'call' ? this.wantedIn(operation) : [];
    const isMet = (index: number, event: FlowEvent | undefined): boolean => {
      const { at } = this.route[index] as Waypoint;
      if (!(this.holding & (1 << index)) || ('kind' in at ? at : undefined) !== event) return false;
      const inner = event && innerOf(event);
      return !inner || (shown & (1 << wanted.indexOf(inner))) !== 0;
    };
    let stages = before;
    for (const event of [undefined, ...(this.events.get(operation) ?? [])]) {
      for (let index = this.route.length - 1; index >= 0; index--) {
        if (!(stages & (1 << index))) continue;
        if (isMet(index, event)) stages |= 2 << index;
        if (index > 0 && event && this.route[index]?.avoiding?.(event)) stages &= ~(1 << index);
      }
    }
    return stages;
  }

  wantedIn(call: Call): Node[] {
    return this.route.flatMap(({ at }) =>
      'kind' in at && at.at.operation === call ? (innerOf(at) ?? []) : [],
    );
  }

  /** To the next waypoint, for the furthest stage that can reach its own. */
  distanceFrom(block: BasicBlock, stages: number): number {
    if (stages >= 1 << this.route.length) return 0;
    for (let index = this.route.length - 1; index >= 0; index--) {
      const distance = stages & (1 << index) ? this.distances[index]?.get(block) : undefined;
      if (distance !== undefined) return distance + (this.route.length - index) * this.facts.fn.blocks.length;
    }
    return Infinity;
  }
}

function indexEvents({ events }: Facts): Map<Operation, FlowEvent[]> {
  const index = new Map<Operation, FlowEvent[]>();
  for (const event of events) remember(index, placeOf({ at: event }).operation, () => []).push(event);
  return index;
}

function placeOf({ at }: Waypoint): { readonly block: BasicBlock; readonly operation: Operation } {
  const { block, operation } = 'kind' in at ? at.at : at;
  if (operation.kind !== 'send' || block.instructions.includes(operation)) return { block, operation };
  // The send of a `select` counts as the start of its case.
  return { block, operation: block.instructions.find(({ kind }) => kind !== 'step') ?? block.terminator };
}

/** Where in a declared callee the event happens, if it may not happen on every call. */
function innerOf(event: FlowEvent): Node | undefined {
  const { cause, operation } = event.at;
  const isDirect = cause?.call === operation && cause.timing === 'now' && !cause.closure;
  const isMust = 'must' in event && event.must;
  return isDirect && !isMust && 'inner' in event ? event.inner : undefined;
}

function distancesTo(goal: BasicBlock): Map<BasicBlock, number> {
  const distances = new Map([[goal, 0]]);
  for (const [block, distance] of distances) {
    for (const earlier of block.predecessors) {
      if (!distances.has(earlier)) distances.set(earlier, distance + 1);
    }
  }
  return distances;
}
