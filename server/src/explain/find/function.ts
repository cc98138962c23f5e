/** What a function of the user's does to memory: at its declaration in its own names, and at a call in the caller's. */
import { groupBy } from '../../base/groups';
import type { Facts } from '../../flow/interpret/analyse';
import type { Cell } from '../../flow/memory/cell';
import { NOTHING } from '../../flow/memory/contents';
import { holdsReferences } from '../../flow/memory/references';
import { isUnavoidable } from '../../flow/sharing/paths';
import { referenceOf } from '../../flow/summary/export-paths';
import { summarize } from '../../flow/summary/summarize';
import { DEREF, type Effect, type Path, type Summary } from '../../flow/summary/summary';
import type { Func, Variable } from '../../types/entity';
import { calleeOf } from '../../wording/allocations';
import type { Context } from '../../wording/context';
import { spellSteps } from '../../wording/spell';
import { type Claim, claim, may, must } from '../claims/claim';
import { type Explanation, explanation } from '../claims/explanation';
import type { Kept } from '../claims/functions';
import type { Memory } from '../claims/memory';
import { behavingKindOf } from '../kinds';
import { allocationsIn } from './allocations';
import { missesClaims, shapesIn } from './argument';
import { factsOfFunc } from './callee';
import { calleeWritesClaims, nameableLength } from './effects';
import { nounBehind } from './memory';
import type { Passing } from './passing';
import { isOnlyRead } from './read-only';
import { linesOfEach, linesOfNodes, sourceText } from './source';

