import { remember } from '../base/memo';
import type { Span } from '../syntax/ast';
import type { SourceFile } from '../syntax/source';
import type { AvailableFix, NameAt, TextEdit } from './fix';
import { paragraphsAt } from './paragraph';

/** The names of the places that an edit takes for itself, and of those that no other may have taken. */
interface Claim {
  readonly takes: readonly string[];
  readonly needs: readonly string[];
}

/**
 * Fixes that can be applied together. Two in one declaration could pick the same name, misalign each other's comments
 * or rest on what the other does to a variable, and then the later one has to be worked out again afterwards.
 * In a long declaration, those that keep to lines and variables of their own can do none of that.
 */
export class Combination {
  readonly fixes: AvailableFix[] = [];
  private readonly taken = new Set<string>();
  private readonly owned = new NameSpans();
  private readonly mentioned = new NameSpans();

  /** False if a fix for the code at that place would hardly fit in, so that it need not be worked out. */
  isFree(file: SourceFile, place: Span, subjects: readonly NameAt[]): boolean {
    return this.fits([claimOf(file, place, { start: place.start, end: place.start })], subjects, []);
  }

  /** Gives whether it fits in. `subjects` are the variables that its finding is about. */
  add(fix: AvailableFix, subjects: readonly NameAt[] = []): boolean {
    const claims = fix.edits.map((edit) => claimOf(edit.file, edit, edit.reach?.lines));
    const owns = [...subjects, ...fix.edits.flatMap(({ reach }) => reach?.declared ?? [])];
    const mentions = fix.edits.flatMap(mentionsIn);
    if (!this.fits(claims, owns, mentions)) return false;
    for (const place of claims.flatMap(({ takes }) => takes)) this.taken.add(place);
    for (const name of owns) this.owned.add(name);
    for (const name of mentions) this.mentioned.add(name);
    this.fixes.push(fix);
    return true;
  }

  private fits(claims: readonly Claim[], owns: readonly NameAt[], mentions: readonly NameAt[]): boolean {
    return (
      !claims.some(({ needs }) => needs.some((place) => this.taken.has(place))) &&
      ![...owns, ...mentions].some((name) => this.owned.overlaps(name)) &&
      !owns.some((name) => this.mentioned.overlaps(name))
    );
  }
}

class NameSpans {
  /** `end` is the furthest of the spans'. Fixes mostly come in the order of the text, so that settles it. */
  private readonly byName = new Map<string, { readonly spans: Span[]; end: number }>();

  add({ file, name, span }: NameAt): void {
    const known = remember(this.byName, `${name} ${file.path}`, () => ({ spans: [], end: 0 }));
    known.spans.push(span);
    known.end = Math.max(known.end, span.end);
  }

  overlaps({ file, name, span }: NameAt): boolean {
    const known = this.byName.get(`${name} ${file.path}`);
    if (!known || known.end < span.start) return false;
    return known.spans.some(({ start, end }) => start <= span.end && span.start <= end);
  }
}

/** Without `ownLines`, the edit takes the whole of its paragraph. */
function claimOf(file: SourceFile, { start, end }: Span, ownLines: Span | undefined): Claim {
  const { lines, path } = file;
  const lineBefore = lines.startOf(Math.max(1, lines.lineOf(start) - 1));
  const paragraphs = paragraphsAt(file, { start: lineBefore, end });
  const wholes = paragraphs.map((paragraph) => `all of ${paragraph.start} ${path}`);
  const parts = paragraphs.map((paragraph) => `part of ${paragraph.start} ${path}`);
  if (!ownLines) return { takes: wholes, needs: [...wholes, ...parts] };
  const first = lines.lineOf(ownLines.start);
  const length = lines.lineOf(ownLines.end) - first + 1;
  const own = Array.from({ length }, (_, index) => `line ${first + index} ${path}`);
  return { takes: [...parts, ...own], needs: [...wholes, ...own] };
}

/** The words of the old lines and of the new ones. */
function mentionsIn({ file, start, end, text, reach }: TextEdit): NameAt[] {
  const words = reach && `${file.text.slice(start, end)} ${text}`.match(/[\p{L}\p{N}_]+/gu);
  return [...new Set(words)].map((name) => ({ file, name, span: { start, end } }));
}
