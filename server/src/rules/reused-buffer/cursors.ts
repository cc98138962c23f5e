/** Slices that a cursor of the module hands out, and fills again as a loop moves it on. */
import type { FactCache } from '../../flow/cache';
import { type AtomTest, keepsCarrying, shareTarget } from '../../flow/carrying';
import { ownCalleesOf } from '../../flow/dispatch';
import type { CallEvent, KeepEvent } from '../../flow/events';
import type { Facts } from '../../flow/interpret/analyse';
import { allAtoms, type Contents, NOTHING, partAt, targetsOf } from '../../flow/memory/contents';
import { renewalOf } from '../../flow/renewal';
import { retentionsOf } from '../../flow/retention';
import { findSource } from '../../flow/sources';
import { calledFunc } from '../../flow/summary/library';
import type { Local, Value } from '../../ir/ir';
import { temporaryOf } from '../../ir/temporaries';
import { valuesOf } from '../../ir/visit';
import { coreType, kindOf } from '../../types/shape';
import type { KeptBuffer } from './reuse';
import { type Loan, loansBy, overwritesBy } from './scratch';
import { windowIn } from './windows';

export function keptScratchOf(cache: FactCache, facts: Facts): KeptBuffer[] {
  const calls = facts.byKind.call.filter(isOwnMethodInLoop);
  return calls.flatMap((getter) =>
    getter.call.results
      .filter(mayBeWindow)
      .flatMap((result) => keptResults(cache, facts, calls, getter, result)),
  );
}

function isOwnMethodInLoop({ call, at }: CallEvent): boolean {
  const func = at.block.loop && call.mode === 'call' ? calledFunc(call) : undefined;
  return func?.home?.pkg.origin === 'workspace' && (func.abstract || func.receiver !== undefined);
}

function mayBeWindow({ type }: Local): boolean {
  const shape = coreType(type);
  return shape.kind === 'struct'
    ? shape.fields.some((field) => kindOf(field.type) === 'slice')
    : shape.kind === 'slice';
}

function keptResults(
  cache: FactCache,
  facts: Facts,
  calls: readonly CallEvent[],
  getter: CallEvent,
  result: Local,
): KeptBuffer[] {
  const { fn, space } = facts;
  const isResult = (value: Value): boolean => temporaryOf(value) === result;
  const [buffer] = getter.call.args;
  const taken = valuesOf(fn).find(isResult);
  const contents = taken ? facts.contentsOf(taken) : NOTHING;
  const isKept = keepsCarrying(facts, onArraysOf(facts, [contents])).some(
    ({ sink }) => sink !== 'unknown' && sink !== 'result' && sink !== 'defer',
  );
  if (!buffer || !isKept) return [];
  const loans = loansTo(cache, facts, getter, result);
  if (loans.length === 0) return [];

  const [cursor = NOTHING] = getter.args;
  const moves = calls
    .filter(({ args: [other = NOTHING] }) => shareTarget(facts, other, cursor))
    .map((move) => ({ move, spoilt: loansSpoiltBy(cache, facts, move, loans) }))
    .filter(({ spoilt }) => spoilt.length > 0);
  const parts = moves.flatMap(({ spoilt }) => spoilt.map(({ steps }) => partAt(space, contents, steps)));
  const isOnArray = onArraysOf(facts, parts);
  // A struct of which nothing is known is one atom, which stands for its slices too.
  const isWindow: AtomTest = (atom) =>
    isOnArray(atom) || (atom.kind === 'symbol' && contents.atoms.includes(atom));
  const owners = targetsOf(space, cursor);
  const isRenewal = renewalOf(owners.map(({ object }) => object));
  // Where the array is only known as some memory, any other call's result may seem to be on it.
  const isNamed = ({ carried }: KeepEvent): boolean =>
    carried.some((atom) => isWindow(atom) && space.targetOf(atom)?.object.origin.kind !== 'collapsed');
  const temporaryFromCall = (value: Value): boolean => temporaryOf(value)?.node?.kind === 'CallExpr';
  const retentions = retentionsOf(cache, facts, {
    isReference: isWindow,
    overwrites: moves.map(({ move }) => move),
    renews: isRenewal,
    counts: ({ keep }) =>
      findSource(fn, keep.values, isResult, isNamed(keep) ? undefined : temporaryFromCall) !== undefined,
  });
  return retentions.map((retention) => ({
    ...retention,
    form: 'kept',
    window: windowIn(facts, retention.keep.values, isWindow),
    buffer,
  }));
}

/**
 * What one cursor behind an interface does with its current item, callers of that interface must expect. But where
 * a method makes something from its arguments, and most implementations give that away, the odd one is at fault.
 */
function loansTo(cache: FactCache, facts: Facts, { call }: CallEvent, result: Local): Loan[] {
  const byMethod = ownCalleesOf(cache, facts, call).map((method) =>
    loansBy(cache, method, call.results.indexOf(result)),
  );
  const lending = byMethod.filter((loans) => loans.length > 0);
  return call.args.length > 1 && lending.length * 2 <= byMethod.length ? [] : lending.flat();
}

function onArraysOf({ space }: Facts, slices: readonly Contents[]): AtomTest {
  const arrays = slices.flatMap(allAtoms).flatMap((atom) => space.targetOf(atom) ?? []);
  return (atom) => arrays.some((array) => array === space.targetOf(atom));
}

function loansSpoiltBy(cache: FactCache, facts: Facts, { call }: CallEvent, loans: readonly Loan[]): Loan[] {
  return ownCalleesOf(cache, facts, call).flatMap((method) => {
    const overwrites = overwritesBy(cache, method);
    return loans.filter(({ field, isWhole }) =>
      isWhole ? overwrites.has(field) : overwrites.get(field) === 'start',
    );
  });
}
