/** Slices of an array that a loop fills again on each turn. */
import type { FactCache } from '../../flow/cache';
import type { AtomTest } from '../../flow/carrying';
import { writesOf } from '../../flow/event-index';
import type { KeepEvent, WriteEvent } from '../../flow/events';
import type { Facts } from '../../flow/interpret/analyse';
import type { Cell } from '../../flow/memory/cell';
import type { Contents } from '../../flow/memory/contents';
import { eventsOfOperation } from '../../flow/operation-effects';
import { renews } from '../../flow/renewal';
import { isTruncation, retentionsOf } from '../../flow/retention';
import { type EventTest, reaches } from '../../flow/timeline';
import { isSameMemory } from '../../flow/variation';
import type { Value } from '../../ir/ir';
import { sourceOf } from '../../ir/temporaries';
import type { KeptBuffer } from './reuse';
import { windowIn } from './windows';

export function keptRefillsOf(cache: FactCache, facts: Facts): KeptBuffer[] {
  const byKeep = new Map<KeepEvent, KeptBuffer>();
  for (const refill of facts.byKind.write) {
    const { loop } = refill.at.block;
    const buffer = loop && refilledBuffer(facts, refill);
    if (!buffer || !isSameMemory(facts, buffer, loop)) continue;
    const isRenewal: EventTest = (event) => renews(event, refill.cell.object);
    if (!reaches(facts, refill, refill, isRenewal)) continue;
    const isPart: AtomTest = (atom) => facts.space.targetOf(atom) === refill.cell.parent;
    const retentions = retentionsOf(cache, facts, {
      isReference: isPart,
      overwrites: [refill],
      renews: isRenewal,
      counts: ({ keep }) =>
        !byKeep.has(keep) && isKeptApart(facts, keep, refill) && reaches(facts, refill, keep, isRenewal),
    });
    for (const retention of retentions) {
      const window = windowIn(facts, retention.keep.values, isPart);
      byKeep.set(retention.keep, { ...retention, form: 'kept', window, buffer });
    }
  }
  return [...byKeep.values()];
}

/** The slice that is filled from its start, by a read or by `append(buf[:0], …)`. */
function refilledBuffer(facts: Facts, write: WriteEvent): Value | undefined {
  const { how, through, certain, imprecise, cell, at } = write;
  // An array that is one element among many, as behind `&slab[i]`, may be another on each turn.
  if (imprecise || !cell.isRepeated() || cell.parent?.isRepeated()) return undefined;
  if (how === 'extend') {
    const appends = eventsOfOperation(facts, write).filter((event) => event.kind === 'append');
    return appends.map(({ value }) => sourceOf(facts.fn, value.base)).find(isTruncation);
  }
  if (how !== 'refill' || !certain || !through || advances(facts, write, through)) return undefined;
  const args = at.cause?.call?.args ?? [];
  return args.find((arg) => facts.contentsOf(arg) === through) ?? args[0];
}

/** Each read goes further along the array, as with `buf[n:]` or after `buf = buf[n:]`. */
function advances(facts: Facts, refill: WriteEvent, filled: Contents): boolean {
  const mayStartLater: AtomTest = (atom) => {
    if (atom.kind !== 'ref' || atom.cell !== refill.cell.parent) return false;
    return !atom.site || (atom.site.kind === 'slice' && atom.site.low !== undefined);
  };
  const movesOn = ({ how, store }: WriteEvent): boolean =>
    how === 'update' && store !== undefined && facts.contentsOf(store.value).atoms.some(mayStartLater);
  if (filled.atoms.some(mayStartLater)) return true;
  const sources = sourcesOf(facts, refill, filled);
  return facts.byKind.write.some((write) => sources.includes(write.cell) && movesOn(write));
}

/** The variables and fields that the filled slice is read or cut from. */
function sourcesOf(facts: Facts, refill: WriteEvent, filled: Contents | undefined): Cell[] {
  const cuts = filled?.atoms.flatMap((atom) =>
    atom.kind === 'ref' && atom.site?.kind === 'slice' ? [atom.site.operand.node] : [],
  );
  return facts.byKind.read
    .filter(({ at, node }) => at.operation === refill.at.operation || cuts?.includes(node))
    .map(({ cell }) => cell);
}

/** Storing the buffer where some refill takes it from is how it is reused. */
function isKeptApart(facts: Facts, keep: KeepEvent, refill: WriteEvent): boolean {
  if (keep.sink === 'defer' || keep.at.operation === refill.at.operation) return false;
  const refills = writesOf(facts, refill.cell.object).filter(({ how }) => how === refill.how);
  const sources = refills.flatMap((other) => sourcesOf(facts, other, other.through));
  return keep.collects || !keep.cells.some((cell) => sources.includes(cell));
}
