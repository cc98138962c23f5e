import type { Block, FuncDecl, GenDecl, Node } from './ast';
import { toGenDecl } from './convert/declarations';
import { parseBlock, parseHeader, parseOne } from './fragment';
import type { Outline } from './outline';
import type { Declaration, SourceFile } from './source';
import { walk } from './walk';

/** A node, and whether it stands for text with a syntax error. */
export interface Parsed<Result> {
  readonly node: Result;
  readonly broken: boolean;
}

export class LazyDeclaration implements Declaration {
  readonly keyword: Declaration['keyword'];
  readonly names: readonly string[];
  readonly receiverName: string | undefined;
  private parsedHeader: Parsed<FuncDecl | GenDecl | undefined> | undefined;
  private parsedBody: Parsed<Block | undefined> | undefined;

  constructor(
    readonly file: SourceFile,
    public outline: Outline,
  ) {
    this.keyword = outline.keyword;
    this.names = outline.names;
    this.receiverName = outline.receiverName;
  }

  get start(): number {
    return this.outline.start;
  }

  get end(): number {
    return this.outline.end;
  }

  node(): FuncDecl | GenDecl | undefined {
    if (!this.parsedHeader) {
      const span = { start: this.start, end: this.outline.headerEnd };
      const tree =
        this.keyword === 'func'
          ? undefined
          : parseOne(this.file.text.slice(span.start, span.end), span.start);
      const node =
        this.keyword === 'func' ? parseHeader(this.file.text, span) : tree && toGenDecl(tree, this.keyword);
      this.parsedHeader = { node, broken: !node };
    }
    return this.parsedHeader.node;
  }

  body(): Block | undefined {
    const start = this.outline.bodyStart;
    if (start === undefined) return undefined;
    if (!this.parsedBody) {
      const node = parseBlock(this.file.text, { start, end: this.end });
      this.parsedBody = {
        node: node ?? {
          kind: 'Block',
          start,
          end: this.end,
          statements: [{ kind: 'BadStmt', start: start + 1, end: this.end }],
        },
        broken: !node,
      };
    }
    return this.parsedBody.node;
  }

  hasErrors(): boolean {
    this.node();
    this.body();
    return !this.outline.balanced || this.parsedHeader?.broken === true || this.parsedBody?.broken === true;
  }

  /** Follows an edit that left the header's text as it was. The file already has its new text. */
  moveTo(outline: Outline, textBefore: string): void {
    const before = this.outline;
    this.outline = outline;
    shift(this.parsedHeader?.node, outline.start - before.start);
    if (!this.parsedBody) return;
    const sameBody =
      textBefore.slice(before.bodyStart, before.end) === this.file.text.slice(outline.bodyStart, outline.end);
    if (sameBody) shift(this.parsedBody.node, outline.end - before.end);
    else this.parsedBody = undefined;
  }
}

function shift(root: Node | undefined, distance: number): void {
  if (!root || distance === 0) return;
  walk(root, (node) => {
    node.start += distance;
    node.end += distance;
    return true;
  });
}
