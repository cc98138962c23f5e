/** Every name in a function that may reach the same memory as the one at the cursor. */
import type { FactCache } from '../flow/cache';
import { outermost, quickFactsOf } from '../flow/facts';
import type { Facts } from '../flow/interpret/analyse';
import type { Cell } from '../flow/memory/cell';
import { allAtoms, type Contents, NOTHING, references, targetsOf } from '../flow/memory/contents';
import { holdsReferences } from '../flow/memory/references';
import { cellsOf, contentsIn, entryPoint } from '../flow/sharing/point';
import { isUnknown } from '../flow/sharing/referents';
import { functionAt, withClosures } from '../ir/functions';
import type { IrFunction, Place } from '../ir/ir';
import { localPlace } from '../ir/make';
import type { Node, Span } from '../syntax/ast';
import type { Variable } from '../types/entity';
import type { PackageFile } from '../workspace/package';
import { occurrencesIn } from './occurrences';

/** One mention of a variable or a field. */
interface Mention {
  readonly span: Span;
  readonly variable: Variable | undefined;
  /** Where it is, and what it refers to at that moment. */
  readonly memory: readonly Cell[];
}

/** In source order. Memory that the analysis cannot follow is left out, so there may be more. */
export function aliasesAt(cache: FactCache, { pkg, file }: PackageFile, offset: number): Span[] {
  const fn = functionAt(pkg, file, offset);
  if (!fn || fn.home.declaration.hasErrors()) return [];
  const mentions = mentionsIn(quickFactsOf(cache, fn));
  const chosen = mentions.find(({ span }) => span.start <= offset && offset <= span.end);
  if (!chosen) return [];
  const aliases = mentions.filter(({ memory }) =>
    memory.some((cell) => chosen.memory.some((other) => other.overlaps(cell))),
  );
  // Each func literal is analysed apart, so across them only a shared variable is known to be the same.
  const variables = new Set(aliases.flatMap(({ variable }) => variable ?? []));
  const elsewhere = withClosures(outermost(fn))
    .filter((other) => other !== fn)
    .flatMap((other) => mentionsIn(quickFactsOf(cache, other)))
    .filter(({ variable }) => variable && variables.has(variable));
  return [...new Set([chosen, ...aliases, ...elsewhere].map(({ span }) => span))].sort(
    (a, b) => a.start - b.start,
  );
}

function mentionsIn(facts: Facts): Mention[] {
  const { fn } = facts;
  const { places, values } = occurrencesIn(fn);
  const uses = [...places].flatMap(([node, { place, store }]) => {
    const load = values.get(node)?.find(({ value }) => value.kind === 'load' && value.place === place);
    const value = store?.value ?? load?.value;
    return mentionOf(facts, node, place, value ? facts.contentsOf(value) : NOTHING) ?? [];
  });
  return [...declarationsIn(facts, fn), ...uses];
}

function declarationsIn(facts: Facts, fn: IrFunction): Mention[] {
  const entry = entryPoint(facts);
  return [...fn.params, ...fn.results].flatMap((local) => {
    const ident = local.variable?.ident;
    if (!entry || !ident) return [];
    const contents = contentsIn(entry, facts.space.variable(local).root);
    return mentionOf(facts, ident, localPlace(local, ident), contents) ?? [];
  });
}

function mentionOf(facts: Facts, node: Node, place: Place, contents: Contents): Mention | undefined {
  if (node.kind !== 'Ident' && node.kind !== 'SelectorExpr') return undefined;
  const atoms = holdsReferences(place.type) ? allAtoms(contents) : [];
  const captured = atoms.flatMap((atom) => (atom.kind === 'closure' ? atom.site.captured : []));
  const memory = [
    ...cellsOf(facts, place),
    ...targetsOf(facts.space, references(atoms, false)),
    ...captured.map((local) => facts.space.variable(local).root),
  ];
  return {
    span: node.kind === 'Ident' ? node : node.name,
    variable: place.kind === 'local' ? place.local.variable : undefined,
    memory: memory.filter((cell) => !isUnknown(cell)),
  };
}
