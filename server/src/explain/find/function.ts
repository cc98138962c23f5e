/** What a function of the user's does to memory: at its declaration in its own names, and at a call in the caller's. */
import type { Facts } from '../../flow/interpret/analyse';
import { NOTHING } from '../../flow/memory/contents';
import { summarize } from '../../flow/summary/summarize';
import type { Summary } from '../../flow/summary/summary';
import type { Func } from '../../types/entity';
import type { Context } from '../../wording/context';
import { type Claim, must } from '../claims/claim';
import { type Explanation, explanation } from '../claims/explanation';
import type { Memory } from '../claims/memory';
import { allocationClaims } from './allocations';
import { missesClaims } from './argument';
import { factsOfFunc } from './callee';
import { calleeWritesClaims } from './effects';
import { exposedClaim, keepsClaim, leavesAloneClaim, returnsSharedClaim } from './fates';
import { globalsClaims } from './written-globals';
import { nounBehind } from './memory';
import type { Passing } from './passing';
import { linesOfNodes, sourceText } from './source';

export function explainDeclaredFunc(context: Context, func: Func): Explanation {
  const facts = factsOfFunc(context, func);
  if (!facts) return explanation('allocation', []);
  const summary = summarize(facts);
  const passings = parametersOf(context, facts, summary, func.name);
  const claims = [
    ...changesOf(context, facts, func.name, passings),
    missesCallerClaim(func, passings),
    keepsClaim(facts, passings, passings),
    returnsNewClaim(context, func.name, func, summary),
    returnsSharedClaim(passings),
    leavesAloneClaim(facts, passings),
    ...allocationClaims(context, facts.fn, false),
    exposedClaim(facts, passings),
  ];
  const [first, ...rest] = claims.filter((each) => each !== undefined);
  return explanation('allocation', [first && naming(first, func.name), ...rest]);
}

/** Beyond what the call changes of its arguments. What becomes of `receiver` has been told. */
export function calleeClaims(
  context: Context,
  inside: Facts,
  callee: string,
  all: readonly Passing[],
  receiver: Passing | undefined,
): Claim[] {
  const passings = all.filter(({ isNamed, isPacked }) => isNamed && !isPacked);
  const others = passings.filter((passing) => passing !== receiver);
  const claims = [
    ...globalsClaims(context, inside, callee),
    keepsClaim(inside, others, passings),
    returnsSharedClaim(passings),
    leavesAloneClaim(inside, passings),
    ...allocationClaims(context, inside.fn, true),
    exposedClaim(inside, passings),
  ];
  return claims.flatMap((each) => (each ? naming(each, callee) : []));
}

export function returnsNewClaim(
  context: Context,
  callee: string,
  func: Func,
  { results: [shape] }: Summary,
): Claim | undefined {
  const type = func.type.results[0]?.type;
  if (!type || !shape?.made || shape.unknown || shape.sources.length > 0) return undefined;
  const noun = nounBehind(context, type);
  return noun === 'value'
    ? undefined
    : must({ kind: 'returnsNew', callee, noun, isOrNil: shape.nil !== undefined });
}

function naming(each: Claim, func: string): Claim {
  switch (each.kind) {
    case 'keeps':
    case 'returnsShared':
    case 'leavesAlone':
    case 'allocatesAt':
    case 'unseenCalls':
      return { ...each, func };
    default:
      return each;
  }
}

/** As if a caller passed variables with the parameters' own names. */
function parametersOf(context: Context, inside: Facts, summary: Summary, callee: string): Passing[] {
  const common = { ...context, callee, summary, inside, isPacked: false, isNamed: true, contents: NOTHING };
  return inside.fn.params.flatMap(({ variable, type }, input) =>
    variable?.ident && variable.name !== '_'
      ? [{ ...common, input, node: variable.ident, text: variable.name, type }]
      : [],
  );
}

/** One claim for what it always changes, and one for what it may. */
function changesOf(context: Context, facts: Facts, callee: string, passings: readonly Passing[]): Claim[] {
  const all = [...passings.flatMap(calleeWritesClaims), ...globalsClaims(context, facts, callee)].filter(
    (each) => each.kind === 'calleeWrites',
  );
  // An append that is stored back is told as a change to the slice.
  const plain = all.filter(({ inPlace }) => !inPlace);
  const isTold = ({ targets }: (typeof all)[number]): boolean =>
    targets.every((target) => plain.some((each) => each.targets.some((other) => isSameName(other, target))));
  const merged = (['must', 'may'] as const).flatMap((certainty): Claim[] => {
    const group = plain.filter((each) => each.certainty === certainty);
    const nodes = group.flatMap(({ at }) => at?.nodes ?? []);
    const at = nodes.length > 0 ? linesOfNodes(facts.fn, nodes) : undefined;
    // In "entries of `a` and `b`", both would read as maps.
    const isPlace = ({ kind }: Memory): number => Number(kind === 'place');
    const targets = group.flatMap((each) => each.targets).sort((a, b) => isPlace(b) - isPlace(a));
    return group[0] ? [{ ...group[0], targets, at }] : [];
  });
  return [...merged, ...all.filter((each) => each.inPlace && !isTold(each)).slice(0, 1)];
}

function isSameName(a: Memory, b: Memory): boolean {
  return 'text' in a && 'text' in b && a.text === b.text;
}

/** A value receiver is written. */
function missesCallerClaim(func: Func, [receiver]: readonly Passing[]): Claim | undefined {
  const [misses] = func.receiver && receiver?.input === 0 ? missesClaims(receiver) : [];
  if (!receiver || misses?.kind !== 'calleeMisses' || misses.how !== 'write') return undefined;
  const [only, other] = misses.at.nodes;
  const place = only && !other ? sourceText(receiver, only) : undefined;
  return must({ kind: 'writes', effect: 'missCaller', at: misses.at, place });
}
