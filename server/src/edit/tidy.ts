import { remember } from '../base/memo';
import type { Span } from '../syntax/ast';
import type { SourceFile } from '../syntax/source';
import { textOf } from '../syntax/walk';
import { applyEditsWithin, type Replacement } from './apply';
import { type Excerpt, excerptAround } from './excerpt';
import type { TextEdit } from './fix';
import { gofmt } from './gofmt';
import { type Hunk, hunksBetween } from './hunks';
import { paragraphsAt } from './paragraph';
import { refuse } from './refusal';

/** A longer paragraph is formatted only around its edits, or many fixes in it would each cost all of it. */
const MOST_LINES_AT_ONCE = 30;

export interface TidyEdit extends TextEdit {
  /** The lines that were formatted with it, if not its whole paragraph. */
  readonly excerpt?: Span;
}

/**
 * Turns rough edits, which may ignore layout and end lines with `\n`, into edits of whole lines that are
 * formatted as gofmt would. A line that was not formatted before, and is not edited, stays as it is.
 */
export function tidyEdits(file: SourceFile, rough: readonly Replacement[]): TidyEdit[] {
  const byParagraph = new Map<Span, Replacement[]>();
  for (const edit of rough) {
    const [paragraph] = paragraphsAt(file, { start: edit.start, end: edit.start });
    if (paragraph) remember(byParagraph, paragraph, () => []).push(edit);
  }
  return [...byParagraph].flatMap(([paragraph, inside]) => {
    const isLong =
      file.lines.lineOf(paragraph.end) - file.lines.lineOf(paragraph.start) >= MOST_LINES_AT_ONCE;
    const piecemeal = isLong && file.packageName ? tidyExcerpts(file, inside) : undefined;
    return piecemeal ?? tidyParagraph(file, paragraph, inside);
  });
}

/** Undefined unless each edit is in an excerpt that is valid Go by itself, before and after. */
function tidyExcerpts(file: SourceFile, rough: readonly Replacement[]): TidyEdit[] | undefined {
  const pieces: { excerpt: Excerpt; inside: Replacement[] }[] = [];
  for (const edit of rough) {
    let excerpt = excerptAround(file, edit);
    if (!excerpt) return undefined;
    let inside = [edit];
    for (let last = pieces.at(-1); last && last.excerpt.end >= excerpt.start; last = pieces.at(-1)) {
      excerpt = joined(last.excerpt, excerpt);
      last.inside.push(...inside);
      inside = last.inside;
      pieces.pop();
    }
    pieces.push({ excerpt, inside });
  }
  const tidied = pieces.map(({ excerpt, inside }) => tidyExcerpt(file, excerpt, inside));
  return tidied.every((edits) => edits !== undefined) ? tidied.flat() : undefined;
}

function joined(a: Excerpt, b: Excerpt): Excerpt {
  return {
    ...(a.depth <= b.depth ? a : b),
    start: Math.min(a.start, b.start),
    end: Math.max(a.end, b.end),
  };
}

/** It is put in as many braces as it is indented by. */
function tidyExcerpt(
  file: SourceFile,
  excerpt: Excerpt,
  rough: readonly Replacement[],
): TidyEdit[] | undefined {
  const margins = Array.from({ length: excerpt.depth }, (_, depth) => '\t'.repeat(depth));
  const opening = margins.map((margin) => (margin ? `${margin}{` : 'func _() {'));
  if (excerpt.holds === 'elements') opening[excerpt.depth - 1] = `${margins.at(-1)}var _ = T{`;
  const closing = margins.map((margin) => `${margin}}`).reverse();
  const before = [...opening, ...splitLines(textOf(file, excerpt)), ...closing];
  const edited = [...opening, ...splitLines(applyEditsWithin(file.text, excerpt, rough)), ...closing];
  const [cleanBefore, clean] = [formatLines(before), formatLines(edited)];
  if (!cleanBefore || !clean) return undefined;
  const inner = (lines: string[]): string[] => lines.slice(excerpt.depth, -excerpt.depth);
  const after = formattedWhereChanged(before, edited, cleanBefore, clean);
  const firstLine = file.lines.lineOf(excerpt.start);
  return hunksBetween(inner(before), inner(after)).map((hunk) => ({
    ...editOf(file, firstLine + hunk.from, hunk),
    excerpt,
  }));
}

function tidyParagraph(file: SourceFile, paragraph: Span, rough: readonly Replacement[]): TextEdit[] {
  const before = splitLines(textOf(file, paragraph));
  const edited = splitLines(applyEditsWithin(file.text, paragraph, rough));
  const margin = file.packageName ? '' : marginOf(before);
  const [bare, bareEdited] = [withoutMargin(before, margin), withoutMargin(edited, margin)];
  const after = indentedLike(file, bare, formatChanged(bare, bareEdited));
  const firstLine = file.lines.lineOf(paragraph.start);
  return hunksBetween(bare, after).map(({ from, removed, added }) =>
    editOf(file, firstLine + from, { from, removed, added: added.map((line) => line && margin + line) }),
  );
}

/** The indentation that all the lines of a pasted piece have. */
function marginOf(lines: readonly string[]): string {
  const margin = /^\s*/.exec(lines[0] ?? '')?.[0] ?? '';
  return lines.every((line) => line.startsWith(margin) || line.trim() === '') ? margin : '';
}

