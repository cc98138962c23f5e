import type { Block, FuncDecl, GenDecl, Ident, Span } from './ast';

/** One Go file. It is split into declarations at once, and each is parsed only when asked for. */
export interface SourceFile {
  /** Absolute, with forward slashes. */
  readonly path: string;
  /** Without a byte-order mark. */
  readonly text: string;
  /** Whether it had one when it was read, so that whatever rewrites it can put it back. */
  readonly hasByteOrderMark: boolean;
  /** As Go counts them. */
  readonly lines: LineIndex;
  /** As editors count them, for whom a lone `\r` ends a line too. */
  readonly editorLines: LineIndex;
  /** Undefined while the package clause is missing or broken. The file is then a _fragment_. */
  readonly packageName: Ident | undefined;
  readonly imports: readonly ImportGroup[];
  /** In order of their starts. Only `bareStatements` can have others within its span. */
  readonly declarations: readonly Declaration[];
  /** The one among them that stands for the statements outside every function, if there are such. */
  readonly bareStatements: (Declaration & { readonly runs: readonly Span[] }) | undefined;
  /** Every comment, in order, with its markers. */
  comments(): readonly Span[];
}

/** Lines count from 1 and characters, in UTF-16 code units, from 0. */
export interface LineIndex {
  readonly count: number;
  lineOf(offset: number): number;
  startOf(line: number): number;
  /** The offset of the line's end, before its `\n` or `\r\n`. */
  endOf(line: number): number;
  /** The column as Go's tools count it: in UTF-8 bytes, from 1. */
  byteColumnOf(offset: number): number;
  offsetOfByteColumn(line: number, column: number): number;
}

/** One `import` declaration. */
export interface ImportGroup extends Span {
  readonly parenthesized: boolean;
  readonly specs: readonly ImportSpec[];
}

export interface ImportSpec extends Span {
  /** An explicit name, `.` or `_`. */
  readonly name: Ident | undefined;
  readonly path: string;
}

/** A place where the tree does not say what the code does. */
export interface Gap {
  readonly span: Span;
  /** A syntax error, a block that lacks its `}`, or code that the author left out with `...`. */
  readonly cause: 'unread' | 'unclosed' | 'omitted';
}

/** A top-level declaration. An edit inside a function's body keeps it and its header, and replaces the body. */
export interface Declaration extends Span {
  readonly file: SourceFile;
  readonly keyword: 'func' | 'var' | 'const' | 'type';
  /** The names that it declares, known without parsing. */
  readonly names: readonly string[];
  /** For a method, the name of its receiver's type, known without parsing. */
  readonly receiverName: string | undefined;
  /** Where a function's signature ends, known without parsing. */
  readonly headerEnd: number;
  /** Undefined when too broken to make anything of. */
  node(): FuncDecl | GenDecl | undefined;
  body(): Block | undefined;
  isBodyParsed(): boolean;
  /** Frees the body's tree. Whoever still holds its nodes will not see them follow an edit. */
  releaseBody(): void;
  /** Whether it is too broken to analyse. A function that has only gaps is not. */
  hasErrors(): boolean;
  /** In order. There are none in valid Go, and at least one where there are errors. */
  gaps(): readonly Gap[];
  /** Nested beyond the limit. It then has errors, and what is too deep is not parsed. */
  isTooDeep(): boolean;
  /** A function beyond the limit on lines, with the same effect. */
  isTooLong(): boolean;
}
