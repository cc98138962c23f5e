import { remember } from '../base/memo';
import type { FileSystem } from './file-system';
import { baseName, joinPath, parentOf } from './paths';

/** Where each path that was asked about really is. Links and letter case give one place many spellings. */
export class RealPaths {
  private readonly reals = new Map<string, string>();
  private readonly spellings = new Map<string, Set<string>>();
  /** The tree of all those paths, so that a change costs only what is known below it. */
  private readonly children = new Map<string, Set<string>>();

  constructor(private readonly fs: FileSystem) {}

  /** For what does not exist yet, the real path that it would have. */
  of(path: string): string {
    return this.reals.get(path) ?? this.resolve(path);
  }

  /** Asks the disk again. Gives whether the path now leads somewhere else. */
  refresh(path: string): boolean {
    const before = this.of(path);
    this.spellings.get(before)?.delete(path);
    return this.resolve(path) !== before;
  }

  /** The known paths that lead to the same place. */
  spellingsOf(path: string): string[] {
    return [...(this.spellings.get(this.of(path)) ?? [])];
  }

  /** The known paths that lead to it or into it, each after those above it. It need not be known itself. */
  atOrBelow(path: string): string[] {
    const places = new Set([path, joinPath(this.of(parentOf(path)), baseName(path))]);
    const real = this.reals.get(path);
    if (real !== undefined) places.add(real);
    for (const place of places) {
      for (const next of this.spellings.get(place) ?? []) places.add(next);
      for (const next of this.children.get(place) ?? []) places.add(next);
    }
    return [...places].filter((place) => this.reals.has(place)).sort();
  }

  private resolve(path: string): string {
    const parent = parentOf(path);
    const real =
      this.fs.realPath(path) ?? (parent === path ? path : joinPath(this.of(parent), baseName(path)));
    this.reals.set(path, real);
    remember(this.spellings, real, () => new Set()).add(path);
    this.addToTree(path);
    this.addToTree(real);
    return real;
  }

  private addToTree(path: string): void {
    const parent = parentOf(path);
    if (parent === path) return;
    if (!this.children.has(parent)) this.addToTree(parent);
    remember(this.children, parent, () => new Set()).add(path);
  }
}
