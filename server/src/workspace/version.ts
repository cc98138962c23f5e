/** The newest language that Pointee knows, and what a file outside any module is taken to be written in. */
export const NEWEST_GO_VERSION = 27;

/** 22 for `1.22`, `1.22.3`, `1.22rc1` or `go1.22.3`. */
export function minorVersion(version: string | undefined): number | undefined {
  const minor = /^(?:go)?1\.(\d+)/.exec(version ?? '')?.[1];
  return minor === undefined ? undefined : Number(minor);
}

const stages = ['', 'alpha', 'beta', 'rc', '.'];

/** Orders Go's own versions, with or without `go` before them: 1.22 < 1.22rc1 < 1.22.0 < 1.22.10. */
export function compareReleases(a: string, b: string): number {
  const [left, right] = [a, b].map((version) => {
    const [, minor = '0', stage = '', number = '0'] =
      /1\.(\d+)(?:(alpha|beta|rc|\.)(\d+))?/.exec(version) ?? [];
    return [minor, String(stages.indexOf(stage)), number];
  });
  return compareIdentifiers(left ?? [], right ?? []);
}

/** Orders module versions, pseudo-versions included, by Semantic Versioning 2.0. */
export function compareVersions(a: string, b: string): number {
  const [releaseA, prereleaseA] = splitVersion(a);
  const [releaseB, prereleaseB] = splitVersion(b);
  const byRelease = compareIdentifiers(releaseA, releaseB);
  if (byRelease !== 0) return byRelease;
  if (prereleaseA.length === 0 || prereleaseB.length === 0) return prereleaseB.length - prereleaseA.length;
  return compareIdentifiers(prereleaseA, prereleaseB);
}

function splitVersion(version: string): [release: string[], prerelease: string[]] {
  const [, release = '', prerelease] = /^v?([^-+]*)(?:-([^+]*))?/.exec(version) ?? [];
  return [release.split('.'), prerelease?.split('.') ?? []];
}

function compareIdentifiers(a: string[], b: string[]): number {
  for (const [index, left] of a.entries()) {
    const right = b[index];
    if (right === undefined) return 1;
    if (left === right) continue;
    const leftIsNumber = /^\d+$/.test(left);
    if (leftIsNumber !== /^\d+$/.test(right)) return leftIsNumber ? -1 : 1;
    if (leftIsNumber) return Number(left) - Number(right);
    return left < right ? -1 : 1;
  }
  return a.length - b.length;
}
