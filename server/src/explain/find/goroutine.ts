/** Whether it is safe to hand these things to a goroutine: what it shares, who writes that, and under which lock. */
import { remember } from '../../base/memo';
import { birthOf } from '../../flow/races/instances';
import type { Hold } from '../../flow/races/held';
import { guardsItself } from '../../flow/races/library';
import { isField } from '../../flow/races/memory';
import type { Access, Point } from '../../flow/races/program';
import { severityOf, type SharedUse, type Sharing, sharingOf } from '../../flow/races/sharing';
import type { Call, IrFunction } from '../../ir/ir';
import type { Span } from '../../syntax/ast';
import { textOf } from '../../syntax/walk';
import { kindOf } from '../../types/shape';
import type { Context } from '../../wording/context';
import { type Claim, claim, may, must } from '../claims/claim';
import { type Explanation, explanation } from '../claims/explanation';
import type { Lines } from '../claims/memory';
import type { Guard, Rival, Touch } from '../claims/races';
import { SharedNames } from './shared-names';
import { calleeText, linesOfNodes, ownerName } from './source';
import { handOverClaim } from './statements';

interface Subject {
  readonly name: string;
  /** The worst first. */
  readonly uses: readonly [SharedUse, ...SharedUse[]];
}

/** A hover shows five claims, and what is unseen has to be among them. */
const MAX_CLAIMS = 4;
const MAX_RACES = 3;
const GUARDS: readonly Guard[] = [
  'none',
  'alone',
  'someLock',
  'lock',
  'once',
  'atomic',
  'index',
  'order',
  'readLock',
];

export function explainGoroutine(context: Context, fn: IrFunction, start: Call): Explanation | undefined {
  const sharing = sharingOf(context.cache, fn, start);
  if (!sharing) return undefined;
  const names = new SharedNames(sharing);
  const subjects = subjectsOf(sharing, names);
  const unseen = unseenClaim(context, sharing, names);
  const races = raceClaims(sharing, names, subjects);
  const isTelling = ({ uses }: Subject): boolean =>
    races.length === 0 || uses.some(({ access }) => access.writes);
  const guarded = guardClaims(
    names,
    subjects.filter((subject) => !isRacy(subject.uses[0]) && isTelling(subject)),
    subjects,
    !unseen,
  );
  const isSafe = races.length === 0 && !unseen;
  const told = [...races, ...guarded];
  const handOver = handOverClaim(context, fn, start, subjects.length === 0 && !isSafe);
  const verdict = isSafe ? [must({ kind: 'raceFree', isSharing: sharing.uses.length > 0 })] : [];
  const claims = [...verdict, ...told, ...(handOver ? [handOver] : [])];
  return explanation('goroutine', [...claims.slice(0, unseen ? MAX_CLAIMS : undefined), unseen]);
}

function subjectsOf({ uses }: Sharing, names: SharedNames): Subject[] {
  const byName = new Map<string, Subject['uses']>();
  const weightOf = ({ outcome, access }: SharedUse): number =>
    severityOf(outcome) * 4 + Number(!access.isGuess) * 2 + Number(access.writes);
  for (const use of uses.toSorted((a, b) => weightOf(b) - weightOf(a))) {
    const { spot, node, point, isGuess } = use.access;
    const isPrivate = use.isMadeInside && !use.rival;
    const named = names.of(spot);
    if (!isRacy(use) && (isGuess || isPrivate || !named || isMeansOnly(use))) continue;
    const name = named ?? textOf(point.frame.fn.home.declaration.file, node);
    const known = byName.get(name);
    byName.set(name, known ? [...known, use] : [use]);
  }
  return [...byName].map(([name, list]) => ({ name, uses: list }));
}

/** It reads a variable to get at something else, or to know which turn of its loop it is in. */
function isMeansOnly({ access: { spot, writes }, rival }: SharedUse): boolean {
  const { origin, birth } = spot.region;
  const variable = isField(spot.step)
    ? spot.step
    : !spot.step && origin.kind === 'variable' && origin.variable;
  if (writes || rival || !variable) return false;
  const kind = kindOf(variable.type);
  if (!spot.step && (kind === 'pointer' || kind === 'interface')) return true;
  return (
    kind === 'func' || guardsItself(variable.type) || (kind === 'basic' && birth?.block.loop !== undefined)
  );
}

function isRacy({ outcome }: SharedUse): boolean {
  return outcome.kind === 'race' || outcome.kind === 'doubt';
}

function isOfElements({ outcome }: SharedUse): boolean {
  return outcome.kind === 'doubt' && outcome.doubt === 'duplicate';
}

function raceClaims(sharing: Sharing, names: SharedNames, subjects: readonly Subject[]): Claim[] {
  const racy = subjects.filter(({ uses }) => isRacy(uses[0]));
  // One line often races on several things for one reason, as `s = append(w, x)` does on `s` and its array.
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

function roleOf({ thread }: Sharing, { point }: Access): Rival['who'] {
  if (!point.thread.start) return 'starter';
  return point.thread === thread ? 'twin' : 'other';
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
    text: lockName(names, hold),
    isShared: hold.mode === 'shared',
    isCopy:
      point.thread.start !== undefined &&
      birth !== undefined &&
      (birth.thread === point.thread || (isTwin && birth.block.loop !== undefined)),
  };
  return { writes, isAtomic, lock, at: linesAt(point, [node]) };
}

