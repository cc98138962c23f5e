import type { SourcePosition } from '../../protocol/snapshot';
import type { Node, Span } from '../../syntax/ast';
import type { Home } from '../../types/entity';
import type { StepRecord } from '../machine/journal';

export function positionOf({ declaration: { file } }: Home, offset: number): SourcePosition {
  const line = file.lines.lineOf(offset);
  return { path: file.path, line, character: offset - file.lines.startOf(line) };
}

export function spanOfStep({ node }: StepRecord): Span {
  return headerOf(node);
}

/** The part of a statement that a step at it runs. For a function's body, that is the closing brace. */
export function headerOf(node: Node): Span {
  switch (node.kind) {
    case 'Block':
      return { start: node.end - 1, end: node.end };
    case 'ForStmt':
    case 'RangeStmt':
      return { start: node.start, end: node.body.start };
    case 'SelectStmt':
      return { start: node.start, end: node.start + 'select'.length };
    default:
      return node;
  }
}
