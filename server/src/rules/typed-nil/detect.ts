/** Nil pointers that become interfaces which are not nil. */
import type { FactCache } from '../../flow/cache';
import { firstOf } from '../../flow/carrying';
import type { FlowEvent, SignalEvent, WriteEvent } from '../../flow/events';
import type { Facts } from '../../flow/interpret/analyse';
import type { Site } from '../../flow/memory/cell';
import { type Contents, isAlwaysNil } from '../../flow/memory/contents';
import { callSitesOf, factsNaming, loadedVariable, variablesGiven } from '../../flow/package-uses';
import { calledFunc } from '../../flow/summary/library';
import { findAfter } from '../../flow/timeline';
import { guardsOf } from '../../ir/guards';
import type { BasicBlock, Box, Call, Load, Value } from '../../ir/ir';
import { nilTestOf } from '../../ir/nil-test';
import { samePlace, sameValue } from '../../ir/same';
import { blockOf, forEachValueIn, valuesOf } from '../../ir/visit';
import { behaviourOf } from '../../library/lookup';
import type { Node } from '../../syntax/ast';
import { namedTypeName } from '../../types/names';
import { kindOf } from '../../types/shape';
import type { Type } from '../../types/type';
import type { CodeLocation } from '../shared/writes-through';

export interface TypedNil {
  readonly box: Box;
  /** Where the pointer became nil, or the call that may return nil. */
  readonly nil: Node;
  /** The comparison with nil. Undefined when it is returned as an `error`, which every caller compares. */
  readonly comparison: CodeLocation | undefined;
}

interface Conversion {
  readonly box: Box;
  readonly nil: Site;
  readonly block: BasicBlock;
}

export function typedNilsOf(cache: FactCache, facts: Facts): TypedNil[] {
  return conversionsOf(facts).flatMap((conversion): TypedNil[] => {
    const { box, nil } = conversion;
    if (mayBeRuledOut(facts, conversion)) return [];
    const isBox = ({ atoms }: Contents): boolean =>
      atoms.some((atom) => atom.kind === 'mark' && atom.site === box);
    const position =
      facts.byKind.exit.find(({ results }) => results.some(isBox))?.results.findIndex(isBox) ?? -1;
    const result = facts.fn.results[position];
    if (result && isError(result.type)) return [{ box, nil: nil.node, comparison: undefined }];
    const comparison =
      comparisonOf(facts, isBox) ??
      (result && comparisonInCaller(cache, facts, position)) ??
      (nil.kind === 'call' ? undefined : comparisonOfField(cache, facts, box));
    return comparison ? [{ box, nil: nil.node, comparison }] : [];
  });
}

/** The pointers that are nil on some path as they go into an interface. A written `(*T)(nil)` is meant. */
function conversionsOf(facts: Facts): Conversion[] {
  const conversions: Conversion[] = [];
  for (const box of valuesOf(facts.fn)) {
    if (box.kind !== 'box' || box.operand.kind !== 'load' || kindOf(box.operand.type) !== 'pointer') continue;
    const nil = firstOf(facts.contentsOf(box.operand).atoms, (atom) =>
      atom.kind === 'nil' ? atom.site : undefined,
    );
    const block = nil && blockOf(facts.fn, box);
    if (nil && block) conversions.push({ box, nil, block });
  }
  return conversions;
}

function comparisonOf(facts: Facts, matches: (contents: Contents) => boolean): CodeLocation | undefined {
  const signals = facts.byKind.signal.filter(({ contents }) => matches(contents));
  const comparison = signals.find((event) => event.signal === 'compare' && isNaive(event, signals));
  return comparison && { facts, node: comparison.node };
}

/** A library, or a callee that goes on to look inside the interface, may well know about nil pointers. */
function isNaive({ at }: SignalEvent, signals: readonly SignalEvent[]): boolean {
  const call = at.cause?.call;
  if (!call) return true;
  const looksInside = signals.some(
    (other) => other.signal === 'inspect' && other.at.operation === at.operation,
  );
  const func = calledFunc(call);
  return !looksInside && (func?.home?.pkg.origin === 'workspace' || behaviourOf(func) !== undefined);
}

/**
 * The interface is put in a field or a global that some function compares with nil. With so little to
 * link the two, a callee that returns nil only for some arguments is not enough.
 */
