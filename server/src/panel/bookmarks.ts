/**
 * Keeps the user's choices through edits. An assumption's id counts the like ones before it and holds its
 * function's name, so an edit can give it to another. A bookmark finds the code again by the lines around it.
 */
import type { IrFunction } from '../ir/ir';
import { type Bookmark, type Choices, choicesKey, type Standpoint } from '../protocol/memory';
import type { Service } from '../service/service';
import type { SourceFile } from '../syntax/source';
import { siteId } from '../trace/machine/assumptions';
import type { Assumption, Trace } from '../trace/trace';
import { attempt, InputError } from '../workspace/errors';
import { functionFor, linesOf, lineText, subjectOf } from './subject';

/** What each of `surroundings` is worth. The line above a condition mostly sets what it tests. */
const weights = [16, 8, 4, 2, 1];
const unmistakable = 24;
const longestLine = 120;

/** A function that was renamed takes its choices along. One that only moved up into a deleted one's place does not. */
export function withSubject(standpoint: Standpoint, fn: IrFunction): Standpoint {
  const subject = subjectOf(fn);
  const { [choicesKey(standpoint.subject)]: carried, ...others } = standpoint.choices;
  const oldName = standpoint.subject.name;
  const isRenamed = oldName !== undefined && oldName !== fn.name && !(choicesKey(subject) in others);
  if (!isRenamed || !carried || (carried.lines ?? lengthOf(fn)) !== lengthOf(fn)) {
    return { ...standpoint, subject };
  }
  const renamed = (id: string): string =>
    id.startsWith(`${oldName}:`) ? fn.name + id.slice(oldName.length) : id;
  const choices: Choices = {
    ...carried,
    flipped: carried.flipped.map(renamed),
    bookmarks: carried.bookmarks?.map((mark) => ({
      ...mark,
      id: renamed(mark.id),
      name: mark.name === oldName ? fn.name : mark.name,
    })),
  };
  return { ...standpoint, subject, choices: { ...others, [choicesKey(subject)]: choices } };
}

/** The flips as a trace takes them, by their id in the choices. One whose code is gone is left out. */
export function flipsOf(service: Service, { flipped, bookmarks = [] }: Choices): Map<string, string> {
  const flips = new Map<string, string>();
  for (const id of flipped) {
    const mark = bookmarks.find((each) => each.id === id);
    const flip = mark ? locate(service, mark) : id;
    if (flip !== undefined) flips.set(id, flip);
  }
  return flips;
}

/** The choices in terms of the code as it is now. A flip that the path does not come to is kept for later. */
export function bookmarked(service: Service, choices: Choices, fn: IrFunction, trace: Trace): Choices {
  const met = trace.assumptions.filter(({ flipped }) => flipped);
  const flips = flipsOf(service, choices);
  const flipped = met.map(({ id }) => id);
  const bookmarks = met.map((assumption) => bookmarkOf(service, assumption));
  for (const id of choices.flipped) {
    if (met.some((each) => flips.get(id) === each.id || flips.get(id) === siteId(each.site))) continue;
    let free = id;
    while (flipped.includes(free) || trace.assumptions.some((other) => other.id === free)) free += "'";
    flipped.push(free);
    const mark = choices.bookmarks?.find((each) => each.id === id);
    if (mark) bookmarks.push({ ...mark, id: free });
  }
  return { ...choices, flipped, bookmarks, lines: lengthOf(fn) };
}

function bookmarkOf(service: Service, { id, path, line, site }: Assumption): Bookmark {
  const { file } = service.workspace.file(path);
  const end = Math.min(site.end, file.lines.endOf(line), site.start + longestLine);
  const code = file.text.slice(site.start, end);
  const twins = occurrences(site.fn, code);
  const around = surroundings(file, site.start);
  const rank = Math.max(0, twins.indexOf(site.start));
  return { id, path, line, name: site.fn.name, code, around, rank, twins: twins.length, turn: site.turn };
}

function locate(service: Service, mark: Bookmark): string | undefined {
  const fn = attempt(() => functionFor(service, mark));
  if (fn instanceof InputError) return undefined;
  const { file } = fn.home.declaration;
  const candidates = occurrences(fn, mark.code).map((start, rank) => {
    const around = surroundings(file, start);
    const likeness = weights.reduce(
      (sum, weight, at) => sum + (around[at] === mark.around[at] ? weight : 0),
      0,
    );
    return { start, likeness, shift: Math.abs(rank - mark.rank) };
  });
  const [best] = candidates.toSorted((a, b) => b.likeness - a.likeness || a.shift - b.shift);
  const mayBeDeleted = candidates.length < mark.twins || fn.name !== mark.name;
  if (!best || (mayBeDeleted && best.likeness < unmistakable)) return undefined;
  return siteId({ fn, start: best.start, turn: mark.turn });
}

function occurrences(fn: IrFunction, code: string): number[] {
  const { file } = fn.home.declaration;
  const { start, end } = fn.literal ?? fn.home.declaration;
  const text = file.text.slice(start, end);
  const found: number[] = [];
  for (let at = code ? text.indexOf(code) : -1; at >= 0; at = text.indexOf(code, at + code.length)) {
    if (!/[\w.]/.test(text.charAt(at - 1))) found.push(start + at);
  }
  return found;
}

/** Its own line up to it, then the lines of code above and below in turn, nearest first. */
function surroundings(file: SourceFile, offset: number): string[] {
  const line = file.lines.lineOf(offset);
  const neighbours = (direction: 1 | -1): string[] => {
    const texts: string[] = [];
    for (let at = line + direction; texts.length < 2 && at >= 1 && at <= file.lines.count; at += direction) {
      const text = lineText(file, at).trim();
      if (text !== '' && !text.startsWith('//')) texts.push(text);
    }
    return texts;
  };
  const [above, below] = [neighbours(-1), neighbours(1)];
  const own = file.text.slice(file.lines.startOf(line), offset).trim();
  return [own, above[0], below[0], above[1], below[1]].map((text = '') => text.slice(0, longestLine));
}

function lengthOf(fn: IrFunction): number {
  const { first, last } = linesOf(fn);
  return last - first + 1;
}
