/** Every place in the module that changes a field, a global or a variable, or the memory that it refers to. */
import { indexOfWord } from '../../syntax/mentions';
import type { SourceFile } from '../../syntax/source';
import { textOf } from '../../syntax/walk';
import { type Spot, spotOf, type Survey } from '../survey';
import type { Deed, Sighting } from './outcome';
import { Scope } from './scope';
import { Search } from './search';
import { subjectAt } from './subject';

export type Site = Spot &
  Deed &
  Pick<Sighting, 'callee' | 'alias' | 'copy'> & {
    /** Whenever the line changes anything, it is the subject. */
    readonly certain: boolean;
    /** It is done to what the subject refers to, and not to its own bytes. */
    readonly isBehind: boolean;
  };

export interface Changes {
  readonly name: string;
  /** One a line, in the order of files and lines. */
  readonly sites: readonly Site[];
  /** The declarations that name it, and that have syntax errors. */
  readonly unread: readonly Spot[];
  readonly isCutShort: boolean;
}

/** Undefined if no field or variable is named there. */
export const findChanges: Survey<Changes | undefined> = function* (cache, at, offset) {
  const subject = subjectAt(at, offset);
  if (!subject) return undefined;
  const search = new Search(cache, subject, new Scope(at));
  const byLine = new Map<string, Site>();
  for (const { fn, sighting } of yield* search.run()) {
    const { file } = fn.home.declaration;
    const site = siteOf(file, sighting);
    const key = `${file.lines.lineOf(site.start)} ${file.path}`;
    const rival = byLine.get(key);
    if (!rival || rankOf(site) > rankOf(rival)) byLine.set(key, site);
  }
  const unread = search.broken.filter((each) => indexOfWord(textOf(each.file, each), subject.name) >= 0);
  return {
    name: subject.name,
    sites: [...byLine.values()].sort(byPlace),
    unread: unread.map(({ file, start, headerEnd }) => spotOf(file, { start, end: headerEnd })),
    isCutShort: search.isCutShort,
  };
};

function siteOf(file: SourceFile, { node, tie, ...deed }: Sighting): Site {
  // A function that falls off its end returns at its closing brace.
  const span = node.kind === 'Block' ? { start: node.end - 1, end: node.end } : node;
  return { ...deed, ...spotOf(file, span), certain: tie.certain, isBehind: tie.part === 'behind' };
}

function rankOf({ group, certain }: Site): number {
  return ['literal', 'handover', 'change'].indexOf(group) * 2 + Number(certain);
}

function byPlace(a: Spot, b: Spot): number {
  if (a.path === b.path) return a.start - b.start;
  return a.path < b.path ? -1 : 1;
}
