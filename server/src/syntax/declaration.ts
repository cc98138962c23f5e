import type { Block, FuncDecl, GenDecl, Node } from './ast';
import { gapsIn } from './gaps';
import { isNestedTooDeeply } from './nesting';
import { markOmissions } from './omissions';
import type { Outline } from './outline';
import { blockAt, headerAt, statementAt } from './parse/fragment';
import { salvageHeader } from './recover/header';
import { Recovery } from './recover/recovery';
import type { Declaration, Gap, SourceFile } from './source';
import { shift } from './walk';

/** A function is analysed as a whole, at some kilobytes a line. */
export const MAX_FUNCTION_LINES = 100_000;

/** A node, and whether it stands for text with a syntax error. */
interface Parsed<Result> {
  readonly node: Result;
  readonly broken: boolean;
  gaps?: Gap[];
}

export class LazyDeclaration implements Declaration {
  readonly keyword: Declaration['keyword'];
  readonly names: readonly string[];
  readonly receiverName: string | undefined;
  private parsedHeader: Parsed<FuncDecl | GenDecl | undefined> | undefined;
  private parsedBody: Parsed<Block> | undefined;
  private tooDeep: boolean | undefined;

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

  get headerEnd(): number {
    return this.outline.headerEnd;
  }

  node(): FuncDecl | GenDecl | undefined {
    return (this.parsedHeader ??= this.parseHeader()).node;
  }

  body(): Block | undefined {
    const { bodyStart } = this.outline;
    return bodyStart === undefined ? undefined : (this.parsedBody ??= this.parseBody(bodyStart)).node;
  }

  isBodyParsed(): boolean {
    return this.parsedBody !== undefined;
  }

  releaseBody(): void {
    this.parsedBody = undefined;
  }

  isTooDeep(): boolean {
    return (this.tooDeep ??= isNestedTooDeeply(this.file.text, this));
  }

  isTooLong(): boolean {
    const { file, start, end } = this;
    if (this.keyword !== 'func' || end - start <= MAX_FUNCTION_LINES) return false;
    return file.lines.lineOf(end) - file.lines.lineOf(start) >= MAX_FUNCTION_LINES;
  }

  hasErrors(): boolean {
    if (!this.node()) return true;
    if (this.outline.bodyStart !== undefined) return this.isTooLong() || this.isTooDeep();
    return !this.outline.balanced || this.parsedHeader?.broken === true;
  }

  gaps(): Gap[] {
    const [header, body] = [this.node(), this.body()];
    const { text } = this.file;
    const isHeaderBroken = this.keyword === 'func' && this.parsedHeader?.broken === true;
    const gaps: Gap[] = isHeaderBroken
      ? [{ span: header ?? { start: this.start, end: this.headerEnd }, cause: 'unread' }]
      : [...gapsOf(text, this.parsedHeader)];
    gaps.push(...gapsOf(text, this.parsedBody));
    // Some faults leave no mark in the tree, such as a missing `{`.
    const isBroken = !this.outline.balanced || this.parsedHeader?.broken || this.parsedBody?.broken;
    if (isBroken && gaps.length === 0) gaps.push({ span: (body && header) ?? this, cause: 'unread' });
    return gaps;
  }

  /** Follows an edit that left the header's text as it was. The file already has its new text. */
  moveTo(outline: Outline, textBefore: string): void {
    const before = this.outline;
    this.outline = outline;
    shift(this.parsedHeader?.node, outline.start - before.start);
    const sameBody =
      textBefore.slice(before.headerEnd, before.end) === this.file.text.slice(outline.headerEnd, outline.end);
    if (sameBody) shift(this.parsedBody?.node, outline.end - before.end);
    else this.parsedBody = this.tooDeep = undefined;
  }

  private parseHeader(): Parsed<FuncDecl | GenDecl | undefined> {
    const { keyword, start } = this;
    const { text } = this.file;
    const span = { start, end: this.outline.headerEnd };
    const tooDeep = keyword === 'func' ? isNestedTooDeeply(text, span) : this.isTooDeep();
    if (tooDeep) return { node: undefined, broken: true };
    if (keyword === 'func') {
      const node = headerAt(text, span);
      return { node: node ?? salvageHeader(text, span), broken: !node };
    }
    const node = this.outline.balanced ? statementAt(text, span) : undefined;
    if (node?.kind === 'GenDecl') return { node, broken: false };
    return { node: new Recovery(text).genDecl(keyword, span), broken: true };
  }

  private parseBody(start: number): Parsed<Block> {
    const { end } = this;
    const { text } = this.file;
    if (this.isTooLong() || this.isTooDeep()) {
      return {
        node: { kind: 'Block', start, end, statements: [{ kind: 'BadStmt', start, end }] },
        broken: true,
      };
    }
    const sound = blockAt(text, { start, end });
    const node = sound ?? new Recovery(text).body({ start, end });
    if (!this.file.packageName) markOmissions(this.file, node, this.file.comments());
    return { node, broken: !sound };
  }
}

function gapsOf(text: string, parsed: Parsed<Node | undefined> | undefined): Gap[] {
  return parsed ? (parsed.gaps ??= gapsIn(text, parsed.node)) : [];
}
