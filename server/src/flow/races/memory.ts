/**
 * Memory as several goroutines see it. A summary leaves out globals, the lines that read and the locks that are held,
 * and merges all elements. So here each call has its own variables, and each index its own spot. What a spot may hold is
 * gathered over the whole run, in no order.
 */
import { remember } from '../../base/memo';
import type { IrFunction, Value } from '../../ir/ir';
import type { Func, Variable } from '../../types/entity';
import type { Type } from '../../types/type';
import type { Frame, Point } from './program';

/** What one place in the code declares or makes, or what a reference from elsewhere leads to. */
export class Region {
  readonly root: Spot = new Spot(this, undefined, undefined);
  /** Where it is made anew. */
  birth: Point | undefined;
  /** It stands for all the nodes of a list or a tree. */
  isRecursive = false;

  constructor(readonly origin: Origin) {}

  /** Code that is not seen may have put references in it. */
  get isOpen(): boolean {
    const { origin } = this;
    return origin.kind === 'variable' ? origin.isOuter : origin.kind !== 'made' && origin.kind !== 'value';
  }

  /** Code that is not seen can reach it. */
  get isForeign(): boolean {
    const { origin } = this;
    if (origin.kind === 'pointee') return origin.holder.region.isForeign;
    return origin.kind === 'result' ? !origin.isFresh : this.isOpen;
  }
}

export type Origin =
  /** `isOuter`: it is a global, or belongs to a function around the one that is looked at. */
  | { readonly kind: 'variable'; readonly variable: Variable; readonly isOuter: boolean }
  | { readonly kind: 'made'; readonly site: Value }
  | { readonly kind: 'pointee'; readonly holder: Spot }
  /** All that is too many references away. What happens there is not noted. */
  | { readonly kind: 'beyond' }
  /** The rest are not memory, but hold a value on its way: one that is seen made, or one that is not. */
  | { readonly kind: 'value' }
  | { readonly kind: 'result'; readonly isFresh: boolean };

/** `any` is every element, or every entry of a map. A `window` is a slice that starts at some other element than the first. */
export type Step = Variable | Index | 'any' | 'keys' | 'window';

export interface Index {
  readonly kind: 'index';
  readonly value: Value;
  readonly frame: Frame;
}

export type Target =
  | { readonly kind: 'ref'; readonly spot: Spot }
  | { readonly kind: 'box'; readonly type: Type; readonly spot: Spot }
  | { readonly kind: 'closure'; readonly fn: IrFunction; readonly captured: readonly Spot[] }
  /** `spot` holds the receiver of a method value. */
  | { readonly kind: 'func'; readonly func: Func; readonly spot: Spot | undefined };

const MAX_HOPS = 6;
const MAX_DEPTH = 8;

/** A region, or a field or element in one. */
export class Spot {
  readonly steps: readonly Step[];
  /** The same spot without its indexes, which keeps `targets` and `sources` for all of them. */
  readonly merged: Spot;
  readonly children = new Map<Step, Spot>();
  readonly targets = new Set<Target>();
  /** The spots that were copied into it. */
  readonly sources = new Set<Spot>();
  readonly ref: Target = { kind: 'ref', spot: this };
  pointee: Region | undefined;

  constructor(
    readonly region: Region,
    readonly parent: Spot | undefined,
    readonly step: Step | undefined,
  ) {
    this.steps = parent && step ? [...parent.steps, step] : [];
    if (!parent || !step) this.merged = this;
    else if (step === 'window') this.merged = parent.merged;
    else if (isIndex(step)) this.merged = parent.merged.child('any');
    else this.merged = parent.merged === parent ? this : parent.merged.child(step);
  }

  child(step: Step): Spot {
    if (this.steps.length >= MAX_DEPTH || (step === 'window' && this.step === step)) return this;
    return remember(this.children, step, () => new Spot(this.region, this, step));
  }

  overlaps(other: Spot): boolean {
    const [own, others] = [this.merged.steps, other.merged.steps];
    return this.region === other.region && own.every((step, depth) => step === (others[depth] ?? step));
  }
}

export function isIndex(step: Step | undefined): step is Index {
  return typeof step === 'object' && step.kind === 'index';
}

export function isField(step: Step | undefined): step is Variable {
  return typeof step === 'object' && step.kind === 'variable';
}

export function regionsOf(spots: readonly Spot[]): Set<Region> {
  return new Set(spots.map(({ region }) => region));
}

/** All that a value in any of the spots may be. */
export function targetsIn(spots: readonly Spot[]): Target[] {
  const found = new Set<Target>();
  const holders = new Set(spots);
  for (const spot of holders) {
    addSources(spot, holders);
    for (const target of spot.merged.targets) found.add(target);
    if (spot.region.isOpen) found.add(pointeeOf(spot).root.ref);
  }
  return [...found];
}

/** Where a pointer, slice, map or channel in any of the spots leads. */
export function referentsOf(spots: readonly Spot[]): Spot[] {
  return targetsIn(spots).flatMap((target) => (target.kind === 'ref' ? [target.spot] : []));
}

/** Where the references in any part of the spots lead, leaving out the parts that are `done`. */
function spotsBehind(spots: readonly Spot[], done: Set<Spot>): Spot[] {
  const found = new Set<Spot>();
  const parts = new Set(spots);
  for (const part of parts) {
    if (done.has(part)) continue;
    done.add(part);
    addSources(part, parts);
    if (part.pointee) found.add(part.pointee.root);
    parts.add(part.merged);
    for (const child of part.children.values()) parts.add(child);
    for (const target of part.targets) {
      if (target.kind === 'ref') found.add(target.spot);
      else if (target.kind === 'closure') target.captured.forEach((captured) => found.add(captured));
      else if (target.spot) parts.add(target.spot);
    }
  }
  return [...found];
}

/** All that the values lead to, at any depth, but not inside a spot that `stops`. Of memory from elsewhere, only what some code uses. */
export function spotsReachedFrom(spots: readonly Spot[], stops?: (spot: Spot) => boolean): Spot[] {
  const found = new Set<Spot>();
  const done = new Set<Spot>();
  for (let next = spots; next.length > 0;) {
    const fresh = spotsBehind(next, done).filter((spot) => !found.has(spot));
    for (const spot of fresh) found.add(spot);
    next = fresh.filter((spot) => !stops?.(spot));
  }
  return [...found];
}

/** Adds each spot that was copied into it, alone or as a part of something larger. */
function addSources({ merged }: Spot, found: Set<Spot>): void {
  for (let whole: Spot | undefined = merged; whole; whole = whole.parent) {
    if (whole.sources.size === 0) continue;
    const rest = merged.steps.slice(whole.steps.length);
    for (const source of whole.sources) found.add(rest.reduce((spot, step) => spot.child(step), source));
  }
}

function pointeeOf(holder: Spot): Region {
  if (holder.pointee) return holder.pointee;
  const own = holder.region.origin;
  if (own.kind === 'beyond') return holder.region;
  let hops = 0;
  for (let { region } = holder; region.origin.kind === 'pointee'; region = region.origin.holder.region) {
    const { step } = region.origin.holder;
    if (isField(step) && step === holder.step) {
      region.isRecursive = true;
      return (holder.pointee = region);
    }
    if (++hops === MAX_HOPS) return (holder.pointee = new Region({ kind: 'beyond' }));
  }
  return (holder.pointee = new Region({ kind: 'pointee', holder }));
}
