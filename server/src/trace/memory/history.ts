interface Version<T> {
  readonly step: number;
  readonly value: T;
  readonly previous: Version<T> | undefined;
}

/** Before the first step. */
export const ALWAYS = -1;

/** Most cells have no more earlier values than this, and an array for each of them would take more than it saves. */
const SHORT_CHAIN = 4;

const sortedVersions = new WeakMap<object, Version<unknown>[]>();

/** A value and what it was after each step that wrote it. Of several writes in one step, the last is kept. */
export class History<T> {
  private previous: Version<T> | undefined = undefined;

  constructor(
    public value: T,
    private step: number = ALWAYS,
  ) {}

  set(value: T, now: number): void {
    if (now > this.step) {
      this.previous = { step: this.step, value: this.value, previous: this.previous };
      this.step = now;
    }
    this.value = value;
  }

  /** Before its first write, it has its first value. */
  at(step: number): T {
    if (step >= this.step || !this.previous) return this.value;
    let recent = this.previous;
    for (let count = 0; count < SHORT_CHAIN; count++) {
      if (step >= recent.step || !recent.previous) return recent.value;
      recent = recent.previous;
    }
    const versions = sorted(this.previous);
    const version = versions[Math.max(0, countUpTo(versions, step) - 1)];
    return version ? version.value : this.value;
  }

  /** The first step after the given one that wrote it. */
  nextWrite(after: number): number | undefined {
    if (after >= this.step) return undefined;
    let next = this.step;
    let recent = this.previous;
    for (let count = 0; count < SHORT_CHAIN; count++) {
      if (!recent || after >= recent.step) return next;
      next = recent.step;
      recent = recent.previous;
    }
    const versions = this.previous ? sorted(this.previous) : [];
    return versions[countUpTo(versions, after)]?.step ?? this.step;
  }

  /** The steps that wrote it, the latest first. */
  *writes(): Generator<number> {
    yield this.step;
    for (let version = this.previous; version; version = version.previous) yield version.step;
  }

  wasSetSince(step: number): boolean {
    return this.step >= step && this.value !== undefined;
  }

  writtenAt(step: number): boolean {
    return this.nextWrite(step - 1) === step;
  }
}

/** Versions are chained, which is compact, and put in an array only for the cells that someone looks at. */
function sorted<T>(latest: Version<T>): Version<T>[] {
  const known = sortedVersions.get(latest);
  if (known) return known as Version<T>[];
  const versions: Version<T>[] = [];
  for (let version: Version<T> | undefined = latest; version; version = version.previous) {
    versions.push(version);
  }
  sortedVersions.set(latest, versions.reverse());
  return versions;
}

function countUpTo(versions: readonly Version<unknown>[], step: number): number {
  let [low, high] = [0, versions.length];
  while (low < high) {
    const middle = (low + high) >>> 1;
    if ((versions[middle]?.step ?? Infinity) <= step) low = middle + 1;
    else high = middle;
  }
  return low;
}
