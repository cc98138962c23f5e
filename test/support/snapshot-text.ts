import { partsOf } from '../../server/src/diagram/cells';
import type { Cell, Sentence, Snapshot } from '../../server/src/protocol/snapshot';

export function sentenceText(sentence: Sentence | undefined): string {
  return (sentence ?? []).map((part) => (typeof part === 'string' ? part : `\`${part.code}\``)).join('');
}

/**
 * A line for each frame and object. Objects are #1, #2… in order. `*` marks a cell that the step wrote, with
 * its old value in brackets and the cell that it is a copy of after `<-`. `~` marks what is assumed.
 */
export function snapshotText(snapshot: Snapshot): string {
  const { goroutines, globals, objects } = snapshot;
  const paths = pathsOf(snapshot);
  const list = (cells: Cell[]) => cells.map((cell) => `${cell.label}=${cellText(cell, paths)}`).join(', ');
  const lines = goroutines.flatMap(({ id, state, frames, hiddenFrames }) => [
    ...(goroutines.length > 1 ? [`goroutine ${id} ${state}`] : []),
    ...frames.map(({ name, variables }) => `${name}: ${list(variables)}`.trimEnd()),
    ...(hiddenFrames > 0 ? [`+${hiddenFrames} frames`] : []),
  ]);
  if (globals.length > 0) lines.push(`globals: ${list(globals)}`);
  for (const { cell, origin, unreachable } of objects) {
    const title = [paths.get(cell.id), cell.label, cell.type].filter(Boolean).join(' ');
    lines.push(`${title} (${origin}${unreachable ? ', unreachable' : ''}): ${cellText(cell, paths)}`);
  }
  return lines.join('\n');
}

/** Every cell of a snapshot, by id, with a name such as `x.next` or `#2[0]`. */
export function cellsOf({ goroutines, globals, objects }: Snapshot): { cell: Cell; path: string }[] {
  const variables = [
    ...goroutines.flatMap(({ frames }) => frames.flatMap((frame) => frame.variables)),
    ...globals,
  ];
  const withParts = (cell: Cell, path: string): { cell: Cell; path: string }[] => {
    const isIndexed = ['array', 'map', 'channel'].includes(cell.content.kind);
    const pathOf = ({ label }: Cell) => (isIndexed ? `${path}[${label}]` : `${path}.${label}`);
    return [{ cell, path }, ...partsOf(cell).flatMap((part) => withParts(part, pathOf(part)))];
  };
  return [
    ...variables.flatMap((cell) => withParts(cell, cell.label)),
    ...objects.flatMap(({ cell }, index) => withParts(cell, `#${index + 1}`)),
  ];
}

function pathsOf(snapshot: Snapshot): Map<string, string> {
  return new Map(cellsOf(snapshot).map(({ cell, path }) => [cell.id, path]));
}

function cellText(cell: Cell, paths: Map<string, string>): string {
  const { change, assumed } = cell;
  const before = change?.before === undefined ? '' : `(${change.before})`;
  const original = change?.copiedFrom === undefined ? '' : `<-${paths.get(change.copiedFrom)}`;
  return `${assumed ? '~' : ''}${contentText(cell, paths)}${change ? `*${before}${original}` : ''}`;
}

function contentText(cell: Cell, paths: Map<string, string>): string {
  const { content } = cell;
  const parts = partsOf(cell).map((part, index) => {
    const isInOrder = part.label === '' || part.label === String(index);
    return (isInOrder ? '' : `${part.label}:`) + cellText(part, paths);
  });
  if ('hidden' in content && content.hidden > 0) parts.push(`+${content.hidden}`);
  switch (content.kind) {
    case 'scalar':
      return content.text;
    case 'unknown':
      return '?';
    case 'folded':
      return '…';
    case 'pointer':
      return `->${paths.get(content.target)}`;
    case 'slice':
      return `${paths.get(content.array)}[${content.offset} len ${content.length ?? '?'} cap ${content.capacity ?? '?'}]`;
    case 'interface':
      return `${content.value.type}(${parts.join()})`;
    case 'array':
      return `[${[...parts, ...(content.length === parts.length ? [] : ['…'])].join(' ')}]`;
    case 'map':
      return `map[${[...parts, ...(content.partial ? ['…'] : [])].join(' ')}]`;
    case 'channel':
      return `${content.closed ? 'closed ' : ''}chan[${parts.join(' ')}]`;
    case 'closure':
      return `${content.name}{${parts.join(' ')}}`;
    case 'struct':
      return `{${parts.join(' ')}}`;
  }
}
