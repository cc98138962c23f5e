/** One append that runs in several calls on the same base. */
import type { Call, Local } from '../../ir/ir';
import { rootOf } from '../../ir/visit';
import type { FactCache } from '../cache';
import { eventsOfKind, firstOf, keepsCarrying } from '../carrying';
import type { AppendEvent, CallEvent } from '../events';
import { factsOf } from '../facts';
import type { Facts } from '../interpret/analyse';
import type { Cell } from '../memory/cell';
import { targetsOf } from '../memory/contents';
import { callSitesOf } from '../package-uses';
import { calledFunc } from '../summary/library';
import { type EventTest, findAfter, findBefore } from '../timeline';
import { type AppendOverwrite, changes, comesFrom } from './append-bases';

/** Calls at the same depth all append to their caller's slice, while one further down keeps its own. */
export function keptInRecursion(
  cache: FactCache,
  facts: Facts,
  append: AppendEvent,
  base: Cell,
): AppendOverwrite | undefined {
  const param = base.object.local;
  const position = param && !base.parent ? facts.fn.params.indexOf(param) : -1;
  if (position < 0) return undefined;
  const isResult = comesFrom(facts, append);
  const calls = eventsOfKind(facts, 'call').filter(
    (call) => call.args[position]?.atoms.some(isResult) && callsItself(cache, facts, call.call),
  );
  if (!calls.some((call) => hasSibling(facts, call, calls, position))) return undefined;
  const array = facts.space.behind(base);
  const keep = keepsCarrying(facts, (atom) => facts.space.targetOf(atom) === array).find(
    ({ sink, escapes, values, at }) =>
      escapes &&
      sink !== 'unknown' &&
      !calls.some((call) => call.at.operation === at.operation) &&
      !values.some(
        (value) => sink === 'result' && targetsOf(facts.space, facts.contentsOf(value)).includes(array),
      ),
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

function callsItself(cache: FactCache, { fn }: Facts, call: Call): boolean {
  if (fn.func) return calledFunc(call) === fn.func;
  const callee = call.callee.kind === 'indirect' ? call.callee.value : undefined;
  const variable =
    callee?.kind === 'load' && callee.place.kind === 'local' ? callee.place.local.variable : undefined;
  if (!variable || !fn.parent) return false;
  return eventsOfKind(factsOf(cache, fn.parent), 'write').some(
    ({ store, cell }) => store?.value.node === fn.literal && cell.object.local?.variable === variable,
  );
}

/** A method returns a new value with `append(r.field, …)` in it, and leaves `r.field` as it was. */
export function handedOut(
  cache: FactCache,
  facts: Facts,
  append: AppendEvent,
  base: Cell,
): AppendOverwrite | undefined {
  const { fn, space } = facts;
  const [receiver] = fn.params;
  if (receiver?.role !== 'receiver' || !fn.func) return undefined;
  const field = firstOf(append.base.atoms, (atom) => (atom.kind === 'symbol' ? atom.cell : undefined));
  const own = space.variable(receiver).root;
  if (!field?.parent || !(own.contains(field) || space.behind(own).contains(field))) return undefined;
  const isResult = comesFrom(facts, append);
  const returned = keepsCarrying(facts, isResult).find(
    ({ sink, values }) =>
      sink === 'result' && !values.some((value) => facts.contentsOf(value).atoms.some(isResult)),
  );
  if (!returned) return undefined;
  const replacesField: EventTest = (event) => changes(event, field);
  const isReplaced = findAfter(facts, append, replacesField) ?? findBefore(facts, append, replacesField);
  // A value receiver that is changed and returned is mostly used as `x = x.With(…)`, which is safe.
  if (isReplaced && (field.object.external || base !== field || !isForkedByCaller(cache, facts)))
    return undefined;
  return { kind: 'handed out', append, use: returned.node };
}

function isForkedByCaller(cache: FactCache, { fn }: Facts): boolean {
  const sites = fn.func ? callSitesOf(cache, fn.func) : [];
  const receiverOf = ({ call }: CallEvent): Local | undefined => {
    const [receiver] = call.args;
    const root = receiver?.kind === 'load' ? rootOf(receiver.place) : undefined;
    return root?.kind === 'local' && root.local.role !== 'temporary' ? root.local : undefined;
  };
  return sites.some(({ facts, event }) => {
    const local = receiverOf(event);
    if (!local) return false;
    const isSibling: EventTest = (other) =>
      other !== event && sites.some((site) => site.event === other && receiverOf(site.event) === local);
    return (
      findAfter(facts, event, isSibling, (other) => changes(other, facts.space.variable(local).root)) !==
      undefined
    );
  });
}
