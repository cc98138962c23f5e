/** What pointers, slices, maps and channels have in common. */
import type { Cell } from '../flow/memory/cell';
import { isAlwaysNil, targetsOf } from '../flow/memory/contents';
import { routeOfValue, sameRoute } from '../flow/sharing/route';
import { sourceOf } from '../ir/temporaries';
import { coreType } from '../types/shape';
import { errorType } from '../types/universe';
import type { Remark } from '../wording/context';
import { indefinite, kindName, linesOf, otherLineOf, verb } from '../wording/words';
import type { Explanation, Lead } from './explanation';
import { isParameter, isUndisturbed, originOf } from './origin';
import { targetLabel } from './parts';
import type { Picture } from './picture';
import { parameterLeadingTo, type Referent, referentOf } from './referent';
import { type Sharer, sharersOf } from './sharers';
import type { Subject } from './subject';
import { keepSentence, twinSentence, writesPhrase, writesThrough } from './writes';

export interface Reach {
  readonly cells: readonly Cell[];
  /** Set when there is just one. */
  readonly cell: Cell | undefined;
  readonly referent: Referent | undefined;
  readonly sharers: readonly Sharer[];
  /** On every path it came in through a parameter. */
  readonly isCallers: boolean;
}

export function reachOf(subject: Subject): Reach {
  const cells = targetsOf(subject.facts.space, subject.contents);
  const cell = cells.length === 1 ? cells[0] : undefined;
  return {
    cells,
    cell,
    referent: cell && referentOf(subject, cell),
    sharers: withOriginal(subject, sharersOf(subject, cells, subject.route)),
    isCallers: cells.length > 0 && cells.every((each) => parameterLeadingTo(each) !== undefined),
  };
}

/** Flow does not tell elements apart, but the one that the subject was copied from has a name: `rows[i]`. */
function withOriginal(subject: Subject, sharers: Sharer[]): Sharer[] {
  const origin = originOf(subject);
  const route = origin?.source && routeOfValue(subject.facts, origin.source);
  const original = route && sharers.find((sharer) => !sharer.certain && sameRoute(sharer.route, route));
  if (!origin?.text || !original) return sharers;
  const named = { ...original, text: origin.text, certain: isUndisturbed(subject, origin, []) };
  return [named, ...sharers.filter((sharer) => sharer !== original)];
}

/** Undefined unless it is nil on every path. */
export function explainNil(subject: Subject): Explanation | undefined {
  const { contents, name, type } = subject;
  if (!isAlwaysNil(contents)) return undefined;
  const [atom, other] = contents.atoms;
  const site = atom?.kind === 'nil' && !other ? atom.site?.node : undefined;

  return {
    headline: `${name} is nil here`,
    cause: site && otherLineOf(subject, site),
    traits: [],
    sentences: [NIL_CONSEQUENCES[coreType(type).kind]],
    topic: 'nil',
  };
}

const NIL_CONSEQUENCES: Readonly<Record<string, string>> = {
  pointer: 'Using a field through it, or `*` on it, panics.',
  slice: 'It has no array until `append` makes one.',
  map: 'Reading it finds nothing, and storing an entry panics.',
  chan: 'Sending to it or receiving from it blocks forever.',
  func: 'Calling it panics.',
  interface: 'It holds no type and no value, so calling a method on it panics.',
};

/** A nil is mentioned only if it was put in the subject itself, returned to it, or tested for. */
export function nilTrait(subject: Subject): Remark {
  const { contents, history, facts } = subject;
  if (contents.set) return contents.atoms.length > 0 ? 'not nil here' : undefined;
  // An error that may be nil is no news.
  if (subject.type === errorType) return undefined;
  const assigned = history.definitions.map(({ store }) => store && sourceOf(facts.fn, store.value).node);
  const site = contents.atoms
    .flatMap((atom) => (atom.kind === 'nil' && atom.site ? [atom.site] : []))
    .find(({ kind, node }) => kind === 'binary' || assigned.includes(node));
  const line = site && otherLineOf(subject, site.node);
  return site && (line ? `may be nil (${line})` : 'may be nil');
}

/** A parameter is a copy of the caller's reference. */
export function reassignmentSentence(subject: Subject): Remark {
  const { facts, cells, name, type } = subject;
  if (!isParameter(subject)) return undefined;
  const writes = facts.byKind.write.filter(({ cell, store }) => store && cell === cells[0]);
  if (writes.length === 0) return undefined;
  const lines = linesOf(
    subject,
    writes.map(({ node }) => node),
  );
  if (writes.every(({ how }) => how === 'grow')) {
    return `Appending on ${lines} lengthens only ${name}, and not the caller's slice.`;
  }
  return `Assigning to ${name} on ${lines} does not change the caller's ${kindName(type)}.`;
}

/** For a reference of which little is known but where it was copied from. */
export function fallbackHeadline(subject: Subject): Lead {
  const { name, type } = subject;
  const kind = kindName(type);
  const origin = originOf(subject);

  if (!origin) return bareLead(subject, indefinite(kind));
  if (origin.kind === 'result') {
    return {
      headline: `${name} is the ${kind} that ${origin.producer} returned`,
      cause: origin.line,
    };
  }
  return { headline: `${name} is ${indefinite(kind)} copied from ${origin.phrase}`, cause: origin.line };
}

/** All that is left to say is where it was last set. */
export function bareLead(subject: Subject, description: string): Lead {
  const { name, history, home } = subject;
  const nodes = history.fromEntry ? [] : history.definitions.map(({ node }) => node);
  const cause =
    nodes.length > 1 ? `set on ${linesOf(subject, nodes, home.declaration.file, 'or')}` : undefined;
  return { headline: `${name} is ${description}`, isBare: true, cause };
}

/** What the function's writes through the subject do to memory that others see. */
export function writeSentence(subject: Subject, reach: Reach, changed: string | undefined): Remark {
  const writes = writesThrough(subject, reach.cells);
  if (writes.length === 0) return undefined;
  const { phrase, count, certain } = writesPhrase(subject, writes);
  if (reach.isCallers) return `${phrase} ${verb('reach', count, certain)} the caller.`;
  return changed && `${phrase} ${verb('change', count, certain)} ${changed}.`;
}

export function callerSentences(subject: Subject, { cell, cells, referent }: Reach, noun: string): Remark[] {
  if (!cell || referent?.kind !== 'caller' || !isParameter(subject)) return [];
  const isWritten = writesThrough(subject, cells).length > 0;
  return [keepSentence(subject, cell), isWritten ? twinSentence(subject, cell, noun) : undefined];
}

/** Only where the text speaks of sharing. */
export function sharingPicture(subject: Subject, reach: Reach, target?: string): Picture | undefined {
  if (reach.sharers.length === 0 && !target) return undefined;
  const names = [{ text: subject.text, certain: true }, ...reach.sharers];
  return { kind: 'shared', target: target ?? targetLabel(subject, subject.type), names };
}
