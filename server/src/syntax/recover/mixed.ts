/** Finds the declarations in text that mixes them with statements, however it is indented. */
import type { Span } from '../ast';
import { keywords, Lexer } from '../lexer';
import { indentationAt, startsLine } from './layout';
import { type Piece, structureOf } from './structure';

const declarationTypes = new Set(
  ['function', 'method', 'var', 'const', 'type'].map((kind) => `${kind}_declaration`),
);

export class MixedText {
  /** The stretch that was read last: where it ends, and the starts in it that lie ahead, the nearest last. */
  private end = 0;
  private starts: number[] = [];

  constructor(private readonly text: string) {}

  /** From a statement, the start of the next declaration or else the end of the text. Offsets must ascend. */
  nextDeclaration(offset: number): number {
    if (offset >= this.end) {
      this.end = nextFunctionInFirstColumn(this.text, offset);
      this.starts = declarationStartsIn(this.text, { start: offset, end: this.end }).reverse();
    }
    while ((this.starts.at(-1) ?? Infinity) <= offset) this.starts.pop();
    return this.starts.at(-1) ?? this.end;
  }
}

const namedFunction = /func\s(?:\([^()\n]*\)\s)?([\p{L}_][\p{L}\d_]*)[([]/uy;

/** At `func`: whether a name follows, as it does in no literal. */
export function isNamedFunctionAt(text: string, offset: number): boolean {
  namedFunction.lastIndex = offset;
  const name = namedFunction.exec(text)?.[1];
  return name !== undefined && !keywords.has(name);
}

/** That is certainly a declaration, so a stray word in a long file costs no pass over all of it. */
function nextFunctionInFirstColumn(text: string, from: number): number {
  const lexer = new Lexer(text, from);
  do lexer.next();
  while (
    !lexer.at('end') &&
    !(lexer.at('func') && lexer.atLineStart() && isNamedFunctionAt(text, lexer.start))
  );
  return lexer.start;
}

function declarationStartsIn(text: string, stretch: Span): number[] {
  const root = structureOf(text.slice(stretch.start, stretch.end), stretch.start, 1);
  const margin = indentationAt(text, stretch.start);
  if (!root) return startsByLayout(text, stretch, margin);
  const starts: number[] = [];
  let unsureFrom = stretch.start;
  for (const piece of root.children.filter((child) =>
    isSound(text, child, root.hasError ? margin : Infinity),
  )) {
    starts.push(...startsByLayout(text, { start: unsureFrom, end: piece.start }, margin));
    if (declarationTypes.has(piece.type)) starts.push(piece.start);
    unsureFrom = piece.end;
  }
  return [...starts, ...startsByLayout(text, { start: unsureFrom, end: stretch.end }, margin)];
}

/** After an error, tree-sitter may lift a block's statements to the top. */
function isSound(text: string, piece: Piece, margin: number): boolean {
  return !piece.hasError && piece.type !== 'ERROR' && indentationAt(text, piece.start) <= margin;
}

/** A half-typed line makes tree-sitter swallow the lines after it, so there the indentation decides. */
function startsByLayout(text: string, { start, end }: Span, margin: number): number[] {
  const starts: number[] = [];
  for (const lexer = new Lexer(text, start, end); !lexer.at('end'); lexer.next()) {
    const isGeneral = lexer.at('var') || lexer.at('const') || lexer.at('type');
    if (!isGeneral && !(lexer.at('func') && isNamedFunctionAt(text, lexer.start))) continue;
    const isInBlock = isGeneral && indentationAt(text, lexer.start) > margin;
    if (startsLine(text, lexer.start) && !isInBlock) starts.push(lexer.start);
  }
  return starts;
}
