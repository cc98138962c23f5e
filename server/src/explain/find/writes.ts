/** What the function does through a reference: where its writes land, and where it keeps it. */
import { keepsCarrying } from '../../flow/carrying';
import type { FlowEvent, KeepEvent, WriteEvent } from '../../flow/events';
import type { Facts } from '../../flow/interpret/analyse';
import type { Cell } from '../../flow/memory/cell';
import { targetsOf } from '../../flow/memory/contents';
import { isUnknown } from '../../flow/sharing/referents';
import { type Route, routeOf, routeOfValue, sameRoute, startsWith } from '../../flow/sharing/route';
import { calledFunc } from '../../flow/summary/library';
import { DEREF } from '../../flow/summary/summary';
import { forEachValueIn, operandsOfPlace, rootOf } from '../../ir/visit';
import { behaviourOf } from '../../library/lookup';
import { contains } from '../../syntax/walk';
import { identical } from '../../types/identity';
import { type Claim, claim, may, type WritesClaim } from '../claims/claim';
import { parameterLeadingTo } from './memory';
import { calleeText, linesOfEach, sourceText } from './source';
import type { Subject } from './subject';

export type Outcome = Pick<WritesClaim, 'effect' | 'target'>;

/** The writes that the code makes by way of the route, or has a callee make, while that may lead to the cells. */
export function writesThrough(
  subject: Subject,
  route: Route | undefined,
  cells: readonly Cell[],
): WriteEvent[] {
  const { facts } = subject;
  const known = cells.filter((cell) => !isUnknown(cell));
  if (!route || known.length === 0) return [];
  return facts.byKind.write.filter((write) => {
    if (write.how === 'extend' || isVague(write) || isByHoveredCall(subject, write)) return false;
    if (!write.place && !known.some((target) => liesBelow(write.cell, target))) return false;
    return targetsOnTheWay(facts, write, route).some((cell) => known.includes(cell));
  });
}

/** Whether the write happens whenever its line runs, and the route then leads nowhere but to the cells. */
export function isSurelyThrough(
  facts: Facts,
  write: WriteEvent,
  route: Route,
  cells: readonly Cell[],
): boolean {
  const isMade = write.place !== undefined || isExact(write);
  return isMade && targetsOnTheWay(facts, write, route).every((cell) => cells.includes(cell));
}

/** One claim for the writes that are sure to land there whenever their line runs, and one for the others. */
export function writesClaims(
  subject: Subject,
  writes: readonly WriteEvent[],
  outcome: Outcome,
  isSure: (write: WriteEvent) => boolean = isExact,
): Claim[] {
  const sure = writes.filter(isSure);
  const unsure = writes.filter((write) => !sure.some(({ node }) => node === write.node));
  return [sure, unsure].flatMap((some) =>
    some.length > 0
      ? [claim(some === sure, { kind: 'writes', ...writersOf(subject, some), ...outcome })]
      : [],
  );
}

/** Writes that were found in different ways, and come to the same, are told together. */
export function withWritesMerged(claims: readonly Claim[]): Claim[] {
  const merged: Claim[] = [];
  for (const each of claims) {
    const isAlike = (other: Claim): boolean =>
      each.kind === 'writes' &&
      other.kind === 'writes' &&
      other.effect === each.effect &&
      other.certainty === each.certainty;
    const index = merged.findIndex(isAlike);
    const earlier = merged[index];
    if (each.kind !== 'writes' || earlier?.kind !== 'writes') {
      merged.push(each);
      continue;
    }
    const nodes = [...new Set([...earlier.at.nodes, ...each.at.nodes])];
    if (nodes.length === earlier.at.nodes.length) continue;
    const areCalls = [earlier, each].every((writes) => writes.areCalls ?? writes.callee !== undefined);
    merged[index] = {
      ...earlier,
      at: { ...earlier.at, nodes },
      place: undefined,
      callee: undefined,
      areCalls,
    };
  }
  return merged;
}

/** A closure's own write counts, since the line that is named is the one inside it. */
export function isExact({ certain, imprecise, must, how, at, node }: WriteEvent): boolean {
  if (how === 'refill') return false;
  return certain && !imprecise && (must || (at.cause?.closure !== undefined && node.kind !== 'CallExpr'));
}