function guardClaims(
  names: SharedNames,
  told: readonly Subject[],
  subjects: readonly Subject[],
  isAllSeen: boolean,
): Claim[] {
  const groups = new Map<
    string,
    { how: Guard; by?: string; writes: boolean; subjects: string[]; at: Lines }
  >();
  for (const { name, uses } of told) {
    const written = uses.filter(({ access }) => access.writes);
    const telling = written.length > 0 ? written : uses;
    const contested = telling.filter(({ rival, isExposed }) => rival ?? isExposed);
    const guards = (contested.length > 0 ? contested : telling).map((use) => ({
      use,
      ...guardOf(names, use),
    }));
    const [weakest] = guards.toSorted((a, b) => GUARDS.indexOf(a.how) - GUARDS.indexOf(b.how));
    const writes = written.length > 0;
    // A reference that is only read to get at something else is no news.
    const isOnTheWay =
      !writes &&
      !uses[0].rival &&
      subjects.some(
        (other) => /^[.[]/.test(other.name.replace(/^\*/, '').replace(name, '')) && other.name.includes(name),
      );
    if (!weakest || isOnTheWay) continue;
    const { use, by } = weakest;
    const isBare = weakest.how === 'none' || weakest.how === 'alone';
    const bare = isAllSeen ? 'alone' : 'none';
    const how = isBare ? bare : weakest.how;
    const wait = use.outcome.kind === 'ordered' && how === 'order' ? use.outcome.by : undefined;
    const at = wait ? linesAt(wait, [spanOf(wait)]) : linesAt(use.access.point, [use.access.node]);
    const group = remember(groups, `${how} ${by} ${writes}`, () => ({ how, by, writes, subjects: [], at }));
    group.subjects.push(name);
    if (group.at.file === at.file) group.at = { file: at.file, nodes: [...group.at.nodes, ...at.nodes] };
  }
  return [...groups.values()]
    .sort(
      (a, b) =>
        Number(b.writes) - Number(a.writes) ||
        (GUARDS.indexOf(a.how) - GUARDS.indexOf(b.how)) * (a.writes ? 1 : -1),
    )
    .map((group) => must({ kind: 'guarded', ...group }));
}

function guardOf(
  names: SharedNames,
  { access, holds, outcome, isExposed }: SharedUse,
): { how: Guard; by?: string } {
  if (access.isAtomic) return { how: 'atomic' };
  if (!isExposed && outcome.kind === 'apart' && !access.writes) return { how: 'alone' };
  const held = holds.findLast(
    ({ isCertain, mode, isOnce }) => isCertain && (mode === 'exclusive' || (!access.writes && !isOnce)),
  );
  const hold = outcome.kind === 'locked' ? outcome.hold : held;
  // A lock that happens to be held while something unrelated is read guards nothing.
  const isIncidental =
    hold &&
    !access.writes &&
    outcome.kind !== 'locked' &&
    rootOf(names.of(hold.lock)) !== rootOf(names.of(access.spot));
  if (isIncidental) return { how: 'none' };
  if (hold?.isOnce) return { how: 'once', by: lockName(names, hold) };
  if (hold) {
    return {
      how: !access.writes && held?.mode === 'shared' ? 'readLock' : 'lock',
      by: lockName(names, hold),
    };
  }
  if (outcome.kind === 'split') return { how: 'index' };
  if (outcome.kind === 'ordered') return { how: 'order' };
  const likely = access.writes ? holds.findLast(({ mode }) => mode === 'exclusive') : undefined;
  if (likely) return { how: 'someLock', by: lockName(names, likely) };
  return { how: isExposed ? 'none' : 'alone' };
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
  const roots = told.flatMap(({ access }) => rootOf(names.of(access.spot)) ?? []);
  const reachable = [...new Set(roots)];
  const calls = gaps.map(({ point, gap: { node } }) => {
    const { home } = point.frame.fn;
    const text =
      node.kind === 'CallExpr'
        ? calleeText({ ...context, home }, { node })
        : textOf(home.declaration.file, node);
    return { text, at: linesAt(point, [node]) };
  });
  const isCut = !isComplete || (reachable.length === 0 && exposed.length > 0 && calls.length === 0);
  if (calls.length === 0 && reachable.length === 0 && !isCut) return undefined;
  const distinct = calls.filter(
    ({ text }, index) => calls.findIndex((other) => other.text === text) === index,
  );
  return may({ kind: 'unseenSharing', calls: distinct, reachable, isCut });
}

function lockName(names: SharedNames, { lock, takenAt }: Hold): string {
  const { operation, frame } = takenAt;
  const callee = operation?.kind === 'call' ? operation.node.callee : undefined;
  const written = textOf(
    frame.fn.home.declaration.file,
    callee?.kind === 'SelectorExpr' ? callee.operand : spanOf(takenAt),
  );
  return names.of(lock)?.replace(/^\*/, '') ?? written;
}

/** The variable that an expression starts with. */
function rootOf(name: string | undefined): string | undefined {
  return /[\p{L}\p{Nd}_]+/u.exec(name ?? '')?.[0];
}

/** A wait is an operation, or the end of a loop. */
function spanOf({ operation, task, block, frame }: Point): Span {
  if (operation && 'node' in operation) return operation.node;
  const header = task.kind === 'none' ? block.predecessors[0] : block;
  return header?.loop?.node ?? frame.fn.home.declaration;
}

function linesAt({ frame }: Point, nodes: readonly Span[]): Lines {
  return linesOfNodes(frame.fn, nodes);
}
