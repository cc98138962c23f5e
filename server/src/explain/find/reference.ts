/** What pointers, slices, maps and channels have in common. */
import type { WriteEvent } from '../../flow/events';
import type { Cell } from '../../flow/memory/cell';
import { targetsOf } from '../../flow/memory/contents';
import { routeOfValue, sameRoute, startsWith } from '../../flow/sharing/route';
import { type Claim, claim, must } from '../claims/claim';
import type { Memory } from '../claims/memory';
import { behavingKindOf } from '../kinds';
import type { Picture } from '../picture';
import { mayNotBeMade } from './append';
import { choiceOf, memoryOf, nounBehind, parameterLeadingTo } from './memory';
import { mayBeAbsent } from './nil';
import { assignedValue, isUndisturbed, originOf, sourceTextOf, textOfOriginal } from './origin';
import { isOnlyRead } from './read-only';
import { claimsAbout, type Sharer, sharersOf } from './sharers';
import { linesOfNodes, ownerName } from './source';
import { heapClaimOfTarget } from './storage';
import { isParameter, type Subject } from './subject';
import { isExact, isSurelyThrough, keptClaim, twinClaim, writesClaims, writesThrough } from './writes';

export interface Reach {
  readonly cells: readonly Cell[];
  /** Set when there is just one. */
  readonly cell: Cell | undefined;
  readonly memory: Memory | undefined;
  readonly sharers: readonly Sharer[];
  /** On every path it came in through a parameter. */
  readonly isCallers: boolean;
}

/** What a reference leads to, as the first line says it. */
export interface Lead {
  readonly claim: Claim | undefined;
  /** What a write through it changes, where that is known and is more than the reference's own target. */
  readonly target?: Memory | undefined;
  /** The target is an element, or lies behind a reference. */
  readonly hasOperands?: boolean;
  /** The sharer that the claim names. */
  readonly named?: Sharer | undefined;
}

export function reachOf(subject: Subject): Reach {
  const cells = targetsOf(subject.facts.space, subject.contents);
  const cell = cells.length === 1 ? cells[0] : undefined;
  return {
    cells,
    cell,
    memory: cell && memoryOf(subject, cell),
    sharers: withOriginal(subject, sharersOf(subject, cells, subject.route)),
    isCallers: cells.length > 0 && cells.every((each) => parameterLeadingTo(each) !== undefined),
  };
}

export function pointsTo({ text, kind }: Subject, targets: readonly Memory[], isCertain = true): Claim {
  return claim(isCertain, { kind: 'pointsTo', subject: text, typeKind: kind, targets });
}

/** For a reference that has no better name for its target than another reference, or than where it was made. */
export function commonLead(subject: Subject, reach: Reach, alias: Sharer | undefined): Lead {
  const origin = originOf(subject);
  if (alias?.certain) {
    const target = { kind: 'behind', text: alias.text, noun: nounBehind(subject, alias.type) } as const;
    return { claim: pointsTo(subject, [target]), target, named: alias };
  }
  const advance = advanceClaim(subject);
  if (advance) return { claim: advance };
  const isLookedUp = mayBeAbsent(subject);
  const isCertain = !reach.cells.some((cell) => mayNotBeMade(subject.facts, cell));
  // That a call's result leads to what the call returned is no news.
  if (reach.memory && reach.memory.kind !== 'returned' && !isLookedUp) {
    return { claim: withNil(subject, pointsTo(subject, [reach.memory], isCertain)) };
  }
  const choice = reach.cell ? undefined : choiceOf(subject, reach.cells);
  if (choice?.isComplete && !isLookedUp && choice.targets.every(({ kind }) => kind !== 'returned')) {
    return { claim: withNil(subject, pointsTo(subject, choice.targets, isCertain)) };
  }
  if (origin && origin.kind !== 'argument') {
    const { original, at } = origin;
    const copy = must({
      kind: 'copyOf',
      subject: subject.text,
      typeKind: subject.kind,
      original,
      isCurrent: true,
      at,
    });
    return { claim: copy, named: reach.sharers.find(({ text }) => text === sourceTextOf(origin)) };
  }
  // One of several targets, where the others have no name, would be taken for the likely one.
  return { claim: undefined };
}

/** What the function does through the reference, and who sees it. */
export function consequencesOf(subject: Subject, reach: Reach, lead: Lead): (Claim | undefined)[] {
  const writes = writesThrough(subject, subject.route, reach.cells);
  const given = isParameter(subject) && reach.memory?.kind === 'callers' ? reach.cell : undefined;
  const others = reach.sharers.filter((sharer) => sharer !== lead.named);
  return [
    ...writtenClaims(subject, reach, lead, writes),
    given && onlyReadClaim(subject, given),
    ...sharesClaims(subject, others),
    given && keptClaim(subject, given),
    given && writes.some(isExact) ? twinClaim(subject) : undefined,
  ];
}

