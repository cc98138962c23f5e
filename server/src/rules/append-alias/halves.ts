/** A slice is cut in two, and the first half grows into the second. */
import { MemoTable, remember } from '../../base/memo';
import type { FactCache } from '../../flow/cache';
import { type AtomTest, firstOf, keepsCarrying } from '../../flow/carrying';
import { firstEventOf } from '../../flow/event-index';
import type { AppendEvent, FlowEvent } from '../../flow/events';
import { factsOf } from '../../flow/facts';
import type { Facts } from '../../flow/interpret/analyse';
import type { Cell } from '../../flow/memory/cell';
import { initialValueOf } from '../../flow/origins';
import { loadedVariable, variablesGiven } from '../../flow/package-uses';
import { hasWitness } from '../../flow/path/witness';
import { outlasts } from '../../flow/retention';
import { calledFunc } from '../../flow/summary/library';
import { type EventTest, findAfter, latestBefore, liesBetween, reaches } from '../../flow/timeline';
import { isInLoop } from '../../flow/variation';
import type { Call, IrFunction, Slice, Value } from '../../ir/ir';
import { isLoadOf, samePlace, sameValue } from '../../ir/same';
import { callGiving } from '../../ir/temporaries';
import { operationOf, operationsOf, valuesOf } from '../../ir/visit';
import { behaviourOf } from '../../library/lookup';
import { contains } from '../../syntax/walk';
import type { Variable } from '../../types/entity';
import { type AppendOverwrite, changes, isStoredBack, sourceCellOf, usesSlice } from './bases';
import { countOf, gapBetween, readsStretch, WHOLE } from './elements';
import { functionsSlicing } from './slicings';
import { firstPartOf, isFirstPart } from './window';

/** What follows the first half. */
interface SecondHalf {
  /** How many elements lie between the two, at least. */
  readonly gap: number;
  /** The code that cuts off the first half. */
  readonly split: Value | Call;
  /** An event of the operation that makes it. */
  readonly made: FlowEvent;
  readonly isIt: AtomTest;
  readonly isUse: EventTest;
}

/** The slicings of a function that leave out a beginning. */
const tails = new MemoTable<IrFunction, Value[]>();

export function overSecondHalf(
  cache: FactCache,
  facts: Facts,
  append: AppendEvent,
  base: Cell | undefined,
): AppendOverwrite | undefined {
  const first = firstPartOf(append.base);
  const halves = [
    ...(first ? slicedHalves(facts, first) : []),
    ...returnedHalves(cache, facts, append, base),
  ];
  const here = firstOf(halves, (half): AppendOverwrite | undefined => {
    const use = useOfHalf(
      cache,
      facts,
      half,
      append,
      countOf(facts, append.value),
      isStoredBack(facts, append, base),
    );
    return (
      use && {
        kind: 'second half',
        append,
        split: { facts, node: half.split.node },
        use: { facts, node: use.node },
      }
    );
  });
  return here ?? (isStoredBack(facts, append, base) ? splitInFields(cache, append) : undefined);
}

/** For a call that appends to the first half. */
export function useOfSecondHalf(
  cache: FactCache,
  facts: Facts,
  first: Slice,
  call: FlowEvent,
  count: number,
): FlowEvent | undefined {
  return firstOf(slicedHalves(facts, first), (half) => useOfHalf(cache, facts, half, call, count, false));
}

function gapOf(first: Slice, second: Value): number | undefined {
  if (second === first || second.kind !== 'slice') return undefined;
  if (!first.high || !second.low || !isFirstPart(first)) return undefined;
  const [a, b] = [first.operand, second.operand];
  const isOneSlice =
    a.kind === 'address' && b.kind === 'address' ? samePlace(a.place, b.place) : sameValue(a, b);
  return isOneSlice ? gapBetween(first.high, second.low) : undefined;
}

/** Nothing changes what they are cut from, or at, between the two slicings. */
function slicedHalves(facts: Facts, first: Slice): SecondHalf[] {
  return remember(tails, facts.fn, findTails).flatMap((second) => {
    const gap = gapOf(first, second);
    const [cut, made] = gap === undefined ? [] : [first, second].map((half) => eventAt(facts, half));
    if (gap === undefined || !cut || !made) return [];
    const inputs = facts.byKind.read.filter(({ node }) => contains(first.node, node));
    const changesInput: EventTest = (event) => inputs.some(({ cell }) => changes(event, cell));
    const [earlier, later] = cut.index < made.index ? [cut, made] : [made, cut];
    if (
      cut !== made &&
      (!reaches(facts, earlier, later) || liesBetween(facts, earlier, later, changesInput))
    ) {
      return [];
    }
    const isIt: AtomTest = (atom) => atom.kind === 'ref' && atom.site === second;
    return [{ gap, split: first, made, isIt, isUse: (event) => usesSlice(facts, event, isIt) }];
  });
}

function findTails(fn: IrFunction): Value[] {
  return valuesOf(fn).filter((value) => value.kind === 'slice' && value.low);
}

function eventAt(facts: Facts, value: Value): FlowEvent | undefined {
  return firstEventOf(facts, operationOf(facts.fn, value)?.operation);
}

