import { noteEdit } from './edits';
import { withBareStatements } from './assemble';
import type { Ident, Span } from './ast';
import { BareStatements } from './bare-statements';
import { outlinesAfterBodyEdit } from './body-edit';
import { LazyDeclaration } from './declaration';
import { directivesAbove } from './doc-comment';
import { scanComments } from './lexer';
import { indexEditorLines, indexLines } from './lines';
import { type Outline, scanOutlines } from './outline';
import { type Preamble, scanPreamble } from './preamble';
import type { Declaration, ImportGroup, LineIndex, SourceFile } from './source';

/**
 * How far an edit reaches. `bodies`: nothing but function bodies, or comments and space between declarations, has
 * changed. `declarations`: those have, or the imports. `package`: the package clause has, or there is none.
 */
export type Extent = 'bodies' | 'declarations' | 'package';

export interface EditableFile extends SourceFile {
  hasByteOrderMark: boolean;
  /** Takes a new text in place, and keeps the declarations whose header is unchanged. */
  update(text: string): Extent;
}

export function parseFile(path: string, text: string, hasByteOrderMark = false): EditableFile {
  return new LazyFile(path, text, hasByteOrderMark);
}

class LazyFile implements EditableFile {
  private preamble: Preamble;
  private knownWritten: LazyDeclaration[] | undefined;
  private knownDeclarations: readonly Declaration[] | undefined;
  private isRegular = false;
  private hasStrayText = false;
  private knownLines: LineIndex | undefined;
  private knownEditorLines: LineIndex | undefined;
  private knownComments: Span[] | undefined;

  constructor(
    readonly path: string,
    public text: string,
    public hasByteOrderMark: boolean,
  ) {
    this.preamble = scanPreamble(text);
  }

  get packageName(): Ident | undefined {
    return this.preamble.packageName;
  }

  get imports(): readonly ImportGroup[] {
    return this.preamble.imports;
  }

  get lines(): LineIndex {
    return (this.knownLines ??= indexLines(this.text));
  }

  get editorLines(): LineIndex {
    return (this.knownEditorLines ??= indexEditorLines(this.text) ?? this.lines);
  }

  get declarations(): readonly Declaration[] {
    const written = (this.knownWritten ??= this.outlines().map(
      (outline) => new LazyDeclaration(this, outline),
    ));
    return (this.knownDeclarations ??= this.isLoose()
      ? withBareStatements(this, this.preamble, written)
      : written);
  }

  get bareStatements(): BareStatements | undefined {
    const { declarations } = this;
    return this.isLoose() ? declarations.find((each) => each instanceof BareStatements) : undefined;
  }

  comments(): readonly Span[] {
    return (this.knownComments ??= scanComments(this.text));
  }

  update(text: string): Extent {
    const textBefore = this.text;
    if (text === textBefore) return 'bodies';
    const preambleBefore = this.preamble;
    this.text = text;
    noteEdit();
    this.preamble = scanPreamble(text);
    this.knownLines = this.knownEditorLines = this.knownComments = undefined;
    this.knownDeclarations = undefined;
    // Comments are read differently in a fragment.
    if (!preambleBefore.packageName !== !this.packageName) this.knownWritten = undefined;
    const wasLoose = this.isLoose();
    const sameDeclarations = this.updateDeclarations(textBefore) && !wasLoose && !this.isLoose();
    if (!this.packageName || this.packageName.name !== preambleBefore.packageName?.name) return 'package';
    return sameDeclarations && importsOf(preambleBefore) === importsOf(this.preamble)
      ? 'bodies'
      : 'declarations';
  }

  /** It may then have bare statements, and any edit can change which variables are global or which packages are meant. */
  private isLoose(): boolean {
    return this.hasStrayText || !this.packageName;
  }

  private outlines(): Outline[] {
    const { outlines, regular, hasStrayText } = scanOutlines(this.text, this.preamble.end, !this.packageName);
    this.hasStrayText = hasStrayText;
    this.isRegular = regular;
    return outlines;
  }

  /** Returns whether the same declarations stand in the same order. */
  private updateDeclarations(textBefore: string): boolean {
    const before = this.knownWritten;
    if (!before) return true;
    const outlinesBefore = before.map(({ outline }) => outline);
    const moved = this.isRegular && outlinesAfterBodyEdit(outlinesBefore, textBefore, this.text);
    if (moved) {
      moved.forEach((outline, index) => before[index]?.moveTo(outline, textBefore));
      return true;
    }
    const byHeader = new Map<string, LazyDeclaration[]>();
    for (const declaration of before.toReversed()) {
      const header = headerOf(textBefore, declaration.outline);
      const twins = byHeader.get(header);
      if (twins) twins.push(declaration);
      else byHeader.set(header, [declaration]);
    }
    const after = this.outlines().map((outline) => {
      const kept = byHeader.get(headerOf(this.text, outline))?.pop();
      kept?.moveTo(outline, textBefore);
      return kept ?? new LazyDeclaration(this, outline);
    });
    const same = after.length === before.length && after.every((kept, index) => kept === before[index]);
    if (!same) this.knownWritten = after;
    return same;
  }
}

/** With its directives, and with the body's brace, so that gaining or losing a body changes the declaration. */
function headerOf(text: string, { start, end, bodyStart }: Outline): string {
  const header = text.slice(start, bodyStart === undefined ? end : bodyStart + 1);
  return [...directivesAbove(text, start), header].join('\n');
}

function importsOf({ imports }: Preamble): string {
  const specs = imports.flatMap((group) => group.specs.map((spec) => [spec.name?.name, spec.path]));
  return JSON.stringify(specs);
}
