/** A pointer graph as a Mermaid flowchart that stands alone, and in words. */
import { groupBy } from '../base/groups';
import { remember } from '../base/memo';
import { clip, escapeLabel } from '../diagram/escape';
import { leftAligned } from '../diagram/mermaid';
import { bottomOf } from './direction';
import type { Arrow, Box, Graph } from './graph';
import { linesText } from './notes';

/** The arrows between two boxes that are drawn as one. */
interface Edge extends Pick<Arrow, 'kind' | 'from' | 'to' | 'certain'> {
  readonly label: string[];
}

/** In characters. Versions of Mermaid wrap differently, so the lines are broken here. */
const WIDEST_LINE = 27;
const LONGEST_WORD = 32;
const MOST_LABEL_LINES = 3;

const SETTINGS = {
  layout: 'dagre',
  flowchart: { wrappingWidth: 400, padding: 8, nodeSpacing: 22, rankSpacing: 34 },
};

const SHAPES: Record<Box['kind'], [string, string]> = {
  variable: ['[', ']'],
  object: ['(', ')'],
  foreign: ['(', ')'],
  closure: ['(', ')'],
  result: ['[[', ']]'],
  goroutine: ['[[', ']]'],
  warning: ['[', ']'],
};

const LINKS: Record<Arrow['kind'], { must: string; may: string; verb: string }> = {
  points: { must: '-->', may: '-.->', verb: 'point to' },
  captures: { must: '-->', may: '-.->', verb: 'share' },
  copy: { must: '--o', may: '-.-o', verb: 'hold a copy from' },
  warns: { must: '---', may: '---', verb: 'concern' },
};

export function idOf(graph: Graph, box: Box): string {
  return `n${graph.boxes.indexOf(box) + 1}`;
}

/** `remarks` go in a box of their own, below the key. */
export function flowchartOf(graph: Graph, remarks: readonly string[]): string {
  const node = (box: Box): string => {
    const [open, close] = SHAPES[box.kind];
    return `${idOf(graph, box)}${open}"${labelOf(box)}"${close}:::${box.kind}`;
  };
  const edge = ({ kind, from, to, certain, label }: Edge): string => {
    const link = certain ? LINKS[kind].must : LINKS[kind].may;
    const text = label.length > 0 ? `|"${leftAligned(label.map(escapeLabel).join('<br/>'))}"|` : '';
    return `${idOf(graph, from)} ${link}${text} ${idOf(graph, to)}`;
  };
  const key = leftAligned(remarks.flatMap(wrapped).map(escapeLabel).join('<br/>'));
  const bottom = bottomOf(graph);
  const statements = [
    `%%{init: ${JSON.stringify(SETTINGS)}}%%`,
    ...graph.boxes.map(node),
    ...edgesOf(graph).map(edge),
    `key["${key}"]:::key`,
    ...(bottom ? [`${idOf(graph, bottom)} ~~~ key`] : []),
    'classDef foreign fill:none',
    'classDef warning stroke:#c80,stroke-width:2px',
    'classDef key fill:none,stroke:none',
  ];
  return `flowchart ${bottom ? 'TB' : 'LR'}\n${statements.map((statement) => `  ${statement}\n`).join('')}`;
}

/** For a screen reader: all that the picture says of each box. */
export function descriptionsOf(graph: Graph): Map<Box, string> {
  const edges = edgesOf(graph);
  const nameOf = (box: Box): string => {
    const namesakes = graph.boxes.filter(({ title }) => title === box.title);
    return namesakes.length > 1 ? `${box.title} #${namesakes.indexOf(box) + 1}` : box.title;
  };
  const describe = (box: Box): string => {
    const arrows = edges
      .filter(({ from }) => from === box)
      .map(({ kind, to, certain, label }) => {
        const detail = label.length > 0 ? ` (${label.join('; ')})` : '';
        const modal = certain ? 'must' : 'may';
        return kind === 'warns'
          ? `about ${nameOf(to)}`
          : `${modal} ${LINKS[kind].verb} ${nameOf(to)}${detail}`;
      });
    return [`${nameOf(box)} ${box.type}`.trim(), ...notesOf(box), ...arrows].join('; ');
  };
  return new Map(graph.boxes.map((box) => [box, describe(box)]));
}

function labelOf(box: Box): string {
  const [title, type] = [clip(box.title, LONGEST_WORD), clip(box.type, LONGEST_WORD)];
  const gap = title.length + type.length < WIDEST_LINE ? ' ' : '<br/>';
  const heading = `<b>${escapeLabel(title)}</b>${type ? gap + escapeLabel(type) : ''}`;
  return leftAligned([heading, ...notesOf(box).flatMap(wrapped).map(escapeLabel)].join('<br/>'));
}

function notesOf({ notes, isSeveral, kind }: Box): string[] {
  return isSeveral && kind !== 'variable' ? [...notes, 'stands for several'] : notes;
}

function wrapped(text: string): string[] {
  const lines: string[] = [];
  for (const word of text.split(/(?<!\blines?) /).map((each) => clip(each, LONGEST_WORD))) {
    const last = lines.at(-1);
    if (last !== undefined && last.length + word.length < WIDEST_LINE) {
      lines[lines.length - 1] = `${last} ${word}`;
    } else lines.push(word);
  }
  return lines;
}

function edgesOf(graph: Graph): Edge[] {
  const groups = new Map<string, Arrow[]>();
  for (const arrow of graph.arrows) {
    const { kind, from, to, certain } = arrow;
    if (
      !certain &&
      graph.arrows.some((other) => other.certain && other.line !== undefined && saysSame(arrow, other))
    ) {
      continue;
    }
    remember(groups, `${idOf(graph, from)} ${idOf(graph, to)} ${kind} ${certain}`, () => []).push(arrow);
  }
  return [...groups.values()].flatMap((arrows) => {
    const [first] = arrows;
    return first ? { ...first, label: edgeLabel(graph, arrows) } : [];
  });
}

function saysSame(a: Arrow, b: Arrow): boolean {
  return a.kind === b.kind && a.from === b.from && a.to === b.to && a.tail === b.tail && a.head === b.head;
}

function edgeLabel(graph: Graph, arrows: readonly Arrow[]): string[] {
  const byName = groupBy(arrows, (arrow) => clip(arrowText(arrow), WIDEST_LINE));
  const rows = [...byName].map(([name, named]) => [name, ...timesOf(graph, named)].filter(Boolean));
  if (rows.length === 1) return rows.flat();
  const lines = rows.map((row) => row.join(', ')).filter(Boolean);
  const shown = lines.slice(0, MOST_LABEL_LINES - 1);
  return lines.length > MOST_LABEL_LINES ? [...shown, `and ${lines.length - shown.length} more`] : lines;
}

function timesOf(graph: Graph, arrows: readonly Arrow[]): string[] {
  const isReplaced = (arrow: Arrow): boolean =>
    arrow.kind === 'points' &&
    arrow.line === undefined &&
    graph.arrows.some(
      ({ from, tail, line }) => from === arrow.from && tail === arrow.tail && line !== undefined,
    );
  const lines = arrows.flatMap(({ line }) => line ?? []);
  return [...(arrows.some(isReplaced) ? ['at first'] : []), ...(lines.length > 0 ? [linesText(lines)] : [])];
}

function arrowText({ kind, tail, head }: Arrow): string {
  if (kind === 'captures') return 'shares';
  if (kind === 'copy') return `${tail ? `${tail}: ` : ''}copy${head ? ` of ${head}` : ''}`;
  return head ? `${tail} → ${head}`.trim() : tail;
}
