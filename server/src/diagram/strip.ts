/** An array of plain values, drawn from left to right with its slices as brackets below. */
import type { Cell } from '../protocol/snapshot';
import { type Bracket, bracketClasses, drawnBrackets, holderClasses, isSpare, spareText } from './brackets';
import { type ArrayContent, type Slot, slotsOf } from './cells';
import { escapeLabel } from './escape';
import { cellClasses, element, unfoldClasses, valueMarkup } from './markup';
import type { RowForm } from './plan/forms';

/** A strip wider than this many characters would not fit beside the variables. */
const widestStrip = 56;

/** An element that may come to hold an arrow needs a row, which the arrow can leave without crossing others. */
export function fitsInStrip({ elements }: ArrayContent): boolean {
  let width = 0;
  for (const { content, type } of elements) {
    if (content.kind === 'scalar' && content.text !== 'nil') width += content.text.length + 2;
    else if (content.kind === 'unknown' && /^(string|bool|byte|rune|u?int\d*|float\d+)$/.test(type)) {
      width += 3;
    } else return false;
  }
  return elements.length > 0 && width <= widestStrip;
}

export function stripMarkup(array: Cell, content: ArrayContent, brackets: Bracket[]): string {
  const slots = slotsOf(content);
  const { drawn, note } = drawnBrackets(brackets);
  const rows = [
    elementsRow(array, content, brackets, valueMarkup),
    indicesRow(slots),
    ...drawn.map((bracket) => bracketRows(bracket, slots)),
  ];
  if (note) rows.push(element('tr', ['remark'], element('td', [], escapeLabel(note), slots.length)));
  return element('table', ['strip'], rows.join(''));
}

/** The grid shows whose row it is, so it has brackets only where some slice sees less or more than the row does. */
export function gridRowMarkup(
  array: Cell,
  content: ArrayContent,
  brackets: Bracket[],
  form: RowForm,
): string {
  const padded = (cell: Cell): string => {
    const width = cell.content.kind === 'scalar' ? cell.content.text.length : 1;
    return '\u00a0'.repeat(form.cellWidth - width) + valueMarkup(cell);
  };
  const [only] = brackets;
  const isPlain = brackets.length === 1 && only?.slice.offset === 0 && only.slice.capacity === content.length;
  if (!isPlain) return stripMarkup(array, content, brackets);
  const indices = form.showsIndices ? indicesRow(slotsOf(content)) : '';
  return element('table', ['strip', 'plain'], elementsRow(array, content, brackets, padded) + indices);
}

function elementsRow(
  array: Cell,
  content: ArrayContent,
  brackets: Bracket[],
  markupOf: (cell: Cell) => string,
): string {
  const values = slotsOf(content).map((slot) => {
    const spare = isSpare(slot, brackets) && 'spare';
    if (slot.element) return element('td', [...cellClasses(slot.element), spare], markupOf(slot.element));
    return element('td', ['gap', content.length !== undefined && unfoldClasses(array.id), spare], '…');
  });
  return element('tr', ['elements'], values.join(''));
}

function indicesRow(slots: Slot[]): string {
  const indices = slots.map((slot) => element('td', [], slot.element ? String(slot.start) : ''));
  return element('tr', ['indices'], indices.join(''));
}

function bracketRows(bracket: Bracket, slots: Slot[]): string {
  const holders = holderClasses(bracket);
  const line = slots.map((_slot, position) => element('td', bracketClasses(bracket, slots, position)));
  const start = Math.max(
    0,
    slots.findIndex((slot) => slot.end > bracket.slice.offset),
  );
  const spare = spareText(bracket);
  const caption = escapeLabel(bracket.label) + (spare && element('span', ['aside'], spare));
  const indent = start > 0 ? element('td', [], '', start) : '';
  return (
    element('tr', ['bracket', ...holders], line.join('')) +
    element('tr', ['bracket-label', ...holders], indent + element('td', [], caption, slots.length - start))
  );
}
