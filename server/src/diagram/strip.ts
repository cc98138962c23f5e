/** An array of plain values, drawn from left to right with its slices as brackets below. */
import type { Cell } from '../protocol/snapshot';
import { type Bracket, bracketClasses, drawnBrackets, holderClasses, isSpare, spareText } from './brackets';
import { type ArrayContent, type Slot, slotsOf } from './cells';
import { escapeLabel } from './escape';
import { cellClasses, element, unfoldClasses, valueMarkup } from './markup';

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
  const values = slots.map((slot) => {
    const spare = isSpare(slot, brackets) && 'spare';
    if (slot.element) return element('td', [...cellClasses(slot.element), spare], valueMarkup(slot.element));
    return element('td', ['gap', content.length !== undefined && unfoldClasses(array.id), spare], '…');
  });
  const indices = slots.map((slot) => element('td', [], slot.element ? String(slot.start) : ''));
  const { drawn, note } = drawnBrackets(brackets);
  const rows = [
    element('tr', ['elements'], values.join('')),
    element('tr', ['indices'], indices.join('')),
    ...drawn.map((bracket) => bracketRows(bracket, slots)),
  ];
  if (note) rows.push(element('tr', ['remark'], element('td', [], escapeLabel(note), slots.length)));
  return element('table', ['strip'], rows.join(''));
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
