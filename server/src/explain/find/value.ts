/** A variable that holds its data itself: a number, a string, a struct or an array. */
import { setsWhole } from '../../flow/copies';
import { copyWritesOf } from '../../flow/copy-writes';
import type { WriteEvent } from '../../flow/events';
import { holdsLock } from '../../flow/locks';
import type { Cell } from '../../flow/memory/cell';
import { holdsReferences } from '../../flow/memory/references';
import { eventsOfOperation } from '../../flow/operation-effects';
import { cellsOf } from '../../flow/sharing/point';
import { calledFunc } from '../../flow/summary/library';
import { allAfter } from '../../flow/timeline';
import { typeOfCell } from '../../flow/typing';
import { typeFactsOf } from '../../library/lookup';
import { sizeOf } from '../../types/layout';
import { type Claim, must } from '../claims/claim';
import { type Explanation, explanation, type Topic } from '../claims/explanation';
import { behavingKindOf, isAggregate } from '../kinds';
import { factsOfFunc } from './callee';
import { globalPointersClaim } from './global';
import { firstOriginOf, isReplaced, type Origin, originOf } from './origin';
import { describeParts } from './parts';
import { claimsAbout, type Sharer, sharersOf } from './sharers';
import { stringClaims } from './string';
import { isParameter, type Subject } from './subject';
import { isExact, type Outcome, withWritesMerged, writesClaims } from './writes';

export function explainValue(subject: Subject): Explanation {
  const { text, kind, local } = subject;
  const found = originOf(subject);
  // Whatever a parameter is given, what matters is that the caller does not see it.
  const current = isParameter(subject) && found?.kind !== 'argument' ? undefined : found;
  const origin = current ?? firstOriginOf(subject);
  const parts = describeParts(subject, found);
  const pointers = pointersTo(subject);
  const isOverwritten = subject.store !== undefined && !subject.store.declares;
  const isInto = pointers.some((pointer) => leadsInside(subject, pointer));
  const changes = origin ? [...changesClaims(subject, origin), ...divergenceClaims(subject, origin)] : [];
  // That a number or a string was copied matters only once one of the two changes.
  const isTelling =
    changes.length > 0 || (hasChangeableParts(subject) && (local ?? subject.store) !== undefined);
  const isCurrent = current !== undefined && !isReplaced(subject);
  const copy =
    origin && isTelling
      ? must({
          kind: 'copyOf',
          subject: text,
          typeKind: kind,
          original: origin.original,
          isCurrent,
          at: origin.at,
        })
      : undefined;
  const reached = [
    ...claimsAbout(pointers, (others) => ({
      kind: 'reachedBy',
      subject: text,
      others,
      isOverwritten,
      isInto,
    })),
    pointers.length === 0 ? globalPointersClaim(subject) : undefined,
  ];
  return explanation(
    topicOf(subject, origin),
    [
      ...(isOverwritten ? reached : []),
      copy,
      ...withWritesMerged([...changes, ...parts.claims]),
      origin && lockClaim(subject),
      ...stringClaims(subject),
      ...(isOverwritten ? [] : reached),
    ],
    parts.picture ?? (pointers.length > 0 ? { kind: 'shared', target: text, names: pointers } : undefined),
  );
}

function hasChangeableParts({ type, home }: Subject): boolean {
  return isAggregate(type) && !typeFactsOf(type).immutable && sizeOf(type, home.pkg.target) !== 0;
}

function leadsInside({ cells }: Subject, { type, referents }: Sharer): boolean {
  const isPart = (cell: Cell): boolean => cells.some((own) => own !== cell && own.contains(cell));
  return behavingKindOf(type) === 'slice' || referents.some(isPart);
}

/** The references that lead to the subject itself, or into it. */
function pointersTo(subject: Subject): Sharer[] {
  const { cells, route, store } = subject;
  const isAddressed = cells.every(({ object }) => object.local?.addressed ?? object.origin.kind === 'global');
  // Nothing can point to a variable that this line declares, though it may to that of an earlier turn.
  if (!isAddressed || store?.declares) return [];
  // In `p.x`, that `p` leads to it goes without saying.
  return sharersOf(subject, cells, undefined).filter((sharer) => sharer.route.root !== route?.root);
}

