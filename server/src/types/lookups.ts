/** What each declaration has asked of the others, so that an edit replaces only those that would now be told otherwise. */
import { type Input, link, noteRead } from '../base/inputs';

/** A question, such as what a name stands for, and all that was found. A miss is an answer too. */
export class Lookup<Found extends object | string = object | string> {
  readonly found: readonly Found[];
  /** A number, so that a library's lookup keeps no user's declaration alive. */
  lastReader = 0;

  constructor(private readonly find: () => readonly Found[]) {
    this.found = find();
  }

  stillHolds(): boolean {
    const now = this.find();
    return now.length === this.found.length && now.every((each, index) => each === this.found[index]);
  }
}

let readerCount = 0;

/** The lookups that one header, or one body, rests on. */
export class Reader {
  readonly lookups: Lookup[] = [];
  private readonly id = ++readerCount;

  constructor(readonly input: Input) {}

  /** False if it has just done so. */
  note(lookup: Lookup): boolean {
    if (lookup.lastReader === this.id) return false;
    lookup.lastReader = this.id;
    this.lookups.push(lookup);
    return true;
  }
}

/** The questions of one kind, each asked once. */
export class Lookups<Found extends object | string> {
  private readonly byKey = new Map<string, Lookup<Found>>();

  /** `inputOf` names the question, for a later process. */
  constructor(
    private readonly inputOf: (key: string) => Input,
    private readonly find: (key: string) => readonly Found[],
  ) {}

  get(key: string, reader: Reader | undefined): readonly Found[] {
    const lookup = this.byKey.get(key) ?? this.add(key);
    if (!reader) noteRead(this.inputOf(key));
    else if (reader.note(lookup)) link(reader.input, this.inputOf(key));
    return lookup.found;
  }

  all(): Lookup[] {
    return [...this.byKey.values()];
  }

  forget(stale: ReadonlySet<unknown>): void {
    for (const [key, lookup] of this.byKey) if (stale.has(lookup)) this.byKey.delete(key);
  }

  private add(key: string): Lookup<Found> {
    const lookup = new Lookup(() => this.find(key));
    // Finding it may have asked the same again, and the reader of that answer must not be lost.
    if (!this.byKey.has(key)) this.byKey.set(key, lookup);
    return this.byKey.get(key) ?? lookup;
  }
}
