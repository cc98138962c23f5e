import { remember } from '../base/memo';
import type { Expr, Span } from '../syntax/ast';
import { unreadIn } from '../syntax/gaps';
import type { Declaration, SourceFile } from '../syntax/source';
import { contains, unparen } from '../syntax/walk';
import { applyEditsWithin, type Replacement } from './apply';
import type { Caveat } from './fix';
import { refuse } from './refusal';
import { baseName, type Site } from './site';

/** Edits at one offset apply in this order, so that what wraps an expression nests properly. */
const phases = ['close', 'insert', 'open', 'replace'] as const;

interface RoughEdit extends Replacement {
  readonly phase: (typeof phases)[number];
  /** Orders edits of one phase. */
  readonly rank: number;
}

/** How many more `&` than `*` an expression needs. */
export interface Indirection {
  readonly site: Site;
  levels: number;
}

/** The edits of one fix while it is worked out. They need not care for layout or line ends. */
export class Change {
  /** Settled last, since an `&` and a `*` that different steps ask for cancel out. */
  readonly indirections = new Map<Expr, Indirection>();
  /** The imports to add to each file: the path of each, by the text of its spec. */
  readonly imports = new Map<SourceFile, Map<string, string>>();
  /** The variables that it declares, each with its scope. */
  readonly names = new Map<Site, Map<string, Span>>();
  /** The declarations that it edits. */
  readonly sites = new Map<Declaration, Site>();
  /** The first that was found. */
  caveat: Caveat | undefined;
  private readonly edits = new Map<SourceFile, RoughEdit[]>();

  caution(caveat: Caveat): void {
    this.caveat ??= caveat;
  }

  replace(site: Site, { start, end }: Span, text: string): void {
    this.add(site, { start, end, text, phase: 'replace', rank: 0 });
  }

  /** Replaces the span, and gives its old text with the replacements that were made in it so far. */
  exchange(site: Site, span: Span, text: string): string {
    const edits = this.editsOf(site.file);
    const inside = edits.filter((edit) => edit.phase === 'replace' && contains(span, edit));
    this.edits.set(
      site.file,
      edits.filter((edit) => !inside.includes(edit)),
    );
    this.replace(site, span, text);
    return applyEditsWithin(site.file.text, span, inside);
  }

  isReplaced(site: Site, span: Span): boolean {
    return this.editsOf(site.file).some((edit) => edit.phase === 'replace' && contains(edit, span));
  }

  remove(site: Site, start: number, end: number): void {
    this.replace(site, { start, end }, '');
  }

  insert(site: Site, offset: number, text: string): void {
    this.add(site, { start: offset, end: offset, text, phase: 'insert', rank: 0 });
  }

  /** Of two wraps of one span, the earlier goes outside. */
  wrap(site: Site, { start, end }: Span, before: string, after = ''): void {
    this.add(site, { start, end: start, text: before, phase: 'open', rank: start - end });
    this.editsOf(site.file).unshift({ start: end, end, text: after, phase: 'close', rank: end - start });
  }

  /** Inserts outside any declaration. */
  insertInFile(file: SourceFile, offset: number, text: string): void {
    this.editsOf(file).push({ start: offset, end: offset, text, phase: 'insert', rank: 0 });
  }

  /** The expression gives a value where a pointer is now needed. */
  takeAddress(site: Site, expr: Expr): void {
    this.indirectionOf(site, expr).levels++;
  }

  /** The expression gives a pointer where a value is now needed. */
  dereference(site: Site, expr: Expr): void {
    this.indirectionOf(site, expr).levels--;
  }

  /** Each file's edits, in the order in which they apply. */
  byFile(): [SourceFile, Replacement[]][] {
    return [...this.edits].map(([file, edits]) => {
      const sorted = edits.toSorted(inOrderOfApplication);
      if (sorted.some((edit, index) => edit.start < (sorted[index - 1]?.end ?? 0))) {
        refuse(`one expression in ${baseName(file)} would need two edits that conflict`);
      }
      return [file, sorted];
    });
  }

  private indirectionOf(site: Site, expr: Expr): Indirection {
    return remember(this.indirections, unparen(expr), () => ({ site, levels: 0 }));
  }

  private add(site: Site, edit: RoughEdit): void {
    requireEditable(site, edit);
    this.sites.set(site.home.declaration, site);
    this.editsOf(site.file).push(edit);
  }

  private editsOf(file: SourceFile): RoughEdit[] {
    return remember(this.edits, file, () => []);
  }
}

function requireEditable({ pkg, file, home }: Site, edit: Span): void {
  if (pkg.origin !== 'workspace') refuse(`${baseName(file)} is not part of your own code`);
  if (home.declaration.hasErrors()) {
    refuse(`\`${home.declaration.names.join(', ')}\` in ${baseName(file)} has a syntax error`);
  }
  const gap = unreadIn(home.declaration).find(({ span }) => span.start < edit.end && edit.start < span.end);
  if (gap) {
    refuse(`line ${file.lines.lineOf(gap.span.start)} of ${baseName(file)} has a syntax error`);
  }
}

function inOrderOfApplication(a: RoughEdit, b: RoughEdit): number {
  return a.start - b.start || phases.indexOf(a.phase) - phases.indexOf(b.phase) || a.rank - b.rank;
}
