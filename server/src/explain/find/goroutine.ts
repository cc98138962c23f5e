/** Whether it is safe to hand these things to a goroutine: what it shares, who writes that, and under which lock. */
import type { Hold } from '../../flow/races/held';
import { birthOf } from '../../flow/races/instances';
import type { Access } from '../../flow/races/program';
import { type SharedUse, type Sharing, sharingOf } from '../../flow/races/sharing';
import type { Call, IrFunction } from '../../ir/ir';
import { textOf } from '../../syntax/walk';
import type { Context } from '../../wording/context';
import { type Claim, claim, may, must } from '../claims/claim';
import { type Explanation, explanation } from '../claims/explanation';
import type { Rival, Touch } from '../claims/races';
import { guardClaims } from './shared-guards';
import { SharedNames } from './shared-names';
import { isRacy, type SharedThing, sharedThingsOf } from './shared-things';
import { calleeText, linesOfNodes, ownerName } from './source';
import { handOverClaim } from './statements';

/** A hover shows five claims, and what is unseen has to be among them. */
const MAX_CLAIMS = 4;
const MAX_RACES = 3;

export function explainGoroutine(context: Context, fn: IrFunction, start: Call): Explanation | undefined {
  const sharing = sharingOf(context.cache, fn, start);
  if (!sharing) return undefined;
  const names = new SharedNames(sharing);
  const things = sharedThingsOf(sharing, names);
  const unseen = unseenClaim(context, sharing, names);
  const races = raceClaims(sharing, names, things);
  const guarded = guardClaims(names, things, !unseen);
  const writes = races.length > 0 || things.some(({ uses }) => uses.some(({ access }) => access.writes));
  const isFollowed = !sharing.gaps.some(({ point }) => sharing.walker.isInside(point));
  const handOver = handOverClaim(context, fn, start, !writes && !isFollowed);
  const told = writes || isFollowed ? [...races, ...guarded, handOver] : [handOver, ...guarded];
  if (!unseen) {
    const verdict =
      races.length === 0 ? must({ kind: 'raceFree', isSharing: sharing.uses.length > 0 }) : undefined;
    return explanation('goroutine', [verdict, ...told]);
  }
  const isIdle = !writes && (isFollowed || things.length > 0);
  const isSure = isFollowed && sharing.isComplete && !sharing.uses.some(({ access }) => access.writes);
  const claims = [isIdle ? claim(isSure, { kind: 'writesNothing' }) : undefined, ...told];
  return explanation('goroutine', [...claims.filter(Boolean).slice(0, MAX_CLAIMS), unseen]);
}

function isOfElements({ outcome }: SharedUse): boolean {
  return outcome.kind === 'doubt' && outcome.doubt === 'duplicate';
}

function raceClaims(sharing: Sharing, names: SharedNames, things: readonly SharedThing[]): Claim[] {
  const racy = things.filter(({ uses }) => isRacy(uses[0]));
  // One line often races on several things for one reason, as `s = append(s, x)` does on `s` and its array.
  const distinct = racy.filter(({ uses: [use] }, index) =>
    racy
      .slice(0, index)
      .every(
        ({ uses: [other] }) =>
          other.access.point !== use.access.point && !(isOfElements(use) && isOfElements(other)),
      ),
  );
  return distinct.slice(0, MAX_RACES).flatMap(({ name, uses: [{ access, holds, outcome, rival }] }) => {
    if (!rival) return [];
    const doubt = outcome.kind === 'doubt' ? outcome.doubt : undefined;
    const own = touchOf(names, access, holds, !doubt && rival.access === access);
    const other: Rival = {
      ...touchOf(names, rival.access, rival.holds),
      who: roleOf(sharing, rival.access),
      owner: ownerName(sharing.walker.root.fn),
    };
    return [
      claim(!doubt, {
        kind: 'races',
        subject: name,
        own,
        rival: rival.access === access ? undefined : other,
        doubt,
      }),
    ];
  });
}

function roleOf({ walker }: Sharing, { point }: Access): Rival['who'] {
  if (!point.thread.start) return 'starter';
  return point.thread.start.operation === walker.start ? 'twin' : 'other';
}

function touchOf(
  names: SharedNames,
  { point, node, writes, isAtomic }: Access,
  holds: readonly Hold[],
  isTwin = false,
): Touch {
  const hold = holds.findLast(({ isOnce }) => !isOnce);
  const birth = hold && birthOf(hold.lock.region);
  const lock = hold && {
    text: names.ofLock(hold),
    isShared: hold.mode === 'shared',
    isCopy:
      point.thread.start !== undefined &&
      birth !== undefined &&
      (birth.thread === point.thread || (isTwin && birth.block.loop !== undefined)),
  };
  return { writes, isAtomic, lock, at: linesOfNodes(point.frame.fn, [node]) };
}

function unseenClaim(
  context: Context,
  { gaps, uses, isComplete }: Sharing,
  names: SharedNames,
): Claim | undefined {
  const exposed = uses
    .filter(({ isExposed }) => isExposed)
    .toSorted((a, b) => Number(b.access.writes) - Number(a.access.writes));
  const given = exposed.filter(({ isMadeInside }) => !isMadeInside);
  const told = given.length > 0 || gaps.length > 0 ? given : exposed;
  const roots = told.flatMap(({ access }) => names.rootOf(access.spot) ?? []);
  const reachable = [...new Set(roots)];
  const calls = gaps.map(({ point, gap: { node } }) => {
    const { home } = point.frame.fn;
    const text =
      node.kind === 'CallExpr'
        ? calleeText({ ...context, home }, { node })
        : textOf(home.declaration.file, node);
    return { text, at: linesOfNodes(point.frame.fn, [node]) };
  });
  const isCut = !isComplete || (reachable.length === 0 && exposed.length > 0 && calls.length === 0);
  if (calls.length === 0 && reachable.length === 0 && !isCut) return undefined;
  const distinct = calls.filter(
    ({ text }, index) => calls.findIndex((other) => other.text === text) === index,
  );
  return may({ kind: 'unseenSharing', calls: distinct, reachable, isCut });
}