/** Where the caller's memory stays reachable after the function returns. */
export function keptClaim(subject: Subject, target: Cell): Claim | undefined {
  const { facts, type, text } = subject;
  const isReference = (keep: KeepEvent): boolean =>
    keep.values.some((value) => {
      let isFound = false;
      forEachValueIn(value, (part) => {
        const atoms = identical(part.type, type) ? facts.contentsOf(part).atoms : [];
        isFound ||= atoms.length > 0 && atoms.every((atom) => facts.space.targetOf(atom) === target);
      });
      return isFound;
    });
  const keep = keepsCarrying(facts, (atom) => facts.space.targetOf(atom) === target).find(
    (each) =>
      each.escapes &&
      ['channel', 'goroutine', 'store', 'callee'].includes(each.sink) &&
      !isByHoveredCall(subject, each) &&
      isReference(each) &&
      !each.cells.some((cell) => parameterLeadingTo(cell) === subject.local),
  );
  if (!keep) return undefined;
  const how = keep.sink === 'channel' || keep.sink === 'goroutine' ? keep.sink : 'stored';
  const call = keep.at.cause?.call;
  const by = call && call.mode !== 'go' ? calleeText(subject, call) : undefined;
  return claim(by === undefined, { kind: 'kept', subject: text, how, by, at: linesOfEach(subject, [keep]) });
}

/** Nothing stops a caller from passing the same memory twice. */
export function twinClaim({ facts, local, type, text }: Subject): Claim | undefined {
  const others = facts.fn.params
    .filter((param) => param !== local && identical(param.type, type))
    .flatMap(({ variable }) => (variable?.ident && variable.name !== '_' ? [variable.name] : []));
  return others.length > 0 ? may({ kind: 'twinParameters', subject: text, others }) : undefined;
}

/** What the route led to, as the write's place or its call's arguments followed it. */
function targetsOnTheWay(facts: Facts, { place, at: { operation } }: WriteEvent, route: Route): Cell[] {
  const written = place && routeOf(facts, place);
  if (place && !(written && startsWith(written, route) && written.steps[route.steps.length] === DEREF)) {
    return [];
  }
  const args = operation.kind === 'call' ? operation.args : [];
  const targets: Cell[] = [];
  for (const root of place ? operandsOfPlace(rootOf(place)) : args) {
    forEachValueIn(root, (value) => {
      const loaded = value.kind === 'load' ? routeOfValue(facts, value) : undefined;
      if (loaded && sameRoute(loaded, route)) {
        targets.push(...targetsOf(facts.space, facts.contentsOf(value)));
      }
    });
  }
  return targets;
}

/** Far down in a callee the analysis gives up telling memory apart, and takes any write to reach all of it. */
function isVague({ imprecise, at }: WriteEvent): boolean {
  const call = at.cause?.call;
  return imprecise && call !== undefined && behaviourOf(calledFunc(call)) === undefined;
}

/** The cell is in the target, or was found by way of it. */
function liesBelow(cell: Cell, target: Cell): boolean {
  const { origin } = cell.object;
  if (target.contains(cell)) return true;
  if (origin.kind === 'collapsed') return origin.nearest !== undefined && liesBelow(origin.nearest, target);
  return origin.kind === 'pointee' && liesBelow(origin.holder, target);
}

function writersOf(
  subject: Subject,
  writes: readonly WriteEvent[],
): Omit<WritesClaim, 'kind' | keyof Outcome> {
  const at = linesOfEach(subject, writes);
  const [first] = writes;
  if (!first || at.nodes.length > 1) {
    return { at, areCalls: writes.every(({ node }) => node.kind === 'CallExpr') };
  }
  // A builtin's write has the node of its argument.
  const { operation } = first.at;
  const builtin = !first.store && !first.at.cause && operation.kind === 'call' ? operation.node : undefined;
  const call = builtin ?? first.node;
  return call.kind === 'CallExpr'
    ? { at, callee: calleeText(subject, { node: call }) }
    : { at, place: sourceText(subject, call) };
}

/** An argument's hover says apart what its own call does. */
function isByHoveredCall({ node }: Subject, { at: { cause } }: FlowEvent): boolean {
  return cause?.call?.node.args.some((arg) => arg.end === node.end && contains(arg, node)) ?? false;
}
