/** Pointers that are followed, and maps that are stored in, while they are nil on every path. */
import type { FactCache } from '../../flow/cache';
import type { FlowEvent } from '../../flow/events';
import { factsOf, outermost } from '../../flow/facts';
import type { Facts } from '../../flow/interpret/analyse';
import { MAYBE_NIL } from '../../flow/memory/atom';
import { type Contents, isAlwaysNil } from '../../flow/memory/contents';
import { hasWitness } from '../../flow/path/witness';
import { withClosures } from '../../ir/functions';
import { guardsOf } from '../../ir/guards';
import type { Call, Value } from '../../ir/ir';
import { nilTestOf } from '../../ir/nil-test';
import { sameValue } from '../../ir/same';
import { rootOf } from '../../ir/visit';
import type { Node } from '../../syntax/ast';
import { shadowsOf } from '../shadowed-write/detect';

export interface NilUse {
  readonly kind: 'pointer' | 'map';
  readonly node: Node;
  readonly reference: Value;
  readonly contents: Contents;
  /** Set when it is the callee that uses it. */
  readonly call: Call | undefined;
}

export function nilUsesOf(cache: FactCache, facts: Facts): NilUse[] {
  return [...facts.byKind.nil, ...facts.byKind.signal].flatMap((event) => {
    const use = nilUseIn(facts, event);
    if (
      !use ||
      use.reference.kind === 'zero' ||
      isRangedOver(use) ||
      isShadowed(cache, facts, use.reference)
    ) {
      return [];
    }
    return !isTestedFirst(facts, event, use) && hasWitness(cache, facts, [{ at: event }]) ? use : [];
  });
}

function nilUseIn(facts: Facts, event: FlowEvent): NilUse | undefined {
  if (event.kind === 'nil') {
    const { node, reference, contents, place } = event;
    return {
      kind: place.kind === 'mapEntry' ? 'map' : 'pointer',
      node,
      reference,
      contents,
      call: undefined,
    };
  }
  if (event.kind !== 'signal' || (event.signal !== 'follow' && event.signal !== 'store')) return undefined;
  const { contents, signal, at } = event;
  const call = isAlwaysNil(contents) ? at.cause?.call : undefined;
  const reference = call?.args.find((arg) => facts.contentsOf(arg) === contents);
  return (
    reference && {
      kind: signal === 'store' ? 'map' : 'pointer',
      node: reference.node,
      reference,
      contents,
      call,
    }
  );
}

/** Neither the state nor a path tells the elements of a slice apart, so neither remembers a test of one. */
function isTestedFirst({ fn }: Facts, { at }: FlowEvent, { reference }: NilUse): boolean {
  const isElement =
    reference.kind === 'load' && ['sliceElement', 'mapEntry'].includes(rootOf(reference.place).kind);
  return (
    isElement &&
    guardsOf(fn, at.block).some(({ branch, outcome }) => {
      const test = nilTestOf(branch.condition);
      return test !== undefined && test.isNilWhen !== outcome && sameValue(test.tested, reference);
    })
  );
}

/** A range meets only the entries that are there, and not the nil that a missing one would give. */
function isRangedOver({ reference, contents }: NilUse): boolean {
  const root = reference.kind === 'load' ? rootOf(reference.place) : undefined;
  return root?.kind === 'local' && root.local.loop !== undefined && contents.atoms.includes(MAYBE_NIL);
}

/** Then the mistake is the `:=` that was meant to set it. */
function isShadowed(cache: FactCache, { fn }: Facts, reference: Value): boolean {
  const variable =
    reference.kind === 'load' && reference.place.kind === 'local'
      ? reference.place.local.variable
      : undefined;
  return withClosures(outermost(fn)).some((inner) =>
    shadowsOf(cache, factsOf(cache, inner)).some(({ outer }) => outer === variable),
  );
}
