import type { Node, Span } from '../../syntax/ast';
import type { Home } from '../../types/entity';
import type { Related } from '../finding';
import type { CodeLocation } from './writes-through';

export function related(home: Home, node: Span, message: string): Related {
  return { file: home.declaration.file, node: headOf(node), message };
}

export function relatedAt({ facts, node }: CodeLocation, message: string): Related {
  return related(facts.fn.home, node, message);
}

/** A loop is pointed at by what it ranges over, and not with its whole body. */
function headOf(node: Span | Node): Span {
  return 'kind' in node && node.kind === 'RangeStmt' ? node.subject : node;
}
