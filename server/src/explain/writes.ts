/** What the function does through a reference: where its writes land, and where it keeps it. */
import { keepsCarrying } from '../flow/carrying';
import type { KeepEvent, Moment, WriteEvent } from '../flow/events';
import type { Cell } from '../flow/memory/cell';
import { isUnknown } from '../flow/sharing/referents';
import { routeOf, routeOfValue, startsWith } from '../flow/sharing/route';
import { DEREF } from '../flow/summary/summary';
import type { Value } from '../ir/ir';
import { forEachValueIn } from '../ir/visit';
import { identical } from '../types/identity';
import { calleeCode, code, nameOf } from '../wording/code';
import type { Remark } from '../wording/context';
import { lineOf, linesOf, listOf } from '../wording/words';
import { parameterLeadingTo } from './referent';
import type { Subject } from './subject';

/** The writes to the cells that the code makes by way of the subject, or has a callee make. */
export function writesThrough(subject: Subject, cells: readonly Cell[]): WriteEvent[] {
  const { facts, route } = subject;
  if (!route) return [];
  const known = cells.filter((cell) => !isUnknown(cell));
  const mentionsSubject = (argument: Value): boolean => {
    let found = false;
    forEachValueIn(argument, (value) => {
      const passed = value.kind === 'load' ? routeOfValue(facts, value) : undefined;
      found ||= passed !== undefined && startsWith(passed, route);
    });
    return found;
  };
  return facts.byKind.write.filter(({ cell, how, place, at }) => {
    if (how === 'extend' || isByHoveredCall(subject, at) || !known.some((target) => target.contains(cell))) {
      return false;
    }
    const written = place && routeOf(facts, place);
    if (written) return startsWith(written, route) && written.steps[route.steps.length] === DEREF;
    return at.operation.kind === 'call' && at.operation.args.some(mentionsSubject);
  });
}

/** "The write to `p.Port` on line 8", and whether its verb is plural and certain. */
export function writesPhrase(
  subject: Subject,
  writes: readonly WriteEvent[],
): { phrase: string; count: number; certain: boolean } {
  // A callee's summary does not say whether it writes on every path.
  const sure = writes.filter(
    ({ certain, imprecise, at }) => certain && !imprecise && (!at.cause || at.cause.closure),
  );
  const certain = sure.length > 0;
  const told = certain ? sure : writes;
  const nodes = [...new Set(told.map(({ node }) => node))];
  const lines = linesOf(subject, nodes);
  const [first] = told;
  if (!first || nodes.length > 1) return { phrase: `The writes on ${lines}`, count: nodes.length, certain };
  const call = first.at.cause?.call ?? first.at.operation;
  if (first.store || first.at.cause?.closure || call.kind !== 'call') {
    return { phrase: `The write to ${code(subject.home, first.node)} on ${lines}`, count: 1, certain };
  }
  return { phrase: `The writes by ${calleeCode(subject.home, call)} on ${lines}`, count: 2, certain };
}

/** Says where the caller's memory stays reachable after the function returns. */
export function keepSentence(subject: Subject, target: Cell): Remark {
  const { facts, type } = subject;
  const isReference = (keep: KeepEvent): boolean =>
    keep.values.some((value) => {
      let found = false;
      forEachValueIn(value, (part) => {
        const atoms = identical(part.type, type) ? facts.contentsOf(part).atoms : [];
        found ||= atoms.length > 0 && atoms.every((atom) => facts.space.targetOf(atom) === target);
      });
      return found;
    });
  const keeps = keepsCarrying(facts, (atom) => facts.space.targetOf(atom) === target).filter(
    (keep) =>
      keep.escapes &&
      !isByHoveredCall(subject, keep.at) &&
      isReference(keep) &&
      !keep.cells.some((cell) => parameterLeadingTo(cell) === subject.local),
  );
  const fates = keeps.flatMap((keep) => {
    const fate = fateOf(subject, keep);
    return fate ? [`${fate} on ${lineOf(subject, keep.node)}`] : [];
  });
  return fates[0] && `It is ${fates[0]}, so the sharing can outlast this call.`;
}

/** Nothing stops a caller from passing the same memory twice. */
export function twinSentence(subject: Subject, target: Cell, noun: string): Remark {
  const own = parameterLeadingTo(target);
  const twins = subject.facts.fn.params.filter(
    (param) => param !== own && param.variable?.ident && identical(param.type, subject.type),
  );
  if (own !== subject.local || twins.length === 0) return undefined;
  return `The caller may pass the same ${noun} as ${listOf(twins.map(nameOf), 'or')}.`;
}

function fateOf({ home }: Subject, { sink, at }: KeepEvent): Remark {
  const call = at.cause?.call;
  if (sink === 'channel') return 'sent on a channel';
  if (sink === 'goroutine') return 'handed to a goroutine';
  if (sink !== 'store' && sink !== 'callee') return undefined;
  return call ? `passed to ${calleeCode(home, call)}` : 'stored';
}

/** An argument's hover has already said what its own call does. */
function isByHoveredCall({ node }: Subject, { cause }: Moment): boolean {
  return cause?.call?.node.args.some((arg) => arg === node) ?? false;
}
