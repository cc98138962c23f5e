/**
 * A scene as a Mermaid flowchart that stands alone. It has no style sheet and its edges end on boxes,
 * so labels are plain lines and each edge says which cells it joins.
 */
import type { Cell, Sentence } from '../protocol/snapshot';
import { type ArrayContent, hiddenCountOf, partsOf, remarkOn, slotsOf, unboxed, windowText } from './cells';
import { clip, escapeLabel } from './escape';
import { copyArrowTo, isChanged } from './picture';
import type { Box, BoxedCell, Link, Scene } from './scene';
import { fitsInStrip } from './strip';
import { sentenceText } from './text';

interface Edge {
  from: Box;
  to: Box;
  lines: string[];
  stroke: (typeof strokes)[keyof typeof strokes];
}

const longestValue = 60;

/** What stands before and after an edge's label. */
const strokes = { plain: ['--', '-->'], changed: ['==', '==>'], copy: ['-.', '.->'] } as const;

export function mermaidOf(scene: Scene, caveats: readonly Sentence[] = []): string {
  const nodeNames = new Map(scene.boxes.map((box, index) => [box, `n${index + 1}`]));
  const cells = [...scene.cells.values()];
  const changed = new Set(cells.filter(({ cell }) => cell.change).map(({ box }) => box));
  const node = (box: Box): string => {
    const fades = box.kind === 'object' && box.unreachable;
    const look = fades ? 'unreachable' : changed.has(box) && 'changed';
    return `${nodeNames.get(box)}["${labelOf(scene, box)}"]${look ? `:::${look}` : ''}`;
  };
  const statement = ({ from, to, lines, stroke: [start, end] }: Edge): string => {
    const label = leftAligned(lines.map(escapeLabel).join('<br/>'));
    return `${nodeNames.get(from)} ${start} "${label}" ${end} ${nodeNames.get(to)}`;
  };
  const edges = [...scene.links.map(linkEdge), ...cells.flatMap((boxed) => copyEdge(scene, boxed) ?? [])];
  // Not every layout of Mermaid's can draw several loops on one node, so they share an edge.
  const loops = scene.boxes.flatMap((box) => {
    const inside = edges.filter(({ from, to }) => from === box && to === box);
    const [first] = inside;
    if (!first) return [];
    const stroke = inside.every((edge) => edge.stroke === first.stroke) ? first.stroke : strokes.plain;
    return { ...first, stroke, lines: inside.flatMap(({ lines }) => lines) };
  });
  const statements = [
    '%%{init: {"flowchart": {"wrappingWidth": 800}}}%%',
    ...scene.boxes.map(node),
    ...[...edges.filter(({ from, to }) => from !== to), ...loops].map(statement),
    ...(caveats.length > 0 ? [caveatsNode(caveats)] : []),
    'classDef unreachable stroke-dasharray:4,opacity:0.6',
    'classDef changed stroke:#c80,stroke-width:2px',
  ];
  return `flowchart LR\n${statements.map((statement) => `  ${statement}\n`).join('')}`;
}

function linkEdge(link: Link): Edge {
  const stroke = isChanged(link.from) ? strokes.changed : strokes.plain;
  return { from: link.from.box, to: link.to.box, lines: [edgeText(link)], stroke };
}

function copyEdge(scene: Scene, copy: BoxedCell): Edge | undefined {
  const arrow = copyArrowTo(copy, scene);
  const original = arrow && scene.cells.get(arrow.from);
  if (!original) return undefined;
  const words = [
    'copy',
    localName(original) && `of ${localName(original)}`,
    localName(copy) && `to ${localName(copy)}`,
  ];
  return { from: original.box, to: copy.box, lines: [words.filter(Boolean).join(' ')], stroke: strokes.copy };
}

function caveatsNode(caveats: readonly Sentence[]): string {
  const lines = caveats.map((caveat) => escapeLabel(sentenceText(caveat)));
  return `caveats("${leftAligned(['<b>Not exact</b>', ...lines].join('<br/>'))}")`;
}

/** Versions of Mermaid that read every label as Markdown leave a block of HTML alone. */
export function leftAligned(content: string): string {
  return `<p align='left'>${content}</p>`;
}

function labelOf(scene: Scene, box: Box): string {
  const storage = box.kind === 'object' && box.cell.storage !== 'unknown' && box.cell.storage;
  const notes = [storage, box.note].flatMap((note) => (note ? ` · ${escapeLabel(note)}` : []));
  const roots = box.kind === 'object' ? [box.cell] : box.variables;
  const lines = roots.flatMap((cell) =>
    box.kind === 'object' ? linesOf(scene, cell) : variableLines(scene, cell),
  );
  return leftAligned([`<b>${escapeLabel(box.title)}</b>${notes.join('')}`, ...lines].join('<br/>'));
}

/** A struct has a line for each field and none of its own, so it gets one to say where it lives. */
function variableLines(scene: Scene, cell: Cell): string[] {
  const lines = linesOf(scene, cell);
  if (cell.storage !== 'stack' && cell.storage !== 'heap') return lines;
  const [own, ...parts] = valueOf(cell) || cell.change ? lines : [escapeLabel(cell.label), ...lines];
  return [`${own} · ${cell.storage}`, ...parts];
}

function linesOf(scene: Scene, cell: Cell): string[] {
  const name = escapeLabel(localName(scene.cells.get(cell.id)));
  const value = valueOf(cell);
  const line = [name, value].filter(Boolean).join(' = ');
  const own = value || cell.change ? [(line + markOf(cell)).trimStart()] : [];
  const whole = unboxed(cell);
  if (whole.content.kind === 'array' && fitsInStrip(whole.content)) return own;
  return [...own, ...partsOf(whole).flatMap((part) => linesOf(scene, part))];
}

/** Bold alone does not show on a pointer's dot. */
function markOf({ change }: Cell): string {
  if (!change) return '';
  return change.before === undefined ? ' ◀ new' : ' ◀ changed';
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
