/** Comparisons of which one side holds a pointer that the other cannot. */
import { givenAt, hasOnlyKnownCallers, inputPathOf } from '../../flow/arguments';
import type { FactCache } from '../../flow/cache';
import { firstOf } from '../../flow/carrying';
import type { Facts } from '../../flow/interpret/analyse';
import type { Atom, RefAtom } from '../../flow/memory/atom';
import { type Contents, isAlwaysNil, partAt } from '../../flow/memory/contents';
import { callSitesOf } from '../../flow/package-uses';
import type { Binary, Value } from '../../ir/ir';
import { sameValue } from '../../ir/same';
import { sourceOf } from '../../ir/temporaries';
import { operationOf, valuesOf } from '../../ir/visit';
import type { Variable } from '../../types/entity';
import { coreType, kindOf } from '../../types/shape';
import { hasFixedSignature } from '../shared/fixed-signature';
import type { CodeLocation } from '../shared/writes-through';
import { decodingOf } from './decoded';
import { apartFrom, madeInPlace, originOf } from './freshness';
import { isBesideValues, isInTest, meansIdentity } from './intent';
import { fieldCompared, isOptionalValue } from './optional';
import { hasNoSize, isNode, isPlainValue, type PointerPart, pointerPartsOf } from './pointers';

export interface NewPointer {
  /** The expression that is the pointer, or holds it in the fields `names`. */
  readonly holder: Value;
  readonly names: readonly string[];
  readonly made: CodeLocation | undefined;
  readonly mayBeNil: boolean;
}

export interface VainComparison extends NewPointer {
  readonly comparison: Binary;
  /** Set if all that is known is that this field holds an optional value. The two may then match by chance. */
  readonly optional?: Variable;
}

type Verdict = Omit<VainComparison, 'comparison'>;

export function vainComparisonsOf(cache: FactCache, facts: Facts): VainComparison[] {
  return valuesOf(facts.fn).flatMap((comparison) => {
    if (comparison.kind !== 'binary' || (comparison.operator !== '==' && comparison.operator !== '!=')) {
      return [];
    }
    const { left, right } = comparison;
    if (left.kind === 'zero' || right.kind === 'zero' || isPlainValue(left.type)) return [];
    const pointer =
      newInPlace(facts, left) ?? newInPlace(facts, right) ?? newEarlier(cache, facts, comparison);
    return pointer && !isBesideValues(facts, comparison) ? [{ ...pointer, comparison }] : [];
  });
}

/** The expression allocates the pointer itself, so nothing else has it. */
export function newInPlace(facts: Facts, side: Value): NewPointer | undefined {
  const holder = side.kind === 'box' ? side.operand : side;
  const shape = coreType(holder.type);
  if (shape.kind === 'pointer' && hasNoSize(shape.element)) return undefined;
  const parts: readonly Pick<PointerPart, 'steps' | 'names'>[] =
    shape.kind === 'struct' ? pointerPartsOf(holder.type) : [{ steps: [], names: [] }];
  return firstOf(parts, ({ steps, names }) => {
    const node = madeInPlace(facts, holder, steps);
    return node && { holder, names, made: { facts, node }, mayBeNil: false };
  });
}

function newEarlier(cache: FactCache, facts: Facts, comparison: Binary): Verdict | undefined {
  const { left, right } = comparison;
  const parts = pointerPartsOf(left.type).filter(({ target }) => !isNode(target));
  const find = (part: PointerPart, mine: Value, other: Value): NewPointer | undefined =>
    newHere(facts, comparison, part, mine, other) ??
    newByDecoding(cache, facts, part, mine, other) ??
    newInCallers(cache, facts, part, mine, other);
  const pointer =
    firstOf(parts, (part) => find(part, left, right) ?? find(part, right, left)) ??
    firstOf(parts, (part) => optionalValue(cache, facts, comparison, part));
  return pointer && !meansIdentity(facts, comparison) ? pointer : undefined;
}

