import type { Place, Value } from '../../ir/ir';
import type { Sentence } from '../../protocol/snapshot';
import type { Appended, Stored } from '../machine/journal';
import type { Cell } from '../memory/cell';
import { settled } from '../memory/value';
import { titleOf } from '../models/testing';
import { staysTheSame } from './changes';
import { describeHolding } from './describe-values';
import { goesThrough, type Name, Names } from './names';
import { isUnknownAt } from './values';
import { code, joined, listed, plural, say, type Wording } from './wording';

const MOST_CLAUSES = 3;

export function describeStores(words: Wording, all: readonly Stored[]): Sentence {
  const stores = all.filter(({ cell }, index) => all.findLastIndex((later) => later.cell === cell) === index);
  const [only] = stores;
  const consequence =
    only &&
    stores.length === 1 &&
    (staleWrite(words, only) ?? sharedWrite(words, only) ?? lostWrite(words, only));
  if (consequence) return consequence;
  const isBlank = ({ cell, source }: Stored): boolean =>
    !source && isUnknownAt(cell.readAt(words.step), words.step);
  const blanks = stores.filter(isBlank);
  const known = stores.filter((stored) => !isBlank(stored)).map((stored) => holding(words, stored));
  return say`${clauses(blanks.length > 0 ? [...known, areUnknown(words, blanks)] : known)}.`;
}

export function areUnknown(words: Wording, stores: readonly Stored[]): Sentence {
  const targets = listed(stores.map(({ store }) => words.source(store.target.node)));
  return say`${targets} ${stores.length === 1 ? 'is' : 'are'} unknown`;
}

/** Several clauses as one, with the first few only. */
export function clauses(all: readonly Sentence[]): Sentence {
  const shown = all.slice(0, MOST_CLAUSES);
  const isComplex = shown.some((clause) =>
    clause.some((part) => typeof part === 'string' && /[,:]| and /.test(part)),
  );
  return isComplex ? joined(shown, '; ') : listed(shown);
}

export function describeAppend(
  words: Wording,
  { append, from, to }: Appended,
  stores: readonly Stored[],
): Sentence {
  const base = words.source(append.base.node);
  const stored = stores.find(({ store }) => store.value === append);
  const isOther = (name: Name): boolean => !stored || !goesThrough(name, stored.cell);
  const kept = from?.length ?? 0;
  if (from?.array !== to.array) {
    const where = to.array.origin.site.isBuffer ? ', on the stack' : '';
    const array = `a new array of capacity ${to.capacity}${where}`;
    if (!from || kept === 0) {
      return say`${base} ${from ? 'has no room' : 'is nil'}, so ${code('append')} makes ${array}.`;
    }
    const left = words.names.slicesOf(from.array).find(isOther);
    const note = left && say` ${words.name(left)} stays on the old one.`;
    return say`${base} has no room, so ${code('append')} copies its ${plural(kept, 'element')} to ${array}.${note}`;
  }
  const first = to.array.peek(to.offset + kept);
  const victim = words.names.of(first).find(isOther);
  const what =
    to.length - kept === 1
      ? words.value(first.readAt(words.step), first.shape)
      : plural(to.length - kept, 'element');
  if (victim) {
    return say`${base} has room, so ${code('append')} writes ${what} in its array, over ${words.name(victim)}.`;
  }
  return say`${base} has room, so ${code('append')} writes ${what} in the same array.`;
}

function holding(words: Wording, stored: Stored, aside?: Sentence): Sentence {
  const { assign, store, cell } = stored;
  const changes = wasThere(words, cell);
  const original = assign.form === 'update' ? undefined : originalOf(words, stored);
  const source = original && sourceName(words, stored);
  return describeHolding(words, {
    text: words.text(store.target.node),
    cell,
    original,
    source,
    changes,
    aside,
  });
}

/** The right side as it was written, unless the statement has changed what that means, as `p = p.next` does. */
function sourceName(words: Wording, { cell, store, source }: Stored): Name | undefined {
  if (!source || source === cell || !staysTheSame(source, words.step)) return undefined;
  const written = words.text(store.value.node);
  return words.names
    .of(source)
    .find(({ text, frame }) => text === written && (frame ?? words.frame) === words.frame);
}

function originalOf(words: Wording, { assign, store, source }: Stored): Sentence | undefined {
  if (!source) return undefined;
  if (assign.form !== 'range') return words.source(store.value.node);
  const names = words.names.of(source);
  const subject = assign.node.kind === 'RangeStmt' ? words.text(assign.node.subject) : '';
  const name = names.find(({ text }) => text.startsWith(subject)) ?? names[0];
  return name && words.name(name);
}

