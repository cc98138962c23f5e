/** Pointers that are followed, and maps that are stored in, while they are nil on every path. */
import type { FactCache } from '../../flow/cache';
import type { FlowEvent } from '../../flow/events';
import { factsOf, outermost } from '../../flow/facts';
import type { Facts } from '../../flow/interpret/analyse';
import { MAYBE_NIL } from '../../flow/memory/atom';
import type { Site } from '../../flow/memory/cell';
import { type Contents, isAlwaysNil } from '../../flow/memory/contents';
import { evaluate } from '../../flow/path/evaluate';
import type { PathState } from '../../flow/path/state';
import { hasWitness } from '../../flow/path/witness';
import { calledFunc } from '../../flow/summary/library';
import { withClosures } from '../../ir/functions';
import type { Call, IrFunction, Value } from '../../ir/ir';
import { rootOf, valuesOf } from '../../ir/visit';
import type { Node } from '../../syntax/ast';
import { textOf } from '../../syntax/walk';
import { isExported } from '../../types/names';
import { shadowsOf } from '../shadowed-write/detect';

export interface NilUse {
  readonly kind: 'pointer' | 'map';
  readonly node: Node;
  readonly reference: Value;
  readonly contents: Contents;
  /** Set when it is the callee that uses it. */
  readonly call: Call | undefined;
}

const OUTPUT_COMMENT = /\/[/*]\s*(unordered )?output:/i;

export function nilUsesOf(cache: FactCache, facts: Facts): NilUse[] {
  return [...facts.byKind.nil, ...facts.byKind.signal].flatMap((event) => {
    const use = nilUseIn(facts, event);
    if (
      !use ||
      isNeverRun(outermost(facts.fn)) ||
      !isMistaken(cache, use) ||
      isShadowed(cache, facts, use.reference)
    ) {
      return [];
    }
    const holds = (state: PathState): boolean =>
      state.assumptions.isNil(evaluate(state, use.reference)) !== false;
    return hasWitness(cache, facts, [{ at: event, holds }]) ? use : [];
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

/** A written `nil` is meant to panic. A range meets only the entries that are there, and not the nil of a missing one. */
function isMistaken(cache: FactCache, { reference, contents: { atoms } }: NilUse): boolean {
  const root = reference.kind === 'load' ? rootOf(reference.place) : undefined;
  const isRangedOver = root?.kind === 'local' && root.local.loop !== undefined;
  if (reference.kind === 'zero' || (isRangedOver && atoms.includes(MAYBE_NIL))) return false;
  return !atoms.some((atom) => atom.kind === 'nil' && atom.site && callsStub(cache, atom.site));
}

/** `go test` only compiles an example that has no output comment, so nil stands there for a value made elsewhere. */
function isNeverRun({ name, home: { declaration } }: IrFunction): boolean {
  const { file } = declaration;
  const isExample = file.path.endsWith('_test.go') && name.startsWith('Example');
  return isExample && !OUTPUT_COMMENT.test(textOf(file, declaration));
}

/** A library's function that does nothing but return nil is there to be replaced, by a generator or a compiler. */
function callsStub(cache: FactCache, site: Site): boolean {
  const func = site.kind === 'call' ? calledFunc(site) : undefined;
  if (!func || !isExported(func.name) || func.home?.pkg.name === 'main') return false;
  const callee = cache.irOf(func);
  return callee !== undefined && valuesOf(callee).every(({ kind }) => kind === 'zero');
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
