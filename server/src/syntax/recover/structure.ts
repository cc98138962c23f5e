/** tree-sitter's reading of code that is not valid Go. It has a tree for any text, and marks the errors in it. */
import type { Span } from '../ast';
import { respelled } from '../respell';

/** A node of tree-sitter-go's grammar. One with no width is a token that tree-sitter takes to be missing. */
export interface Piece extends Span {
  readonly type: string;
  readonly hasError: boolean;
  readonly children: readonly Piece[];
}

/** What is needed of web-tree-sitter's `Parser`. */
export interface TreeSitter {
  parse(code: string): { readonly rootNode: TreeNode; delete(): void } | null;
}

interface TreeNode {
  readonly type: string;
  readonly startIndex: number;
  readonly endIndex: number;
  readonly hasError: boolean;
  readonly children: readonly TreeNode[];
}

/** Its recovery from errors is slow on long text, and nothing that a person pastes or types is this long. */
const MAX_LENGTH = 20_000;

let start: (() => TreeSitter) | undefined;
let treeSitter: TreeSitter | undefined;

/** The host says how to start tree-sitter. It is not started before the first code that does not parse. */
export function provideTreeSitter(starter: () => TreeSitter): void {
  start = starter;
}

/** The tree of `code`, which stands at `offset` in its file, down to a depth. Undefined if the code is too long. */
export function structureOf(code: string, offset: number, depth: number): Piece | undefined {
  if (code.length > MAX_LENGTH) return undefined;
  if (!start) throw new Error('The host has not provided tree-sitter.');
  treeSitter ??= start();
  // The grammar wants the last line ended.
  const tree = treeSitter.parse(`${respelled(code)}\n`);
  try {
    return tree ? pieceOf(tree.rootNode, offset, depth) : undefined;
  } finally {
    tree?.delete();
  }
}

function pieceOf(node: TreeNode, offset: number, depth: number): Piece {
  return {
    type: node.type,
    start: offset + node.startIndex,
    end: offset + node.endIndex,
    hasError: node.hasError,
    children: depth > 0 ? node.children.map((child) => pieceOf(child, offset, depth - 1)) : [],
  };
}