/** The write goes to an array that a slice has outgrown. */
function staleWrite(words: Wording, { assign, cell, store }: Stored): Sentence | undefined {
  const { outgrown } = cell.origin;
  if (!outgrown || outgrown.step >= words.step || isDirect(store.target)) return undefined;
  const path = pathFrom(outgrown.from.array, cell);
  const index = (path?.[0] ?? -1) - outgrown.from.offset;
  const before = new Names(words.machine, outgrown.step - 1).slicesOf(outgrown.from.array);
  const slice = words.names
    .slicesOf(outgrown.to.array)
    .find(({ text, variable }) => before.some((old) => old.text === text && old.variable === variable));
  if (!path || !slice || index < 0 || index >= outgrown.from.length) return undefined;
  const twin = path.slice(1).reduce((part, next) => part.peek(next), outgrown.to.array.peek(index));
  const [twinName] = words.names.of(twin);
  const unchanged =
    twinName && say` ${words.name(twinName)} is still ${words.value(twin.readAt(words.step), twin.shape)}.`;
  const line = words.lineOfStep(outgrown.step);
  const statement = words.source(assign.node);
  return say`${statement} writes the array that ${words.name(slice)} left behind on line ${line}.${unchanged}`;
}

/** The write is seen under another name too. One is enough, and the code's own comes first. */
function sharedWrite(words: Wording, stored: Stored): Sentence | undefined {
  const { assign, cell, store } = stored;
  if (assign.form === 'range' || store.declares) return undefined;
  if (wasThere(words, cell) && staysTheSame(cell, words.step)) return undefined;
  const aside = otherName(words, stored);
  if (aside) return say`${holding(words, stored, aside)}.`;
  const isCallers = cell.origin.site.source?.endsWith("'s") === true;
  return isCallers ? say`${holding(words, stored)}, and the caller will see that.` : undefined;
}

function otherName(words: Wording, { cell, store }: Stored): Sentence | undefined {
  const own = rootVariable(words, store.target);
  const names = words.names.of(cell).filter((name) => !goesThrough(name, cell));
  const declared = names.find(
    ({ variable, frame }) => variable === own && frame?.instance.fn === own.origin.site.fn,
  );
  if (declared?.frame && declared.frame !== words.frame && cell.root === own) {
    return say`which is shared with ${code(titleOf(declared.frame))}`;
  }
  const other = names.find(({ variable }) => variable !== own);
  const isNamesake =
    other?.frame &&
    other.frame.instance.fn !== words.frame.instance.fn &&
    other.text === words.text(store.target.node);
  if (other?.frame && isNamesake) return say`which is shared with ${code(titleOf(other.frame))}`;
  return other && say`which is also ${words.name(other)}`;
}

function wasThere({ step }: Wording, { origin }: Cell): boolean {
  return origin.born < step || origin.site.kind === 'foreign';
}

/** The write changes a copy, and the original stays as it was. */
function lostWrite(words: Wording, stored: Stored): Sentence | undefined {
  const { cell, store } = stored;
  const { copyOf, site, born } = cell.origin;
  if (!copyOf || born === words.step || !isDirect(store.target)) return undefined;
  if (staysTheSame(cell, words.step)) return undefined;
  // Nobody expects `y = 2` to change the `x` of an earlier `y := x`, and saying it once is enough.
  const isImplicitCopy = site.local?.role !== 'variable' || site.local.loop?.node.kind === 'RangeStmt';
  if (!cell.parent && (!isImplicitCopy || cell.nextWrite(born) !== words.step)) return undefined;
  const twin = (pathFrom(cell.root, cell) ?? []).reduce((part, next) => part.peek(next), copyOf);
  const name = words.names.of(twin).find(({ variable }) => variable !== cell.root);
  if (!name) return undefined;
  const kept = settled(twin.readAt(words.step), words.step);
  const state =
    typeof kept === 'object' && kept !== null ? 'unchanged' : say`still ${words.value(kept, twin.shape)}`;
  // The clause before may itself speak of a copy.
  const variable = stored.source && cell.shape.isAggregate ? site.variable?.name : undefined;
  return say`${holding(words, stored)}, but only in ${variable ? code(variable) : 'the copy'}: ${words.name(name)} is ${state}.`;
}

function isDirect(place: Place): boolean {
  if (place.kind === 'field' || place.kind === 'element') return isDirect(place.base);
  return place.kind === 'local' || place.kind === 'global';
}

/** The variable that the target's expression starts from. */
function rootVariable(words: Wording, place: Place): Cell | undefined {
  switch (place.kind) {
    case 'local':
      return words.frame.variables[place.local.id]?.at(words.step);
    case 'global':
      return words.machine.globals.cellOf(place.variable);
    case 'field':
    case 'element':
      return rootVariable(words, place.base);
    default: {
      const through = referenceOf(place);
      return through.kind === 'load' ? rootVariable(words, through.place) : undefined;
    }
  }
}

function referenceOf(place: Extract<Place, { kind: 'deref' | 'sliceElement' | 'mapEntry' }>): Value {
  if (place.kind === 'deref') return place.pointer;
  return place.kind === 'mapEntry' ? place.map : place.slice;
}

function pathFrom(outer: Cell, cell: Cell): number[] | undefined {
  if (cell === outer) return [];
  const above = cell.parent && pathFrom(outer, cell.parent);
  return above && [...above, cell.index];
}
