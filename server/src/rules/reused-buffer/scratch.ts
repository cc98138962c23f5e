/** Which of its receiver's buffers a method hands out, and which it fills again. A buffer is known by its field. */
import type { FactCache } from '../../flow/cache';
import { ownCalleesOf } from '../../flow/dispatch';
import type { CallEvent, WriteEvent } from '../../flow/events';
import { factsOf } from '../../flow/facts';
import type { Facts } from '../../flow/interpret/analyse';
import type { Atom } from '../../flow/memory/atom';
import type { Cell } from '../../flow/memory/cell';
import { type Contents, NOTHING, targetsOf } from '../../flow/memory/contents';
import type { State } from '../../flow/memory/state';
import { variableOf } from '../../flow/package-uses';
import { isTruncation } from '../../flow/retention';
import { pathOf } from '../../flow/summary/export-paths';
import { calledFunc } from '../../flow/summary/library';
import { fieldOfCell } from '../../flow/typing';
import type { Call, Value } from '../../ir/ir';
import { samePlace } from '../../ir/same';
import { sourceOf } from '../../ir/temporaries';
import { valuesOf } from '../../ir/visit';
import { behaviourOf } from '../../library/lookup';
import type { Func, Variable } from '../../types/entity';
import { kindOf } from '../../types/shape';
import { contentsAt } from './late-uses';
import { arraysAppendedToBy, isViewCall } from './windows';

export interface Loan {
  readonly field: Variable;
  /** It is all of the slice, so that a write to any one element shows. */
  readonly isWhole: boolean;
  /** The part of the result that it is in. */
  readonly steps: readonly number[];
}

/** `start`: it is written again from its beginning. `element`: only here and there. */
export type Overwrites = Map<Variable, 'start' | 'element'>;

/** How many wrappers deep a cursor is followed. */
const MAX_DEPTH = 2;

/** The buffers that a result is a window on, and that the receiver goes on holding. */
export function loansBy(cache: FactCache, method: Func, result: number, depth = 0): Loan[] {
  const facts = factsOfMethod(cache, method);
  if (!facts) return [];
  const advanced = advancedFieldsOf(facts);
  return facts.byKind.exit
    .flatMap(({ results, state }) => loansIn(cache, facts, results[result] ?? NOTHING, state, depth))
    .filter(({ field }) => !advanced.includes(field));
}

export function overwritesBy(cache: FactCache, method: Func, depth = 0): Overwrites {
  const found: Overwrites = new Map();
  const facts = factsOfMethod(cache, method);
  if (!facts) return found;
  const note = (field: Variable | undefined, how: 'start' | 'element'): void => {
    if (field && found.get(field) !== 'start') found.set(field, how);
  };
  for (const slice of restartedSlicesOf(facts)) {
    for (const array of targetsOf(facts.space, facts.contentsOf(slice))) {
      note(fieldBehind(facts, array), 'start');
    }
  }
  for (const write of facts.byKind.write) {
    const array = write.cell.isRepeated() && !write.imprecise ? write.cell.parent : undefined;
    if (array && write.store) note(fieldBehind(facts, array), 'element');
    else if (array && fillsFromStart(facts, write)) note(fieldBehind(facts, array), 'start');
  }
  for (const { call } of facts.byKind.call.filter((event) => isOnReceiver(facts, event))) {
    if (behaviourOf(calledFunc(call))?.recycles === 0) note(ownerFieldOf(facts, call), 'start');
    for (const inner of depth < MAX_DEPTH ? ownCalleesOf(cache, facts, call) : []) {
      for (const [field, how] of overwritesBy(cache, inner, depth + 1)) note(field, how);
    }
  }
  for (const field of advancedFieldsOf(facts)) found.delete(field);
  for (const field of found.size > 0 ? fieldsLeftOn(cache, facts, found, depth) : []) note(field, 'start');
  return found;
}

function factsOfMethod(cache: FactCache, method: Func): Facts | undefined {
  const fn = method.receiver && cache.irOf(method);
  return fn && !fn.home.declaration.hasErrors() ? factsOf(cache, fn) : undefined;
}

function loansIn(cache: FactCache, facts: Facts, contents: Contents, state: State, depth: number): Loan[] {
  const own = contents.atoms.flatMap((atom) => loansOf(cache, facts, atom, state, depth));
  const inParts = (contents.parts ?? []).flatMap(({ step, contents: part }) =>
    loansIn(cache, facts, part, state, depth).map((loan) => ({ ...loan, steps: [step, ...loan.steps] })),
  );
  return [...own, ...inParts];
}

