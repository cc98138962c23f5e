/** Stack or heap, in words. */
import type { Placement } from '../../escape/escape';
import { quote } from '../../wording/code';
import type { Context, Remark } from '../../wording/context';
import { type Reason, reasonsOf } from '../../wording/escape-reasons';
import { lineOf } from '../../wording/words';
import type { ClaimOf, StorageClaim } from '../claims/claim';
import { isSure, onLines, type Words } from './words';

const MAX_REASONS = 3;

const PLACES: Readonly<Record<StorageClaim['where'], string>> = {
  stack: 'stack',
  stackWhileSmall: 'stack while small',
  heap: 'heap',
  static: 'static',
};

const PARTS: Readonly<Record<Exclude<StorageClaim['part'], 'bytes'>, (name: string) => string>> = {
  variable: (name) => name,
  header: (name) => name,
  other: (name) => name,
  held: (name) => `The value in ${name}`,
  new: () => 'It',
  box: (name) => `Here ${name} is copied into an interface, and that copy`,
  copy: () => 'The copy',
  closure: () => 'The func literal',
  array: (name) => `The array of ${name}`,
  map: (name) => `The map ${name}`,
  target: (name) => `What ${name} points to`,
};

export function sayStorage(claim: ClaimOf<'storage'>, context: Context): Words {
  const { subject, part, where, evidence } = claim;
  if (part === 'bytes') return sayBytes(claim, context);
  const trait = traitOf(claim);
  const reasons = evidence && where === 'heap' ? reasonsOf(evidence) : [];
  if (!evidence || reasons.length === 0) return { trait };
  const name = PARTS[part](quote(subject));
  return {
    trait,
    statement: `${name} is on the heap`,
    because: chainOf(context, reasons, name),
    further: inliningRemark(evidence),
  };
}

function traitOf(claim: ClaimOf<'storage'>): Remark {
  const { part, where, evidence } = claim;
  if (part === 'variable' || part === 'new' || part === 'copy') return PLACES[where];
  if (part === 'header') return where === 'static' ? 'static' : `header on the ${PLACES[where]}`;
  if (part !== 'box' || evidence) return undefined;
  return `its copy in the interface ${isSure(claim) ? 'is' : 'may be'} on the heap`;
}

function sayBytes({ subject, where, at }: ClaimOf<'storage'>, context: Context): Words {
  const made = `${quote(subject)} gets new bytes${at ? ` ${onLines(context, at)}` : ''}`;
  if (where === 'heap') return { statement: `${made}, and those are allocated on the heap` };
  return { statement: `${made}, and those go on the heap once there are more than 32` };
}

function inliningRemark({ dependsOnInlining }: Placement): Remark {
  return dependsOnInlining ? 'Inlining could keep it on a stack.' : undefined;
}

/** A long chain keeps its start and its end. */
function chainOf(context: Context, reasons: readonly Reason[], name: string): string {
  const told = reasons.filter(
    (reason, index) => !onlyNames(reason, reasons[index + 1]) && !onlyNests(reason, reasons[index - 1]),
  );
  const clauses = told.map(({ text, file, node }, index) => {
    const clause = index === 0 ? withPronoun(text, name) : text;
    return `${clause} (${lineOf(context, node, file)})`;
  });
  if (clauses.length <= MAX_REASONS) return clauses.join(', then ');
  return `${clauses.slice(0, MAX_REASONS - 1).join(', then ')}, and in the end ${clauses.at(-1)}`;
}

function withPronoun(clause: string, name: string): string {
  const address = `the address of ${name} `;
  if (clause.startsWith(address)) return `its address ${clause.slice(address.length)}`;
  return clause.toLowerCase().startsWith(`${name.toLowerCase()} `)
    ? `it${clause.slice(name.length)}`
    : clause;
}

/** "The map is stored in `m`, then `m` is returned" needs only its second half. */
function onlyNames({ text }: Reason, next: Reason | undefined): boolean {
  const name = /^(?:the|a) [^`]+ is stored in (`[^`]+`)$/.exec(text)?.[1];
  return name !== undefined && next !== undefined && next.text.startsWith(`${name} is `);
}

/** One literal inside another is still just a literal. */
function onlyNests(reason: Reason, previous: Reason | undefined): boolean {
  return reason.kind === 'part' && previous?.kind === 'part';
}
