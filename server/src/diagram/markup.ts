/** The pieces of a box's label. The class names are what media/panel-boxes.css and the webview rely on. */
import type { Cell, SliceContent } from '../trace/snapshot';
import { clip, escapeLabel } from './escape';

export type ClassNames = (string | false | undefined)[];

/** Longer text is cut; the cell's tooltip has all of it. */
export const longest = { name: 18, type: 18, value: 26, before: 14, title: 30, note: 36 };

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
  const cells = cell.content.kind === 'interface' ? [cell, cell.content.value] : [cell];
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

/** What stands beside a cell's name: its old value if the step changed it, then its value or its type. */
export function valueMarkup(cell: Cell): string {
  const before = cell.change?.before;
  const old = before === undefined ? '' : element('del', [], escapeLabel(clip(before, longest.before)));
  const assumed = cell.assumed ? element('span', ['aside'], 'assumed') : '';
  return old + contentMarkup(cell) + assumed;
}

function contentMarkup({ content, type }: Cell): string {
  const dot = element('span', ['dot']);
  switch (content.kind) {
    case 'scalar':
      return textSpan(content.text === 'nil' ? 'nil' : 'text', content.text, longest.value);
    case 'unknown':
      return element('span', ['unknown'], '?');
    case 'folded':
      return textSpan('summary', content.summary, longest.value);
    case 'pointer':
      return textSpan('type', type, longest.type) + dot;
    case 'slice':
      return sliceMarkup(content) + dot;
    case 'interface': {
      const { value } = content;
      const showsOnlyItsType = !['scalar', 'unknown', 'folded', 'slice'].includes(value.content.kind);
      const tag = textSpan('dynamic-type', value.type, longest.type);
      if (!showsOnlyItsType) return tag + contentMarkup(value);
      return value.content.kind === 'pointer' ? tag + dot : tag;
    }
    default:
      return textSpan('type', type, longest.type);
  }
}

function sliceMarkup({ length, capacity, grown }: SliceContent): string {
  const capacityText = element('span', [grown && 'grown'], `cap ${capacity ?? '?'}`);
  return element('span', ['text'], `len ${length ?? '?'} · ${capacityText}`);
}
