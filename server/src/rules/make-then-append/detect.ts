/** Slices that are made with a length, appended to, and never filled. */
import type { FactCache } from '../../flow/cache';
import { firstOf } from '../../flow/carrying';
import type { AppendEvent, FlowEvent } from '../../flow/events';
import type { Facts } from '../../flow/interpret/analyse';
import type { Atom } from '../../flow/memory/atom';
import { ELEMENT, type MemoryObject, type Site } from '../../flow/memory/cell';
import { evaluate } from '../../flow/path/evaluate';
import type { PathState } from '../../flow/path/state';
import { hasWitness } from '../../flow/path/witness';
import { reaches } from '../../flow/timeline';
import { typeOfPart } from '../../flow/typing';
import type { Append, Make, Value } from '../../ir/ir';
import { integerOf, sameValue } from '../../ir/same';
import { temporaryOf } from '../../ir/temporaries';
import { operandsOfValue, operationOf, valuesOf } from '../../ir/visit';
import { kindOf } from '../../types/shape';

export interface LeadingZeros {
  readonly make: Make;
  readonly append: AppendEvent;
}

export function leadingZerosOf(cache: FactCache, facts: Facts): LeadingZeros[] {
  const appends = facts.byKind.append;
  const found = new Map<Make, AppendEvent>();
  for (const append of appends) {
    const make = firstOf(append.base.atoms, sizedMakeOf);
    const { base } = append.value;
    const isNamed = base.kind === 'load' && !temporaryOf(base);
    if (make && isNamed && !found.has(make)) found.set(make, append);
  }
  return [...found]
    .map(([make, append]) => ({ make, append }))
    .filter((candidate) => !isPadding(candidate.append.value) && countsWhatIsAdded(facts, candidate))
    .filter((candidate) => staysZero(facts, candidate, appends) && hasZeros(cache, facts, candidate));
}

/** The other conditions hold on every path, so one is needed only where the length can be shown to be 0. */
function hasZeros(cache: FactCache, facts: Facts, { make }: LeadingZeros): boolean {
  const at = operationOf(facts.fn, make);
  const [length] = make.sizes;
  if (!at || !length) return false;
  const isEmpty = (state: PathState): boolean =>
    state.assumptions.truthOf(state.terms.less(state.terms.constant(0), evaluate(state, length))) === false;
  return (
    !hasWitness(cache, facts, [{ at, holds: isEmpty }]) ||
    hasWitness(cache, facts, [{ at, holds: (state) => !isEmpty(state) }])
  );
}

/**
 * The length is meant for a loop of appends, for a slice that it measures, or as a number, for elements that are
 * listed. Any other is padding, or room for a header.
 */
function countsWhatIsAdded(facts: Facts, { make, append }: LeadingZeros): boolean {
  const [length] = make.sizes;
  if (!length) return false;
  const loop = operationOf(facts.fn, make)?.block.loop;
  const measured = measuredBy(length);
  const isCounted = ({ at, value: { spread } }: AppendEvent): boolean => {
    if (at.block.loop !== loop) return true;
    return spread ? measured.some((slice) => sameValue(slice, spread)) : length.kind === 'constant';
  };
  return facts.byKind.append.filter(({ value }) => sameValue(value.base, append.value.base)).some(isCounted);
}

/** The slices whose lengths are added up. One that is subtracted is being padded. */
function measuredBy(length: Value): readonly Value[] {
  if (length.kind === 'binary') {
    return length.operator === '+' ? [length.left, length.right].flatMap(measuredBy) : [];
  }
  return length.kind === 'intrinsic' && length.name === 'len' ? length.operands : [];
}

/** Zeros followed by literal bytes are how binary data is spelt out. */
function isPadding({ type, elements, spread }: Append): boolean {
  const element = typeOfPart(type, ELEMENT);
  const added = spread?.kind === 'sliceLiteral' ? operandsOfValue(spread) : elements;
  const isBytes = element.kind === 'basic' && element.name === 'uint8';
  return isBytes && added.length > 0 && added.every(({ kind }) => kind === 'constant');
}

function sizedMakeOf(atom: Atom): Make | undefined {
  const site = atom.kind === 'ref' ? atom.site : undefined;
  if (site?.kind !== 'make' || site.sizes.length !== 1) return undefined;
  const length = integerOf(site.sizes[0]);
  // One leading 0 is how lists of offsets and sums begin.
  const isSentinel = length === 1 && kindOf(typeOfPart(site.type, ELEMENT)) === 'basic';
  return length === 0 || isSentinel ? undefined : site;
}

function staysZero(facts: Facts, { make, append }: LeadingZeros, appends: readonly AppendEvent[]): boolean {
  const sites = new Set<Site | undefined>([make]);
  const arrays = new Set<MemoryObject>([facts.space.made(make)]);
  const isDerived = (atom: Atom): boolean => atom.kind === 'ref' && sites.has(atom.site);
  for (const { base, value } of appends) {
    if (!base.atoms.some(isDerived)) continue;
    sites.add(value);
    for (const atom of facts.contentsOf(value).atoms) if (atom.kind === 'ref') arrays.add(atom.cell.object);
  }
  // A field that calls may have replaced still counts: its own symbol stands for what they may have put there.
  if (!append.base.atoms.every((atom) => isDerived(atom) || (atom.kind === 'symbol' && isField(append)))) {
    return false;
  }
  const mayFill = (event: FlowEvent): boolean => {
    if (event.kind === 'write') {
      return arrays.has(event.cell.object) && event.how !== 'extend' && event.how !== 'reorder';
    }
    if (event.kind !== 'keep' || event.sink === 'result' || event.sink === 'store') return false;
    const handed = event.carried.filter((atom) => atom.kind === 'ref' && arrays.has(atom.cell.object));
    // Code that is given the finished slice uses it. Code that is given it earlier, or a part of it, may fill it.
    const isPart = handed.some((atom) => atom.kind === 'ref' && atom.site?.kind === 'slice');
    return isPart || (handed.length > 0 && reaches(facts, event, append));
  };
  // Code that skips the start of the slice or points into it knows what is where.
  const takesPart = (value: Value): boolean =>
    ((value.kind === 'slice' && value.low !== undefined) || value.kind === 'address') &&
    facts.contentsOf(value).atoms.some((atom) => atom.kind === 'ref' && arrays.has(atom.cell.object));
  return !facts.events.some(mayFill) && !valuesOf(facts.fn).some(takesPart);
}

function isField({ value: { base } }: AppendEvent): boolean {
  return base.kind === 'load' && base.place.kind !== 'local';
}
