import type { Call } from '../../ir/ir';
import type { MemoryObject } from './cell';
import { type Contents, join, NOTHING, only } from './contents';
import type { Space } from './space';

/** What code outside the function can do to an object. */
export const PRIVATE = 0;
export const READABLE = 1;
export const WRITABLE = 2;
export type Exposure = typeof PRIVATE | typeof READABLE | typeof WRITABLE;

export interface Slot {
  readonly object: MemoryObject;
  readonly contents: Contents;
  readonly exposure: Exposure;
}

interface Chunk {
  /** The `State.stamp` of the one state that may write to it. */
  readonly stamp: number;
  readonly slots: (Slot | undefined)[];
}

const CHUNK_BITS = 4;
const CHUNK_MASK = (1 << CHUNK_BITS) - 1;
const NO_SLOTS = Array.from<Slot | undefined>({ length: CHUNK_MASK + 1 });
/** Such as the rows of a table. */
const LONG_LIST = 1000;
const NONE: readonly never[] = [];

/** All memory at one point. Forks share chunks of slots until they write, so a large function stays cheap. */
export class State {
  /** Writable objects of which something is known that the next unknown call will make untrue. */
  callClobbered: readonly MemoryObject[] = NONE;
  /** The `defer` statements that may have run. */
  deferred: readonly Call[] = NONE;
  private stamp: number;
  /** `callClobbered` while no other state has it, so that it can grow in place. */
  private ownClobbered: { readonly list: MemoryObject[]; members?: Set<MemoryObject> } | undefined;

  constructor(
    private readonly space: Space,
    private readonly chunks: (Chunk | undefined)[] = [],
  ) {
    this.stamp = space.nextStamp();
  }

  fork(): State {
    const copy = new State(this.space, this.chunks.slice());
    copy.callClobbered = this.callClobbered;
    copy.deferred = this.deferred;
    this.ownClobbered = undefined;
    this.stamp = this.space.nextStamp();
    return copy;
  }

  has(object: MemoryObject): boolean {
    return this.stored(object) !== undefined;
  }

  isCallClobbered(object: MemoryObject): boolean {
    const own = this.ownClobbered;
    if (own?.list !== this.callClobbered || own.list.length < LONG_LIST) {
      return this.callClobbered.includes(object);
    }
    return (own.members ??= new Set(own.list)).has(object);
  }

  addCallClobbered(object: MemoryObject): void {
    if (this.ownClobbered?.list !== this.callClobbered) {
      this.ownClobbered = { list: [...this.callClobbered] };
      this.callClobbered = this.ownClobbered.list;
    }
    this.ownClobbered.list.push(object);
    this.ownClobbered.members?.add(object);
  }

  slot(object: MemoryObject): Slot {
    const stored = this.stored(object);
    if (stored) return stored;
    if (!object.external) return { object, contents: NOTHING, exposure: PRIVATE };
    return { object, contents: only(this.space.symbol(object.root)), exposure: WRITABLE };
  }

  put(slot: Slot): void {
    const index = slot.object.id >> CHUNK_BITS;
    let chunk = this.chunks[index];
    if (chunk?.stamp !== this.stamp) {
      chunk = { stamp: this.stamp, slots: (chunk?.slots ?? NO_SLOTS).slice() };
      while (this.chunks.length < index) this.chunks.push(undefined);
      this.chunks[index] = chunk;
    }
    chunk.slots[slot.object.id & CHUNK_MASK] = slot;
  }

  /** Makes this state cover another path as well. Returns whether that changed it. */
  join(other: State): boolean {
    const { callClobbered, deferred } = this;
    this.callClobbered = extended(this.callClobbered, other.callClobbered);
    this.deferred = extended(this.deferred, other.deferred);
    let changed = callClobbered !== this.callClobbered || deferred !== this.deferred;
    for (let index = 0; index < Math.max(this.chunks.length, other.chunks.length); index++) {
      const mine = this.chunks[index]?.slots ?? NO_SLOTS;
      const theirs = other.chunks[index]?.slots ?? NO_SLOTS;
      if (mine === theirs) continue;
      for (let at = 0; at <= CHUNK_MASK; at++) {
        const slot = mine[at] ?? theirs[at];
        if (slot && mine[at] !== theirs[at] && this.joinSlot(other.slot(slot.object))) changed = true;
      }
    }
    return changed;
  }

  private joinSlot(theirs: Slot): boolean {
    const { object } = theirs;
    const mine = this.slot(object);
    const contents = join(this.space, mine.contents, theirs.contents);
    const exposure = mine.exposure > theirs.exposure ? mine.exposure : theirs.exposure;
    const appears = !object.external && !this.has(object) && object.local?.addressed !== false;
    if (contents === mine.contents && exposure === mine.exposure && !appears) return false;
    this.put(
      contents === theirs.contents && exposure === theirs.exposure ? theirs : { object, contents, exposure },
    );
    return true;
  }

  private stored({ id }: MemoryObject): Slot | undefined {
    return this.chunks[id >> CHUNK_BITS]?.slots[id & CHUNK_MASK];
  }
}

function extended<Item>(items: readonly Item[], more: readonly Item[]): readonly Item[] {
  if (items === more) return items;
  const added = more.filter((item) => !items.includes(item));
  return added.length === 0 ? items : items.concat(added);
}
