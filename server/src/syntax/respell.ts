/** Valid Go that tree-sitter-go rejects, rewritten at the same length into Go that it accepts. */
import type { Span } from './ast';
import { HOLE } from './convert/expressions';
import { Lexer } from './lexer';
import { child, parseTree, type TreeNode } from './parser';

/** Ordinary names in Go, which the grammar treats as keywords. */
const reservedNames = /^(?:nil|true|false|iota|new|make)$/;
const goName = /^[\p{L}_][\p{L}\p{Nd}_]*$/u;

/** Undefined when there is nothing to respell, or the code is wrong anyway. */
export function parseRespelled(written: string, base: number): TreeNode | undefined {
  const { input, receivers } = respell(written);
  const root = input === written ? undefined : parseTree(input, written, base);
  if (!root || receivers.length === 0) return root;
  const grafts = new Map<number, TreeNode>();
  for (const { start, end } of receivers) {
    const type = parseType(written.slice(start, end), base + start);
    if (!type) return undefined;
    grafts.set(type.start, type);
  }
  graft(root, grafts);
  return root;
}

/** `receivers` are the type literals of method expressions such as `interface{ M() }.M`, now spelled as names. */
function respell(code: string): { input: string; receivers: Span[] } {
  const receivers: Span[] = [];
  let input = '';
  const fill = ({ start, end }: Span, filler: string): void => {
    input += code.slice(input.length, start) + filler.repeat(end - start);
  };
  let lexer = new Lexer(code);
  while (!lexer.at('end')) {
    const receiver = receiverLiteralAt(lexer);
    if (receiver) {
      receivers.push(receiver);
      fill(receiver, 'x');
      lexer = new Lexer(code, receiver.end);
      continue;
    }
    if (lexer.at('name') && isTroublesomeName(lexer)) fill(lexer, 'x');
    // The grammar has no empty statement in `if ; ok {` or `switch ; {`.
    else if (lexer.at(';') && (lexer.previousKind === 'if' || lexer.previousKind === 'switch')) {
      fill(lexer, ' ');
    }
    lexer.next();
  }
  return { input: input + code.slice(input.length), receivers };
}

/** The grammar's letters are not quite Go's either. */
function isTroublesomeName(lexer: Lexer): boolean {
  const name = lexer.word();
  if (name === 'new' || name === 'make') return !takesType(new Lexer(lexer.text, lexer.end));
  return reservedNames.test(name) || name.startsWith(HOLE) || (/\W/.test(name) && goName.test(name));
}

/** `new` and `make` must keep their names before a type, because only then does the grammar expect one. */
function takesType(lexer: Lexer): boolean {
  if (!lexer.accept('(')) return false;
  const { start } = lexer;
  while (!lexer.at(',') && !lexer.at('end') && !lexer.atCloser()) {
    if (!lexer.skip()) return false;
  }
  const plain = lexer.text
    .slice(start, lexer.start)
    .replace(/\w+|[^\0-~]/g, (word) => (reservedNames.test(word) || /\W/.test(word) ? 'x' : word));
  const declaration = `var _ ${plain}\n`;
  return parseTree(declaration, declaration, 0) !== undefined;
}

function receiverLiteralAt({ kind, text, start }: Lexer): Span | undefined {
  if (kind !== 'struct' && kind !== 'interface') return undefined;
  const ahead = new Lexer(text, start + kind.length);
  if (!ahead.at('{') || !ahead.skip()) return undefined;
  const end = ahead.previousEnd;
  while (ahead.at(')')) ahead.next();
  return ahead.at('.') ? { start, end } : undefined;
}

function parseType(code: string, start: number): TreeNode | undefined {
  const prefix = 'var _ ';
  const written = `${prefix}${code}\n`;
  const base = start - prefix.length;
  const root = parseTree(written, written, base) ?? parseRespelled(written, base);
  return root && child(child(child(root, 0), 1), 1);
}

/** Puts each tree in the place of the name that starts where it does. */
function graft(root: TreeNode, grafts: ReadonlyMap<number, TreeNode>): void {
  const pending = [root];
  for (const { children } of pending) {
    for (const [index, node] of children.entries()) {
      if (node.children.length > 0) pending.push(node);
      else children[index] = grafts.get(node.start) ?? node;
    }
  }
}
