/**
 * About how large the panel will draw a box, in pixels, so that room can be kept for it before it is drawn.
 * The figures follow media/panel-boxes.css. Where they fall short, the panel makes room when it sees the box.
 */
import { attachmentGaps, type Member } from '../../protocol/picture';
import type { Cell } from '../../protocol/snapshot';
import { bracketsOf } from '../brackets';
import { type ArrayContent, hiddenCountOf, isContainer, partsOf, remarkOn, slotsOf, unboxed } from '../cells';
import { longest, valueMarkup } from '../markup';
import { addressesOf, namesOf } from '../names';
import { branchesOf, isLinkField, linkMarkup } from '../nodes';
import type { Box, Scene } from '../scene';
import { fitsInStrip } from '../strip';
import { headingOf, type TableContext } from '../table';
import type { Form, Forms } from './forms';

export type Extent = Pick<Member, 'width' | 'height' | 'rowsLeft'>;

/** A box together with those that are attached to it. */
export interface Unit extends Extent {
  /** How far down it each cell's row begins, by id. */
  tops: Map<string, number>;
}

type Context = Pick<TableContext, 'brackets' | 'addresses'>;

interface Row {
  id?: string;
  label: number;
  value: number;
  height: number;
}

const character = 7.25;
const headingCharacter = 6.6;
const rowHeight = 23;
const padding = 17;
const rail = 11;
const badge = 40;
const branch = { width: 46, height: 35 };
const strip = { padding: 15, indices: 14, bracket: 23, caption: 44 };

/** By the id of the box that the others are attached to. */
export function unitsOf(scene: Scene, { forms, attachments }: Forms): Map<string, Unit> {
  const context = { brackets: bracketsOf(scene, namesOf(scene)), addresses: addressesOf(scene) };
  const units = new Map(scene.boxes.map((box) => [box.id, boxExtent(box, forms.get(box.id), context)]));
  const ownWidths = new Map([...units].map(([id, { width }]) => [id, width]));
  for (const [id, { to, beside }] of attachments) {
    const [part, whole] = [units.get(id), units.get(to)];
    if (!part || !whole) continue;
    const top = beside ? (whole.tops.get(beside) ?? 0) : whole.height + attachmentGaps.below;
    const left = beside ? (ownWidths.get(to) ?? 0) + attachmentGaps.beside : 0;
    if (beside) whole.rowsLeft = left;
    for (const [cell, y] of part.tops) whole.tops.set(cell, top + y);
    whole.width = Math.max(whole.width, left + part.width);
    whole.height = Math.max(whole.height, top + part.height);
    units.delete(id);
  }
  return units;
}

function boxExtent(box: Box, form: Form | undefined, context: Context): Unit {
  if (box.kind === 'object' && form?.shape === 'row') {
    const width = partsOf(box.cell).length * (Math.max(2, form.cellWidth) * character + strip.padding);
    return { width: width + strip.caption, height: rowHeight + strip.indices, tops: new Map() };
  }
  const { title: name, note, hasBadge, fitsOneLine } = headingOf(box, form);
  const title = Math.min(name.length, longest.title) * headingCharacter + (hasBadge ? badge : 0);
  const noteWidth = Math.min(note.length + 1, longest.note) * (headingCharacter - 1);
  const headingWidth = padding + (fitsOneLine ? title + noteWidth : Math.max(title, noteWidth));
  const rows = bodyRows(box, form, context);
  const tops = new Map<string, number>();
  let height = rowHeight + (fitsOneLine ? 2 : 15);
  for (const row of rows) {
    if (row.id) tops.set(row.id, height);
    height += row.height;
  }
  const labels = Math.max(0, ...rows.map(({ label }) => label));
  const widths = rows.map(({ label, value }) => (label > 0 ? labels + value : value));
  return { width: Math.max(box.kind === 'variables' ? 150 : 0, headingWidth, ...widths), height, tops };
}

function bodyRows(box: Box, form: Form | undefined, context: Context): Row[] {
  if (box.kind === 'variables') {
    return box.variables.length > 0 ? box.variables.flatMap((cell) => cellRows(cell, context)) : [wideRow(0)];
  }
  const { cell } = box;
  if (form && form.shape !== 'row') {
    const branches = branchesOf(cell, form);
    const fields = partsOf(cell).filter((field) => !branches.includes(field));
    const rows = fields.flatMap((field) =>
      isLinkField(field, form) ? [plainRow(field, linkMarkup(field))] : cellRows(field, context),
    );
    const foot = { label: 0, value: branches.length * branch.width, height: branch.height };
    return branches.length > 0 ? [...rows, foot] : rows;
  }
  if (cell.content.kind === 'array' && fitsInStrip(cell.content)) {
    return [{ ...stripRow(cell, cell.content, context), id: cell.content.elements[0]?.id }];
  }
  return isContainer(cell)
    ? partRows(cell, context)
    : cellRows({ ...cell, label: '', storage: undefined }, context);
}

function cellRows(cell: Cell, context: Context): Row[] {
  const row = plainRow(cell, valueMarkup(cell, context.addresses.get(unboxed(cell).id)));
  if (cell.content.kind === 'array' && fitsInStrip(cell.content)) {
    const { value, height } = stripRow(cell, cell.content, context);
    return [{ ...row, value: value + padding, height: height + 6 }];
  }
  const inner = partRows(unboxed(cell), context);
  return [row, ...inner.map((part) => ({ ...part, label: part.label && part.label + rail }))];
}

function partRows(whole: Cell, context: Context): Row[] {
  const own = context.brackets.get(whole.id) ?? [];
  const parts = partsOf(whole).flatMap((part) => cellRows(part, context));
  const gaps = whole.content.kind === 'array' ? slotsOf(whole.content).filter(({ element }) => !element) : [];
  const remark = remarkOn(whole);
  return [
    ...parts.map((row) => ({ ...row, label: row.label && row.label + own.length * rail })),
    ...gaps.map(() => wideRow(0)),
    ...own.map(({ label }) => ({ ...wideRow(label.length + 12), height: 18 })),
    ...(hiddenCountOf(whole) > 0 ? [wideRow(0)] : []),
    ...(remark ? [wideRow(remark.length * 0.8)] : []),
  ];
}

function plainRow(cell: Cell, markup: string): Row {
  const name = Math.min(cell.label.length, longest.name) * character;
  const label = name + padding + (cell.storage === 'heap' ? badge : 0);
  return { id: cell.id, label, value: markupWidth(markup) + padding, height: rowHeight };
}

function wideRow(characters: number): Row {
  return { label: 0, value: characters * character + padding, height: rowHeight };
}

function stripRow(array: Cell, content: ArrayContent, context: Context): Row {
  const own = context.brackets.get(array.id) ?? [];
  const cells = slotsOf(content).map(({ element }) => (element ? markupWidth(valueMarkup(element)) : 0));
  const width = cells.reduce((sum, cell) => sum + Math.max(12, cell) + strip.padding, 0);
  const captions = own.map(({ label }) => label.length * character);
  const lanes = own.some(({ slice }) => slice.offset > 0) ? 22 : 0;
  const height = lanes + rowHeight + strip.indices + own.length * strip.bracket;
  return { label: 0, value: Math.max(width, ...captions), height };
}

function markupWidth(markup: string): number {
  const text = markup
    .replace(/<del>/g, ' ')
    .replace(/<[^>]*>/g, '')
    .replace(/#\w+;/g, '_');
  return text.length * character + (markup.includes("'dot'") ? 16 : 0);
}
