/** A region that a loop makes stands for many objects. These tell whether two goroutines can have the same one. */
import { remember } from '../../base/memo';
import { loopsOf } from '../../ir/guards';
import { isUsed, temporaryOf } from '../../ir/temporaries';
import { operationsOf } from '../../ir/visit';
import { kindOf } from '../../types/shape';
import { elementsOf } from './evaluate';
import { valueOfIndex } from './indexes';
import { isIndex, type Region, regionsOf, type Spot, spotsReachedFrom } from './memory';
import type { Order } from './order';
import { type Access, lineageOf, type Point, stackOf } from './program';
import type { Walker } from './walker';

/** A reference that a loop or its goroutines get from a channel, or from memory that outlasts a turn. */
interface Lasting {
  readonly regions: ReadonlySet<Region>;
  /** It is in another element after each of these steps. */
  readonly step: Point | undefined;
}

export class Instances {
  private readonly lasting = new Map<Point, Lasting[]>();
  private readonly sent = new Map<Spot, Set<Region>>();
  private readonly renewals = new Map<Point, Map<Region, { point: Point | undefined }>>();
  private readonly handed = new Map<Region, boolean>();
  private readonly reached = new Map<Point, Set<Region>>();

  constructor(
    private readonly walker: Walker,
    private readonly order: Order,
  ) {}

  isMany(region: Region): boolean {
    const { origin, birth } = region;
    if (origin.kind !== 'pointee') return birth !== undefined && this.order.repeats(birth);
    const isInElement = origin.holder.merged.steps.some((step) => typeof step === 'string');
    return region.isRecursive || isInElement || this.isMany(origin.holder.region);
  }

  /** Where the starter makes another, if the goroutine keeps to the one that it had at its start. */
  renewalOf(start: Point, region: Region): Point | undefined {
    const known = remember(this.renewals, start, () => new Map<Region, { point: Point | undefined }>());
    return remember(known, region, () => ({ point: this.findRenewal(start, region) })).point;
  }

  private findRenewal(start: Point, region: Region): Point | undefined {
    const birth = birthOf(region);
    if (birth?.thread !== start.thread || this.isCarriedOver(start, region)) return undefined;
    const isOfLoop =
      region.origin.kind === 'variable' && loopsOf(start.block).some((loop) => loop === birth.block.loop);
    if (isOfLoop) return birth;
    // A constructor makes none when it fails, so there it is the call that counts.
    const calls = stackOf(birth).filter(({ thread }) => thread === start.thread);
    return calls.find((point) => this.order.waitsFirst(start, new Set([point])));
  }

  /** Each goroutine of this start has its own: it makes one, or is the only one to receive it. */
  isOwnTo(start: Point, region: Region): boolean {
    const birth = birthOf(region);
    const isMadeInside = birth !== undefined && lineageOf(birth.thread).some((each) => each.start === start);
    if (isMadeInside && !this.isCarriedOver(start, region)) return true;
    const given = remember(this.reached, start, () =>
      regionsOf(spotsReachedFrom(start.started?.operands ?? [], isChannel)),
    );
    return !given.has(region) && this.isHandedOn(region);
  }

  /** Each is sent at most once by whoever has it, and no one finds it in memory that lasts. */
  isHandedOn(region: Region): boolean {
    return remember(this.handed, region, () => {
      const sends = this.pointsPassing('send', region);
      if (sends.length === 0) return false;
      const arrivals = this.arrivalsOf(region);
      const isSentOnce = sends.every((send) =>
        sends.every((other) => !this.order.canFollow(send, other, arrivals)),
      );
      const holders = this.walker.points
        .flatMap(({ accesses }) => accesses)
        .filter(({ writes, spot }) => !writes && !this.isPassing(spot.region, region));
      const isStored = spotsReachedFrom(
        holders.map(({ spot }) => spot),
        isChannel,
      ).some((spot) => spot.region === region);
      const isGiven = this.walker.threads.some(({ operands }) =>
        regionsOf(spotsReachedFrom(operands, isChannel)).has(region),
      );
      return isSentOnce && !isStored && !isGiven;
    });
  }

  /** Where the loop goes on to another element of a collection, if it gets to the region only through such elements. */
  pickOf(start: Point, region: Region): Point | undefined {
    const ways = this.lastingIn(start).filter(({ regions }) => regions.has(region));
    const step = ways[0]?.step;
    if (step) return ways.every((way) => way.step === step) ? step : undefined;
    const holder = region.origin.kind === 'pointee' ? region.origin.holder.region : undefined;
    return holder && this.pickOf(start, holder);
  }

