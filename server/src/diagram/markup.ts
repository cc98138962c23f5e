/** The pieces of a box's label. The class names are what media/panel-boxes.css and the webview rely on. */
import type { Cell, SliceContent } from '../protocol/snapshot';
import { isContainer, unboxed } from './cells';
import { clip, escapeLabel } from './escape';

export type ClassNames = (string | false | undefined)[];

/** Longer text is cut; the cell's tooltip has all of it. */
export const longest = { name: 18, type: 18, value: 26, before: 14, title: 30, note: 44 };

const dot = element('span', ['dot']);
const unknown = element('span', ['unknown'], '?');
const nil = element('span', ['nil'], 'nil');

export function element(tag: string, classes: ClassNames, content = '', columns = 1): string {
  const names = classes.filter(Boolean).join(' ');
  const span = columns > 1 ? ` colspan='${columns}'` : '';
  return `<${tag}${names ? ` class='${names}'` : ''}${span}>${content}</${tag}>`;
}

export function textSpan(className: string, text: string, most: number): string {
  return element('span', [className], escapeLabel(clip(text, most)));
}

/** An interface and the value in it share one element. */
export function cellClasses(cell: Cell): ClassNames {
  const cells = [...new Set([cell, unboxed(cell)])];
  return [
    'cell',
    ...cells.map(({ id }) => `cell-${id}`),
    cells.some(({ change }) => change) && 'changed',
    ...cells.map(({ content, id }) => content.kind === 'folded' && unfoldClasses(id)),
  ];
}

export function unfoldClasses(cellId: string): string {
  return `unfold unfold-${cellId}`;
}

/**
 * What stands beside a cell's name: its old value if the step changed it, then its value or its type.
 * `address` is a pointer's value as Go would write it, where it has one: `&x`.
 */
export function valueMarkup(cell: Cell, address?: string): string {
  const before = cell.change?.before;
  const { content } = cell;
  const isSame =
    content.kind === 'scalar' ? content.text === before : content.kind === 'unknown' && before === '?';
  const old =
    before === undefined || isSame ? '' : element('del', [], escapeLabel(clip(before, longest.before)));
  const assumed = cell.assumed ? element('span', ['aside'], 'assumed') : '';
  return old + contentMarkup(cell, address) + assumed;
}

function contentMarkup({ content, type, storage }: Cell, address: string | undefined): string {
  const typeName = textSpan('type', type, longest.type);
  // `nil` and `?` do not show what kind of thing a variable is. For every field, that would take too much room.
  const variableType = storage && type !== '?' ? typeName : '';
  switch (content.kind) {
    case 'scalar':
      return content.text === 'nil' ? nil + variableType : textSpan('text', content.text, longest.value);
    case 'unknown':
      return unknown + variableType;
    case 'folded':
      return textSpan(
        'summary',
        content.summary.includes('…') ? content.summary : `${content.summary} …`,
        longest.value,
      );
    case 'pointer':
      if (content.captured) return element('span', ['captured'], 'captured') + dot;
      return (address ? textSpan('text', address, longest.name) : typeName) + dot;
    case 'slice':
      return sliceMarkup(content) + dot;
    case 'interface':
      return textSpan('dynamic-type', content.value.type, longest.type) + heldMarkup(content.value, address);
    default:
      return typeName;
  }
}

/** An interface's value, without its type, which has been shown already. */
function heldMarkup(value: Cell, address: string | undefined): string {
  const { content } = value;
  if (content.kind === 'scalar' && content.text === 'nil') return nil;
  if (content.kind === 'pointer' && !address) return dot;
  if (content.kind === 'unknown') return unknown;
  return isContainer(value) ? '' : contentMarkup(value, address);
}

function sliceMarkup({ length, capacity, grown }: SliceContent): string {
  const capacityText = element('span', [grown && 'grown'], `cap ${capacity ?? '?'}`);
  return element('span', ['text'], `len ${length ?? '?'} · ${capacityText}`);
}