/** The original moved on, and the copy stayed behind; or it will. */
function divergenceClaims(subject: Subject, { kind, source, write, original }: Origin): Claim[] {
  if (kind !== 'copy' || source?.kind !== 'load' || !write || original.kind !== 'place') return [];
  const [cell, other] = cellsOf(subject.facts, source.place);
  if (!cell?.isSingle() || other || !subject.local) return [];
  const isRenewed = (event: WriteEvent): boolean => subject.cells.some((own) => setsWhole(event, own));
  const later = allAfter(
    subject.facts,
    write,
    (event) =>
      event.kind === 'write' && !event.store?.declares && event.cell.overlaps(cell) && isExact(event),
    (event) => event.kind === 'write' && isRenewed(event),
  );
  return writesClaims(
    subject,
    later.filter((event) => event.kind === 'write'),
    { effect: 'missCopy' },
  );
}

function changesClaims(subject: Subject, origin: Origin): Claim[] {
  const all = changesTo(subject, origin);
  const verdicts = copyWritesOf(subject.facts);
  const isLost = (write: WriteEvent): boolean =>
    verdicts.some((verdict) => verdict.write === write && verdict.lost);
  const opaque = all.filter((write) => !isLost(write) && mayGoDeeper(subject, write));
  const writes = all.filter((write) => !opaque.some(({ node }) => node === write.node));
  const target = origin.whole ?? origin.original;
  const isArgument = origin.kind === 'argument';
  const lost: Outcome = isArgument ? { effect: 'missCaller' } : { effect: 'miss', target };
  const deeper: Outcome = isArgument ? { effect: 'reachCaller' } : { effect: 'reach', target };
  return [
    ...(writes.every(isLost)
      ? writesClaims(subject, writes, lost, () => true)
      : writesClaims(subject, writes, { effect: 'onlyCopy' }, ({ imprecise }) => !imprecise)),
    ...writesClaims(
      subject,
      opaque.filter((write) => !isByUsersCode(subject, write)),
      deeper,
      () => false,
    ),
  ];
}

/** A callee that changes the copy may also write through a reference in it, as a `big.Int` does. */
function mayGoDeeper(subject: Subject, write: WriteEvent): boolean {
  const { facts, type, cells } = subject;
  const call = write.at.cause?.closure ? undefined : write.at.cause?.call;
  if (!call || !holdsReferences(type)) return false;
  const isUsers = isByUsersCode(subject, write);
  return eventsOfOperation(facts, write).some((event) => {
    if (event.kind === 'keep') return event.sink === 'unknown';
    if (event.kind !== 'write' || event.how === 'extend') return false;
    const isVague = event.imprecise || (!isUsers && holdsReferences(typeOfCell(event.cell)));
    return isVague || !cells.some((own) => own.contains(event.cell));
  });
}

function isByUsersCode(subject: Subject, { at: { cause } }: WriteEvent): boolean {
  return factsOfFunc(subject, cause?.call && calledFunc(cause.call)) !== undefined;
}

/** The writes to this copy, up to where the variable becomes a copy of something else. */
function changesTo(subject: Subject, origin: Origin): WriteEvent[] {
  const { facts, cells } = subject;
  const [cell] = cells;
  if (!cell || !subject.local) return [];
  const changes = (event: WriteEvent): boolean =>
    cell.contains(event.cell) && event.how !== 'extend' && !event.store?.declares;

  if (!origin.write) return facts.byKind.write.filter(changes);
  const isRenewed = (event: WriteEvent): boolean =>
    event === origin.write || (origin.kind !== 'range' && setsWhole(event, cell));
  const later = allAfter(
    facts,
    origin.write,
    (event) => event.kind === 'write' && changes(event) && !isRenewed(event),
    (event) => event.kind === 'write' && isRenewed(event),
  );
  return later.filter((event) => event.kind === 'write');
}

function lockClaim({ type, text, home }: Subject): Claim | undefined {
  const lock = holdsLock(type);
  if (!lock || lock.isBuilder || lock.isMarker) return undefined;
  const isOwn = type.kind !== 'named' || type.entity.home?.pkg === home.pkg;
  return must({ kind: 'separateLock', subject: [text, ...(isOwn ? lock.path.slice(0, 1) : [])].join('.') });
}

function topicOf({ local, kind }: Subject, origin: Origin | undefined): Topic {
  if (local?.role === 'receiver') return 'receiver';
  if (origin?.kind === 'range') return 'range';
  return kind === 'struct' || kind === 'array' || kind === 'string' ? kind : 'value';
}
