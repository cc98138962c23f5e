/**
 * A scene as a Mermaid flowchart that stands alone. It has no style sheet and its edges end on boxes,
 * so labels are plain lines and each edge says which cells it joins.
 */
import type { Cell, Sentence } from '../protocol/snapshot';
import { type ArrayContent, hiddenCountOf, partsOf, remarkOn, slotsOf, unboxed, windowText } from './cells';
import { clip, escapeLabel } from './escape';
import type { Box, BoxedCell, Link, Scene } from './scene';
import { fitsInStrip } from './strip';
import { sentenceText } from './text';

const longestValue = 60;

export function mermaidOf(scene: Scene, caveats: readonly Sentence[] = []): string {
  const nodeNames = new Map(scene.boxes.map((box, index) => [box, `n${index + 1}`]));
  const node = (box: Box): string => {
    const fades = box.kind === 'object' && box.unreachable ? ':::unreachable' : '';
    return `${nodeNames.get(box)}["${labelOf(scene, box)}"]${fades}`;
  };
  const edge = (from: Box, to: Box, links: Link[]): string => {
    const label = links.map((link) => escapeLabel(edgeText(link))).join('<br/>');
    return `${nodeNames.get(from)} -- "${block(label)}" --> ${nodeNames.get(to)}`;
  };
  // Not every layout of Mermaid's can draw several loops on one node, so they share an edge.
  const loops = scene.boxes.flatMap((box) => {
    const inside = scene.links.filter(({ from, to }) => from.box === box && to.box === box);
    return inside.length > 0 ? edge(box, box, inside) : [];
  });
  const crossings = scene.links.filter(({ from, to }) => from.box !== to.box);
  const statements = [
    '%%{init: {"flowchart": {"wrappingWidth": 800}}}%%',
    ...scene.boxes.map(node),
    ...crossings.map((link) => edge(link.from.box, link.to.box, [link])),
    ...loops,
    ...(caveats.length > 0 ? [caveatsNode(caveats)] : []),
    'classDef unreachable stroke-dasharray:4,opacity:0.6',
  ];
  return `flowchart LR\n${statements.map((statement) => `  ${statement}\n`).join('')}`;
}

function caveatsNode(caveats: readonly Sentence[]): string {
  const lines = caveats.map((caveat) => escapeLabel(sentenceText(caveat)));
  return `caveats("${block(['<b>Not exact</b>', ...lines].join('<br/>'))}")`;
}

/** Versions of Mermaid that read every label as Markdown leave a block of HTML alone. */
function block(content: string): string {
  return `<p align='left'>${content}</p>`;
}

function labelOf(scene: Scene, box: Box): string {
  const storage = box.kind === 'object' && box.cell.storage !== 'unknown' && box.cell.storage;
  const notes = [storage, box.note].flatMap((note) => (note ? ` · ${escapeLabel(note)}` : []));
  const roots = box.kind === 'object' ? [box.cell] : box.variables;
  const lines = roots.flatMap((cell) => linesOf(scene, cell));
  return block([`<b>${escapeLabel(box.title)}</b>${notes.join('')}`, ...lines].join('<br/>'));
}

function linesOf(scene: Scene, cell: Cell): string[] {
  const name = escapeLabel(localName(scene.cells.get(cell.id)));
  const value = valueOf(cell);
  const own = value ? [name ? `${name} = ${value}` : value] : [];
  const whole = unboxed(cell);
  if (whole.content.kind === 'array' && fitsInStrip(whole.content)) return own;
  return [...own, ...partsOf(whole).flatMap((part) => linesOf(scene, part))];
}

/** Escaped, with what the step changed in bold. */
function valueOf(cell: Cell): string {
  const value = contentOf(cell);
  if (!value || !cell.change) return value + (cell.assumed ? ' (assumed)' : '');
  const { before } = cell.change;
  return `<b>${value}</b>${before === undefined ? '' : ` (was ${escapeLabel(clip(before, longestValue))})`}`;
}

function contentOf(cell: Cell): string {
  const { content } = cell;
  switch (content.kind) {
    case 'scalar':
      return escapeLabel(clip(content.text, longestValue));
    case 'unknown':
      return '?';
    case 'folded':
      return escapeLabel(content.summary);
    case 'pointer':
      return content.captured ? '● captured' : '●';
    case 'slice':
      return `● len ${content.length ?? '?'}, cap ${content.capacity ?? '?'}`;
    case 'interface':
      return `(${escapeLabel(content.value.type)}) ${contentOf(content.value)}`.trimEnd();
    case 'array':
      return remarkOn(cell) ?? arrayText(content);
    default:
      return [remarkOn(cell), hiddenCountOf(cell) > 0 && `… ${hiddenCountOf(cell)} more`]
        .filter(Boolean)
        .join(', ');
  }
}

function arrayText(array: ArrayContent): string {
  const slots = slotsOf(array);
  if (fitsInStrip(array)) {
    return `[${slots.map(({ element }) => (element ? valueOf(element) : '…')).join(', ')}]`;
  }
  return slots.some(({ element }) => !element) ? `${array.length ?? '?'} elements, not all shown` : '';
}

function edgeText({ from, to, slice }: Link): string {
  const target = localName(to) + (slice ? windowText(slice) : '');
  return [localName(from) || '●', target].filter(Boolean).join(' → ');
}

function localName(boxed: BoxedCell | undefined): string {
  return boxed?.path.replace(/^\./, '') ?? '';
}
