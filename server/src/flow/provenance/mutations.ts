/** Where a function writes through a reference, itself or by a callee, and where that reference comes from. */
import { MemoTable, once, remember } from '../../base/memo';
import { calleeNameOf, isUnresolved } from '../../ir/callee-name';
import type { Call, Value } from '../../ir/ir';
import { behaviourOf } from '../../library/lookup';
import type { Node } from '../../syntax/ast';
import type { Func } from '../../types/entity';
import { kindOf } from '../../types/shape';
import type { FactCache, Query } from '../cache';
import type { CallEvent, FlowEvent, WriteEvent } from '../events';
import { factsOf } from '../facts';
import { locksHeldAt } from '../held-locks';
import type { Facts } from '../interpret/analyse';
import { ELEMENT } from '../memory/cell';
import type { Contents } from '../memory/contents';
import { holdsReferences } from '../memory/references';
import { hasWitness } from '../path/witness';
import { calledFunc } from '../summary/library';
import { DEREF, type WriteKind } from '../summary/summary';
import type { EventTest } from '../timeline';
import { fieldOfCell } from '../typing';
import {
  accessOf,
  accessOfPlace,
  type Reference,
  referenceInUnresolved,
  referenceTo,
  type Step,
  unresolvedOperandOf,
} from './access';
import { type Origin, originsOf } from './origins';

export interface Mutation {
  readonly facts: Facts;
  readonly event: FlowEvent;
  /** The target of the assignment, or the call. */
  readonly node: Node;
  readonly how: WriteKind;
  /** The expression that is written through, or that a callee is given. */
  readonly reference: Value;
  /** Where a callee of the module does it. */
  readonly inner: Mutation | undefined;
  origins(): readonly Origin[];
}

/** A mutation of what a parameter leads to. */
interface InputMutation {
  readonly input: number;
  readonly origin: Origin;
  readonly mutation: Mutation;
}

const SETTER = /^Set[A-Z]/;

const ownMutations = new MemoTable<Facts, readonly Mutation[]>();

/** By assignments, builtins and library functions. */
export function ownMutationsOf(facts: Facts): readonly Mutation[] {
  return remember(ownMutations, facts, () => {
    const writes = facts.byKind.write.filter(({ at, through }) => !at.cause && through);
    const distinct = new Map(writes.map((write) => [write.store ?? write.node, write]));
    return [
      ...[...distinct.values()].flatMap((write) => mutationByWrite(facts, write) ?? []),
      ...facts.byKind.call.flatMap((event) => mutationsByLibrary(facts, event)),
    ];
  });
}

/**
 * With those by the module's functions, up to three calls down, other than under the object's own lock. This costs
 * much more.
 */
export function allMutationsOf(cache: FactCache, facts: Facts): Mutation[] {
  return mutationsDownTo(cache, facts, inputQueries.length);
}

/** Whether some run takes the reference from its origin to the mutation, with nothing put in its place on the way. */
export function isWitnessed(cache: FactCache, { facts, event }: Mutation, { hops, steps }: Origin): boolean {
  const own = hops.filter(({ fn }) => fn === facts.fn);
  const isReplacedByCallee: EventTest = (other) =>
    other.kind === 'write' &&
    other.at.cause?.timing === 'now' &&
    other.at.operation !== event.at.operation &&
    steps
      .concat(...own.map((hop) => hop.steps))
      .some(({ field }) => field && field === fieldOfCell(other.cell));
  const route = [...own.map(({ at }) => at), event.at].map(({ block, operation }, index) => {
    const rivals = own[index - 1]?.rivals ?? [];
    const avoiding: EventTest = (other) =>
      isReplacedByCallee(other) ||
      (other.kind === 'write' && rivals.some(({ store }) => store === other.store));
    return { at: { block, operation }, avoiding };
  });
  return hasWitness(cache, facts, route);
}

const inputQueries = [0, 1, 2].map((depth): Query<Func, readonly InputMutation[]> => ({
  compute(cache, func) {
    const fn = func.home?.declaration.hasErrors() ? undefined : cache.irOf(func);
    if (!fn) return [];
    const facts = factsOf(cache, fn);
    return mutationsDownTo(cache, facts, depth).flatMap((mutation) =>
      mutation.origins().flatMap((origin) => {
        const input = origin.root.kind === 'input' ? fn.params.indexOf(origin.root.local) : -1;
        if (input < 0 || mutation.origins().length > 1 || isUnderOwnLock(mutation, origin)) {
          return [];
        }
        return [{ input, origin, mutation }];
      }),
    );
  },
}));

