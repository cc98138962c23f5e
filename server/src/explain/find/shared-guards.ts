/** What guards the things that a goroutine shares, where no race is seen on them. */
import { remember } from '../../base/memo';
import type { Point } from '../../flow/races/program';
import type { SharedUse } from '../../flow/races/sharing';
import type { Span } from '../../syntax/ast';
import { type Claim, must } from '../claims/claim';
import type { Lines } from '../claims/memory';
import type { Guard } from '../claims/races';
import type { SharedNames } from './shared-names';
import { isRacy, type SharedThing } from './shared-things';
import { linesOfNodes } from './source';

interface Group {
  readonly how: Guard;
  readonly by?: string;
  readonly writes: boolean;
  readonly subjects: string[];
  at: Lines;
}

/** The weakest first. */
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

/** One for each guard. Of writes the least guarded lead, and of reads the most. */
export function guardClaims(names: SharedNames, things: readonly SharedThing[], isAllSeen: boolean): Claim[] {
  const hasRace = things.some(({ uses }) => isRacy(uses[0]));
  const groups = new Map<string, Group>();
  for (const thing of things.filter(({ uses }) => !isRacy(uses[0]))) {
    const found = groupOf(names, thing, isAllSeen);
    if (!found || (!found.writes && (hasRace || isOnTheWay(thing, things)))) continue;
    const { how, by, writes, at } = found;
    const group = remember(groups, `${how} ${by} ${writes}`, () => found);
    group.subjects.push(thing.name);
    if (group.at.file === at.file) {
      group.at = { file: at.file, nodes: [...new Set([...group.at.nodes, ...at.nodes])] };
    }
  }
  const rankOf = ({ how, writes }: Group): number =>
    writes ? GUARDS.indexOf(how) : 2 * GUARDS.length - GUARDS.indexOf(how);
  return [...groups.values()]
    .sort((a, b) => rankOf(a) - rankOf(b))
    .map((group) => must({ kind: 'guarded', ...group }));
}

/** It goes by the writes if there are any, and of those by the least guarded one that other code can meet. */
function groupOf(names: SharedNames, { uses }: SharedThing, isAllSeen: boolean): Group | undefined {
  const written = uses.filter(({ access }) => access.writes);
  const telling = written.length > 0 ? written : uses;
  const contested = telling.filter(({ rival, isExposed }) => rival ?? isExposed);
  const [weakest] = (contested.length > 0 ? contested : telling)
    .map((use) => ({ use, ...guardOf(names, use) }))
    .sort((a, b) => GUARDS.indexOf(a.how) - GUARDS.indexOf(b.how));
  if (!weakest) return undefined;
  const {
    use: { access, outcome },
    by,
  } = weakest;
  const bare = isAllSeen ? 'alone' : 'none';
  const how = weakest.how === 'none' ? bare : weakest.how;
  const wait = how === 'order' && outcome.kind === 'ordered' ? outcome.by : undefined;
  const at = linesOfNodes((wait ?? access.point).frame.fn, [wait ? spanOf(wait) : access.node]);
  return { how, by, writes: access.writes, subjects: [], at };
}

/** A reference that is only read to get at something else is no news. */
function isOnTheWay({ name, uses }: SharedThing, things: readonly SharedThing[]): boolean {
  const isBehind = (other: string): boolean => other.startsWith(`${name}.`) || other.startsWith(`${name}[`);
  return !uses[0].rival && things.some((other) => other.name === `*${name}` || isBehind(other.name));
}

function guardOf(
  names: SharedNames,
  { access, holds, outcome, isExposed }: SharedUse,
): { how: Guard; by?: string } {
  if (access.isAtomic) return { how: 'atomic' };
  if (!isExposed && outcome.kind === 'apart' && !access.writes) return { how: 'none' };
  const held = holds.findLast(
    ({ isCertain, mode, isOnce }) => isCertain && (mode === 'exclusive' || (!access.writes && !isOnce)),
  );
  const hold = outcome.kind === 'locked' ? outcome.hold : held;
  // A lock that happens to be held while something unrelated is read guards nothing.
  const isIncidental =
    hold &&
    !access.writes &&
    outcome.kind !== 'locked' &&
    names.rootOf(hold.lock) !== names.rootOf(access.spot);
  if (isIncidental) return { how: 'none' };
  if (hold?.isOnce) return { how: 'once', by: names.ofLock(hold) };
  if (hold) {
    return {
      how: !access.writes && held?.mode === 'shared' ? 'readLock' : 'lock',
      by: names.ofLock(hold),
    };
  }
  if (outcome.kind === 'split') return { how: 'index' };
  if (outcome.kind === 'ordered') return { how: 'order' };
  const likely = access.writes ? holds.findLast(({ mode }) => mode === 'exclusive') : undefined;
  if (likely) return { how: 'someLock', by: names.ofLock(likely) };
  return { how: 'none' };
}

/** A wait is an operation, or the end of a loop. */
function spanOf({ operation, task, block, frame }: Point): Span {
  if (operation && 'node' in operation) return operation.node;
  const header = task.kind === 'none' ? block.predecessors[0] : block;
  return header?.loop?.node ?? frame.fn.home.declaration;
}
