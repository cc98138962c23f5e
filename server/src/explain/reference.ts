/** What pointers, slices, maps and channels have in common. */
import type { Cell } from '../flow/memory/cell';
import { isAlwaysNil } from '../flow/memory/contents';
import { referentsOf } from '../flow/sharing/referents';
import { coreType } from '../types/shape';
import type { Explanation, Remark } from './explanation';
import { originOf } from './origin';
import { targetLabel } from './parts';
import type { Picture } from './picture';
import { parameterBehind, type Referent, referentOf } from './referent';
import { type Sharer, sharersOf } from './sharers';
import type { Subject } from './subject';
import { kindName, lineOf, verb } from './words';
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
  const cells = referentsOf(subject.facts, subject.contents);
  const cell = cells.length === 1 ? cells[0] : undefined;
  return {
    cells,
    cell,
    referent: cell && referentOf(subject, cell),
    sharers: sharersOf(subject, cells, subject.route),
    isCallers: cells.length > 0 && cells.every((each) => parameterBehind(each) !== undefined),
  };
}

/** Undefined unless it is nil on every path. */
export function explainNil(subject: Subject): Explanation | undefined {
  const { contents, name, type, node } = subject;
  if (!isAlwaysNil(contents)) return undefined;
  const [atom, other] = contents.atoms;
  const site = atom?.kind === 'nil' && !other ? atom.site?.node : undefined;
  const { lines } = subject.home.declaration.file;
  const isElsewhere = site && lines.lineOf(site.start) !== lines.lineOf(node.start);
  return {
    headline: `${name} is nil here`,
    cause: isElsewhere ? lineOf(subject, site) : undefined,
    traits: [],
    sentences: [NIL_CONSEQUENCES[coreType(type).kind]],
    topic: 'nil',
  };
}

const NIL_CONSEQUENCES: Readonly<Record<string, string>> = {
  pointer: 'Reading or writing through it panics.',
  slice: 'It has no array until `append` makes one.',
  map: 'Reading it finds nothing, and storing an entry panics.',
  chan: 'Sending to it or receiving from it blocks forever.',
  func: 'Calling it panics.',
  interface: 'It holds no type and no value, so calling a method on it panics.',
};

export function nilTrait(subject: Subject): Remark {
  const { atoms, set } = subject.contents;
  if (set) return atoms.length > 0 ? 'not nil here' : undefined;
  const site = atoms.find((atom) => atom.kind === 'nil' && atom.site);
  return site?.kind === 'nil' && site.site ? `may be nil (${lineOf(subject, site.site.node)})` : undefined;
}

/** For a reference of which little is known but where it was copied from. */
export function fallbackHeadline(subject: Subject): Pick<Explanation, 'headline' | 'cause'> {
  const { name, type } = subject;
  const kind = kindName(type);
  const origin = originOf(subject);
  const article = kind === 'interface' ? 'an' : 'a';
  if (!origin) return { headline: `${name} is ${article} ${kind}` };
  if (origin.kind === 'result') {
    return {
      headline: `${name} is the ${kind} ${origin.phrase.replace(/^what/, 'that')}`,
      cause: origin.line,
    };
  }
  return { headline: `${name} is ${article} ${kind} copied from ${origin.phrase}`, cause: origin.line };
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
  if (!cell || referent?.kind !== 'caller') return [];
  const isWritten = writesThrough(subject, cells).length > 0;
  return [keepSentence(subject, cell), isWritten ? twinSentence(subject, cell, noun) : undefined];
}

/** Only where the text speaks of sharing. */
export function sharingPicture(subject: Subject, reach: Reach, target?: string): Picture | undefined {
  if (reach.sharers.length === 0 && !target) return undefined;
  const names = [{ text: subject.text, certain: true }, ...reach.sharers];
  return { kind: 'shared', target: target ?? targetLabel(subject, subject.type), names };
}
