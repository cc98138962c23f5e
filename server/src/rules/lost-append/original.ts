import type { Value } from '../../ir/ir';
import { sourceOf } from '../../ir/temporaries';
import type { Node } from '../../syntax/ast';
import { code } from '../../wording/code';
import type { Subject } from '../rule';

interface Names {
  /** What the header was copied from. */
  readonly copied: string;
  /** What keeps the old header. */
  readonly holder: string;
}

/** Only a variable, or a part of one, can be said to keep a header. An assertion or a call merely gives one. */
export function namesOfOriginal({ home, facts }: Subject, source: Value): Names {
  if (source.kind !== 'assert') {
    const copied = code(home, source.node);
    return { copied, holder: isPath(source.node) ? copied : 'the original' };
  }
  const box = sourceOf(facts.fn, source.operand);
  const isParameter = box.kind === 'load' && box.place.kind === 'local' && box.place.local.role === 'param';
  return {
    copied: `the slice in ${code(home, source.operand.node)}`,
    holder: isParameter ? "the caller's slice" : 'that slice',
  };
}

function isPath(node: Node): boolean {
  switch (node.kind) {
    case 'ParenExpr':
    case 'SelectorExpr':
    case 'IndexExpr':
    case 'StarExpr':
      return isPath(node.operand);
    default:
      return node.kind === 'Ident';
  }
}