function newHere(
  facts: Facts,
  comparison: Binary,
  { steps, names }: PointerPart,
  holder: Value,
  other: Value,
): NewPointer | undefined {
  const contents = contentsAt(facts, holder, steps);
  const others = contentsAt(facts, other, steps);
  const target = apartFrom(
    facts,
    () => operationOf(facts.fn, comparison),
    { value: holder, contents },
    others,
  );
  if (!target || asksWhichVariable(facts, holder, target, others)) return undefined;
  const node = originOf(target);
  return { holder, names, made: node && { facts, node }, mayBeNil: !contents.set && !others.set };
}

function newByDecoding(
  cache: FactCache,
  facts: Facts,
  { names, target }: PointerPart,
  holder: Value,
  other: Value,
): NewPointer | undefined {
  const isOtherValue = other.kind !== 'composite' && !sameValue(holder, other);
  const node = isOtherValue && isPlainValue(target) ? decodingOf(cache, facts, holder) : undefined;
  return node && { holder, names, made: { facts, node }, mayBeNil: true };
}

/** Callers that are out of sight may well rely on the identity of a struct, though not on that of a number. */
function newInCallers(
  cache: FactCache,
  facts: Facts,
  { steps, names, target }: PointerPart,
  holder: Value,
  other: Value,
): NewPointer | undefined {
  const { fn } = facts;
  if (!fn.func || !(isPlainValue(target) || hasOnlyKnownCallers(fn.func))) return undefined;
  const [mine, theirs] = [holder, other].map((side) => inputPathOf(fn, contentsAt(facts, side, steps)));
  if (!mine || !theirs || mine.input === theirs.input) return undefined;
  const found = callSitesOf(cache, fn.func)
    .filter((site) => !isInTest(site.facts))
    .map((site) => {
      const value = site.event.call.args[mine.input];
      const [contents, others] = [givenAt(site, mine), givenAt(site, theirs)];
      if (!value || !contents || !others) return undefined;
      const fresh = apartFrom(site.facts, () => site.event.at, { value, contents }, others);
      const node =
        fresh && !asksWhichVariable(site.facts, holder, fresh, others) ? originOf(fresh) : undefined;
      return node && { made: { facts: site.facts, node }, mayBeNil: !contents.set && !others.set };
    });
  const [first] = found;
  // A function that is used as a value, or through an interface, has further callers.
  if (!first || found.includes(undefined) || hasFixedSignature(cache, fn)) return undefined;
  return { holder, names, made: first.made, mayBeNil: found.some((one) => one?.mayBeNil) };
}

function optionalValue(
  cache: FactCache,
  facts: Facts,
  { left, right }: Binary,
  { steps, names, target }: PointerPart,
): Verdict | undefined {
  if (!isPlainValue(target) || left.kind !== 'load' || right.kind !== 'load') {
    return undefined;
  }
  const [mine, theirs] = [contentsAt(facts, left, steps), contentsAt(facts, right, steps)];
  // Here one is known to come from the other, so the question is whether it has been replaced.
  const isRelated = mine.atoms.some(
    (atom) => atom.kind !== 'nil' && atom !== facts.space.unknown && theirs.atoms.includes(atom),
  );
  const [optional, other] = [fieldCompared(left, steps), fieldCompared(right, steps)];
  if (isRelated || isAlwaysNil(mine) || isAlwaysNil(theirs) || !optional || !other) return undefined;
  if (!isOptionalValue(cache, optional) || !isOptionalValue(cache, other)) return undefined;
  return { holder: left, names, made: undefined, mayBeNil: true, optional };
}

/** `p == &x`, where `p` is the address of another variable, or `&s[i] == &t[j]`. */
function asksWhichVariable({ fn }: Facts, holder: Value, target: RefAtom, others: Contents): boolean {
  if ([target, ...others.atoms].some((atom) => atom.kind === 'ref' && atom.cell.parent)) return true;
  const source = sourceOf(fn, holder);
  const isBare =
    kindOf(holder.type) === 'pointer' && (source.kind !== 'load' || source.place.kind !== 'field');
  const isVariable = (atom: Atom): boolean => atom.kind === 'ref' && atom.cell.object.local !== undefined;
  return isBare && isVariable(target) && others.atoms.some(isVariable);
}

export function contentsAt(facts: Facts, value: Value, steps: readonly number[]): Contents {
  return partAt(facts.space, facts.contentsOf(value), steps);
}
