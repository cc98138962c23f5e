/** One append that runs in several calls on the same base. */
import { MemoTable, remember } from '../../base/memo';
import type { FactCache } from '../../flow/cache';
import { type AtomTest, keepsCarrying, readOf } from '../../flow/carrying';
import type { AppendEvent, CallEvent, KeepEvent } from '../../flow/events';
import type { Facts } from '../../flow/interpret/analyse';
import { hasNoRoom } from '../../flow/memory/atom';
import type { Cell } from '../../flow/memory/cell';
import { allAtoms, NOTHING, targetsOf } from '../../flow/memory/contents';
import { callSitesOf } from '../../flow/package-uses';
import { hasWitness } from '../../flow/path/witness';
import { retentionsOf } from '../../flow/retention';
import { pathOf } from '../../flow/summary/export-paths';
import { type EventTest, findAfter, findBefore } from '../../flow/timeline';
import type { Value } from '../../ir/ir';
import type { Func } from '../../types/entity';
import { errorType } from '../../types/universe';
import {
  type AppendOverwrite,
  changes,
  comesFrom,
  isSelfCall,
  isStoredBack,
  soleTargetOf,
  sourceCellOf,
  usesSlice,
} from './bases';

const recursiveCalls = new MemoTable<Facts, CallEvent[]>();

/** Calls at the same depth all append to their caller's slice, while one further down keeps its own. */
export function keptInRecursion(facts: Facts, append: AppendEvent, base: Cell): AppendOverwrite | undefined {
  const param = base.object.local;
  const position = param && !base.parent ? facts.fn.params.indexOf(param) : -1;
  if (position < 0) return undefined;
  const recursive = remember(recursiveCalls, facts, () =>
    facts.byKind.call.filter(({ call }) => isSelfCall(facts.fn, call)),
  );
  if (recursive.length === 0) return undefined;
  const isResult = comesFrom(facts, append);
  const calls = recursive.filter(({ args }) => args[position]?.atoms.some(isResult));
  if (!calls.some((call) => hasSibling(facts, call, calls, position))) return undefined;
  const array = facts.space.pointeeOf(base);
  // The slice itself, or an error that holds it, is passed up with no further branch.
  const endsSearch = (value: Value): boolean =>
    value.type === errorType || targetsOf(facts.space, facts.contentsOf(value)).includes(array);
  const keep = keepsCarrying(facts, (atom) => facts.space.targetOf(atom) === array).find(
    ({ sink, escapes, values, at }) =>
      escapes &&
      sink !== 'unknown' &&
      !calls.some((call) => call.at.operation === at.operation) &&
      !(sink === 'result' && values.some(endsSearch)),
  );
  return keep && { kind: 'kept in recursion', append, use: keep.node };
}

function hasSibling(facts: Facts, call: CallEvent, calls: readonly CallEvent[], position: number): boolean {
  const arg = call.call.args[position];
  const passed = arg?.kind === 'append' ? arg.base : arg;
  const local = passed?.kind === 'load' && passed.place.kind === 'local' ? passed.place.local : undefined;
  const isReplaced: EventTest = (event) =>
    event.kind === 'write' &&
    event.cell.object.local === local &&
    local?.role === 'param' &&
    event.store?.value.kind === 'load';
  return findAfter(facts, call, (event) => calls.some((other) => other === event), isReplaced) !== undefined;
}

/** A function hands out `append(r.field, …)` or `append(param, …)`, and leaves the caller's slice as it was. */
export function handedOut(
  cache: FactCache,
  facts: Facts,
  append: AppendEvent,
  base: Cell,
): AppendOverwrite | undefined {
  const { fn } = facts;
  const source = sourceCellOf(append.base);
  const position = source && pathOf(fn, source)?.input;
  if (!fn.func || !source || position === undefined || !source.isSingle()) return undefined;
  // A call may have given the base an array of its own.
  if (append.base.atoms.includes(facts.space.unknown)) return undefined;
  const isResult = comesFrom(facts, append);
  // Stored in one field, the second call's result takes the place of the first.
  const joinsCollection = ({ sink, escapes, collects, cells, at }: KeepEvent): boolean =>
    escapes &&
    collects &&
    sink !== 'unknown' &&
    (at.cause !== undefined || !cells.some((cell) => cell.isSingle())) &&
    !isStoredBack(facts, append, base);
  const keep = keepsCarrying(facts, isResult).find(
    (event) => event.sink === 'result' || joinsCollection(event),
  );
  if (!keep) return undefined;
  const replaces: EventTest = (event) => changes(event, source);
  const isReplaced =
    (findAfter(facts, append, replaces) ?? findBefore(facts, append, replaces)) !== undefined;
  if (isReplaced && source.object.external) return undefined;
  const isBare =
    keep.sink === 'result' &&
    (keep.values.length === 0 || keep.values.some((value) => facts.contentsOf(value).atoms.some(isResult)));
  const isFieldOfReceiver = fn.params[position]?.role === 'receiver' && source.parent !== undefined;
  // `x = x.With(…)` and `buf = appendTo(buf, …)` are safe, so there a caller must be seen to fork.
  const isShared =
    (isFieldOfReceiver && (isReplaced ? returnsChangedCopy(facts, keep, source) : !isBare)) ||
    (keep.sink === 'result' && isForkedByCaller(cache, fn.func, position));
  return isShared ? { kind: 'handed out', append, use: keep.node } : undefined;
}

/** A value receiver whose address is returned becomes a value of its own, beside the one that it was copied from. */
function returnsChangedCopy(facts: Facts, { sink, carried }: KeepEvent, field: Cell): boolean {
  return sink === 'result' && carried.some((atom) => facts.space.targetOf(atom) === field.object.root);
}

/** Some caller passes one unchanged variable twice, and still wants the first result after the second call. */
function isForkedByCaller(cache: FactCache, func: Func, position: number): boolean {
  const sites = callSitesOf(cache, func);
  return sites.some(({ facts, event: first }) => {
    const passed = passedCell(facts, first, position);
    if (!passed || allAtoms(first.args[position] ?? NOTHING).every(hasNoRoom)) return false;
    const isResult: AtomTest = (atom) => atom.kind === 'ref' && atom.site === first.call;
    const isSibling: EventTest = (other) =>
      sites.some(({ event }) => event === other && passedCell(facts, event, position) === passed);
    const second = findAfter(facts, first, isSibling, (other) => changes(other, passed));
    if (second === first) {
      const retentions = retentionsOf(cache, facts, {
        isReference: isResult,
        overwrites: [first],
        renews: (other) => changes(other, passed),
        counts: ({ keep }) => keep.collects,
      });
      return retentions.length > 0;
    }
    const wantsResult: EventTest = (other) => usesSlice(facts, other, isResult);
    const use = second && findAfter(facts, second, wantsResult, (other) => other === first);
    return second && use && hasWitness(cache, facts, [{ at: first }, { at: second }, { at: use }]);
  });
}

function passedCell(facts: Facts, call: CallEvent, position: number): Cell | undefined {
  const arg = call.call.args[position];
  if (arg?.kind === 'address') return soleTargetOf(facts, facts.contentsOf(arg));
  const read = arg?.kind === 'load' ? readOf(facts, call, arg.place) : undefined;
  return read?.certain && !read.cell.isRepeated() ? read.cell : undefined;
}
