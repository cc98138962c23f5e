/** The memory that a goroutine shares, by name, without what the reader would not think of as shared. */
import { guardsItself } from '../../flow/races/library';
import { isField } from '../../flow/races/memory';
import { severityOf, type SharedUse, type Sharing } from '../../flow/races/sharing';
import { textOf } from '../../syntax/walk';
import { kindOf } from '../../types/shape';
import type { SharedNames } from './shared-names';

export interface SharedThing {
  readonly name: string;
  /** The worst first. */
  readonly uses: readonly [SharedUse, ...SharedUse[]];
}

export function sharedThingsOf({ uses, walker }: Sharing, names: SharedNames): SharedThing[] {
  const byName = new Map<string, SharedThing['uses']>();
  const weightOf = ({ outcome, access }: SharedUse): number =>
    severityOf(outcome) * 4 + Number(!access.isGuess) * 2 + Number(access.writes);
  const racy = new Set(uses.filter(isRacy).map(({ access }) => access.node));
  for (const use of uses.toSorted((a, b) => weightOf(b) - weightOf(a))) {
    const { spot, node, point, isGuess } = use.access;
    const isPrivate = use.isMadeInside && (!use.rival || walker.isInside(use.rival.access.point));
    const named = names.of(spot);
    if (!isRacy(use) && (racy.has(node) || isGuess || isPrivate || !named || isMeansOnly(use))) continue;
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

export function isRacy({ outcome }: SharedUse): boolean {
  return outcome.kind === 'race' || outcome.kind === 'doubt';
}
