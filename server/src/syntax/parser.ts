/** The only file that talks to tree-sitter. */
import { Language, Parser, type TreeCursor } from 'web-tree-sitter';
import type { Span } from './ast';

/** A node of tree-sitter's concrete tree, copied out of WebAssembly. Comments are left out. */
export interface TreeNode extends Span {
  /** The grammar's name for it; for a keyword or an operator, its text. */
  readonly type: string;
  /** As written, for a name or a literal. Empty otherwise. */
  readonly text: string;
  readonly children: TreeNode[];
}

interface NodeType {
  readonly name: string;
  readonly shape: 'branch' | 'word' | 'fixed' | 'comment';
}

interface Engine {
  readonly parser: Parser;
  readonly nodeTypes: readonly NodeType[];
}

let engine: Engine | undefined;
let loading: Promise<void> | undefined;

export function initParser(wasm: { runtime: Uint8Array; grammar: Uint8Array }): Promise<void> {
  loading ??= load(wasm.runtime, wasm.grammar);
  return loading;
}

async function load(runtime: Uint8Array, grammar: Uint8Array): Promise<void> {
  await Parser.init({ wasmBinary: runtime, locateFile: (name: string) => name });
  const language = await Language.load(grammar);
  const nodeTypes = Array.from(language.types, (name, id) => ({
    name: intern(name),
    shape: shapeOf(name, language.nodeTypeIsNamed(id)),
  }));
  engine = { parser: new Parser().setLanguage(language), nodeTypes };
}

/** Property names are interned, which lets a `switch` on them compare addresses instead of characters. */
function intern(name: string): string {
  return Object.keys({ [name]: true })[0] ?? name;
}

const wordTypes =
  /identifier$|^(?:nil|true|false|iota|label_name)$|(?:int|float|imaginary|rune|string)_literal$/;

function shapeOf(name: string, named: boolean): NodeType['shape'] {
  if (!named) return 'fixed';
  if (name === 'comment') return 'comment';
  return wordTypes.test(name) ? 'word' : 'branch';
}

/**
 * Parses `input`, and returns undefined if it has any error. `written` has the same length and supplies
 * the words, so that `input` may be a rewrite of it. `base` is added to every offset.
 */
export function parseTree(input: string, written: string, base: number): TreeNode | undefined {
  if (!engine) throw new Error('The parser is used before initParser has finished.');
  const { parser, nodeTypes } = engine;
  // Tree-sitter's own error recovery can take quadratic time, and its result is not used.
  const tree = parser.parse(input, null, { progressCallback: (state) => state.hasError });
  if (!tree) {
    parser.reset();
    return undefined;
  }
  const root = tree.rootNode;
  const cursor = root.hasError ? undefined : root.walk();
  try {
    return cursor && copyTree(cursor, nodeTypes, { input, written, base });
  } finally {
    cursor?.delete();
    tree.delete();
  }
}

const noChildren: TreeNode[] = [];

/**
 * Every call on the cursor crosses into WebAssembly, so it is asked only for types and for the ends of
 * words: the other offsets follow from the text. It loops because a chain of operators nests deeply.
 */
function copyTree(
  cursor: TreeCursor,
  nodeTypes: readonly NodeType[],
  { input, written, base }: { input: string; written: string; base: number },
): TreeNode {
  const root: TreeNode = { type: 'root', start: base, end: base, text: '', children: [] };
  const ancestors: TreeNode[] = [];
  let parent = root;
  let offset = 0;
  let lastTokenEnd = 0;
  if (!cursor.gotoFirstChild()) return root;
  for (;;) {
    const { name: type, shape } = nodeTypes[cursor.nodeTypeId] as NodeType;
    while (input.charCodeAt(offset) <= 32) offset++;
    const start = offset;
    if (shape === 'branch' && cursor.gotoFirstChild()) {
      const branch: TreeNode = { type, start: base + start, end: 0, text: '', children: [] };
      parent.children.push(branch);
      ancestors.push(parent);
      parent = branch;
      continue;
    }
    offset = shape === 'fixed' ? start + type.length : cursor.endIndex;
    if (shape !== 'comment') {
      const text = shape === 'word' ? written.slice(start, offset) : '';
      parent.children.push({ type, start: base + start, end: base + offset, text, children: noChildren });
      lastTokenEnd = offset;
    }
    while (!cursor.gotoNextSibling()) {
      parent.end = base + lastTokenEnd;
      const grandparent = ancestors.pop();
      if (!grandparent) return root;
      parent = grandparent;
      cursor.gotoParent();
    }
  }
}

/** A child that the grammar guarantees. A negative index counts from the end. */
export function child(node: TreeNode, index: number): TreeNode {
  const found = node.children[index < 0 ? node.children.length + index : index];
  if (!found) throw new Error(`A ${node.type} lacks its child ${index}.`);
  return found;
}

/** Converts the items of a separated list: every second child from `from` on, up to `to`. */
export function mapList<Item>(
  node: TreeNode,
  from: number,
  to: number,
  convert: (item: TreeNode) => Item,
): Item[] {
  // Sized exactly, because these arrays are kept and `push` would leave room for 17 items in each.
  const items = new Array<Item>(Math.max(0, (to - from + 1) >> 1));
  for (let index = 0; index < items.length; index++) items[index] = convert(child(node, from + 2 * index));
  return items;
}
