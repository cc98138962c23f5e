/** Stack or heap, in words. */
import { type Placement, placementOf, placementOfAllocation } from '../escape/escape';
import type { Cell } from '../flow/memory/cell';
import type { IrFunction, Local, Value } from '../ir/ir';
import { nameOf } from '../wording/code';
import type { Context, Remark } from '../wording/context';
import { type Reason, reasonsOf } from '../wording/escape-reasons';
import { capitalized, lineOf } from '../wording/words';

export interface Storage {
  readonly trait: Remark;
  /** Why it is on the heap. */
  readonly reason: Remark;
}

const MAX_REASONS = 3;

export function storageOfLocal(context: Context, fn: IrFunction, local: Local): Storage {
  const owner = declaringFunction(fn, local);
  return storageOf(context, placementOf(context.cache, owner.fn, owner.local), nameOf(local));
}

export function storageOfAllocation(context: Context, fn: IrFunction, value: Value, noun: string): Storage {
  // The compiler lays out much of what a global starts with in static data.
  if (!fn.func && !fn.literal) return { trait: undefined, reason: undefined };
  return storageOf(context, placementOfAllocation(context.cache, fn, value), noun);
}

/** Why what a reference leads to is on the heap, if it is this function's own. */
export function heapReasonOf(context: Context, fn: IrFunction, { object }: Cell, noun: string): Remark {
  const { origin } = object;
  if (origin.kind === 'variable') {
    return origin.local.variable && storageOfLocal(context, fn, origin.local).reason;
  }
  if (origin.kind !== 'made' || origin.site.kind === 'call' || origin.site.kind === 'append') {
    return undefined;
  }
  return storageOfAllocation(context, fn, origin.site, noun).reason;
}

/** A captured variable belongs to an enclosing function. */
export function declaringFunction(fn: IrFunction, local: Local): { fn: IrFunction; local: Local } {
  const outer =
    local.role === 'capture' && fn.parent?.locals.find(({ variable }) => variable === local.variable);
  return outer && fn.parent ? declaringFunction(fn.parent, outer) : { fn, local };
}

function storageOf(context: Context, placement: Placement, noun: string): Storage {
  const { storage, dependsOnSize, dependsOnInlining } = placement;
  const reasons = reasonsOf(placement);
  if (storage === 'unknown') return { trait: undefined, reason: undefined };
  if (storage === 'stack') return { trait: dependsOnSize ? 'stack while small' : 'stack', reason: undefined };
  if (reasons.length === 0) return { trait: 'heap', reason: undefined };
  const inlining = dependsOnInlining ? ' Inlining could keep it on a stack.' : '';
  const chain = chainOf(context, reasons, noun);
  return { trait: 'heap', reason: `${capitalized(noun)} is on the heap because ${chain}.${inlining}` };
}

/** A long chain keeps its start and its end. */
function chainOf(context: Context, reasons: readonly Reason[], noun: string): string {
  const told = reasons.filter((reason, index) => !onlyNames(reason, reasons[index + 1]));
  const clauses = told.map(({ text, file, node }, index) => {
    const clause = index === 0 ? withPronoun(text, noun) : text;
    return `${clause} (${lineOf(context, node, file)})`;
  });
  if (clauses.length <= MAX_REASONS) return clauses.join(', then ');
  return `${clauses.slice(0, MAX_REASONS - 1).join(', then ')}, and in the end ${clauses.at(-1)}`;
}

function withPronoun(clause: string, noun: string): string {
  const address = `the address of ${noun} `;
  if (clause.startsWith(address)) return `its address ${clause.slice(address.length)}`;
  return clause.startsWith(`${noun} `) ? `it${clause.slice(noun.length)}` : clause;
}

/** "The map is stored in `m`, then `m` is returned" needs only its second half. */
function onlyNames({ text }: Reason, next: Reason | undefined): boolean {
  const name = /^the [^`]+ is stored in (`[^`]+`)$/.exec(text)?.[1];
  return name !== undefined && next !== undefined && next.text.startsWith(`${name} is `);
}
