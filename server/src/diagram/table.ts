/**
 * A box as an HTML table. The parts of a struct are indented rows, not a nested table, so that every
 * cell reaches both sides of its box and an arrow can end on it without crossing another.
 */
import { mostLanes } from '../protocol/picture';
import type { Cell } from '../protocol/snapshot';
import { type Bracket, bracketClasses, drawnBrackets, holderClasses, isSpare, spareText } from './brackets';
import {
  type ArrayContent,
  hiddenCountOf,
  isContainer,
  partsOf,
  remarkOn,
  type Slot,
  slotsOf,
  unboxed,
  windowText,
} from './cells';
import { escapeLabel } from './escape';
import {
  cellClasses,
  type ClassNames,
  element,
  longest,
  textSpan,
  unfoldClasses,
  valueMarkup,
} from './markup';
import { branchesMarkup, branchesOf, isLinkField, linkMarkup } from './nodes';
import type { Form } from './plan/forms';
import type { NodeType } from './plan/links';
import type { Box, ObjectBox } from './scene';
import { fitsInStrip, gridRowMarkup, stripMarkup } from './strip';

export interface TableContext {
  brackets: Map<string, Bracket[]>;
  /** The ids of the cells that an arrow ends on. */
  tips: Set<string>;
  /** By the id of a pointer to a variable or to a part of one: `&x`, `&p.Name`. */
  addresses: Map<string, string>;
  /** By box id. */
  forms: Map<string, Form>;
}

interface Row {
  classes: ClassNames;
  /** The marks at its left: one for each cell that it is inside, and for each slice that covers it. */
  rails: string;
  label: string;
  /** The second column. A row with none is one wide column. */
  value?: string;
}

/** A heading with more characters than this puts its note on a second line. */
const longestHeadingLine = 24;

