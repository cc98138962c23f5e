import { remember } from '../../base/memo';
import type { Spot } from '../../flow/survey';
import type { Context } from '../../wording/context';
import type { Lines } from '../claims/memory';

/** The places of a survey's answer as a claim keeps them, by file. The hovered file comes first. */
export function linesOfSpots({ home }: Context, spots: readonly Spot[], maxFiles: number): Lines[] {
  const byPath = new Map<string, Spot[]>([[home.declaration.file.path, []]]);
  for (const spot of spots) remember(byPath, spot.path, () => []).push(spot);
  return [...byPath]
    .filter(([, nodes]) => nodes.length > 0)
    .slice(0, maxFiles)
    .flatMap(([path, nodes]) => {
      const file = home.pkg.fileAt(path);
      return file ? [{ file, nodes }] : [];
    });
}
