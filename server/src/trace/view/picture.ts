import type { Cell as CellView, Content } from '../../protocol/snapshot';
import { typeText } from '../../types/text';
import { FuncValue } from '../machine/callable';
import type { Machine } from '../machine/machine';
import { Cell } from '../memory/cell';
import { Channel, GoMap } from '../memory/containers';
import { ALWAYS } from '../memory/history';
import { Reflected } from '../memory/reflected';
import type { Shape } from '../memory/shape';
import { Boxed, type Origin, settled, SliceValue, Unknown, type Val } from '../memory/value';
import { changeOf, nextChangeOf } from './changes';
import { containerContent } from './entries';
import { isBlank, isPrivate, partsToShow } from './folding';
import { sourceOf } from './origins';
import { type Drawn, drawnAs, idOf, isCopiedIntoClosures, type Thing } from './things';
import { scalarText, valueText } from './values';

const MOST_OBJECTS = 30;
/** A path through unknown memory touches much that says little. */
const MOST_OBJECTS_IF_ASSUMED = 16;
const MORE_OBJECTS = 12;
const CELLS_PER_OBJECT = 12;
const LONGEST_CHAIN = 8;
/** Memory that came from elsewhere says less, so fewer references into it are followed. */
const FOREIGN_HOP = 3;
const DEEPEST_NESTING = 3;
/** A slice of up to this many elements shows them all, however long its array is. */
const SHORT_WINDOW = 8;
const LONG_STRING = 400;
const NOWHERE: Origin = { site: { kind: 'temporary' }, serial: 0, born: ALWAYS };

/** How far a cell is from a variable, in references and in levels within its box. */
interface Distance {
  readonly hops: number;
  readonly nesting: number;
}

const NEAR: Distance = { hops: 0, nesting: 0 };

/** Builds the cells of one snapshot. References are followed nearest first, until the picture is full. */
export class Picture {
  readonly objects = new Map<Thing, CellView>();
  readonly drawn = new Map<string, Drawn>();
  private readonly views = new Map<string, CellView>();
  private readonly pending: (() => void)[] = [];
  /** How many objects it may have. */
  private room: number;

  constructor(
    private readonly machine: Machine,
    private readonly step: number,
    private readonly unfolded: readonly string[],
  ) {
    this.room = machine.assumptions.made.length > 0 ? MOST_OBJECTS_IF_ASSUMED : MOST_OBJECTS;
  }

  has(cell: Cell): boolean {
    return this.views.has(idOf(cell));
  }

  viewOf(cell: Cell): CellView | undefined {
    return this.views.get(idOf(cell));
  }

  variable(cell: Cell, label: string): CellView {
    return this.withOrigin(this.cell(cell, idOf(cell), label, NEAR), cell);
  }

  /** A variable that is only part of the scenery, so that what it refers to is folded. */
  backgroundVariable(cell: Cell, label: string): CellView {
    return this.withOrigin(this.cell(cell, idOf(cell), label, { hops: LONGEST_CHAIN, nesting: 0 }), cell);
  }

  /** A value that is in no variable yet. */
  looseValue(value: Val, shape: Shape, id: string, label: string): CellView {
    return this.cell(Cell.root(shape, NOWHERE, value), id, label, NEAR);
  }

  /** A closure's name for a variable. One that was captured by value outlives its frame only as the closure's copy. */
  reference(cell: Cell, id: string, label: string, distance = NEAR): CellView {
    const view: CellView = { id, label, type: this.typeOf(cell.shape), content: { kind: 'unknown' } };
    this.drawn.set(id, cell);
    const link = (): void =>
      this.follow(view, cell, distance, (target) => ({ kind: 'pointer', target, captured: true }));
    if (!isCopiedIntoClosures(cell)) {
      link();
      return view;
    }
    this.pending.push(() => {
      if (this.has(cell)) link();
      else this.fill(view, Cell.root(cell.shape, NOWHERE, cell.readAt(this.step)), distance);
    });
    return view;
  }

  /** Follows the references of all that has been added so far. */
  complete(): void {
    for (const work of this.pending) work();
    this.pending.length = 0;
  }

  /** Shows it, and all that it is inside. */
  reveal(thing: Thing, distance = NEAR): CellView {
    const known = this.views.get(idOf(thing));
    if (known) return known;
    if (thing instanceof Cell && thing.parent) return this.revealPart(thing, thing.parent, distance);
    const view = this.withOrigin(this.object(thing, distance), thing);
    this.objects.set(thing, view);
    return view;
  }

  private get isFull(): boolean {
    return this.views.size > this.room * CELLS_PER_OBJECT;
  }

