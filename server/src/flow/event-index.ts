/** Events by what they concern, so that a question about one variable does not cost a pass over the function. */
import { MemoTable, remember } from '../base/memo';
import type { Local } from '../ir/ir';
import { unpackedArguments } from '../ir/visit';
import type { FlowEvent, KeepEvent, Operation, ReadEvent, WriteEvent } from './events';
import type { Facts } from './interpret/analyse';
import type { Atom } from './memory/atom';
import type { MemoryObject, Site } from './memory/cell';
import { forEachAtom } from './memory/contents';

/** What an atom can be looked up by: the object that it refers to, the code that made it, or what it captures. */
export type Mention = MemoryObject | Site | Local;

/** Each list is in the order of the events. */
type Index<Key, Event> = Map<Key, Event[]>;

const reads = new MemoTable<Facts, Index<MemoryObject, ReadEvent>>();
const writes = new MemoTable<Facts, Index<MemoryObject, WriteEvent>>();
const keeps = new MemoTable<Facts, Index<Mention, KeepEvent>>();
const lastUses = new MemoTable<Facts, Map<Mention, FlowEvent>>();
const firstEvents = new MemoTable<Facts, Map<Operation | undefined, FlowEvent>>();

export function firstEventOf(facts: Facts, operation: Operation | undefined): FlowEvent | undefined {
  return remember(firstEvents, facts, indexFirstEvents).get(operation);
}

export function readsOf(facts: Facts, object: MemoryObject): readonly ReadEvent[] {
  return remember(reads, facts, () => byObject(facts.byKind.read)).get(object) ?? [];
}

export function writesOf(facts: Facts, object: MemoryObject): readonly WriteEvent[] {
  return remember(writes, facts, () => byObject(facts.byKind.write)).get(object) ?? [];
}

export function keepsOf(facts: Facts, mention: Mention): readonly KeepEvent[] {
  return remember(keeps, facts, indexKeeps).get(mention) ?? [];
}

/** The last read or call that has a hand on any of them: in its cell, its reference, its value or an argument. */
export function lastUseOf(facts: Facts, mentions: Iterable<Mention>): FlowEvent | undefined {
  const index = remember(lastUses, facts, indexUses);
  let last: FlowEvent | undefined;
  for (const mention of mentions) {
    const use = index.get(mention);
    if (use && (!last || use.index > last.index)) last = use;
  }
  return last;
}

function byObject<Event extends ReadEvent | WriteEvent>(
  events: readonly Event[],
): Index<MemoryObject, Event> {
  const index: Index<MemoryObject, Event> = new Map();
  for (const event of events) add(index, event.cell.object, event);
  return index;
}

function indexFirstEvents({ events }: Facts): Map<Operation, FlowEvent> {
  return new Map(events.toReversed().map((event) => [event.at.operation, event]));
}

function indexKeeps({ byKind }: Facts): Index<Mention, KeepEvent> {
  const index: Index<Mention, KeepEvent> = new Map();
  for (const keep of byKind.keep) {
    for (const atom of keep.carried) forEachMention(atom, (mention) => add(index, mention, keep));
  }
  return index;
}

/** From the last event backwards. A pointer with many targets makes as many events, which share one list of atoms. */
function indexUses(facts: Facts): Map<Mention, FlowEvent> {
  const index = new Map<Mention, FlowEvent>();
  let lastThrough: readonly Atom[] | undefined;
  for (const event of facts.events.toReversed()) {
    if (event.kind !== 'read' && event.kind !== 'call') continue;
    const noteMention = (mention: Mention): void => {
      if (!index.has(mention)) index.set(mention, event);
    };
    const note = (atom: Atom): void => forEachMention(atom, noteMention);
    if (event.kind === 'read') {
      noteMention(event.cell.object);
      forEachAtom(event.contents, note);
      if (event.through?.atoms !== lastThrough) event.through?.atoms.forEach(note);
      lastThrough = event.through?.atoms;
    } else {
      for (const arg of event.args) forEachAtom(arg, note);
      for (const arg of unpackedArguments(event.call)) forEachAtom(facts.contentsOf(arg), note);
    }
  }
  return index;
}

function forEachMention(atom: Atom, visit: (mention: Mention) => void): void {
  if (atom.kind === 'closure') atom.site.captured.forEach(visit);
  if (atom.kind !== 'ref') return;
  visit(atom.cell.object);
  if (atom.site) visit(atom.site);
}

function add<Key, Event>(index: Index<Key, Event>, key: Key, event: Event): void {
  const events = index.get(key);
  if (!events) index.set(key, [event]);
  else if (events.at(-1) !== event) events.push(event);
}
