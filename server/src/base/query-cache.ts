import { FIXED, type Input, markReads, noteRead, readsSince } from './inputs';
import { noteStored } from './interruption';
import { type Memo, type MemoKey, MemoTable } from './memo';
import { USUAL_COST } from './steps';

/** A fact that is computed on demand. It must not ask, even indirectly, for itself with the same key. */
export interface Query<Key extends MemoKey, Result, Cache = QueryCache> {
  compute(cache: Cache, key: Key): Result;
  /** When a recomputed result is the same as before, what was built on it stays. The default is `===`. */
  same?(before: Result, after: Result): boolean;
  /** It reads what an edit can change, so it is computed again after every edit. */
  readonly volatile?: boolean;
}

interface Entry {
  readonly query: Query<MemoKey, unknown>;
  key: MemoKey;
  result: unknown;
  inputs: Entry[];
  /** All that was read for it, if that is being recorded. */
  read: Input;
  verifiedAt: number;
  changedAt: number;
}

/** Remembers facts and what each was computed from, so that an edit costs only the facts that it changes. */
export class QueryCache implements MemoKey {
  /** It is the key of the facts that are about no one thing. */
  memos: Memo | undefined = undefined;
  private readonly tables = new Map<object, MemoTable<MemoKey, Entry | undefined>>();
  private revision = 0;
  private inputsInUse: Set<Entry> | undefined;

  /** Call after any edit. */
  advance(): void {
    this.revision++;
  }

  /** For when the keys are dropped, and their facts with them. Those about no one thing would still hold many. */
  forget(): void {
    this.memos = undefined;
    this.advance();
  }

  get<Key extends MemoKey, Result>(query: Query<Key, Result, this>, key: Key): Result {
    const entry = this.entryFor(query, key);
    this.refresh(entry);
    this.inputsInUse?.add(entry);
    noteRead(entry.read);
    return entry.result as Result;
  }

  /** Whether it has been computed before, so that asking again is cheap. */
  has<Key extends MemoKey>(query: Query<Key, unknown, this>, key: Key): boolean {
    return (this.tables.get(query)?.get(key)?.verifiedAt ?? -1) >= 0;
  }

  /** Lets go of a fact and its key. Whatever was built on it stays until the next edit. */
  release<Key extends MemoKey>(query: Query<Key, unknown, this>, key: Key): void {
    const entry = this.tables.get(query)?.get(key);
    if (!entry) return;
    this.tables.get(query)?.set(key, undefined);
    entry.key = this;
    entry.result = undefined;
    entry.inputs = [];
    entry.verifiedAt = entry.changedAt = Infinity;
  }

  /** Notes what a volatile query may read of its key without asking for it. */
  protected noteKey?(key: MemoKey): void;

  private entryFor(query: Query<MemoKey, unknown>, key: MemoKey): Entry {
    let table = this.tables.get(query);
    if (!table) {
      table = new MemoTable();
      this.tables.set(query, table);
    }
    let entry = table.get(key);
    if (!entry) {
      entry = { query, key, result: undefined, inputs: [], read: FIXED, verifiedAt: -1, changedAt: -1 };
      table.set(key, entry);
    }
    return entry;
  }

  private refresh(entry: Entry): void {
    if (entry.verifiedAt >= this.revision) return;
    const { volatile } = entry.query;
    const isDue = entry.verifiedAt < 0 || volatile || this.hasChangedInput(entry);
    if (isDue) this.recompute(entry);
    entry.verifiedAt = this.revision;
    // Each edit has thousands of the volatile ones computed again, and nearly all are trivial.
    if (isDue && !volatile) noteStored(USUAL_COST);
  }

  private hasChangedInput(entry: Entry): boolean {
    return entry.inputs.some((input) => {
      this.refresh(input);
      return input.changedAt > entry.verifiedAt;
    });
  }

  private recompute(entry: Entry): void {
    const { query } = entry;
    const outerInputs = this.inputsInUse;
    const inputs = new Set<Entry>();
    this.inputsInUse = inputs;
    try {
      const mark = markReads();
      if (query.volatile) this.noteKey?.(entry.key);
      const result = query.compute(this, entry.key);
      entry.read = readsSince(mark);
      entry.inputs = [...inputs];
      const same = query.same ?? Object.is;
      if (entry.verifiedAt >= 0 && same(entry.result, result)) return;
      entry.result = result;
      entry.changedAt = this.revision;
    } finally {
      this.inputsInUse = outerInputs;
    }
  }
}
