import type { Cell as CellView, Content } from '../../protocol/snapshot';
import type { Cell } from '../memory/cell';
import { type Channel, type Entry, GoMap } from '../memory/containers';
import { MORE_PARTS } from './folding';
import { valueText } from './values';

const MOST_ENTRIES = 8;

/** The first entries of a map or of a channel's buffer, and those that the step wrote. */
export function containerContent(
  container: GoMap | Channel,
  step: number,
  unfoldings: number,
  draw: (cell: Cell, label: string) => CellView,
): Content {
  const most = MOST_ENTRIES + unfoldings * MORE_PARTS;
  const drawSome = <E extends Entry>(all: E[], labelOf: (entry: E, index: number) => string): CellView[] => {
    const views: CellView[] = [];
    all.forEach((entry, index) => {
      const isWanted = views.length < most + MOST_ENTRIES && (index < most || entry.cell.writtenAt(step));
      if (isWanted) views.push(draw(entry.cell, labelOf(entry, index)));
    });
    return views;
  };
  if (container instanceof GoMap) {
    const all = container.entriesAt(step);
    const entries = drawSome(all, ({ key }) => valueText(key, container.shape.key, step));
    const partial = container.unseen.at(step) !== undefined;
    return { kind: 'map', entries, hidden: all.length - entries.length, partial };
  }
  const all = container.entriesAt(step);
  const buffer = drawSome(all, (_, index) => String(index));
  const { capacity, closedAt } = container;
  return { kind: 'channel', buffer, hidden: all.length - buffer.length, capacity, closed: closedAt <= step };
}
