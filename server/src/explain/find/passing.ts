/** The arguments of a call as they are written, each with the function that gets it. */
import { quickFactsOf } from '../../flow/facts';
import type { Facts } from '../../flow/interpret/analyse';
import { ELEMENT } from '../../flow/memory/cell';
import type { Contents } from '../../flow/memory/contents';
import { calledFunc } from '../../flow/summary/library';
import { DEREF, type Effect, type Summary, UNKNOWN_SHAPE } from '../../flow/summary/summary';
import type { Call, Value } from '../../ir/ir';
import { sourceOf } from '../../ir/temporaries';
import { rootOf } from '../../ir/visit';
import type { Node } from '../../syntax/ast';
import type { Type } from '../../types/type';
import type { Context } from '../../wording/context';
import { spellValue } from '../../wording/spell';
import { factsOfFunc } from './callee';
import { calleeText } from './source';

export interface Passing extends Context {
  readonly callee: string;
  readonly summary: Summary | undefined;
  /** For a function of the user's, of which this is a parameter. */
  readonly inside: Facts | undefined;
  readonly input: number;
  /** It is one of the arguments that Go packs in a slice. The summary then speaks of it, and not of that slice. */
  readonly isPacked: boolean;
  /** The caller has a name for it, as it has none for a literal or a call's result. */
  readonly isNamed: boolean;
  readonly node: Node;
  /** As it could be written, with any `&` that Go adds. */
  readonly text: string;
  readonly type: Type;
  readonly contents: Contents;
}

/** A receiver comes first. A builtin has none. */
export function passingsOf(context: Context, facts: Facts, call: Call): Passing[] {
  const event = facts.byKind.call.find((other) => other.call === call);
  if (!event) return [];
  const closure = event.at.cause?.closure;
  const inside = closure ? quickFactsOf(context.cache, closure) : factsOfFunc(context, calledFunc(call));
  const common = { ...context, callee: calleeText(context, call) };
  return call.args.flatMap((argument, input): Passing[] => {
    const source = sourceOf(facts.fn, argument);
    if (source.kind !== 'sliceLiteral' || !source.implicit) {
      return [
        {
          ...common,
          summary: event.summary,
          inside,
          input,
          isPacked: false,
          ...describe(context, facts, source),
        },
      ];
    }
    const summary = event.summary && forElements(event.summary, input);
    return source.parts.map(({ value }) => ({
      ...common,
      summary,
      inside: undefined,
      input,
      isPacked: true,
      ...describe(context, facts, value),
    }));
  });
}

function describe(
  context: Context,
  facts: Facts,
  argument: Value,
): Pick<Passing, 'isNamed' | 'node' | 'text' | 'type' | 'contents'> {
  const source = sourceOf(facts.fn, argument);
  const value = source.kind === 'box' && source.implicit ? sourceOf(facts.fn, source.operand) : source;
  return {
    isNamed: hasName(facts, value),
    node: value.node,
    text: spellValue(context, value),
    type: value.type,
    contents: facts.contentsOf(value),
  };
}

function hasName(facts: Facts, held: Value): boolean {
  const value = sourceOf(facts.fn, held);
  if (value.kind === 'slice') return hasName(facts, value.operand);
  if (value.kind !== 'address' && value.kind !== 'load') return false;
  const root = rootOf(value.place);
  if (root.kind === 'local') return root.local.role !== 'temporary';
  return root.kind !== 'deref' || hasName(facts, root.pointer);
}

/** The elements are not told apart, so what is done to one only may be done to each. */
function forElements(summary: Summary, input: number): Summary {
  const effects = summary.effects.flatMap((effect): Effect[] => {
    const [first, second, ...steps] = effect.path.steps;
    if (effect.path.input !== input || first !== DEREF || second !== ELEMENT) return [];
    const path = { input, steps, address: false };
    if (effect.kind !== 'write') return [{ ...effect, path }];
    return steps.length > 0 ? [{ ...effect, path, must: false }] : [];
  });
  return { ...summary, effects, results: summary.results.map(() => UNKNOWN_SHAPE) };
}
