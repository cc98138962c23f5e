/** Methods that keep the bytes which the contract of their interface only lends them. */
import type { FactCache } from '../../flow/cache';
import { type AtomTest, isAsynchronous, keepsCarrying } from '../../flow/carrying';
import type { FlowEvent, KeepEvent, Operation } from '../../flow/events';
import type { Facts } from '../../flow/interpret/analyse';
import { eventsOfOperation } from '../../flow/operation-effects';
import { hasWitness } from '../../flow/path/witness';
import { isCallersOrGlobal } from '../../flow/source-use';
import { calledFunc } from '../../flow/summary/library';
import { type EventTest, reaches } from '../../flow/timeline';
import type { Func } from '../../types/entity';
import { isInterface } from '../../types/shape';
import { errorType } from '../../types/universe';
import { isInTestFile } from '../shared/test-code';
import { isHandOver, waitsForReply } from './hand-overs';
import { type LentBuffer } from './reuse';
import { isByteSlice, windowIn } from './windows';

/** The numbers of parameters and results of each method whose documentation forbids it to keep its first. */
const CONTRACTS = new Map<string, readonly [number, number]>([
  ['Write', [1, 2]],
  ['WriteAt', [2, 2]],
  ['WriteTo', [2, 2]],
  ['UnmarshalBinary', [1, 1]],
  ['UnmarshalBSON', [1, 1]],
  ['UnmarshalCBOR', [1, 1]],
  ['UnmarshalJSON', [1, 1]],
  ['UnmarshalText', [1, 1]],
  ['Scan', [1, 1]],
]);

export function keptLoansOf(cache: FactCache, facts: Facts): LentBuffer[] {
  const { fn, space } = facts;
  const parameter = fn.params[1];
  // A test's stand-in knows its one caller.
  if (!parameter || !borrows(fn.func) || isInTestFile(facts.fn)) return [];
  const array = space.pointeeOf(space.variable(parameter).root);
  const isLent: AtomTest = (atom) => space.targetOf(atom) === array;
  const byOperation = new Map<Operation, LentBuffer>();
  for (const keep of keepsCarrying(facts, isLent)) {
    const { operation, cause } = keep.at;
    // A method with the same contract answers for itself.
    if (byOperation.has(operation) || (cause?.call && borrows(calledFunc(cause.call)))) continue;
    const window = windowIn(facts, keep.values, isLent);
    const isBytes = window !== undefined || isByteSlice(parameter.type);
    if (isBytes && outlivesCall(cache, facts, keep)) {
      byOperation.set(operation, { form: 'lent', keep, window, parameter });
    }
  }
  return [...byOperation.values()];
}

function borrows(func: Func | undefined): boolean {
  const contract = func && CONTRACTS.get(func.name);
  if (!contract || !(func.receiver || func.abstract)) return false;
  const { params, results, variadic } = func.type;
  const [first] = params;
  if (!first || variadic || params.length !== contract[0] || results.length !== contract[1]) return false;
  const takesBytes = func.name === 'Scan' ? isInterface(first.type) : isByteSlice(first.type);
  return takesBytes && results.at(-1)?.type === errorType;
}

function outlivesCall(cache: FactCache, facts: Facts, keep: KeepEvent): boolean {
  const isStored = keep.sink === 'store' && isStoredOutside(facts, keep);
  if (!isStored && !isHandOver(cache, facts, keep)) return false;
  const waits = waitsForReply(cache, facts, keep);
  const isWrite = facts.fn.func?.name.startsWith('Write') === true;
  // What a decoder stores is its result, whatever else it does. A writer may be parking its input for a helper.
  const ends: EventTest = (event) =>
    isStored
      ? replaces(facts, keep, event) || (isWrite && (waits(event) || worksOn(keep, event)))
      : waits(event);
  return facts.byKind.exit.some(
    (exit) =>
      reaches(facts, keep, exit, ends) &&
      hasWitness(cache, facts, [{ at: keep }, { at: exit, avoiding: ends }]),
  );
}

function isStoredOutside(facts: Facts, keep: KeepEvent): boolean {
  const call = keep.at.cause?.call;
  // A library's reader is pointed at the bytes in order to read them there and then.
  const isByLibrary = call && calledFunc(call)?.home?.pkg.origin !== 'workspace';
  return (
    !isByLibrary &&
    !isAsynchronous(keep) &&
    keep.cells.some((cell) => cell.object.external && isCallersOrGlobal(facts, cell))
  );
}

function replaces(facts: Facts, keep: KeepEvent, event: FlowEvent): boolean {
  if (event.kind !== 'write' || event.imprecise || event.how === 'grow') return false;
  if (event.at.operation === keep.at.operation) return false;
  const written = eventsOfOperation(facts, keep).filter((other) => other.kind === 'write');
  return written.some(({ cell }) => event.cell.contains(cell) && (!cell.isRepeated() || event.how !== 'set'));
}

function worksOn({ collects, cells, at }: KeepEvent, event: FlowEvent): boolean {
  if (collects || event.kind !== 'read' || event.at.operation === at.operation) return false;
  return cells.some((cell) => cell.overlaps(event.cell));
}
