/** The state of a walk over the points: the regions, and the point that is being looked at. */
import { remember } from '../../base/memo';
import type { Call, IrFunction, Local, Value } from '../../ir/ir';
import type { Node } from '../../syntax/ast';
import type { Func, Variable } from '../../types/entity';
import type { FactCache } from '../cache';
import { type Index, type Origin, Region, type Spot, type Target } from './memory';
import {
  type Access,
  type Frame,
  lineageOf,
  newFrame,
  type Point,
  type SyncKind,
  type Thread,
} from './program';

/** The func value, if the call has one, and each argument. */
export interface Operands {
  readonly func: readonly Spot[];
  readonly args: readonly (readonly Spot[])[];
}

export class Walker {
  readonly threads: Thread[];
  readonly root: Frame;
  /** All the points, the outer calls' first. */
  readonly points: Point[];
  /** The functions that were followed, and how many characters they have, inside the goroutine and outside it. */
  readonly followed = new Set<Func>();
  readonly characters = { inside: 0, outside: 0 };
  readonly pointCounts = { inside: 0, outside: 0 };
  readonly outerVariables = new Map<Variable, Spot>();
  /** Of each `go` and `defer`. */
  readonly operands = new Map<Frame, Map<Call, Operands>>();
  /** Something was learnt in this round. */
  hasChanged = false;
  point: Point;
  private readonly regions = new Map<Frame, Map<object, Region>>();
  private readonly indexes = new Map<Frame, Map<Value, Index>>();

  constructor(
    readonly cache: FactCache,
    fn: IrFunction,
    /** It starts the goroutine that is asked about. */
    readonly start: Call,
  ) {
    const thread: Thread = { start: undefined, points: [], operands: [] };
    this.threads = [thread];
    this.root = newFrame(fn, thread);
    this.points = [...this.root.points];
    const [entry] = this.points;
    if (!entry) throw new Error(`${fn.name} has no entry`);
    this.point = entry;
  }

  /** It is run by the goroutine that is asked about, or by one that this starts. */
  isInside(point: Point | undefined): boolean {
    return (
      point !== undefined && lineageOf(point.thread).some(({ start }) => start?.operation === this.start)
    );
  }

  variable(local: Local, frame = this.point.frame): Spot {
    return remember(frame.variables, local, () => {
      const { variable } = local;
      if (variable && local.role === 'capture') return this.outerVariable(variable);
      const region = new Region(
        variable ? { kind: 'variable', variable, isOuter: false } : { kind: 'value' },
      );
      region.birth = frame.points[0];
      return region.root;
    });
  }

  pass(param: Local, frame: Frame, argument: readonly Spot[]): void {
    this.copy([this.variable(param, frame), this.region(param, { kind: 'value' }, frame)], argument);
  }

  outerVariable(variable: Variable): Spot {
    return remember(
      this.outerVariables,
      variable,
      () => new Region({ kind: 'variable', variable, isOuter: true }).root,
    );
  }

  /** The one region that this call has for the key. */
  region(key: object, origin: Origin, frame = this.point.frame): Spot {
    const regions = remember(this.regions, frame, () => new Map<object, Region>());
    return remember(regions, key, () => Object.assign(new Region(origin), { birth: this.point })).root;
  }

  /** A spot that holds the value, which is the target. */
  holding(value: Value, target: () => Target): Spot[] {
    const spot = this.region(value, { kind: 'value' });
    if (spot.targets.size === 0) this.add(spot, target());
    return [spot];
  }

  index(value: Value): Index {
    const { frame } = this.point;
    const indexes = remember(this.indexes, frame, () => new Map<Value, Index>());
    return remember(indexes, value, () => ({ kind: 'index', value, frame }));
  }

  add({ merged }: Spot, target: Target): void {
    this.hasChanged ||= !merged.targets.has(target);
    merged.targets.add(target);
  }

  copy(destinations: readonly Spot[], sources: readonly Spot[]): void {
    for (const { merged } of destinations) {
      for (const source of sources) {
        this.hasChanged ||= !merged.sources.has(source);
        merged.sources.add(source);
      }
    }
  }

  access(
    candidates: readonly Spot[],
    node: Node,
    how: Partial<Pick<Access, 'writes' | 'isAtomic' | 'isGuess'>> = {},
  ): void {
    const { point } = this;
    const { writes = false, isAtomic = false, isGuess = false } = how;
    for (const spot of candidates) {
      const { kind } = spot.region.origin;
      if (kind === 'value' || kind === 'result' || kind === 'beyond') continue;
      point.accesses.push({ point, spot, candidates, node, writes, isAtomic, isGuess });
    }
  }

  sync(kind: SyncKind, spots: readonly Spot[]): void {
    this.point.syncs.push({ kind, spots });
  }
}
