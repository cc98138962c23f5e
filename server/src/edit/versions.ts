import type { Site } from './site';

/** `slices` and `maps` came with Go 1.21. */
export function hasPackageSlices(site: Site): boolean {
  return site.goVersion >= 21;
}

export function hasBytesClone(site: Site): boolean {
  return site.goVersion >= 20;
}

/** `new(42)`. */
export function hasNewOfValue(site: Site): boolean {
  return site.goVersion >= 26;
}