  private object(thing: Thing, distance: Distance): CellView {
    const id = idOf(thing);
    if (thing instanceof Cell) return this.cell(thing, id, thing.origin.site.variable?.name ?? '', distance);
    const type = thing instanceof FuncValue ? 'func' : this.typeOf(thing.shape);
    const view: CellView = { id, label: '', type, content: { kind: 'unknown' } };
    this.views.set(id, view);
    if (!(thing instanceof FuncValue)) this.drawn.set(id, thing);
    if (thing.origin?.born === this.step && thing.origin.site.kind !== 'foreign') view.change = {};
    const inner = { hops: distance.hops, nesting: 1 };
    view.content =
      thing instanceof FuncValue
        ? this.closure(thing, id, inner)
        : containerContent(thing, this.step, this.unfoldingsOf(id), (cell, label) =>
            this.cell(cell, idOf(cell), label, inner),
          );
    return view;
  }

  private revealPart(cell: Cell, parent: Cell, distance: Distance): CellView {
    const outer = this.reveal(parent, distance);
    const known = this.views.get(idOf(cell));
    if (known) return known;
    if (outer.content.kind !== 'struct' && outer.content.kind !== 'array') {
      outer.content = emptyContent(parent);
    }
    return this.addPart(outer, parent, cell.index, distance);
  }

  private cell(cell: Cell, id: string, label: string, distance: Distance): CellView {
    const { step } = this;
    const view: CellView = { id, label, type: this.typeOf(cell.shape), content: { kind: 'unknown' } };
    this.views.set(id, view);
    if (cell.origin !== NOWHERE) this.drawn.set(id, cell);
    const change = changeOf(cell, step);
    if (change) view.change = change;
    this.fill(view, cell, distance);
    return view;
  }

  private fill(view: CellView, cell: Cell, distance: Distance): void {
    if (cell.shape.isAggregate) this.fillParts(view, cell, distance);
    else this.fillValue(view, cell.ownAt(this.step), cell.shape, distance);
  }

  private fillParts(view: CellView, cell: Cell, distance: Distance): void {
    const unfoldings = this.unfoldingsOf(view.id);
    const isCrowded = distance.nesting >= DEEPEST_NESTING || (distance.nesting > 0 && this.isFull);
    const isOwnBox = distance.nesting === 0 && distance.hops > 0 && view.label === '';
    if (!isOwnBox && isBlank(cell, this.step)) return;
    if (unfoldings === 0 && (isCrowded || isPrivate(this.machine, cell.shape))) {
      view.content = { kind: 'folded', summary: valueText(cell.readAt(this.step), cell.shape, this.step, 1) };
      const isOld = cell.origin.born < this.step;
      if (isOld && nextChangeOf(cell, this.step - 1) === this.step) view.change ??= {};
      return;
    }
    view.content = emptyContent(cell);
    const inner = { hops: distance.hops, nesting: unfoldings > 0 ? 1 : distance.nesting + 1 };
    for (const index of new Set(partsToShow(cell, this.step, unfoldings))) {
      this.addPart(view, cell, index, inner);
    }
  }

  private addPart({ id, content }: CellView, whole: Cell, index: number, distance: Distance): CellView {
    const label = whole.shape.fields[index]?.name ?? String(index);
    const part = this.cell(whole.peek(index), `${id}_${index}`, label, distance);
    if (content.kind === 'struct') {
      content.fields.splice(content.fields.filter((field) => indexIn(field.id) < index).length, 0, part);
      content.hidden--;
    } else if (content.kind === 'array') {
      const position = content.indices.filter((shown) => shown < index).length;
      content.indices.splice(position, 0, index);
      content.elements.splice(position, 0, part);
    }
    return part;
  }

  private fillValue(view: CellView, given: Val, shape: Shape, distance: Distance): void {
    const { step } = this;
    const shown = shownValue(given, step);
    const value = shown instanceof Reflected ? (shown.cell ?? shown) : shown;
    if (given instanceof Unknown && given.assumed && shown !== given) view.assumed = true;
    const text = scalarText(value, shape, this.unfoldingsOf(view.id) > 0 ? LONG_STRING : undefined);
    if (text !== undefined) {
      view.content = { kind: 'scalar', text };
    } else if (value instanceof Boxed) {
      const held = this.cell(Cell.root(value.shape, NOWHERE, value.value), `${view.id}_v`, '', distance);
      view.content = { kind: 'interface', value: held };
    } else if (value instanceof SliceValue) {
      this.followSlice(view, value, distance);
    } else if (value instanceof Unknown) {
      this.fillUnknown(view, value, distance);
    } else if (
      value instanceof Cell ||
      value instanceof GoMap ||
      value instanceof Channel ||
      value instanceof FuncValue
    ) {
      const referent = value instanceof Cell ? drawnAs(value) : value;
      this.follow(view, referent, distance, (target) => ({ kind: 'pointer', target }));
    }
  }

