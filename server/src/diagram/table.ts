/**
 * A box as an HTML table. The parts of a struct are indented rows, not a nested table, so that every
 * cell reaches both sides of its box and an arrow can end on it without crossing another.
 */
import type { Cell } from '../trace/snapshot';
import { type Bracket, bracketClasses, isSpare } from './brackets';
import { type ArrayContent, hiddenCountOf, partsOf, remarkOn, slotsOf, windowText } from './cells';
import { escapeLabel } from './escape';
import { cellClasses, element, longest, textSpan, unfoldClasses, valueMarkup } from './markup';
import { mostLanes } from './picture-schema';
import type { Box, ObjectBox } from './scene';
import { fitsInStrip, spareText, stripMarkup } from './strip';

export interface TableContext {
  brackets: Map<string, Bracket[]>;
  /** The ids of the cells that an arrow ends on. */
  tips: Set<string>;
}

/** What the cells around a row add to it. */
interface Nesting {
  /** The marks before its name: one for each cell that it is inside, and for each slice that covers it. */
  rails: string;
  spare: boolean;
}

const outermost: Nesting = { rails: '', spare: false };

/** A heading with more characters than this puts its note on a second line. */
const longestHeadingLine = 24;

export function tableOf(box: Box, context: TableContext): string {
  if (box.kind === 'object') return objectTable(box, context);
  const rows = box.variables.map((cell) => cellRows(cell, outermost, context)).join('');
  const body = rows || wideRow(outermost, 'no variables');
  return element('table', ['box', 'variables', box.running && 'running'], heading(box, []) + body);
}

function objectTable(box: ObjectBox, context: TableContext): string {
  const { cell } = box;
  const classes = ['box', 'object', box.unreachable && 'unreachable'];
  const { content } = cell;
  if (content.kind === 'array' && fitsInStrip(content)) {
    const lanes = lanesClass(content.elements.slice(content.indices[0] === 0 ? 1 : 0), context);
    const strip = element(
      'td',
      ['holder'],
      stripMarkup(cell, content, context.brackets.get(cell.id) ?? []),
      2,
    );
    return element('table', [...classes, 'open'], heading(box, [cell]) + element('tr', [lanes], strip));
  }
  if (['struct', 'array', 'map', 'channel', 'closure'].includes(content.kind)) {
    return element('table', classes, heading(box, [cell]) + partRows(cell, outermost, context));
  }
  const value = element('tr', cellClasses(cell), element('td', ['value'], valueMarkup(cell), 2));
  return element('table', classes, heading(box, []) + value + innerRows(cell, outermost, context));
}

/** `standsFor` holds the object's cell when the heading is what arrows to the whole object end on. */
function heading(box: Box, standsFor: Cell[]): string {
  const storage = box.kind === 'object' ? storageBadge(box.cell, ['heap', 'stack']) : '';
  const fitsOneLine = box.title.length + box.note.length + (storage ? 6 : 0) <= longestHeadingLine;
  const note = box.note && textSpan(fitsOneLine ? 'note' : 'note below', box.note, longest.note);
  const title = textSpan('title', box.title, longest.title);
  const content = fitsOneLine ? title + note + storage : title + storage + note;
  return element('tr', ['heading', ...standsFor.flatMap(cellClasses)], element('th', [], content, 2));
}

function storageBadge({ storage }: Cell, shown: string[]): string {
  return storage && shown.includes(storage) ? element('span', ['storage', storage], storage) : '';
}

function cellRows(cell: Cell, nesting: Nesting, context: TableContext): string {
  const { content } = cell;
  const label = nesting.rails + textSpan('name', cell.label, longest.name) + storageBadge(cell, ['heap']);
  const classes = [...cellClasses(cell), nesting.spare && 'spare'];
  if (content.kind === 'array' && fitsInStrip(content)) {
    const strip = stripMarkup(cell, content, context.brackets.get(cell.id) ?? []);
    const cells = element('th', [], label) + element('td', ['holder'], strip);
    return element('tr', [...classes, lanesClass(content.elements, context)], cells);
  }
  const row = element('tr', classes, element('th', [], label) + element('td', ['value'], valueMarkup(cell)));
  return row + innerRows(cell, nesting, context);
}

function innerRows(cell: Cell, nesting: Nesting, context: TableContext): string {
  const whole = cell.content.kind === 'interface' ? cell.content.value : cell;
  return partRows(whole, { ...nesting, rails: nesting.rails + element('i', ['rail']) }, context);
}

function partRows(whole: Cell, nesting: Nesting, context: TableContext): string {
  const { content } = whole;
  const rows =
    content.kind === 'array'
      ? elementRows(whole, content, nesting, context)
      : partsOf(whole).map((part) => cellRows(part, nesting, context));
  const hidden = hiddenCountOf(whole);
  if (hidden > 0) rows.push(wideRow(nesting, `… ${hidden} more`, unfoldClasses(whole.id)));
  const remark = remarkOn(whole);
  if (remark) rows.push(wideRow(nesting, remark));
  return rows.join('');
}

/** An array from top to bottom, with its slices as brackets at its left and a key to them below. */
function elementRows(array: Cell, content: ArrayContent, nesting: Nesting, context: TableContext): string[] {
  const slots = slotsOf(content);
  const brackets = context.brackets.get(array.id) ?? [];
  const rail = (bracket: Bracket, classes: string[]): string =>
    element('i', ['upright', ...classes, ...bracket.holderIds.map((id) => `bracket-${id}`)]);
  const rows = slots.map((slot, position) => {
    const rails = brackets.map((bracket) => rail(bracket, bracketClasses(bracket, slots, position)));
    const inside = { rails: nesting.rails + rails.join(''), spare: nesting.spare || isSpare(slot, brackets) };
    if (slot.element) return cellRows(slot.element, inside, context);
    if (slot.end === Infinity) return wideRow(inside, '… not known');
    return wideRow(inside, `… ${slot.end - slot.start} more`, unfoldClasses(array.id));
  });
  const keys = brackets.map((bracket, position) => {
    const rails = brackets.slice(0, position).map((earlier) => rail(earlier, []));
    const spare = spareText(bracket);
    const text = escapeLabel(`${bracket.label} = ${windowText(bracket.slice)}`);
    const key = nesting.rails + rails.join('') + rail(bracket, ['key']) + text;
    const classes = ['bracket-label', ...bracket.holderIds.map((id) => `bracket-${id}`)];
    return element('tr', classes, element('td', [], key + (spare && element('span', ['aside'], spare)), 2));
  });
  return [...rows, ...keys];
}

function wideRow(nesting: Nesting, text: string, className?: string): string {
  return element('tr', ['remark', className], element('td', [], nesting.rails + escapeLabel(text), 2));
}

/** Arrows reach an element of a strip from above, along lanes that the row keeps free. */
function lanesClass(elements: Cell[], { tips }: TableContext): string | false {
  const count = elements.filter(({ id }) => tips.has(id)).length;
  return count > 0 && `lanes lanes-${Math.min(count, mostLanes)}`;
}