function comparisonOfField(cache: FactCache, facts: Facts, box: Box): CodeLocation | undefined {
  const variable = variablesGiven(facts.fn, (value) => value === box)[0];
  return firstOf(variable ? factsNaming(cache, variable) : [], (other) => {
    const comparison = valuesOf(other.fn).find((value) => {
      const tested = nilTestOf(value)?.tested;
      return tested && loadedVariable(tested) === variable;
    });
    return comparison && { facts: other, node: comparison.node };
  });
}

function comparisonInCaller(cache: FactCache, { fn }: Facts, position: number): CodeLocation | undefined {
  return firstOf(fn.func ? callSitesOf(cache, fn.func) : [], ({ facts, event }) => {
    const result = event.call.results[position];
    const returned = result && facts.space.result(result);
    return comparisonOf(facts, ({ atoms }) => atoms.some((atom) => atom === returned));
  });
}

/** Some other condition on the way may hold only when the pointer is set, which the analysis cannot tell. */
function mayBeRuledOut(facts: Facts, { box, nil, block }: Conversion): boolean {
  const guards = guardsOf(facts.fn, block).map(({ branch }) => branch.condition);
  if (nil.kind === 'call' && dependsOnSiblings(nil, box, guards)) return true;
  if (isTestedFirst(facts, block, box.operand)) return true;
  const pointer = facts.byKind.read.find(({ node }) => node === box.operand.node);
  if (!pointer) return false;
  // A test for nil says that a field might be nil, and not that it ever is on the way here.
  if (
    nil.kind === 'binary' &&
    !isAlwaysNil(pointer.contents) &&
    (pointer.through || pointer.cell.object.external)
  ) {
    return true;
  }
  const settings = facts.byKind.write.filter(({ cell, store }) => cell === pointer.cell && !store?.declares);
  return settings.some(
    (setting) => goesWith(facts, setting, guards) || isLoopResult(facts, setting, pointer, guards),
  );
}

/** A callee that also returns `ok` or an error says by that whether the pointer is set. */
function dependsOnSiblings(call: Call, box: Box, guards: readonly Value[]): boolean {
  const hasStatus = call.results.some(
    ({ type }) => isError(type) || (type.kind === 'basic' && type.name === 'bool'),
  );
  return hasStatus && (!isError(box.type) || guards.some(({ node }) => node.start > call.node.end));
}

function isError(type: Type): boolean {
  return namedTypeName(type) === 'error';
}

function isTestedFirst(facts: Facts, block: BasicBlock, pointer: Value): boolean {
  return guardsOf(facts.fn, block).some(({ branch, outcome }) => {
    const test = nilTestOf(branch.condition);
    return test !== undefined && test.isNilWhen !== outcome && sameValue(test.tested, pointer);
  });
}

/** A guard repeats a condition under which the pointer was set, or tests a variable that was set with it. */
function goesWith(facts: Facts, setting: WriteEvent, guards: readonly Value[]): boolean {
  const own = guardsOf(facts.fn, setting.at.block)
    .map(({ branch }) => branch.condition)
    .filter((condition) => !guards.includes(condition));
  if (own.length === 0) return false;
  const setTogether = (facts.blocks[setting.at.block.id]?.events ?? []).flatMap((event) =>
    event.kind === 'write' && event !== setting && event.place ? [event.place] : [],
  );
  return guards.some((guard) =>
    loadsIn(guard).some(
      (load) =>
        setTogether.some((place) => samePlace(place, load.place)) ||
        own.some(
          (condition) =>
            loadsIn(condition).some((other) => sameValue(other, load)) &&
            guard.node.start > condition.node.start,
        ),
    ),
  );
}

/** A loop that sets the pointer on every turn may be known to run, by a check made before it. */
function isLoopResult(
  facts: Facts,
  setting: WriteEvent,
  conversion: FlowEvent,
  guards: readonly Value[],
): boolean {
  const { loop } = setting.at.block;
  if (!loop || guards.length === 0) return false;
  const isUnconditional = guardsOf(facts.fn, setting.at.block).every(
    ({ block, branch }) => block.loop !== loop || branch.node.start < loop.node.body.start,
  );
  return isUnconditional && findAfter(facts, setting, (event) => event === conversion) !== undefined;
}

function loadsIn(root: Value): Load[] {
  const loads: Load[] = [];
  forEachValueIn(root, (value) => {
    if (value.kind === 'load') loads.push(value);
  });
  return loads;
}
