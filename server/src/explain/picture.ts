/** The small picture in a hover. All text is on opaque fills, so one image suits every theme. */
import { clip } from '../diagram/escape';

export type Picture = SharedPicture | WindowsPicture | LayoutPicture;

/** Names with arrows to one piece of memory. The first name stands on the left. */
export interface SharedPicture {
  readonly kind: 'shared';
  readonly target: string;
  readonly names: readonly { readonly text: string; readonly certain: boolean }[];
}

/** Slices on the cells of one array. */
export interface WindowsPicture {
  readonly kind: 'windows';
  readonly windows: readonly Window[];
}

export interface Window {
  readonly text: string;
  readonly offset: number;
  readonly length: number;
  readonly capacity: number;
}

/** A struct's bytes, in order. */
export interface LayoutPicture {
  readonly kind: 'layout';
  readonly segments: readonly Segment[];
}

export interface Segment {
  /** `rest` stands for the fields that do not fit. */
  readonly kind: 'field' | 'padding' | 'rest';
  readonly text: string;
  readonly offset: number;
  readonly size: number;
}

/** An array with more cells than this is drawn as one box. */
export const MAX_CELLS = 16;

const COLOURS = {
  subject: '#1f6fc5',
  other: '#5f6b7a',
  memory: '#f2d58a',
  unused: '#d0d7de',
  ink: '#1f2328',
  line: '#848d97',
};
const MAX_ROWS = 3;
const MAX_LABEL = 26;
const CHARACTER = 6.7;
const PADDING = 7;
const BOX = 18;
const ROW = 21;
const ARROW = 30;
const CELL = 30;

interface Drawing {
  readonly width: number;
  readonly rows: number;
  readonly shapes: readonly string[];
}

export function svgOf(picture: Picture): string {
  const { width, rows, shapes } = draw(picture);
  const size = `width="${Math.ceil(width) + 1}" height="${rows * ROW}"`;
  const font = 'font-family="Menlo,Consolas,DejaVu Sans Mono,monospace" font-size="11"';
  return `<svg xmlns="http://www.w3.org/2000/svg" ${size} ${font} text-anchor="middle">${shapes.join('')}</svg>`;
}

function draw(picture: Picture): Drawing {
  if (picture.kind === 'layout') return drawLayout(picture);
  return picture.kind === 'shared' ? drawShared(picture) : drawWindows(picture);
}

/** Each name stands over its range of bytes. */
function drawLayout({ segments }: LayoutPicture): Drawing {
  let x = 0;
  const shapes = segments.flatMap(({ kind, text, offset, size }) => {
    const bytes = `${offset}–${offset + size}`;
    const width = Math.max(widthOf(text), widthOf(bytes));
    const start = x;
    x += width + 2;
    const isField = kind === 'field';
    return [
      label(start, 0, text, isField ? COLOURS.subject : COLOURS.other, '#fff', width),
      label(start, 1, bytes, kind === 'padding' ? COLOURS.unused : COLOURS.memory, COLOURS.ink, width),
    ];
  });
  return { width: x, rows: 2, shapes };
}

function drawShared({ target, names: [first, ...rest] }: SharedPicture): Drawing {
  const others = rest.slice(0, MAX_ROWS);
  const rows = Math.max(1, others.length);
  const middle = (rows - 1) / 2;
  const left = widthOf(first?.text ?? '');
  const start = left + ARROW;
  const end = start + widthOf(target);
  const shapes = [
    label(0, middle, first?.text ?? '', COLOURS.subject),
    arrow(left, centreOf(middle), start, centreOf(middle), first?.certain ?? true),
    label(start, middle, target, COLOURS.memory, COLOURS.ink),
    ...others.flatMap(({ text, certain }, row) => [
      label(end + ARROW, row, text, COLOURS.other),
      arrow(end + ARROW, centreOf(row), end, centreOf(middle) + (row - middle) * 6, certain),
    ]),
  ];
  return { width: Math.max(end, ...others.map(({ text }) => end + ARROW + widthOf(text))), rows, shapes };
}

/** A row for each slice: its elements filled and numbered, its spare capacity dashed. */
function drawWindows({ windows }: WindowsPicture): Drawing {
  const shown = windows.slice(0, MAX_ROWS);
  const start = Math.max(...shown.map(({ text }) => widthOf(text))) + ARROW;
  const shapes = shown.flatMap(({ text, offset, length, capacity }, row) => [
    label(0, row, text, row === 0 ? COLOURS.subject : COLOURS.other),
    arrow(widthOf(text), centreOf(row), start + offset * CELL, centreOf(row), true),
    ...Array.from({ length: capacity }, (_, index) => {
      const x = start + (offset + index) * CELL;
      if (index < length) return label(x, row, `[${index}]`, COLOURS.memory, COLOURS.ink, CELL - 1);
      return box(x + 0.5, row, CELL - 2, `fill="none" stroke="${COLOURS.line}" stroke-dasharray="3 2"`);
    }),
  ]);
  const cells = Math.max(...shown.map(({ offset, capacity }) => offset + capacity));
  return { width: start + cells * CELL, rows: shown.length, shapes };
}

function label(
  x: number,
  row: number,
  text: string,
  fill: string,
  ink = '#fff',
  width = widthOf(text),
): string {
  const position = `x="${x + width / 2}" y="${centreOf(row) + 4}"`;
  const content = escapeXml(clip(text, MAX_LABEL));
  return `${box(x, row, width, `fill="${fill}"`)}<text ${position} fill="${ink}">${content}</text>`;
}

function box(x: number, row: number, width: number, paint: string): string {
  return `<rect x="${x}" y="${centreOf(row) - BOX / 2}" width="${width}" height="${BOX}" rx="3" ${paint}/>`;
}

/** Dashed where it holds on only some paths. */
function arrow(fromX: number, fromY: number, toX: number, toY: number, certain: boolean): string {
  const neck = toX - Math.sign(toX - fromX) * 6;
  const dashes = certain ? '' : ' stroke-dasharray="3 2"';
  return (
    `<path d="M${fromX} ${fromY}L${neck} ${toY}" stroke="${COLOURS.line}" stroke-width="1.5"${dashes}/>` +
    `<path d="M${toX} ${toY}L${neck} ${toY - 3}v6z" fill="${COLOURS.line}"/>`
  );
}

function centreOf(row: number): number {
  return row * ROW + ROW / 2;
}

/** East Asian characters take two columns. */
function widthOf(text: string): number {
  const columns = [...clip(text, MAX_LABEL)].reduce((sum, letter) => sum + (letter >= '\u2e80' ? 2 : 1), 0);
  return Math.round(columns * CHARACTER) + 2 * PADDING;
}

/** XML has no way to write most control characters, or half of a surrogate pair. */
function escapeXml(text: string): string {
  return text
    .replace(/[\p{Cc}\p{Cs}\p{Bidi_Control}\ufffe\uffff]/gu, ' ')
    .replace(/[<>&]/g, (character) => `&#${character.charCodeAt(0)};`);
}
