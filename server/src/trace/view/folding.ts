/** Which parts of a struct or array a picture shows unasked. */
import { remember } from '../../base/memo';
import { isExported } from '../../types/names';
import type { Machine } from '../machine/machine';
import type { Cell } from '../memory/cell';
import { ALWAYS } from '../memory/history';
import { StandIn } from '../memory/invented';
import type { Shape } from '../memory/shape';
import { Aggregate, forEachPresent, partOf, settled, Unknown, zeroOf } from '../memory/value';

const MOST_FIELDS = 8;
const MOST_UNKNOWN_FIELDS = 4;
const MOST_ELEMENTS = 10;
const FIRST_ELEMENTS = 6;
/** How many more one unfolding shows. */
export const MORE_PARTS = 24;

const elementsByStep = new WeakMap<Cell, Map<number, number[]>>();

/** `unfoldings` is how often the user has asked for more of it. */
export function partsToShow(cell: Cell, step: number, unfoldings: number): number[] {
  const more = unfoldings * MORE_PARTS;
  return cell.shape.kind === 'struct' ? fieldsToShow(cell, step, more) : elementsToShow(cell, step, more);
}

/** The path knows nothing of any part of it, and never uses one. */
export function isBlank(cell: Cell, step: number): boolean {
  const value = cell.readAt(step);
  if (!(value instanceof Unknown) || cell.children) return false;
  return [value, ...value.seenParts().values()].every((part) => settled(part, step) === part && !part.array);
}

/** A library's struct with no exported field is its own affair, unless its links are the point of it. */
export function isPrivate({ program }: Machine, { type, fields }: Shape): boolean {
  const pkg = type.kind === 'named' ? type.entity.home?.pkg : undefined;
  if (!pkg || program.isOwn(pkg) || pkg.importPath.startsWith('container/')) return false;
  return fields.length > 0 && !fields.some(({ name }) => isExported(name));
}

function upTo(length: number): number[] {
  return Array.from({ length }, (_, index) => index);
}

function elementsToShow(cell: Cell, step: number, more: number): number[] {
  const { core } = cell.shape;
  const length = core.kind === 'array' ? core.length : undefined;
  if (length !== undefined && length <= MOST_ELEMENTS + more) return upTo(length);
  const shown = upTo(length === undefined ? 0 : FIRST_ELEMENTS + more);
  if (length !== undefined) {
    const written = remember(elementsByStep, cell, writtenElementsOf).get(step) ?? [];
    return [...shown, ...written.slice(0, MOST_ELEMENTS - FIRST_ELEMENTS)];
  }
  forEachPresent(cell.children ?? [], (_, index) => {
    if (shown.length < MOST_ELEMENTS + more) shown.push(index);
  });
  return shown;
}

/** The first few elements that each step wrote. It is worked out once, since each picture would search them all. */
function writtenElementsOf(array: Cell): Map<number, number[]> {
  const byStep = new Map<number, number[]>();
  forEachPresent(array.children ?? [], (element, index) => {
    for (const step of element.writes()) {
      if (step === ALWAYS) continue;
      const written = byStep.get(step);
      if (!written) byStep.set(step, [index]);
      else if (written.length < MOST_ELEMENTS) written.push(index);
    }
  });
  return byStep;
}

/** In a large struct: what the step wrote, then what the path uses, then what is not zero. */
function fieldsToShow(cell: Cell, step: number, more: number): number[] {
  const all = upTo(cell.shape.fields.length).filter((index) => more > 0 || !cell.isPending(index));
  const whole = settled(cell.ownAt(step), step);
  const unknown = whole instanceof Aggregate ? whole.rest : whole;
  if (all.length <= (unknown instanceof Unknown ? MOST_UNKNOWN_FIELDS : MOST_FIELDS) + more) return all;
  const rank = (index: number): number => {
    const child = cell.children?.[index];
    if (child?.writtenAt(step)) return 0;
    const value = settled(child ? child.readAt(step) : partOf(whole, cell.shape, index), step);
    const says =
      (!(value instanceof Unknown) || value instanceof StandIn) && value !== zeroOf(cell.shape.part(index));
    if (child) return says ? 1 : 2;
    return says ? 3 : 4;
  };
  const ranked = all
    .map((index) => ({ index, rank: rank(index) }))
    .filter((field) => more > 0 || field.rank < 4);
  return ranked
    .sort((a, b) => a.rank - b.rank)
    .slice(0, MOST_FIELDS + more)
    .map(({ index }) => index);
}
