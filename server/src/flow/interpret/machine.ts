import { cycleEndOf } from '../../ir/cycles';
import type { BasicBlock, Call, IrFunction, Local, MethodValue, Value } from '../../ir/ir';
import type { Func } from '../../types/entity';
import { spend } from '../budget';
import type { Cause, FlowEvent, Moment, Operation } from '../events';
import type { Atom, SymbolAtom } from '../memory/atom';
import type { Cell, MemoryObject } from '../memory/cell';
import {
  type Contents,
  forEachAtom,
  join,
  NOTHING,
  only,
  partAt,
  weakened,
  withPart,
} from '../memory/contents';
import { Space } from '../memory/space';
import { type Exposure, PRIVATE, State, WRITABLE } from '../memory/state';
import type { Summary } from '../summary/summary';
import { holdsReferencesInside } from '../typing';

/** Where the analysis of one function gets what it needs to know of others. */
export interface Callees {
  /** Undefined where it cannot see into the function. */
  summaryOf(func: Func): Summary | undefined;
  summaryOfClosure(fn: IrFunction): Summary;
}

/** The abstract machine that runs one function over all its paths. */
export class Machine {
  readonly space = new Space();
  state = new State(this.space);
  /** The events of the block that is running. */
  events: FlowEvent[] = [];
  at: Moment;
  /** A call that never returns has ended the block. */
  ended = false;
  /** How many objects have turned out to stand for many. Each weakens what was concluded before. */
  weakenings = 0;
  /** The test that led to this block, while nothing has happened since. It serves where no one cell can be refined. */
  justFoundNil: { readonly tested: Value; readonly condition: Value } | undefined;
  readonly contents = new Map<Value, Contents>();
  /** The operations that do something beyond what their events say. */
  readonly impureOperations = new Set<Operation>();
  /** The callee, then the arguments, as each `defer` evaluated them. */
  readonly deferredOperands = new Map<Call, readonly Contents[]>();
  readonly unknown = only(this.space.unknown);
  private applied: { readonly func: IrFunction | MethodValue; readonly timing: Cause['timing'] }[] = [];

  constructor(
    readonly fn: IrFunction,
    readonly callees: Callees,
    entry: BasicBlock,
  ) {
    this.at = { block: entry, operation: entry.terminator, cause: undefined };
  }

  begin(block: BasicBlock, operation: Operation): void {
    this.at = { block, operation, cause: undefined };
    if (this.applied.length > 0) this.applied = [];
  }

  /**
   * Whether this operation has yet to apply the func value's summary, with that timing. Once says all there is to
   * say, and closures that are handed to one another would otherwise be applied in every order.
   */
  claim(func: IrFunction | MethodValue, timing: Cause['timing']): boolean {
    spend(this.applied.length);
    if (this.applied.some((other) => other.func === func && other.timing === timing)) return false;
    this.applied.push({ func, timing });
    return true;
  }

  /** Attributes the events of `action` to a callee or closure. */
  causedBy(cause: Cause, action: () => void): void {
    const outer = this.at;
    this.at = { block: outer.block, operation: outer.operation, cause };
    action();
    this.at = outer;
  }

  markImpure(): void {
    this.impureOperations.add(this.at.operation);
  }

  read(cell: Cell): Contents {
    return partAt(this.space, this.state.slot(cell.object).contents, cell.steps);
  }

  readAny(cells: readonly Cell[]): Contents {
    let contents = NOTHING;
    for (const cell of cells) {
      contents = join(this.space, contents, this.read(cell));
      // The state has only the newest instance of a variable that a loop declares.
      if (cell.object.isSummaryNode && cell.object.local) {
        contents = join(this.space, weakened(contents), this.unknown);
      }
    }
    return contents;
  }

  strongUpdate(cell: Cell, contents: Contents): void {
    const { object } = cell;
    const slot = this.state.slot(object);
    if (contents === NOTHING && (cell.parent || this.state.has(object)) && this.read(cell) === NOTHING) {
      return;
    }
    this.setSlot(object, withPart(this.space, slot.contents, cell.steps, contents), slot.exposure);
  }