export function sharesClaims({ text, kind }: Subject, sharers: readonly Sharer[]): Claim[] {
  const isInto = ({ type }: Sharer): boolean => kind === 'slice' && behavingKindOf(type) === 'pointer';
  return [false, true].flatMap((arePointers) =>
    claimsAbout(
      sharers.filter((sharer) => isInto(sharer) === arePointers),
      (others) => ({ kind: 'shares', subject: text, typeKind: kind, others, arePointers }),
    ),
  );
}

/** Where it was made is the place to ask why that is on the heap. */
export function heapClaimOf(subject: Subject, { cell }: Reach): Claim | undefined {
  return cell && ((subject.store && subject.local) || cell.object.local)
    ? heapClaimOfTarget(subject, cell)
    : undefined;
}

/** Only where the text speaks of sharing. */
export function sharingPicture(subject: Subject, reach: Reach, target?: string): Picture | undefined {
  if (reach.sharers.length === 0 && !target) return undefined;
  const names = [{ text: subject.text, certain: true }, ...reach.sharers];
  const noun = nounBehind(subject, subject.type);
  return { kind: 'shared', target: target ?? (typeof noun === 'string' ? noun : noun.type), names };
}

function writtenClaims(subject: Subject, reach: Reach, lead: Lead, writes: readonly WriteEvent[]): Claim[] {
  const { facts, route, text, type, home, line } = subject;
  if (!route || writes.length === 0) return [];
  const noun = nounBehind(subject, type);
  const isThrough = (write: WriteEvent): boolean => isSurelyThrough(facts, write, route, reach.cells);
  if (reach.isCallers) {
    const claims = writesClaims(subject, writes, { effect: 'reachCaller' }, isThrough);
    return lead.claim ? claims : [pointsTo(subject, [{ kind: 'callers', noun }]), ...claims];
  }
  if (!lead.target) return [];
  const direct = writes.filter(({ cell }) => reach.cells.some((each) => each.contains(cell)));
  // An expression with operands may denote something else on the line that writes.
  const isHere = direct.every(({ node }) => home.declaration.file.lines.lineOf(node.start) === line);
  const isSteady = lead.target.kind !== 'former' && (!lead.hasOperands || isHere);
  const target: Memory = isSteady ? lead.target : { kind: 'behind', text, noun };
  // Where the reference is assigned again, another line may use it for another element or instance.
  const isOne = reach.cell?.isSingle() === true || isSetOnce(subject);
  return writesClaims(subject, direct, { effect: 'change', target }, (write) => isOne && isThrough(write));
}

function onlyReadClaim({ facts, local, text, kind }: Subject, given: Cell): Claim | undefined {
  if (!local || parameterLeadingTo(given) !== local || !isOnlyRead(facts, local)) return undefined;
  return must({ kind: 'onlyRead', subject: text, typeKind: kind, by: ownerName(facts.fn) });
}

function isSetOnce({ facts, cells }: Subject): boolean {
  return facts.byKind.write.filter(({ cell }) => cells.some((own) => own.overlaps(cell))).length === 1;
}

/** A slice that may still be nil has no array to be a window on. */
function withNil({ contents, kind }: Subject, lead: Claim): Claim {
  const isOrNil = kind === 'slice' && contents.atoms.some((atom) => atom.kind === 'nil' && atom.site);
  return isOrNil && lead.kind === 'pointsTo' ? { ...lead, isOrNil } : lead;
}

/** `n = n.next`: the old `n.next` has no name any more. */
function advanceClaim(subject: Subject): Claim | undefined {
  const { facts, route, text } = subject;
  const original = originOf(subject)?.original;
  const value = assignedValue(subject);
  const source = value && routeOfValue(facts, value);
  if (original?.kind !== 'former' || !value || !source || !route || !startsWith(source, route)) {
    return undefined;
  }
  return must({
    kind: 'advances',
    subject: text,
    to: original.text,
    at: linesOfNodes(subject, [value.node]),
  });
}

/** Flow does not tell elements apart, but the one that the subject was copied from has a name: `rows[i]`. */
function withOriginal(subject: Subject, sharers: Sharer[]): Sharer[] {
  const origin = originOf(subject);
  const route = origin?.source && routeOfValue(subject.facts, origin.source);
  const original = route && sharers.find((sharer) => !sharer.certain && sameRoute(sharer.route, route));
  if (!origin || !original) return sharers;
  const others = sharers.filter((sharer) => sharer !== original);
  const text = textOfOriginal(origin);
  // "A copy of an element of `rows`" says all that `rows[…]` would.
  if (!text) return others;
  return [
    { ...original, text, certain: isUndisturbed(subject, origin, []) && !mayBeAbsent(subject) },
    ...others,
  ];
}