function isUnderOwnLock({ facts, event }: Mutation, { root }: Origin): boolean {
  return locksHeldAt(facts, event).some(({ event: { call } }) => {
    const [receiver] = call.args;
    const owner =
      receiver && (receiver.kind === 'address' ? accessOfPlace(receiver.place) : accessOf(receiver)).root;
    return !owner || ('local' in owner && root.kind === 'input' && owner.local === root.local);
  });
}

function mutationsDownTo(cache: FactCache, facts: Facts, depth: number): Mutation[] {
  const query = inputQueries[depth - 1];
  const byCallees = facts.byKind.call.flatMap((event) => {
    const { call } = event;
    const func = calledFunc(call);
    if (!query || func?.home?.pkg.origin !== 'workspace' || func.abstract || behaviourOf(func)) return [];
    if (!call.args.some(({ type }) => holdsReferences(type))) return [];
    return cache.get(query, func).flatMap(({ input, origin: { isSure, steps }, mutation }) => {
      const value = call.args[input];
      return value
        ? [{ ...mutationOf(facts, event, mutation.how, { value, isSure }, steps), inner: mutation }]
        : [];
    });
  });
  return [...ownMutationsOf(facts), ...byCallees];
}

function mutationByWrite(facts: Facts, write: WriteEvent): Mutation | undefined {
  const { store, how, node, at } = write;
  if (store) {
    const reference = referenceTo(store.target);
    return reference && mutationOf(facts, write, how, reference);
  }
  if (how === 'extend') {
    // Appending overwrites only what was cut off first.
    const append = facts.byKind.append.find((event) => event.node === node);
    const base = append?.value.base;
    const mutation = base && mutationOf(facts, write, how, { value: base, isSure: true });
    return mutation && isShortened(append.base) ? mutation : undefined;
  }
  const [value] = at.operation.kind === 'call' ? at.operation.args : [];
  return value && at.operation.kind === 'call'
    ? {
        ...mutationOf(facts, write, how === 'update' ? 'clear' : how, { value, isSure: true }),
        node: at.operation.node,
      }
    : undefined;
}

function isShortened({ atoms }: Contents): boolean {
  return atoms.some(
    (atom) => atom.kind === 'ref' && atom.site?.kind === 'slice' && atom.site.high && !atom.site.max,
  );
}

/** What else a library writes is its own state, which it is made to share. */
function mutationsByLibrary(facts: Facts, event: CallEvent): Mutation[] {
  const { call, summary } = event;
  const func = calledFunc(call);
  if (!func) return mutationsBySetter(facts, event);
  if (func.home?.pkg.origin === 'workspace' && !behaviourOf(func)) return [];
  const decoded = call.args[behaviourOf(func)?.fills ?? -1];
  if (
    decoded?.kind === 'box' &&
    decoded.operand.kind === 'load' &&
    kindOf(decoded.operand.type) === 'pointer'
  ) {
    return [mutationOf(facts, event, 'refill', { value: decoded.operand, isSure: true })];
  }
  const inPlace = (summary?.effects ?? []).flatMap((effect) => {
    const { input, steps } = effect.path;
    const isOfElements = steps.length === 2 && steps[0] === DEREF && steps[1] === ELEMENT;
    return effect.kind === 'write' && isOfElements && effect.how !== 'extend'
      ? [[input, effect.how] as const]
      : [];
  });
  return [...new Map(inPlace)].flatMap(([input, how]) => {
    const value = call.args[input];
    return value ? [mutationOf(facts, event, how, { value, isSure: true })] : [];
  });
}

/** `object.SetLabels(…)`, of which only the name is known. */
function mutationsBySetter(facts: Facts, event: CallEvent): Mutation[] {
  const receiver = SETTER.test(calleeNameOf(event.call)) ? unresolvedReceiverOf(event.call) : undefined;
  return receiver ? [mutationOf(facts, event, 'set', referenceInUnresolved(receiver))] : [];
}

function unresolvedReceiverOf(call: Call): Value | undefined {
  const { callee } = call;
  const method =
    callee.kind === 'indirect' && isUnresolved(call) ? unresolvedOperandOf(callee.value) : undefined;
  return method && unresolvedOperandOf(method);
}

function mutationOf(
  facts: Facts,
  event: FlowEvent,
  how: WriteKind,
  reference: Reference,
  steps: readonly Step[] = [],
): Mutation {
  const origins = once(() => originsOf({ ...reference, fn: facts.fn, at: event.at, steps }));
  return { facts, event, node: event.node, how, reference: reference.value, inner: undefined, origins };
}