const packageAndArguments = /\w+\.(?=\w+(\[|$))|\[.*/g;

export function tableOf(box: Box, context: TableContext): string {
  if (box.kind === 'object') return objectTable(box, context);
  const rows = box.variables.flatMap((cell) => {
    const isShadowed = box.variables.findLast(({ label }) => label === cell.label) !== cell;
    return cellRows(cell, context, isShadowed ? element('span', ['aside'], 'outer') : '');
  });
  const body = rowsMarkup(rows.length > 0 ? rows : [remarkRow('no variables')]);
  return element('table', ['box', 'variables', box.running && 'running'], heading(box, []) + body);
}

function objectTable(box: ObjectBox, context: TableContext): string {
  const { cell } = box;
  const { content } = cell;
  const classes = ['box', 'object', box.unreachable && 'unreachable'];
  const form = context.forms.get(box.id);
  const wholeHeading = heading(box, cellClasses(cell), form);
  if (form && form.shape !== 'row') {
    return element('table', [...classes, 'linked', form.shape], wholeHeading + nodeBody(cell, form, context));
  }
  if (content.kind === 'array' && fitsInStrip(content)) {
    const lanes = lanesClass(content.elements.slice(content.indices[0] === 0 ? 1 : 0), context);
    if (form) {
      const row = gridRowMarkup(cell, content, context.brackets.get(cell.id) ?? [], form);
      const caption = element('td', ['caption'], storageBadge(cell, ['heap', 'stack']));
      const columns = element('td', ['holder'], row) + caption;
      return element(
        'table',
        [...classes, 'open', 'grid-row'],
        element('tr', [...cellClasses(cell), lanes], columns),
      );
    }
    const strip = element(
      'td',
      ['holder'],
      stripMarkup(cell, content, context.brackets.get(cell.id) ?? []),
      2,
    );
    return element('table', [...classes, 'open'], wholeHeading + element('tr', [lanes], strip));
  }
  if (isContainer(cell)) {
    return element('table', classes, wholeHeading + rowsMarkup(partRows(cell, context)));
  }
  const value = element('tr', cellClasses(cell), valueColumn(cell, context, 2));
  return element('table', classes, heading(box, []) + value + rowsMarkup(innerRows(cell, context)));
}

function nodeBody(node: Cell, type: NodeType, context: TableContext): string {
  const branches = branchesOf(node, type);
  const rows = partsOf(node).flatMap((field): Row[] => {
    if (branches.includes(field)) return [];
    if (!isLinkField(field, type) || context.addresses.has(field.id)) return cellRows(field, context);
    const label = textSpan('name', field.label, longest.name);
    return [
      { classes: cellClasses(field), rails: '', label, value: element('td', ['value'], linkMarkup(field)) },
    ];
  });
  return rowsMarkup([...rows, ...remarkRows(node)]) + (branches.length > 0 ? branchesMarkup(branches) : '');
}

/** Nodes are many and alike, so they are named briefly, and a badge takes the place of where each was made. */
export function headingOf(
  box: Box,
  form: Form | undefined,
): { title: string; note: string; hasBadge: boolean; fitsOneLine: boolean } {
  const hasBadge = box.kind === 'object' && storageBadge(box.cell, ['heap', 'stack']) !== '';
  const note = form && box.kind === 'object' && (hasBadge || box.unreachable) ? '' : box.note;
  const title = form ? box.title.replace(packageAndArguments, '') : box.title;
  const fitsOneLine = !note || title.length + note.length + (hasBadge ? 6 : 0) <= longestHeadingLine;
  return { title, note, hasBadge, fitsOneLine };
}

function heading(box: Box, classes: ClassNames, form?: Form): string {
  const storage = box.kind === 'object' ? storageBadge(box.cell, ['heap', 'stack']) : '';
  const { title: name, note: text, fitsOneLine } = headingOf(box, form);
  const note = text && textSpan(fitsOneLine ? 'note' : 'note below', text, longest.note);
  const title = textSpan('title', name, longest.title);
  const content = fitsOneLine ? title + note + storage : title + storage + note;
  return element('tr', ['heading', ...classes], element('th', [], content, 2));
}

function storageBadge({ storage }: Cell, shown: string[]): string {
  return storage && shown.includes(storage) ? element('span', ['storage'], storage) : '';
}

function rowsMarkup(rows: Row[]): string {
  const markup = ({ classes, rails, label, value }: Row): string => {
    const columns = value ? element('th', [], rails + label) + value : element('td', [], rails + label, 2);
    return element('tr', classes, columns);
  };
  return rows.map(markup).join('');
}

function cellRows(cell: Cell, context: TableContext, aside = ''): Row[] {
  const { content } = cell;
  const label = textSpan('name', cell.label, longest.name) + aside + storageBadge(cell, ['heap']);
  const classes = cellClasses(cell);
  if (content.kind === 'array' && fitsInStrip(content)) {
    const value = element('td', ['holder'], stripMarkup(cell, content, context.brackets.get(cell.id) ?? []));
    return [{ classes: [...classes, lanesClass(content.elements, context)], rails: '', label, value }];
  }
  return [{ classes, rails: '', label, value: valueColumn(cell, context) }, ...innerRows(cell, context)];
}

function valueColumn(cell: Cell, { addresses }: TableContext, columns = 1): string {
  return element('td', ['value'], valueMarkup(cell, addresses.get(unboxed(cell).id)), columns);
}

function innerRows(cell: Cell, context: TableContext): Row[] {
  const whole = unboxed(cell);
  const isEmptyStruct = whole.content.kind === 'struct' && partsOf(whole).length + hiddenCountOf(whole) === 0;
  if (isEmptyStruct) return [];
  return partRows(whole, context).map((row) => ({
    ...row,
    rails: element('i', ['rail']) + row.rails,
  }));
}

function partRows(whole: Cell, context: TableContext): Row[] {
  const { content } = whole;
  const rows =
    content.kind === 'array'
      ? elementRows(whole, content, context)
      : partsOf(whole).flatMap((part) => cellRows(part, context));
  return [...rows, ...remarkRows(whole)];
}

function remarkRows(whole: Cell): Row[] {
  const rows: Row[] = [];
  const hidden = hiddenCountOf(whole);
  if (hidden > 0) rows.push(remarkRow(`… ${hidden} more`, unfoldClasses(whole.id)));
  const remark = remarkOn(whole);
  if (remark) rows.push(remarkRow(remark));
  return rows;
}

/** An array from top to bottom, with its slices as brackets at its left and a key to them below. */
function elementRows(array: Cell, content: ArrayContent, context: TableContext): Row[] {
  if (content.length === 0) return [];
  const slots = slotsOf(content);
  const brackets = context.brackets.get(array.id) ?? [];
  const { drawn, note } = drawnBrackets(brackets);
  const elements = slots.flatMap((slot, position) => {
    const rows = slot.element ? cellRows(slot.element, context) : [gapRow(array, slot)];
    const spare = isSpare(slot, brackets) && 'spare';
    return rows.map((row, index) => {
      // Of an element's rows, only the first can open a bracket and only the last can close it.
      const belongs = (name: string): boolean =>
        (name !== 'opens' || index === 0) && (name !== 'closes' || index === rows.length - 1);
      const rails = drawn.map((bracket) => upright(bracketClasses(bracket, slots, position).filter(belongs)));
      return { ...row, classes: [...row.classes, spare], rails: rails.join('') + row.rails };
    });
  });
  return [...elements, ...drawn.map(keyRow), ...(note ? [remarkRow(note)] : [])];
}

function gapRow(array: Cell, { start, end }: Slot): Row {
  return end === Infinity
    ? remarkRow('… not known')
    : remarkRow(`… ${end - start} more`, unfoldClasses(array.id));
}

function keyRow(bracket: Bracket, position: number): Row {
  const spare = spareText(bracket);
  return {
    classes: ['bracket-label', ...holderClasses(bracket)],
    rails: upright([]).repeat(position) + upright(['key']),
    label:
      escapeLabel(`${bracket.label} = ${windowText(bracket.slice)}`) +
      (spare && element('span', ['aside'], spare)),
  };
}

function upright(classes: ClassNames): string {
  return element('i', ['upright', ...classes]);
}

function remarkRow(text: string, className?: string): Row {
  return { classes: ['remark', className], rails: '', label: escapeLabel(text) };
}

/** Arrows reach an element of a strip from above, along lanes that the row keeps free. */
function lanesClass(elements: Cell[], { tips }: TableContext): string | false {
  const count = elements.filter(({ id }) => tips.has(id)).length;
  return count > 0 && `lanes lanes-${Math.min(count, mostLanes)}`;
}