function loansOf(cache: FactCache, facts: Facts, atom: Atom, state: State, depth: number): Loan[] {
  const array = facts.space.targetOf(atom);
  if (!array) return [];
  const isWhole = atom.kind === 'symbol';
  const holder = holderOf(array);
  const field = fieldBehind(facts, array);
  if (field) {
    const isStillHeld = !holder || targetsOf(facts.space, contentsAt(facts, state, holder)).includes(array);
    return isStillHeld ? [{ field, isWhole, steps: [] }] : [];
  }
  const origin = holder?.object.origin;
  const source = facts.byKind.call.find(
    ({ call }) => origin?.kind === 'result' && call.results.includes(origin.local),
  );
  if (!source || origin?.kind !== 'result') return [];
  const { call } = source;
  const grown = arraysAppendedToBy(facts, source).flatMap((base) => fieldBehind(facts, base) ?? []);
  if (grown.length > 0 || !isOnReceiver(facts, source)) {
    return grown.map((field) => ({ field, isWhole: false, steps: [] }));
  }
  const owner = isViewCall(source) ? ownerFieldOf(facts, call) : undefined;
  if (owner) return [{ field: owner, isWhole, steps: [] }];
  const inner = depth < MAX_DEPTH ? ownCalleesOf(cache, facts, call) : [];
  return inner.flatMap((method) => loansBy(cache, method, call.results.indexOf(origin.local), depth + 1));
}

/** The fields that the method leaves as windows on what it overwrites, as with `c.key = c.line[:n]`. */
function fieldsLeftOn(cache: FactCache, facts: Facts, overwrites: Overwrites, depth: number): Variable[] {
  const { space, fn } = facts;
  const receiver = fn.params[0] && space.pointeeOf(space.variable(fn.params[0]).root);
  if (!receiver) return [];
  return facts.byKind.exit
    .flatMap(({ state }) => loansIn(cache, facts, contentsAt(facts, state, receiver), state, depth))
    .filter(({ field }) => overwrites.get(field) === 'start')
    .flatMap(({ steps }) => fieldOfCell(steps.reduce((cell, step) => cell.child(step), receiver)) ?? []);
}

/** `buf[:0]` anywhere, and `buf[:n]` that is appended to. */
function restartedSlicesOf({ fn, byKind }: Facts): Value[] {
  const bases = byKind.append.map(({ value }) => sourceOf(fn, value.base));
  return [...valuesOf(fn).filter(isTruncation), ...bases].filter(
    (value) => value.kind === 'slice' && value.high && !value.low && !value.max,
  );
}

/** A read, a `copy` or a helper writes through a slice that the method cut with no lower bound. */
function fillsFromStart(facts: Facts, { how, through, at: { operation } }: WriteEvent): boolean {
  if ((how !== 'refill' && how !== 'set') || operation.kind !== 'call') return false;
  const filled = operation.args.find((arg) => facts.contentsOf(arg) === through);
  const source = filled && sourceOf(facts.fn, filled);
  const startsLater = (atom: Atom): boolean =>
    atom.kind === 'ref' && (!atom.site || (atom.site.kind === 'slice' && atom.site.low !== undefined));
  return source !== undefined && through?.atoms.some(startsLater) === false;
}

/** After `a.free = a.free[n:]` the next write goes to other memory. */
function advancedFieldsOf({ fn, byKind }: Facts): Variable[] {
  return byKind.write.flatMap(({ store }) => {
    const value = store && sourceOf(fn, store.value);
    const cut = value?.kind === 'slice' && value.low ? sourceOf(fn, value.operand) : undefined;
    const advances = store && cut?.kind === 'load' && samePlace(cut.place, store.target);
    return advances ? (variableOf(store.target) ?? []) : [];
  });
}

/** The receiver's field that is the array, or the slice on it. */
function fieldBehind(facts: Facts, array: Cell): Variable | undefined {
  const holder = holderOf(array);
  const cell = holder ?? array;
  const field = pathOf(facts.fn, cell)?.input === 0 && cell.isSingle() ? fieldOfCell(cell) : undefined;
  return field && kindOf(field.type) === (holder ? 'slice' : 'array') ? field : undefined;
}

function holderOf({ parent, object: { origin } }: Cell): Cell | undefined {
  return !parent && origin.kind === 'pointee' ? origin.holder : undefined;
}

function isOnReceiver({ fn, space }: Facts, { args: [owner = NOTHING], at }: CallEvent): boolean {
  const isOwn = (cell: Cell): boolean => cell.isSingle() && pathOf(fn, cell)?.input === 0;
  return at.cause?.timing === 'now' && targetsOf(space, owner).some(isOwn);
}

/** The field whose method is called: a scanner, a reader or a `bytes.Buffer`. */
function ownerFieldOf({ fn }: Facts, { args: [owner] }: Call): Variable | undefined {
  const source = owner && sourceOf(fn, owner);
  return source?.kind === 'load' || source?.kind === 'address' ? variableOf(source.place) : undefined;
}
