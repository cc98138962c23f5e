import type { Call, Local, Value } from '../../ir/ir';
import type { Variable } from '../../types/entity';
import type { SymbolAtom } from './atom';

/** Steps into a cell, beside the index of a field. All elements, or map values, are one cell; so are all keys. */
export const ELEMENT = -1;
export const KEY = -2;

/** Beyond these, cells and objects are merged, which keeps the analysis of recursive types finite. */
const MAX_CELL_DEPTH = 8;
const MAX_EXACT_HOPS = 2;

/** The code that makes an object or a reference. */
export type Site = Value | Call;

export type Origin =
  | { readonly kind: 'variable'; readonly local: Local }
  | { readonly kind: 'global'; readonly variable: Variable }
  /** Allocated here; or by a callee that hands out the only reference, in the part `holder` of its result. */
  | { readonly kind: 'made'; readonly site: Site; readonly holder: Cell | undefined }
  /** What a value that came from elsewhere refers to: the caller's memory, when `holder` is in a parameter. */
  | { readonly kind: 'pointee'; readonly holder: Cell }
  /** Everything that is further from a known cell than the analysis follows. */
  | { readonly kind: 'collapsed'; readonly nearest: Cell | undefined }
  /** Not memory, but a name for a value that the analysis cannot see the making of. */
  | { readonly kind: 'result'; readonly local: Local };

/** One piece of memory, or all of those that one place in the code stands for. */
export class MemoryObject {
  readonly root: Cell;
  /** How many references lead from a variable to it, for memory that came from elsewhere. */
  readonly hops: number;
  /** It stands for more than one piece of memory at a time. */
  isSummaryNode: boolean;
  /** It exists before the function runs, and other code can reach it. */
  readonly external: boolean;
  readonly local: Local | undefined;

  constructor(
    readonly id: number,
    readonly origin: Origin,
  ) {
    this.root = new Cell(this, undefined, 0, undefined);
    this.hops = origin.kind === 'pointee' ? origin.holder.object.hops + 1 : 0;
    const holder = origin.kind === 'pointee' || origin.kind === 'made' ? origin.holder : undefined;
    this.isSummaryNode = origin.kind === 'collapsed' || holder?.isSingle() === false;
    this.external = origin.kind === 'variable' ? origin.local.role === 'capture' : origin.kind !== 'made';
    this.local = origin.kind === 'variable' ? origin.local : undefined;
  }

  /** What its references lead to is no longer told apart. */
  get isAtDepthLimit(): boolean {
    return this.hops >= MAX_EXACT_HOPS;
  }
}

const NO_STEPS: readonly number[] = [];

/**
 * An object, or a field or element at some depth inside it. Equal cells are the same `Cell`. The analysis spends
 * most of its time on going from cell to cell, so each remembers its neighbours itself.
 */
export class Cell {
  readonly steps: readonly number[];
  /** The list of just this cell. */
  readonly alone: readonly Cell[] = [this];
  /** Only `Space` uses these two. */
  symbol: SymbolAtom | undefined = undefined;
  pointee: Cell | undefined = undefined;
  /** Only `pathOf` uses this. */
  path: { readonly input: number; readonly steps: readonly number[] } | undefined = undefined;
  private readonly repeated: boolean;
  private newestChild: Cell | undefined = undefined;

  constructor(
    readonly object: MemoryObject,
    readonly parent: Cell | undefined,
    readonly step: number,
    private readonly olderSibling: Cell | undefined,
  ) {
    this.steps = parent ? [...parent.steps, step] : NO_STEPS;
    this.repeated = step < 0 || this.steps.length >= MAX_CELL_DEPTH || parent?.repeated === true;
  }

  child(step: number): Cell {
    for (let child = this.newestChild; child; child = child.olderSibling) {
      if (child.step === step) return child;
    }
    if (this.object.origin.kind === 'collapsed' || this.steps.length >= MAX_CELL_DEPTH) return this;
    return (this.newestChild = new Cell(this.object, this, step, this.newestChild));
  }

  /** It is one element or map entry among many, or lies inside one. */
  isRepeated(): boolean {
    return this.repeated;
  }

  isSingle(): boolean {
    return !this.object.isSummaryNode && !this.repeated;
  }

  contains(other: Cell): boolean {
    if (this.object !== other.object) return false;
    return this === other || (other.parent !== undefined && this.contains(other.parent));
  }

  overlaps(other: Cell): boolean {
    return this.contains(other) || other.contains(this);
  }
}

/** Code that does nothing but make a new object, as against a call or an `append`. */
export function isAllocation({ kind }: Site): boolean {
  return kind === 'make' || kind === 'mapLiteral' || kind === 'sliceLiteral' || kind === 'allocate';
}