/** A call gives both halves with one site, so they are told apart by the variables that they are put in. */
function returnedHalves(
  cache: FactCache,
  facts: Facts,
  append: AppendEvent,
  base: Cell | undefined,
): SecondHalf[] {
  const comesFromCall = append.base.atoms.some((atom) => atom.kind === 'ref' && atom.site?.kind === 'call');
  if (!base || !comesFromCall) return [];
  const settings = latestBefore(facts, append, (event) => changes(event, base));
  return settings.flatMap((setting) => {
    const given = setting.kind === 'write' ? setting.store?.value : undefined;
    const call = given && callGiving(facts.fn, given);
    const gap = call?.results[1] && isLoadOf(given, call.results[0]) ? gapInResults(cache, call) : undefined;
    if (!call || gap === undefined) return [];
    const made = facts.byKind.write.find(({ store }) => isLoadOf(store?.value, call.results[1]));
    if (!made) return [];
    const isOfCall: AtomTest = (atom) => atom.kind === 'ref' && atom.site === call;
    const isUse: EventTest = (event) =>
      event.kind === 'read' &&
      event.cell === made.cell &&
      event.contents.atoms.some(isOfCall) &&
      readsStretch(facts, event, made.cell, WHOLE);
    return [{ gap, split: call, made, isIt: () => false, isUse }];
  });
}

/** For a function whose first two results are the halves of one slice. */
function gapInResults(cache: FactCache, call: Call): number | undefined {
  const func = calledFunc(call);
  // `bytes.Cut` leaves out a separator.
  if (behaviourOf(func)) return func?.name === 'Cut' ? Math.max(1, separatorLength(call.args[1])) : undefined;
  const helper = func?.home?.pkg.origin === 'workspace' ? cache.irOf(func) : undefined;
  if (!helper) return undefined;
  return firstOf(operationsOf(helper), (operation) => {
    if (operation.kind !== 'assign' || operation.form !== 'return') return undefined;
    const [first, second] = operation.stores.map(({ value }) => initialValueOf(helper, value));
    return first?.kind === 'slice' && second ? gapOf(first, second) : undefined;
  });
}

function separatorLength(separator: Value | undefined): number {
  const text = separator?.kind === 'convert' ? separator.operand : undefined;
  return text?.kind === 'constant' && text.value.kind === 'string' ? text.value.bytes.length : 0;
}

function useOfHalf(
  cache: FactCache,
  facts: Facts,
  { gap, made, isIt, isUse }: SecondHalf,
  growth: FlowEvent,
  count: number,
  accumulates: boolean,
): FlowEvent | undefined {
  const cutsAgain: EventTest = (event) => event === made;
  if (made.at.operation === growth.at.operation || !reaches(facts, made, growth, cutsAgain)) return undefined;
  const { loop } = growth.at.block;
  const repeats = accumulates && reaches(facts, growth, growth, cutsAgain);
  if (!repeats && count <= gap) return undefined;
  // A loop that reads the second half as it grows the first filters in place, and so does joining the two again.
  const isFed = facts.events.some(
    (event) =>
      (repeats && loop ? isInLoop(event, loop) : event.at.operation === growth.at.operation) && isUse(event),
  );
  if (isFed) return undefined;
  const use = findAfter(facts, growth, isUse, cutsAgain);
  if (use) {
    const route = [{ at: made }, { at: growth }, { at: use, avoiding: cutsAgain }];
    return hasWitness(cache, facts, route) ? use : undefined;
  }
  const keep = keepsCarrying(facts, isIt).find((event) => event.escapes && outlasts(facts, event, growth));
  return keep && hasWitness(cache, facts, [{ at: keep }, { at: growth }]) ? keep : undefined;
}

/** Another function leaves the first half in the field that grows, and the second in a field too. */
function splitInFields(cache: FactCache, append: AppendEvent): AppendOverwrite | undefined {
  const field = loadedVariable(append.value.base);
  const source = sourceCellOf(append.base);
  if (field?.role !== 'field' || !source?.object.external) return undefined;
  return firstOf(functionsSlicing(cache, field), (fn) => {
    const slicings = valuesOf(fn).filter((value) => value.kind === 'slice');
    return firstOf(slicings, (first): AppendOverwrite | undefined => {
      const second = slicings.find(
        (other) => gapOf(first, other) !== undefined && isStoredBeside(fn, first, other),
      );
      if (!second || !fieldsGiven(fn, first).includes(field)) return undefined;
      const facts = factsOf(cache, fn);
      return {
        kind: 'second half',
        append,
        split: { facts, node: first.node },
        use: { facts, node: second.node },
      };
    });
  });
}

function isStoredBeside(fn: IrFunction, first: Slice, second: Slice): boolean {
  return (
    operationOf(fn, first)?.block === operationOf(fn, second)?.block && fieldsGiven(fn, second).length > 0
  );
}

function fieldsGiven(fn: IrFunction, half: Slice): Variable[] {
  return variablesGiven(fn, (value) => initialValueOf(fn, value) === half);
}
