import { type Constraint, holds, tagsIn } from './constraint';
import type { BuildTarget } from './package';
import { knownArchitectures, knownSystems, type Platform, ports } from './platforms';
import type { Toolchain } from './toolchain';

/** The search tries every combination of this many tags. */
const MAX_FREE_TAGS = 6;

/**
 * The target nearest to the preferred one that satisfies a constraint: another platform if that is enough,
 * else the fewest tags changed. There is none for a file that is tagged `ignore`.
 */
export function nearestTarget(
  toolchain: Toolchain,
  preferred: BuildTarget,
  constraint: Constraint,
): BuildTarget | undefined {
  if (holds(constraint, toolchain.tagsFor(preferred))) return preferred;
  const mentioned = [...new Set(tagsIn(constraint))];
  const platforms = platformsNear(preferred, mentioned);
  for (const flipped of subsetsOf(mentioned.filter(isFree).slice(0, MAX_FREE_TAGS))) {
    for (const { goos, goarch } of platforms) {
      const tags = toolchain.tagsFor({ goos, goarch, tags: preferred.tags });
      const holding = new Set(mentioned.filter((tag) => tags.has(tag) !== flipped.includes(tag)));
      if (!holds(constraint, holding)) continue;
      const kept = preferred.tags.filter((tag) => !flipped.includes(tag.replace(/^!/, '')));
      return { goos, goarch, tags: [...kept, ...flipped.map((tag) => (tags.has(tag) ? `!${tag}` : tag))] };
    }
  }
  return undefined;
}

function isFree(tag: string): boolean {
  return tag !== 'ignore' && tag !== 'unix' && !knownSystems.has(tag) && !knownArchitectures.has(tag);
}

/** Real ports come first; a file may also be for a pair that only another compiler supports. */
function platformsNear(preferred: Platform, mentioned: string[]): Platform[] {
  const distance = ({ goos, goarch }: Platform): number =>
    (goos === preferred.goos ? 0 : 2) + (goarch === preferred.goarch ? 0 : 1);
  const systems = [preferred.goos, ...mentioned.filter((tag) => knownSystems.has(tag))];
  const architectures = [preferred.goarch, ...mentioned.filter((tag) => knownArchitectures.has(tag))];
  const others = systems.flatMap((goos) => architectures.map((goarch) => ({ goos, goarch })));
  return [preferred, ...ports.toSorted((a, b) => distance(a) - distance(b)), ...others];
}

/** The smallest first. */
function subsetsOf(tags: string[]): string[][] {
  const subsets: string[][] = [[]];
  for (const tag of tags) subsets.push(...subsets.map((subset) => [...subset, tag]));
  return subsets.sort((a, b) => a.length - b.length);
}
