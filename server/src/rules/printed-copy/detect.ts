/** Writes to a copy that is then only printed, while the original is printed unchanged. */
import type { FactCache } from '../../flow/cache';
import { firstOf, readOf } from '../../flow/carrying';
import { type CopyWrite, copyWritesOf } from '../../flow/copy-writes';
import type { FlowEvent } from '../../flow/events';
import type { Facts } from '../../flow/interpret/analyse';
import type { Cell } from '../../flow/memory/cell';
import { targetsOf } from '../../flow/memory/contents';
import { passesOn, readsAfter, readsFrom } from '../../flow/observation';
import { eventsOfOperation, onlyWrites } from '../../flow/operation-effects';
import { type CallSite, callSitesOf } from '../../flow/package-uses';
import { callerPathOf } from '../../flow/summary/export-paths';
import { DEREF, type Path } from '../../flow/summary/summary';
import { type EventTest, findAfter } from '../../flow/timeline';
import type { CallExpr } from '../../syntax/ast';
import { kindOf } from '../../types/shape';
import { type LostWrite, ruleForLostWrite, withVariables } from '../shared/lost-writes';
import type { CodeLocation } from '../shared/writes-through';
import { unsavedWritesOf } from '../unsaved-copy/detect';
import { isChangedToBeShown } from './on-purpose';
import { printOf, printsAnything } from './prints';

export interface PrintedCopy extends LostWrite {
  /** It shows the change. */
  readonly print: CallExpr;
  /** It does not. */
  readonly printOfOriginal: CodeLocation;
}

export function printedCopiesOf(cache: FactCache, facts: Facts): PrintedCopy[] {
  const candidates = copyWritesOf(facts).filter((write) => !write.lost && ruleForLostWrite(write));
  if (candidates.length === 0 || !printsAnything(facts)) return [];
  return withVariables(candidates).flatMap((copyWrite) => {
    const print = onlyPrintOf(facts, copyWrite);
    const printOfOriginal = print && printOfOriginalOf(cache, facts, copyWrite);
    if (!print || !printOfOriginal) return [];
    const isUnsaved = unsavedWritesOf(facts).some(({ write }) => write === copyWrite.write);
    return isUnsaved ? [] : [{ ...copyWrite, print, printOfOriginal }];
  });
}

/** The first print of what was written, if nothing else is done with it. */
function onlyPrintOf(facts: Facts, copyWrite: CopyWrite): CallExpr | undefined {
  const { write } = copyWrite;
  const { cell } = write;
  if (write.imprecise || write.isSideEffect || !(write.store || onlyWritesCopies(facts, write))) {
    return undefined;
  }
  const isHarmless: EventTest = (event) =>
    onlyWritesCopies(facts, event) || printOf(facts, event) !== undefined;
  const reads = readsAfter(facts, write, cell);
  if (!reads.every((read) => read.use === 'locate' || isHarmless(read))) return undefined;
  if (findAfter(facts, write, (event) => passesOn(event, cell) && !isHarmless(event))) return undefined;
  if (isChangedToBeShown(facts, copyWrite, reads)) return undefined;
  return firstOf(reads, (read) => printOf(facts, read));
}

/** A swap writes two of them. */
function onlyWritesCopies(facts: Facts, event: FlowEvent): boolean {
  const writes = eventsOfOperation(facts, event).filter(
    (other) => other.kind === 'write' && other.how !== 'extend',
  );
  const copies = copyWritesOf(facts).filter(({ write }) => writes.includes(write));
  const [first] = copies;
  if (!first || copies.length < writes.length) return false;
  return first.write.store !== undefined || onlyWrites(facts, event, first.write.cell.object.root);
}

function printOfOriginalOf(
  cache: FactCache,
  facts: Facts,
  { write, local, origin }: CopyWrite,
): CodeLocation | undefined {
  const { fn } = facts;
  const inCallers = (path: Path | undefined): CodeLocation | undefined =>
    path && fn.func && firstOf(callSitesOf(cache, fn.func), (site) => printInCaller(site, path));
  if (!('source' in origin)) return inCallers({ input: fn.params.indexOf(local), steps: write.cell.steps });
  const copied = origin.source.kind === 'load' ? readOf(facts, origin.write, origin.source.place) : undefined;
  if (!copied) return undefined;
  const original = partOf(copied.cell, write.cell.steps);
  if (findAfter(facts, write, writesTo([original]))) return undefined;
  // To copy a value and print both is how a lesson shows that they are two. A loop's copy is nobody's choice.
  const here = origin.kind === 'range' ? printAfter(facts, write, [original]) : undefined;
  return here ?? inCallers(callerPathOf(fn, original));
}

function printInCaller({ facts, event }: CallSite, { input, steps }: Path): CodeLocation | undefined {
  const argument = event.call.args[input];
  const contents = event.args[input];
  const last = eventsOfOperation(facts, event).at(-1);
  if (!argument || !contents || !last) return undefined;
  const variable = argument.kind === 'load' ? readOf(facts, event, argument.place)?.cell : undefined;
  const isBehind = steps.includes(DEREF);
  const cells = [
    ...(variable ? [isBehind ? variable : partOf(variable, steps)] : []),
    ...(isBehind || kindOf(argument.type) === 'pointer' ? targetsOf(facts.space, contents) : []),
  ];
  return printAfter(facts, last, cells);
}

function printAfter(facts: Facts, from: FlowEvent, cells: readonly Cell[]): CodeLocation | undefined {
  const prints: EventTest = (event) =>
    cells.some((cell) => readsFrom(event, cell)) && printOf(facts, event) !== undefined;
  const read = findAfter(facts, from, prints, writesTo(cells));
  const node = read && printOf(facts, read);
  return node && { facts, node };
}

function writesTo(cells: readonly Cell[]): EventTest {
  return (event) => event.kind === 'write' && cells.some((cell) => cell.overlaps(event.cell));
}

function partOf(whole: Cell, steps: readonly number[]): Cell {
  return steps.reduce((cell, step) => cell.child(step), whole);
}