  /** A write that may have gone elsewhere, so the cell may still hold what it did. */
  weakUpdate(cell: Cell, contents: Contents): void {
    if (cell.object.origin.kind === 'collapsed') return;
    const before = this.read(cell);
    const after = join(this.space, weakened(before), contents);
    if (after !== before) this.strongUpdate(cell, after);
  }

  /** The cell may have been set to anything. */
  havoc(cell: Cell): void {
    const { object } = cell;
    // What is known of shared memory is all in the call-clobbered objects: the rest is unknown already.
    if (object.external && !this.state.isCallClobbered(object)) return;
    if (!object.external && this.read(cell) === NOTHING && !holdsReferencesInside(cell)) return;
    this.weakUpdate(cell, object.external ? only(this.space.symbol(cell)) : this.unknown);
  }

  /** Code elsewhere has run, or a write went to a cell that other objects may turn out to be. */
  havocShared(except?: MemoryObject): void {
    const { callClobbered } = this.state;
    if (callClobbered.length === 0) return;
    for (const object of callClobbered) if (object !== except) this.havoc(object.root);
    this.state.callClobbered = except && callClobbered.includes(except) ? [except] : [];
  }

  /** A new instance of a variable or of what a site allocates. */
  create(object: MemoryObject, contents: Contents): void {
    const again = this.state.has(object) && object.local?.addressed !== false;
    if (again) this.makeSummaryNode(object);
    if (again && !object.local) {
      const slot = this.state.slot(object);
      this.setSlot(object, join(this.space, weakened(slot.contents), contents), slot.exposure);
    } else {
      this.state.put({ object, contents, exposure: PRIVATE });
    }
  }

  /** The unknown value that the running instruction puts in a temporary. In a loop it is another one each time. */
  result(local: Local): SymbolAtom {
    const atom = this.space.result(local);
    atom.cell.object.isSummaryNode ||= this.at.block.loop !== undefined;
    return atom;
  }

  makeSummaryNode(object: MemoryObject): void {
    if (!object.isSummaryNode) this.weakenings++;
    object.isSummaryNode = true;
  }

  expose(object: MemoryObject, exposure: Exposure): void {
    const slot = this.state.slot(object);
    if (slot.exposure < exposure) this.setSlot(object, slot.contents, exposure);
  }

  /** The references in a value, and in the function's own objects that it leads to or captures. */
  carriedBy(contents: Contents, mostObjects = Infinity): readonly Atom[] {
    if (!contents.parts && contents.atoms.every(isSymbol)) return contents.atoms;
    const carried = new Set<Atom>();
    const visited = new Set<MemoryObject>();
    const pending = [contents];
    const mayRepeat = cycleEndOf(this.fn, this.at.block) !== undefined;
    const follow = (object: MemoryObject): void => {
      if (visited.size >= mostObjects || visited.has(object)) return;
      const slot = this.state.slot(object);
      // What an exposed object holds has been kept already. In a loop, that may have been by this very operation,
      // whose earlier events are dropped, or before the object was made anew.
      if (slot.exposure !== WRITABLE || (mayRepeat && !object.external)) pending.push(slot.contents);
      visited.add(object);
    };
    const carry = (atom: Atom): void => {
      if (atom.kind === 'nil' || (atom.kind === 'mark' && atom.site.kind !== 'methodValue')) return;
      carried.add(atom);
      if (atom.kind === 'ref') follow(atom.cell.object);
      if (atom.kind === 'closure') for (const local of atom.site.captured) follow(this.space.variable(local));
    };
    for (let next = pending.pop(); next; next = pending.pop()) forEachAtom(next, carry);
    spend(carried.size + visited.size);
    return [...carried];
  }

  private setSlot(object: MemoryObject, contents: Contents, exposure: Exposure): void {
    this.state.put({ object, contents, exposure });
    if (exposure !== WRITABLE || this.state.isCallClobbered(object)) return;
    if (contents !== NOTHING || holdsReferencesInside(object.root)) {
      this.state.addCallClobbered(object);
    }
  }
}

function isSymbol(atom: Atom): boolean {
  return atom.kind === 'symbol';
}
