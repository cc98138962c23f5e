/** What a function does to memory, in words. */
import { groupBy } from '../../base/groups';
import { allocationClause } from '../../wording/allocations';
import { quote } from '../../wording/code';
import type { Context } from '../../wording/context';
import { listOf, verb } from '../../wording/words';
import type { ClaimOf } from '../claims/claim';
import type { AllocationSite, FunctionClaim, Kept } from '../claims/functions';
import type { Lines } from '../claims/memory';
import { codeList, isSure, linesAt, onLines, type Wording, type Words } from './words';

/** More lines than this are a list, and with more items than that the hover would scroll. */
const MOST_IN_SENTENCE = 2;
const MOST_ITEMS = 8;
const MOST_CLAUSES = 2;

const TRAITS = { always: 'allocates', may: 'may allocate', never: 'allocates nothing' };

export const functionWording: Wording<FunctionClaim> = {
  keeps: ({ func, kept, at }, context) => ({
    statement: `${subjectOf(func)} may ${keepingPhrase(kept)}`,
    cause: at && linesAt(context, at),
  }),
  returnsShared: ({ func, sources }) => ({
    statement: `${func ? `The result of ${quote(func)}` : 'Its result'} may share memory with ${codeList(sources)}`,
  }),
  leavesAlone({ func, onlyRead, notKept }) {
    const deeds = [
      onlyRead.length > 0 && `only reads ${codeList(onlyRead)}`,
      notKept.length > 0 && `keeps nothing of ${codeList(notKept, 'or')}`,
    ];
    return { statement: `${subjectOf(func)} ${deeds.filter(Boolean).join(', and ')}` };
  },
  allocatesAt: sayAllocates,
  libraryAllocates: ({ when }) => ({ trait: TRAITS[when] }),
  unseenCalls({ func, callees, at, isOnly }, context) {
    const calls = `${codeList(callees, 'or')} (${linesAt(context, at)})`;
    const statement = isOnly
      ? `${subjectOf(func)} allocates only if ${calls} does, which Pointee could not tell`
      : `Pointee could not tell whether ${calls} allocates`;
    return { statement, isApart: true };
  },
  exposes: ({ subjects, at }, context) => ({
    statement: `Code that Pointee could not follow${at ? ` (${linesAt(context, at)})` : ''} may change or keep ${codeList(subjects)}`,
    isApart: true,
  }),
  unsearched: ({ at }, context) => ({
    statement: `Allocations from ${linesAt(context, at)} on were not sought`,
    further: '`pointee allocations` lists them all.',
    isApart: true,
  }),
  allocatedFor(claim, context) {
    const lines = linesAt(context, claim.at);
    const deed = verb('allocate', lineCountOf(claim.at), isSure(claim));
    return { trait: `${lines} ${deed} ${claim.isCopy ? 'a copy' : 'for it'}` };
  },
};

function subjectOf(func: string | undefined): string {
  return func === undefined ? 'It' : quote(func);
}

function lineCountOf({ file, nodes }: Lines): number {
  return new Set(nodes.map(({ start }) => file.lines.lineOf(start))).size;
}

function keepingPhrase(kept: readonly Kept[]): string {
  const groups = groupBy(kept, ({ how, into }) => (how === 'stored' && into ? `in ${quote(into)}` : how));
  const deeds = [...groups].map(([where, group]) => {
    const names = codeList(group.map(({ subject }) => subject));
    if (where === 'goroutine') return `hand ${names} to a goroutine`;
    return `keep ${names} ${where === 'stored' ? 'after it returns' : where}`;
  });
  return listOf(deeds);
}

function sayAllocates(claim: ClaimOf<'allocatesAt'>, context: Context): Words {
  const { func, sites, isBrief } = claim;
  const subject = subjectOf(func);
  if (sites.length === 0) return { trait: TRAITS.never };
  const deed = `${subject} ${verb('allocate', 1, isSure(claim))}`;
  const lines = [...groupBy(sites, ({ at }) => at.file.lines.lineOf(at.nodes[0]?.start ?? 0)).values()];
  if (lines.length <= MOST_IN_SENTENCE && sites.length <= MOST_IN_SENTENCE + 1) {
    const places = lines.map((line) => `${linesAt(context, joined(line))} (${clausesOf(line)})`);
    return { statement: `${deed} on ${places.join(' and ')}`, isApart: true };
  }
  if (isBrief) {
    const looped = sites.filter(({ isInLoop }) => isInLoop);
    const loops = looped.length > 0 ? `, in a loop ${onLines(context, joined(looped))}` : '';
    return { statement: `${deed} ${onLines(context, joined(sites))}${loops}`, isApart: true };
  }
  return {
    statement: `${subject} can allocate in ${sites.length} places`,
    items: itemsOf(context, lines),
    isApart: true,
  };
}

/** Where not all fit, those in loops come first, and then those that are certain. */
function itemsOf(context: Context, lines: readonly AllocationSite[][]): string[] {
  const weightOf = (line: readonly AllocationSite[]): number =>
    2 * Number(line.some(({ isInLoop }) => isInLoop)) + Number(line.some(({ isCertain }) => isCertain));
  const count = lines.length > MOST_ITEMS ? MOST_ITEMS - 1 : lines.length;
  const chosen = lines.toSorted((a, b) => weightOf(b) - weightOf(a)).slice(0, count);
  const items = lines
    .filter((line) => chosen.includes(line))
    .map((line) => `${linesAt(context, joined(line))}: ${clausesOf(line)}`);
  const rest = lines.filter((line) => !chosen.includes(line)).flat();
  return rest.length > 0 ? [...items, `also ${linesAt(context, joined(rest))}`] : items;
}

function clausesOf(line: readonly AllocationSite[]): string {
  const byCertainty = line.toSorted((a, b) => Number(b.isCertain) - Number(a.isCertain));
  const all = [...new Set(byCertainty.map(({ evidence }) => allocationClause(evidence)))];
  const more = all.length - MOST_CLAUSES;
  const clauses = (more > 0 ? [...all.slice(0, MOST_CLAUSES), `and ${more} more`] : all).join('; ');
  return line.some(({ isInLoop }) => isInLoop) ? `in a loop, ${clauses}` : clauses;
}

/** The sites of one function, of which there is at least one. */
function joined(sites: readonly AllocationSite[]): Lines {
  return sites.map(({ at }) => at).reduce((all, { nodes }) => ({ ...all, nodes: [...all.nodes, ...nodes] }));
}