export function explainDeclaredFunc(context: Context, func: Func): Explanation {
  const facts = factsOfFunc(context, func);
  if (!facts) return explanation('allocation', []);
  const summary = summarize(facts);
  const passings = parametersOf(context, facts, summary, func.name);
  const claims = [
    ...changesOf(facts, func.name, passings),
    missesCallerClaim(func, passings),
    keepsClaim(facts, passings, passings),
    returnsNewClaim(context, func.name, func, summary),
    returnsSharedClaim(passings),
    leavesAloneClaim(facts, passings),
    ...closingClaims(context, facts, passings, false),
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
    ...globalsClaims(inside, callee),
    keepsClaim(inside, others, passings),
    returnsSharedClaim(passings),
    leavesAloneClaim(inside, passings),
    ...closingClaims(context, inside, passings, true),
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
  const { kind } = each;
  const takesName =
    kind === 'keeps' || kind === 'returnsShared' || kind === 'leavesAlone' || kind === 'allocatesAt';
  return takesName ? { ...each, func } : each;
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
function changesOf(facts: Facts, callee: string, passings: readonly Passing[]): Claim[] {
  const all = [...passings.flatMap(calleeWritesClaims), ...globalsClaims(facts, callee)].filter(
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

/** Those that its own code writes, or hands to a callee that does. */
function globalsClaims(facts: Facts, callee: string): Claim[] {
  const writes = facts.byKind.write.filter(({ cell }) => globalOf(cell));
  const groups = [...groupBy(writes, ({ cell }) => globalOf(cell))].map(([variable, events]) => ({
    text: variable?.name ?? '_',
    events,
    isCertain: isUnavoidable(
      facts,
      events.filter((event) => event.certain && event.must && !event.at.cause?.closure),
    ),
  }));
  return [true, false].flatMap((isCertain) => {
    const group = groups.filter((each) => each.isCertain === isCertain);
    const targets = group.map(({ text }) => ({ kind: 'place', text }) as const);
    const at = linesOfEach(
      facts.fn,
      group.flatMap(({ events }) => events),
    );
    return group.length > 0
      ? claim(isCertain, { kind: 'calleeWrites', callee, targets, inPlace: false, at })
      : [];
  });
}

function globalOf({ object: { origin } }: Cell): Variable | undefined {
  if (origin.kind === 'pointee') return globalOf(origin.holder);
  return origin.kind === 'global' && origin.variable.home?.pkg.origin === 'workspace'
    ? origin.variable
    : undefined;
}

/** A value receiver is written. */
function missesCallerClaim(func: Func, [receiver]: readonly Passing[]): Claim | undefined {
  const [misses] = func.receiver && receiver?.input === 0 ? missesClaims(receiver) : [];
  if (!receiver || misses?.kind !== 'calleeMisses' || misses.how !== 'write') return undefined;
  const [only, other] = misses.at.nodes;
  const place = only && !other ? sourceText(receiver, only) : undefined;
  return must({ kind: 'writes', effect: 'missCaller', at: misses.at, place });
}

function effectsOn({ summary, input }: Passing): Effect[] {
  return summary?.effects.filter(({ path }) => path.input === input) ?? [];
}

/** As far along the path as the user could write it. */
function spellPath(passing: Passing, { steps }: Path): string {
  const named = steps.slice(0, nameableLength(passing, steps));
  return spellSteps(passing.text, passing.type, named.at(-1) === DEREF ? named.slice(0, -1) : named);
}

function keepsClaim(inside: Facts, givers: readonly Passing[], all: readonly Passing[]): Claim | undefined {
  const found = givers.flatMap((passing) =>
    effectsOn(passing).flatMap((effect) => {
      // Moving a reference about within the same argument keeps nothing new.
      if (effect.kind !== 'keep' || effect.sink === 'unknown' || effect.into?.input === passing.input)
        return [];
      const holder = all.find(({ input }) => input === effect.into?.input);
      const kept: Kept = {
        subject: spellPath(passing, effect.path),
        how: effect.sink === 'goroutine' ? 'goroutine' : 'stored',
        into: holder && effect.into && spellPath(holder, effect.into).replace(/\[…\]$/, ''),
      };
      return [{ kept, node: effect.node }];
    }),
  );
  if (found.length === 0) return undefined;
  const nodes = found.flatMap(({ node }) => node ?? []);
  const kept = found.map((each) => each.kept);
  const distinct = kept.filter(
    (each, index) => kept.findIndex(({ subject }) => subject === each.subject) === index,
  );
  return may({
    kind: 'keeps',
    kept: distinct,
    at: nodes.length > 0 ? linesOfNodes(inside.fn, nodes) : undefined,
  });
}

function returnedPathsOf({ summary, input }: Passing): Path[] {
  const sources = (summary?.results ?? []).flatMap(shapesIn).flatMap((shape) => shape.sources);
  return sources.filter((source) => source.input === input);
}

function returnsSharedClaim(passings: readonly Passing[]): Claim | undefined {
  const sources = passings.flatMap((passing) =>
    returnedPathsOf(passing).map((path) => spellPath(passing, path).replace(/^&/, '')),
  );
  return sources.length > 0 ? may({ kind: 'returnsShared', sources: [...new Set(sources)] }) : undefined;
}

function leavesAloneClaim(inside: Facts, passings: readonly Passing[]): Claim | undefined {
  const unkept = passings.filter(
    (passing) =>
      passing.summary &&
      leadsToData(passing) &&
      !isExposed(passing) &&
      returnedPathsOf(passing).length === 0 &&
      effectsOn(passing).every((effect) => effect.kind !== 'keep' || effect.into?.input === passing.input),
  );
  const isRead = ({ input }: Passing): boolean => {
    const param = inside.fn.params[input];
    return param !== undefined && isOnlyRead(inside, param);
  };
  const names = (some: readonly Passing[]): string[] => some.map(({ text }) => text.replace(/^&/, ''));
  const onlyRead = unkept.filter(isRead);
  // Of what it is there to change, only a buffer is likely to be kept as well.
  const isNews = (passing: Passing): boolean =>
    behavingKindOf(passing.type) === 'slice' || effectsOn(passing).every(({ kind }) => kind !== 'write');
  const isReceiver = ({ input }: Passing): boolean => input === 0 && inside.fn.func?.receiver !== undefined;
  const notKept = unkept.filter((each) => !onlyRead.includes(each) && !isReceiver(each) && isNews(each));
  if (onlyRead.length + notKept.length === 0) return undefined;
  return must({ kind: 'leavesAlone', onlyRead: names(onlyRead), notKept: names(notKept) });
}

function leadsToData({ type }: Passing): boolean {
  return holdsReferences(type) && !['chan', 'func'].includes(behavingKindOf(type));
}

function isExposed(passing: Passing): boolean {
  return effectsOn(passing).some((effect) =>
    effect.kind === 'keep'
      ? effect.sink === 'unknown'
      : effect.kind === 'signal' && effect.signal === 'invoke',
  );
}

/** Where it allocates, and then what could not be seen. */
function closingClaims(
  context: Context,
  inside: Facts,
  passings: readonly Passing[],
  isBrief: boolean,
): (Claim | undefined)[] {
  const { fn, byKind } = inside;
  const { sites, unseenCalls, unsearched } = allocationsIn(context, fn);
  const isPartial = unseenCalls.length > 0 || unsearched !== undefined;
  const isCertain = sites.length === 0 || sites.some((site) => site.isCertain);

  const exposed = passings.filter((passing) => leadsToData(passing) && isExposed(passing));
  const exposures = byKind.keep.filter(
    ({ sink, carried }) =>
      sink === 'unknown' &&
      carried.some((atom) => exposed.some(({ input }) => referenceOf(fn, atom)?.input === input)),
  );
  const places = [...unseenCalls, ...exposures];
  const unseen = may({
    kind: 'unseen',
    callees: [...new Set(unseenCalls.flatMap((call) => calleeOf(call) ?? []))],
    exposed: exposed.map(({ text }) => text.replace(/^&/, '')),
    at: places.length > 0 ? linesOfEach(fn, places) : undefined,
  });
  return [
    claim(isCertain, { kind: 'allocatesAt', sites, isBrief, isPartial }),
    unseenCalls.length + exposed.length > 0 ? unseen : undefined,
    unsearched && must({ kind: 'unsearched', at: linesOfEach(fn, [unsearched]) }),
  ];
}
