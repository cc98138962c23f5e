/** What may have happened on the way to a point. */
import type { BasicBlock } from '../../ir/ir';
import { settingsOf } from '../../ir/settings';
import { behaviourOf } from '../../library/lookup';
import { identical } from '../../types/identity';
import { coreType, somePart } from '../../types/shape';
import type { Type } from '../../types/type';
import type { FlowEvent, Operation, WriteEvent } from '../events';
import type { Cell } from '../memory/cell';
import { holdsReferences } from '../memory/references';
import { WRITABLE } from '../memory/state';
import { calledFunc } from '../summary/library';
import { typeOfCell } from '../typing';
import type { Point } from './point';

export interface History {
  /** The assignments that set the whole cell last, one for each way to the point. */
  readonly definitions: readonly WriteEvent[];
  /** On some way there is none. */
  readonly fromEntry: boolean;
  /** All that may happen between those and the point. */
  readonly since: readonly FlowEvent[];
}

export function historyOf(point: Point, cell: Cell): History {
  return walkBack(point, (write) => defines(write, cell));
}

export function soleDefinition({ definitions, fromEntry }: History): WriteEvent | undefined {
  return fromEntry || definitions.length > 1 ? undefined : definitions[0];
}

/** What may happen between the write and the point. */
export function eventsFrom(point: Point, write: WriteEvent): readonly FlowEvent[] {
  return walkBack(point, (other) => other === write).since;
}

export function eventsBefore(point: Point): readonly FlowEvent[] {
  return walkBack(point, () => false).since;
}

/** Whether the events may have replaced a reference that the cell holds, under whatever name. */
export function mayChange(point: Point, events: readonly FlowEvent[], cell: Cell): boolean {
  const isOpen = (candidate: Cell): boolean => point.state.slot(candidate.object).exposure === WRITABLE;
  const othersReachIt = isOpen(cell) && !isNeverAssigned(point, cell);
  return events.some((event) => {
    if (event.kind === 'join') return othersReachIt;
    if (event.kind === 'call') {
      const isDescribed = behaviourOf(calledFunc(event.call)) !== undefined;
      return othersReachIt && !isDescribed && (event.summary?.isImpure ?? true);
    }
    if (event.kind !== 'write') return false;
    if (event.cell.object === cell.object) return event.imprecise || event.cell.overlaps(cell);
    const mayBeAnother = !event.cell.object.local || !cell.object.local;
    const writesReferences = event.imprecise || holdsReferences(typeOfCell(event.cell));
    const mayFit = event.imprecise || mayBeOfOneType(event.cell, cell);
    return othersReachIt && mayBeAnother && writesReferences && mayFit && isOpen(event.cell);
  });
}

/** A variable that closures share, but that no code sets again. */
function isNeverAssigned({ facts }: Point, { object: { local }, parent }: Cell): boolean {
  if (!local?.variable || parent || !isSingleValue(local.type)) return false;
  const { stores, addressTaken } = settingsOf(facts.fn, local.variable);
  return !addressTaken && local.role !== 'result' && stores.every(({ store }) => store.declares);
}

function mayBeOfOneType(a: Cell, b: Cell): boolean {
  const [first, second] = [coreType(typeOfCell(a)), coreType(typeOfCell(b))];
  const isKnown = (type: Type): boolean =>
    isSingleValue(type) && !somePart(type, ({ kind }) => kind === 'unknown' || kind === 'typeparam');
  return !isKnown(first) || !isKnown(second) || identical(first, second);
}

function isSingleValue(type: Type): boolean {
  return !['struct', 'array', 'unknown'].includes(coreType(type).kind);
}

function defines({ store, certain, cell: written, through, at }: WriteEvent, cell: Cell): boolean {
  const isRenewal = at.operation.kind === 'assign' && at.operation.form === 'renew';
  const isExact = through ? written.isSingle() : !written.isRepeated();
  return store !== undefined && certain && isExact && !isRenewal && written.contains(cell);
}

function walkBack({ facts, block, position }: Point, stopsAt: (write: WriteEvent) => boolean): History {
  const definitions = new Set<WriteEvent>();
  const since: FlowEvent[] = [];
  const pending = new Set<BasicBlock>();
  let fromEntry = false;
  const scan = (current: BasicBlock, events: readonly FlowEvent[]): void => {
    for (const event of events.toReversed()) {
      if (event.kind === 'write' && stopsAt(event)) {
        definitions.add(event);
        return;
      }
      since.push(event);
    }
    fromEntry ||= current.id === 0;
    for (const earlier of current.predecessors) {
      if (facts.blocks[earlier.id]?.ended === false) pending.add(earlier);
    }
  };
  const eventsOf = ({ id }: BasicBlock): readonly FlowEvent[] => facts.blocks[id]?.events ?? [];
  const done = new Set<Operation>(block.instructions.slice(0, position));
  scan(
    block,
    eventsOf(block).filter(({ at }) => done.has(at.operation)),
  );
  for (const earlier of pending) scan(earlier, eventsOf(earlier));
  return { definitions: [...definitions], fromEntry, since };
}
