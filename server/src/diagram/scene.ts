/** A snapshot as boxes and the links between their cells: what every kind of drawing starts from. */
import type {
  Cell,
  FrameView,
  GoroutineView,
  ObjectView,
  SliceContent,
  Snapshot,
} from '../protocol/snapshot';
import { overlaps, partsOf, selectorOf, slotsOf, windowOf } from './cells';

export interface Scene {
  /** The globals, then each goroutine's frames, then the objects. */
  boxes: Box[];
  /** Every cell at any depth, by id. */
  cells: Map<string, BoxedCell>;
  links: Link[];
}

export type Box = VariablesBox | ObjectBox;

interface TitledBox {
  id: string;
  title: string;
  /** Says more after the title. It may be empty. */
  note: string;
}

export interface VariablesBox extends TitledBox {
  kind: 'variables';
  variables: Cell[];
  /** The frame that took the step. */
  running: boolean;
  /** The box is the first of a goroutine's, or the globals. */
  startsGroup: boolean;
}

export interface ObjectBox extends TitledBox {
  kind: 'object';
  cell: Cell;
  unreachable: boolean;
  /** Counts the objects from 1, to tell them apart in text. */
  number: number;
}

export interface BoxedCell {
  cell: Cell;
  box: Box;
  parent: BoxedCell | undefined;
  /** From the box down to the cell: `team[0].Name`, or `.next` in an object. */
  path: string;
}

/** A pointer, map, channel, closure or slice, and what it refers to. */
export interface Link {
  from: BoxedCell;
  /** For a slice, the array. */
  to: BoxedCell;
  slice: SliceContent | undefined;
}

export function sceneOf(snapshot: Snapshot): Scene {
  const boxes: Box[] = [
    ...globalsBox(snapshot.globals),
    ...snapshot.goroutines.flatMap((goroutine) => frameBoxes(goroutine, snapshot.goroutines.length > 1)),
    ...snapshot.objects.map(objectBox),
  ];
  const cells = new Map<string, BoxedCell>();
  const add = (boxed: BoxedCell): void => {
    cells.set(boxed.cell.id, boxed);
    for (const part of partsOf(boxed.cell)) {
      add({ cell: part, box: boxed.box, parent: boxed, path: boxed.path + selectorOf(boxed.cell, part) });
    }
  };
  for (const box of boxes) {
    if (box.kind === 'object') add({ cell: box.cell, box, parent: undefined, path: '' });
    else for (const cell of box.variables) add({ cell, box, parent: undefined, path: cell.label });
  }
  return { boxes, cells, links: [...cells.values()].flatMap((from) => linkFrom(from, cells) ?? []) };
}

/** The shown elements that a slice can index, or the one cell that a pointer refers to. */
export function cellsReachedBy({ to, slice }: Link): Cell[] {
  const { content } = to.cell;
  if (!slice || content.kind !== 'array') return [to.cell];
  const inWindow = slotsOf(content).filter((slot) => overlaps(slot, windowOf(slice)));
  return inWindow.flatMap((slot) => slot.element ?? []);
}

/** Where a link's arrow ends: a slice's is at its first element, when that is shown. */
export function tipOf({ to, slice }: Link): Cell {
  const { content } = to.cell;
  if (!slice || content.kind !== 'array') return to.cell;
  return content.elements[content.indices.indexOf(slice.offset)] ?? to.cell;
}

function linkFrom(from: BoxedCell, cells: Scene['cells']): Link | undefined {
  const { content } = from.cell;
  if (content.kind !== 'pointer' && content.kind !== 'slice') return undefined;
  const slice = content.kind === 'slice' ? content : undefined;
  const to = cells.get(content.kind === 'slice' ? content.array : content.target);
  return to && { from, to, slice };
}

function globalsBox(variables: Cell[]): VariablesBox[] {
  if (variables.length === 0) return [];
  const title = 'package variables';
  return [
    { kind: 'variables', id: 'globals', title, note: '', variables, running: false, startsGroup: true },
  ];
}

function frameBoxes(goroutine: GoroutineView, isOneOfSeveral: boolean): VariablesBox[] {
  const noteOn = (frame: FrameView): string => {
    const notes: string[] = [];
    const isInnermost = frame === goroutine.frames.at(-1);
    if (frame.example) notes.push('example input');
    if (isOneOfSeveral) notes.push(`goroutine ${goroutine.id}`);
    if (isInnermost && goroutine.waits) notes.push(`waits ${goroutine.waits}`);
    else if (isInnermost && isOneOfSeveral) notes.push(frame.unstarted ? 'not started yet' : goroutine.state);
    if (isInnermost && goroutine.hiddenFrames > 0) notes.push(`${goroutine.hiddenFrames} calls not shown`);
    return notes.join(', ');
  };
  const innermost = goroutine.state === 'running' ? goroutine.frames.at(-1) : undefined;
  const running = goroutine.frames.find(({ active }) => active) ?? innermost;
  return goroutine.frames.map((frame, index) => ({
    kind: 'variables',
    id: `frame_${frame.id}`,
    title: frame.name,
    note: noteOn(frame),
    variables: frame.variables,
    running: frame === running,
    startsGroup: index === 0,
  }));
}

function objectBox({ cell, origin, unreachable }: ObjectView, index: number): ObjectBox {
  const kind = cell.content.kind === 'closure' ? `func ${cell.content.name}` : cell.type;
  const title = cell.label ? `${cell.label} ${kind}` : kind;
  const note = unreachable ? 'now unreachable' : origin;
  return { kind: 'object', id: `object_${cell.id}`, title, note, cell, unreachable, number: index + 1 };
}
