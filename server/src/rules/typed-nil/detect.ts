/** Nil pointers that become interfaces which are not nil. */
import type { FactCache } from '../../flow/cache';
import { firstOf } from '../../flow/carrying';
import type { SignalEvent } from '../../flow/events';
import type { Facts } from '../../flow/interpret/analyse';
import { callSitesOfLiteral } from '../../flow/literal-calls';
import type { Contents } from '../../flow/memory/contents';
import { callSitesOf, factsNaming, loadedVariable, variablesGiven } from '../../flow/package-uses';
import type { Box } from '../../ir/ir';
import { nilTestOf } from '../../ir/nil-test';
import { sourceOf } from '../../ir/temporaries';
import { valuesOf } from '../../ir/visit';
import type { Node } from '../../syntax/ast';
import { errorType } from '../../types/universe';
import type { CodeLocation } from '../shared/writes-through';
import { boxesNil, comparesNil, type Conversion, conversionsOf, returnsNil } from './conversions';

export interface TypedNil {
  readonly box: Box;
  /** Where the pointer became nil, or the call that may return nil. */
  readonly nil: Node;
  /** The comparison with nil. Undefined when it is returned as an `error`, which every caller compares. */
  readonly comparison: CodeLocation | undefined;
}

export function typedNilsOf(cache: FactCache, facts: Facts): TypedNil[] {
  return conversionsOf(facts).flatMap((conversion): TypedNil[] => {
    const { box, nil } = conversion;
    const position = returnedPosition(cache, facts, conversion);
    const result = position === undefined ? undefined : facts.fn.results[position];
    if (result && result.type === errorType) {
      return [{ box, nil: nil.node, comparison: undefined }];
    }
    const comparison =
      comparisonHere(cache, facts, conversion) ??
      (position === undefined ? undefined : comparisonInCaller(cache, facts, position)) ??
      comparisonOfField(cache, facts, conversion);
    return comparison ? [{ box, nil: nil.node, comparison }] : [];
  });
}

function isBox({ atoms }: Contents, box: Box): boolean {
  return atoms.some((atom) => atom.kind === 'mark' && atom.site === box);
}

function returnedPosition(cache: FactCache, facts: Facts, conversion: Conversion): number | undefined {
  return firstOf(facts.byKind.exit, (exit) => {
    const position = exit.results.findIndex((result) => isBox(result, conversion.box));
    return position >= 0 && returnsNil(cache, facts, conversion, exit, position) ? position : undefined;
  });
}

function comparisonHere(cache: FactCache, facts: Facts, conversion: Conversion): CodeLocation | undefined {
  // That one callee can give nil and another tests for it does not show that this caller expects any.
  const comparison = comparisonsOf(facts, (contents) => isBox(contents, conversion.box))
    .filter(({ at }) => !at.cause || conversion.nil.kind !== 'call')
    .find((event) => comparesNil(cache, facts, conversion, event));
  return comparison && { facts, node: comparison.node };
}

function comparisonsOf(facts: Facts, matches: (contents: Contents) => boolean): SignalEvent[] {
  const signals = facts.byKind.signal.filter(({ contents }) => matches(contents));
  return signals.filter((event) => event.signal === 'compare' && isNaive(event, signals));
}

/** A callee that goes on to look inside the interface may well know about nil pointers. */
function isNaive({ at }: SignalEvent, signals: readonly SignalEvent[]): boolean {
  return (
    !at.cause || !signals.some((other) => other.signal === 'inspect' && other.at.operation === at.operation)
  );
}

/**
 * The interface is put in a field or a global that some function compares with nil. With so little to
 * link the two, a callee that returns nil only for some arguments is not enough.
 */
function comparisonOfField(cache: FactCache, facts: Facts, conversion: Conversion): CodeLocation | undefined {
  const [variable] = variablesGiven(facts.fn, (value) => value === conversion.box);
  if (!variable || conversion.nil.kind === 'call' || !boxesNil(cache, facts, conversion)) return undefined;
  return firstOf(factsNaming(cache, variable), (other) => {
    const comparison = valuesOf(other.fn).find((value) => {
      const tested = nilTestOf(value)?.tested;
      return tested && loadedVariable(tested) === variable;
    });
    const looksInside = valuesOf(other.fn).some(
      (value) => value.kind === 'assert' && loadedVariable(sourceOf(other.fn, value.operand)) === variable,
    );
    return comparison && !looksInside ? { facts: other, node: comparison.node } : undefined;
  });
}

function comparisonInCaller(cache: FactCache, { fn }: Facts, position: number): CodeLocation | undefined {
  return firstOf(
    fn.func ? callSitesOf(cache, fn.func) : callSitesOfLiteral(cache, fn),
    ({ facts, event }) => {
      const result = event.call.results[position];
      const returned = result && facts.space.result(result);
      const [comparison] = comparisonsOf(facts, ({ atoms }) => atoms.some((atom) => atom === returned));
      return comparison && { facts, node: comparison.node };
    },
  );
}