  /** Where a thread comes by another one. */
  arrivalsOf(region: Region): Set<Point> {
    const birth = birthOf(region);
    return new Set([...(birth ? [birth] : []), ...this.pointsPassing('receive', region)]);
  }

  private pointsPassing(kind: 'send' | 'receive', region: Region): Point[] {
    const carries = (channels: readonly Spot[]): boolean =>
      channels.some((channel) =>
        remember(this.sent, channel, () => regionsOf(spotsReachedFrom(elementsOf([channel]), isChannel))).has(
          region,
        ),
      );
    return this.walker.points.filter(({ syncs }) =>
      syncs.some((sync) => sync.kind === kind && carries(sync.spots)),
    );
  }

  /** It holds one of the objects for a short while: it is made along with it, or is a variable that is set only as it is declared. */
  private isPassing(holder: Region, held: Region): boolean {
    const { origin, birth } = holder;
    const other = birthOf(held);
    if (holder === held) return true;
    if (!birth || !other || isAppended(holder)) return false;
    if (origin.kind !== 'variable') {
      return this.order.canFollow(birth, other) && this.order.canFollow(other, birth);
    }
    return !this.walker.points.some(({ accesses }) =>
      accesses.some(({ writes, spot }) => writes && spot === holder.root),
    );
  }

  /** Another one than that of this turn may come up. */
  private isCarriedOver(start: Point, region: Region): boolean {
    return this.lastingIn(start).some(({ regions }) => regions.has(region));
  }

  private lastingIn(start: Point): Lasting[] {
    return remember(this.lasting, start, () => {
      const cycle = this.order.cycleOf(start);
      const isInTurn = (point: Point): boolean =>
        stackOf(point).some((outer) => outer === start || cycle.has(outer));
      const lasts = ({ region: holder }: Spot): boolean => {
        const birth = birthOf(holder);
        return !birth || !isInTurn(birth) || isAppended(holder);
      };
      const points = this.walker.points.filter((point) => isInTurn(point) && !onlyTestsKey(point));
      const reads = points.flatMap(({ accesses }) =>
        accesses.filter(({ writes, isAtomic }) => !writes || isAtomic),
      );
      const received = points.flatMap(({ syncs }) =>
        syncs.flatMap(({ kind, spots }) => (kind === 'receive' ? elementsOf(spots) : [])),
      );
      const sources = [
        ...reads.map((read) => ({ spot: read.spot, step: stepOf(read) })),
        ...received.map((spot) => ({ spot, step: undefined })),
      ];
      const distinct = new Map(sources.filter(({ step }) => !step).map((source) => [source.spot, source]));
      return [...distinct.values(), ...sources.filter(({ step }) => step)]
        .filter(({ spot }) => lasts(spot))
        .map(({ spot, step }) => ({
          regions: regionsOf(spotsReachedFrom([spot], lasts)),
          step: step && cycle.has(step) ? step : undefined,
        }));
    });
  }
}

/** `_, ok := m[key]`. */
function onlyTestsKey({ operation, frame }: Point): boolean {
  if (operation?.kind !== 'probe' || operation.source.kind !== 'load') return false;
  const [value] = operation.results;
  const isDropped = operationsOf(frame.fn).some(
    (other) => other.kind === 'evaluate' && temporaryOf(other.value) === value,
  );
  return isDropped || !isUsed(frame.fn, value);
}

/** The step of the loop that goes over the elements, of which this reads one. */
function stepOf({ spot, point }: Access): Point | undefined {
  if (point.operation?.kind === 'assign' && point.operation.form === 'range' && spot.step === 'any') {
    return point;
  }
  const counters = spot.steps.filter(isIndex).map(valueOfIndex);
  return counters.find((index) => index.kind === 'counter')?.step;
}

/** For what a call that is not followed returns, it is that call. */
export function birthOf({ origin, birth }: Region): Point | undefined {
  return origin.kind === 'pointee' ? birthOf(origin.holder.region) : birth;
}

function isChannel({ region: { origin } }: Spot): boolean {
  return origin.kind === 'made' && kindOf(origin.site.type) === 'chan';
}

/** It takes over the elements of the array before it. */
export function isAppended({ origin }: Region): boolean {
  return origin.kind === 'made' && origin.site.kind === 'append';
}
