import type { Argument, Cause, Flow, Site } from './graph';

/** One link in the story of how something escapes. */
export interface Step {
  readonly from: Site;
  readonly derefs: number;
  readonly cause: Cause | undefined;
  /** For an argument: what the callee does with it. */
  readonly inside?: Leak;
}

/** What a function does with a parameter, or with what lies `derefs` pointers behind it. */
export interface Leak {
  /** A number is a result. */
  readonly to: 'heap' | 'unknown' | number;
  readonly derefs: number;
  readonly steps: readonly Step[];
}

export interface Arrival {
  readonly sink: Flow['sink'];
  /** The pointers followed so far, less the addresses taken. */
  readonly level: number;
  /** The highest level on the way: what lies at that depth is what has arrived. -1 is the origin's address. */
  readonly derefs: number;
  readonly step: Step;
  readonly previous: Arrival | undefined;
}

/** `x = &x` would add pointers for ever. */
const maxIndirection = 8;

/**
 * Follows a site's address (`least` is -1) or its value (0), and what lies up to `most` pointers behind it.
 * The shallowest arrivals come first, and calls are looked into last, so that stopping early saves the most.
 */
export function* spread(
  origin: Site,
  least: number,
  most: number,
  leaksOf: (argument: Argument, from: Site, most: number) => readonly Leak[],
): Generator<Arrival> {
  const queue = new ArrivalQueue(least, most);
  const lowestLevels = new Map<Site, number>([[origin, 0]]);
  queue.addFlows(origin, undefined);
  for (let arrival = queue.take(); arrival; arrival = queue.take()) {
    const { sink, level, step } = arrival;
    if (sink.kind === 'argument') {
      for (const leak of leaksOf(sink, step.from, Math.min(most - level, maxIndirection))) {
        queue.addLeak(arrival, sink, leak);
      }
    } else if (sink.kind !== 'site') {
      yield arrival;
    } else if (level < (lowestLevels.get(sink) ?? Infinity)) {
      lowestLevels.set(sink, level);
      yield arrival;
      queue.addFlows(sink, arrival);
    }
  }
}

export function stepsTo(last: Arrival): Step[] {
  const steps: Step[] = [];
  for (let arrival: Arrival | undefined = last; arrival; arrival = arrival.previous) steps.push(arrival.step);
  return steps.reverse();
}

class ArrivalQueue {
  /** Two lanes for each depth: plain arrivals, then arguments. */
  private readonly lanes: { arrivals: Arrival[]; next: number }[] = [];

  constructor(
    private readonly least: number,
    private readonly most: number,
  ) {}

  addFlows(from: Site, previous: Arrival | undefined): void {
    for (const { sink, derefs, cause } of from.flows) {
      const level = Math.max((previous?.level ?? 0) + derefs, -maxIndirection);
      const deepest = Math.max(previous?.derefs ?? this.least, level);
      this.add({ sink, level, derefs: deepest, step: { from, derefs, cause }, previous });
    }
  }

  addLeak(call: Arrival, { results }: Argument, leak: Leak): void {
    const sink = typeof leak.to === 'number' ? results[leak.to] : { kind: leak.to };
    if (!sink) return;
    const level = call.level + leak.derefs;
    const step = { ...call.step, inside: leak };
    this.add({ sink, level, derefs: Math.max(call.derefs, level), step, previous: call.previous });
  }

  take(): Arrival | undefined {
    const lane = this.lanes.find((candidate) => candidate && candidate.next < candidate.arrivals.length);
    return lane?.arrivals[lane.next++];
  }

  private add(arrival: Arrival): void {
    if (arrival.derefs > this.most) return;
    const index = 2 * (arrival.derefs - this.least) + (arrival.sink.kind === 'argument' ? 1 : 0);
    (this.lanes[index] ??= { arrivals: [], next: 0 }).arrivals.push(arrival);
  }
}