  private fillUnknown(view: CellView, { array, length }: Unknown, distance: Distance): void {
    if (!array || array.origin.born > this.step) return;
    const known = length && settled(length, this.step);
    const sizes = { length: typeof known === 'number' ? known : undefined, capacity: undefined };
    this.follow(view, array, distance, (id) => ({
      kind: 'slice',
      array: id,
      offset: 0,
      ...sizes,
      grown: false,
    }));
  }

  private followSlice(
    view: CellView,
    { array, offset, length, capacity }: SliceValue,
    distance: Distance,
  ): void {
    const grown = array.origin.site.kind === 'grown' && offset + capacity === array.shape.length;
    this.follow(view, array, distance, (id, further) => {
      const { content } = this.reveal(array, further);
      const isOpen = content.kind !== 'array' || content.length === undefined;
      const ends = isOpen ? [0, 1, length - 1, capacity - 1] : [0, length - 1];
      const inner = length <= SHORT_WINDOW && !this.isFull ? Array.from({ length }, (_, index) => index) : [];
      for (const index of [...ends, ...inner].filter((end) => end >= 0 && end < capacity)) {
        this.reveal(array.peek(offset + index), further);
      }
      return { kind: 'slice', array: id, offset, length, capacity, grown };
    });
  }

  private follow(
    view: CellView,
    target: Thing,
    { hops }: Distance,
    contentFor: (id: string, at: Distance) => Content,
  ): void {
    this.pending.push(() => {
      const isAsked = this.unfoldingsOf(view.id) > 0;
      if (isAsked) this.room = Math.max(this.room, this.objects.size) + MORE_OBJECTS;
      const isDrawn = this.views.has(idOf(target instanceof Cell ? target.root : target));
      const hasRoom = this.objects.size < this.room && (hops === 0 || !this.isFull);
      const cost = target.origin?.site.kind === 'foreign' ? FOREIGN_HOP : 1;
      if (isDrawn || isAsked || (hasRoom && hops < LONGEST_CHAIN)) {
        const further = { hops: isAsked ? 1 : hops + cost, nesting: 0 };
        view.content = contentFor(this.reveal(target, further).id, further);
      } else {
        view.content = { kind: 'folded', summary: view.type };
      }
    });
  }

  private closure({ name, target }: FuncValue, id: string, distance: Distance): Content {
    const captures: CellView[] = [];
    if (target.kind === 'bound') {
      captures.push(
        this.cell(Cell.root(target.shape, NOWHERE, target.receiver), `${id}_0`, 'receiver', distance),
      );
    } else if (target.kind === 'closure') {
      const names = target.instance.fn.captures.map(({ variable }) => variable?.name ?? '');
      captures.push(
        ...target.captures.map((cell, index) =>
          this.reference(cell, `${id}_${index}`, names[index] ?? '', distance),
        ),
      );
    }
    return { kind: 'closure', name, captures };
  }

  private withOrigin(view: CellView, thing: Thing): CellView {
    const origin = thing.origin ?? NOWHERE;
    const bytes = thing instanceof Cell ? thing.shape.size : undefined;
    view.storage = this.machine.program.toolkit.storageOf(origin.site, bytes);
    const source = sourceOf(this.machine, origin);
    if (source) view.source = source;
    return view;
  }

  private unfoldingsOf(id: string): number {
    return this.unfolded.filter((unfolded) => unfolded === id).length;
  }

  private typeOf({ type }: Shape): string {
    return typeText(type, this.machine.program.pkg);
  }
}

function indexIn(id: string): number {
  return Number(id.slice(id.lastIndexOf('_') + 1));
}

function emptyContent({ shape: { core } }: Cell): Content {
  if (core.kind === 'struct') return { kind: 'struct', fields: [], hidden: core.fields.length };
  return {
    kind: 'array',
    length: core.kind === 'array' ? core.length : undefined,
    indices: [],
    elements: [],
  };
}

/** What a parameter turns out to point to is there from the start, since it was never in doubt. */
function shownValue(value: Val, step: number): Val {
  const isForeseen = value instanceof Unknown && value.isParameter && !value.assumed;
  return settled(value, isForeseen ? Infinity : step);
}
