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
  /** Undefined while the package clause is missing or broken. */
  readonly packageName: Ident | undefined;
  readonly imports: readonly ImportGroup[];
  readonly declarations: readonly Declaration[];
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
  /** Frees the body's tree. Whoever still holds its nodes will not see them follow an edit. */
  releaseBody(): void;
  /** Whether any part of it, the body included, has a syntax error. */
  hasErrors(): boolean;
  /** Nested beyond the limit. It then has errors, and what is too deep is not parsed. */
  isTooDeep(): boolean;
  /** A function beyond the limit on lines, with the same effect. */
  isTooLong(): boolean;
}
