/** The only file that talks to tree-sitter. */
import { Language, Parser } from 'web-tree-sitter';
import type { Span } from './ast';
import { nameEnd } from './characters';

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
  readonly shape: 'branch' | 'name' | 'literal' | 'fixed' | 'comment';
}

/**
 * The WebAssembly exports behind web-tree-sitter's `TreeCursor`. Each works on the node or cursor that the
 * call before left in a shared buffer. The public class copies that out and back around every call, which
 * costs a fifth of the whole conversion. These names are internal, so the library's version is pinned.
 */
type Exports = Record<
  | '_ts_tree_root_node_wasm'
  | '_ts_node_has_error_wasm'
  | `_ts_tree_cursor_${'new' | 'delete' | 'current_node_type_id' | 'end_index'}_wasm`
  | `_ts_tree_cursor_goto_${'first_child' | 'next_sibling' | 'parent'}_wasm`,
  (tree: number) => number
>;

interface Engine {
  readonly exports: Exports;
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
  // Emscripten adds the exports to the object that it is given.
  const module = { wasmBinary: runtime, locateFile: (name: string) => name };
  await Parser.init(module);
  const language = await Language.load(grammar);
  const nodeTypes = Array.from(language.types, (name, id) => ({
    name: intern(name),
    shape: shapeOf(name, language.nodeTypeIsNamed(id)),
  }));
  engine = { exports: module as unknown as Exports, parser: new Parser().setLanguage(language), nodeTypes };
}

/** Property names are interned, which lets a `switch` on them compare addresses instead of characters. */
function intern(name: string): string {
  return Object.keys({ [name]: true })[0] ?? name;
}

function shapeOf(name: string, named: boolean): NodeType['shape'] {
  if (!named) return 'fixed';
  if (name === 'comment') return 'comment';
  if (/^(?:(?:type_|field_|package_)?identifier|label_name|nil|true|false|iota)$/.test(name)) return 'name';
  return /(?:int|float|imaginary|rune|string)_literal$/.test(name) ? 'literal' : 'branch';
}

/** Tree-sitter's own error recovery can take quadratic time, and its result is not used. */
const stopAtError = { progressCallback: (state: { hasError: boolean }) => state.hasError };

/**
 * Parses `input`, and returns undefined if it has any error. `written` has the same length and supplies
 * the words, so that `input` may be a rewrite of it. `base` is added to every offset.
 */
export function parseTree(input: string, written: string, base: number): TreeNode | undefined {
  if (!engine) throw new Error('The parser is used before initParser has finished.');
  // Go forbids NUL, which the grammar takes for the end of a statement.
  if (input.includes('\0')) return undefined;
  const { parser, exports } = engine;
  const tree = parser.parse(input, null, stopAtError);
  if (!tree) {
    parser.reset();
    return undefined;
  }
  const address = (tree as unknown as [number])[0];
  try {
    exports._ts_tree_root_node_wasm(address);
    if (exports._ts_node_has_error_wasm(address)) return undefined;
    exports._ts_tree_cursor_new_wasm(address);
    const root = copyTree(engine, address, input, written, base);
    exports._ts_tree_cursor_delete_wasm(address);
    return root;
  } finally {
    tree.delete();
  }
}

const noChildren: TreeNode[] = [];

/**
 * Every call on the cursor crosses into WebAssembly, so it is asked only for types and for the ends of
 * literals: the other offsets follow from the text. It loops because a chain of operators nests deeply.
 */
function copyTree(
  { exports, nodeTypes }: Engine,
  tree: number,
  input: string,
  written: string,
  base: number,
): TreeNode {
  const {
    _ts_tree_cursor_goto_first_child_wasm: gotoFirstChild,
    _ts_tree_cursor_goto_next_sibling_wasm: gotoNextSibling,
    _ts_tree_cursor_goto_parent_wasm: gotoParent,
    _ts_tree_cursor_current_node_type_id_wasm: typeId,
    _ts_tree_cursor_end_index_wasm: endIndex,
  } = exports;
  const root: TreeNode = { type: 'root', start: base, end: base, text: '', children: [] };
  const ancestors: TreeNode[] = [];
  let parent = root;
  let offset = 0;
  let lastTokenEnd = 0;
  if (!gotoFirstChild(tree)) return root;
  for (;;) {
    const { name: type, shape } = nodeTypes[typeId(tree)] as NodeType;
    while (input.charCodeAt(offset) <= 32) offset++;
    const start = offset;
    if (shape === 'branch' && gotoFirstChild(tree)) {
      const branch: TreeNode = { type, start: base + start, end: 0, text: '', children: [] };
      parent.children.push(branch);
      ancestors.push(parent);
      parent = branch;
      continue;
    }
    if (shape === 'fixed') offset += type.length;
    else if (shape === 'name') offset = nameEnd(input, start, input.length);
    else offset = endIndex(tree);
    if (shape !== 'comment') {
      const text = shape === 'fixed' ? '' : written.slice(start, offset);
      parent.children.push({ type, start: base + start, end: base + offset, text, children: noChildren });
      lastTokenEnd = offset;
    }
    while (!gotoNextSibling(tree)) {
      parent.end = base + lastTokenEnd;
      const grandparent = ancestors.pop();
      if (!grandparent) return root;
      parent = grandparent;
      gotoParent(tree);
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