function withoutMargin(lines: readonly string[], margin: string): string[] {
  return lines.map((line) => (line.startsWith(margin) ? line.slice(margin.length) : line));
}

/** Code that is indented with spaces stays so. A tab that was there already may be part of a raw string. */
function indentedLike({ text }: SourceFile, before: string[], after: string[]): string[] {
  if (before.some((line) => /^\s*\t/.test(line)) || !after.some((line) => line.includes('\t'))) return after;
  const unit = /^([^\S\r\n]*)\S.*\{\r?\n\1([^\S\r\n]+)\S/m.exec(text)?.[2];
  if (!unit || unit.includes('\t')) return after;
  return after.map((line) => line.replace(/^\s+/, (indent) => indent.replaceAll('\t', unit)));
}

function formatChanged(before: string[], edited: string[]): string[] {
  const cleanBefore = formatLines(before);
  // Code with gaps, or syntax that is newer than the formatter. The rough edits are indented, so they will do.
  if (!cleanBefore) return edited;
  const clean = formatLines(edited) ?? refuse('the result would not be valid Go');
  return formattedWhereChanged(before, edited, cleanBefore, clean);
}

function formattedWhereChanged(
  before: string[],
  edited: string[],
  cleanBefore: string[],
  clean: string[],
): string[] {
  if (sameLines(before, cleanBefore)) return clean;

  const touched = touchedLines(before, edited);
  const merged = mergeFormatted(edited, clean, touched, new Set(cleanBefore));
  // gofmt sorts imports, and taking only half of such a move would lose a line.
  return sameLines(formatLines(merged) ?? [], clean) ? merged : edited;
}

function touchedLines(before: string[], edited: string[]): Set<number> {
  const touched = new Set<number>();
  for (const { from, removed } of hunksBetween(edited, before)) {
    for (let index = from; index < from + removed; index++) touched.add(index);
  }
  return touched;
}

/** Takes gofmt's version of each line that was edited or was formatted and only moves into line. */
function mergeFormatted(
  edited: string[],
  clean: string[],
  touched: ReadonlySet<number>,
  wasClean: ReadonlySet<string>,
): string[] {
  const hunks = hunksBetween(edited.map(withoutSpace), clean.map(withoutSpace));
  const merged: string[] = [];
  let editedIndex = 0;
  let cleanIndex = 0;
  for (const hunk of [...hunks, { from: edited.length, removed: 0, added: [] }]) {
    for (const line of edited.slice(editedIndex, hunk.from)) {
      const formatted = clean[cleanIndex] ?? line;
      const isRealigned = wasClean.has(line) && indentOf(line) === indentOf(formatted);
      merged.push(touched.has(editedIndex) || isRealigned ? formatted : line);
      editedIndex++;
      cleanIndex++;
    }
    const original = edited.slice(hunk.from, hunk.from + hunk.removed);
    const reformat = original.some((_, index) => touched.has(hunk.from + index));
    merged.push(...(reformat ? clean.slice(cleanIndex, cleanIndex + hunk.added.length) : original));
    editedIndex += hunk.removed;
    cleanIndex += hunk.added.length;
  }
  return merged;
}

/** A new line ends as the one that it replaces does, or else as the one above. */
function editOf(file: SourceFile, line: number, { removed, added }: Hunk): TextEdit {
  const start = lineStart(file, line);
  const end = lineStart(file, line + removed);
  const text = added
    .map((content, index) => content + lineEnd(file, line + Math.min(index, removed - 1)))
    .join('');
  const lacksFinalNewline = end === file.text.length && !file.text.endsWith('\n');
  if (!lacksFinalNewline) return { file, start, end, text };
  const separator = removed === 0 ? lineEnd(file, line) : '';
  return { file, start, end, text: separator + text.replace(/\r?\n$/, '') };
}

function lineStart(file: SourceFile, line: number): number {
  return line > file.lines.count ? file.text.length : file.lines.startOf(line);
}

function lineEnd({ text, lines }: SourceFile, line: number): string {
  const following = text.indexOf('\n', lines.startOf(Math.min(Math.max(line, 1), lines.count)));
  const newline = following >= 0 ? following : text.lastIndexOf('\n');
  return text[newline - 1] === '\r' ? '\r\n' : '\n';
}

/** Declarations get a package clause, or gofmt would keep the indentation of their first line. */
function formatLines(lines: string[]): string[] | undefined {
  const clause = /^\s*package\s/.test(lines[0] ?? '') ? '' : 'package p\n\n';
  const formatted = gofmt(`${clause}${lines.join('\n')}\n`);
  if (formatted !== undefined) return splitLines(formatted.slice(clause.length, -1));
  // Without a clause it takes statements too.
  const statements = clause && gofmt(`${lines.join('\n')}\n`);
  return statements ? splitLines(statements.slice(0, -1)) : undefined;
}

function splitLines(text: string): string[] {
  return text.split(/\r?\n/);
}

function sameLines(a: readonly string[], b: readonly string[]): boolean {
  return a.length === b.length && a.every((line, index) => line === b[index]);
}

function indentOf(line: string): number {
  return line.length - line.trimStart().length;
}

function withoutSpace(line: string): string {
  return line.replace(/\s/g, '');
}
