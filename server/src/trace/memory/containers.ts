import type { Waiter } from '../machine/channels';
import type { Cell } from './cell';
import { History } from './history';
import type { Shape } from './shape';
import type { Origin, Unknown, Val } from './value';

/** A map's entry or a value in a channel's buffer. It is there from its cell's birth until `removedAt`. */
export interface Entry {
  readonly cell: Cell;
  removedAt: number;
}

export interface MapEntry extends Entry {
  key: Val;
  /** Set while it is open whether a map that came from elsewhere has this key. */
  present?: Unknown;
}

/** The entries that a container has ever had. */
class Container<E extends Entry> {
  /** In the order in which they came. One that came and went within a step is forgotten. */
  readonly entries = new Set<E>();

  constructor(
    readonly shape: Shape,
    readonly origin: Origin,
  ) {}

  entriesAt(step: number, most = Infinity): E[] {
    const present: E[] = [];
    for (const entry of this.entries) {
      if (present.length >= most) break;
      if (entry.cell.origin.born <= step && step < entry.removedAt) present.push(entry);
    }
    return present;
  }

  protected retire(entry: E, now: number): void {
    entry.removedAt = now;
    if (entry.cell.origin.born >= now) this.entries.delete(entry);
  }
}

export class GoMap extends Container<MapEntry> {
  /** By the hash of the key. */
  readonly live = new Map<unknown, MapEntry>();
  /** Where the entries that the path has not seen come from, if it may have any. */
  readonly unseen = new History<string | undefined>(undefined);
  /** Keys that a map with unseen entries is known not to have. */
  readonly absent = new Set<unknown>();
  /** The length of a map with unseen entries. */
  length: Unknown | undefined;
  /** The entry that a range loop has just come to. Its key may be a NaN, which no lookup finds. */
  visited: MapEntry | undefined;

  /** An example's map may turn out to have had a key all along, until the path counts, lists or removes entries. */
  supply: ((key: Val) => Cell | undefined) | undefined;

  add(hash: unknown, key: Val, cell: Cell): MapEntry {
    const entry = { key, cell, removedAt: Infinity };
    this.live.set(hash, entry);
    this.entries.add(entry);
    return entry;
  }

  remove(hash: unknown, now: number): void {
    const entry = this.live.get(hash);
    if (!entry) return;
    this.live.delete(hash);
    this.retire(entry, now);
  }
}

export class Channel extends Container<Entry> {
  readonly senders = new Set<Waiter>();
  readonly receivers = new Set<Waiter>();
  readonly buffer = new Set<Entry>();
  closedAt = Infinity;
  /** It is a timer's, whose length and capacity read as 0. */
  hidesBuffer = false;
  /** Where it comes from, if code that the path does not follow may use it too. */
  outside: string | undefined;

  constructor(
    shape: Shape,
    origin: Origin,
    readonly capacity: number | undefined,
  ) {
    super(shape, origin);
  }

  get closed(): boolean {
    return this.closedAt !== Infinity;
  }

  push(cell: Cell): void {
    const entry = { cell, removedAt: Infinity };
    this.buffer.add(entry);
    this.entries.add(entry);
  }

  shift(now: number): Val | undefined {
    const [first] = this.buffer;
    if (!first) return undefined;
    this.buffer.delete(first);
    this.retire(first, now);
    return first.cell.read();
  }
}
