import type { Extent } from '../flow/memory/extent';
import { hasNoRoom } from '../flow/memory/atom';
import { isTakenFrom } from '../flow/sharing/holders';
import { typeOfCell } from '../flow/typing';
import { integerOf } from '../ir/same';
import { coreType, kindOf } from '../types/shape';
import { quote } from '../wording/code';
import type { Remark } from '../wording/context';
import { operand } from '../wording/spell';
import { verb } from '../wording/words';
import type { Explanation, Lead } from './explanation';
import { assignedValue, originOf } from './origin';
import { MAX_CELLS, type Picture, type Window } from './picture';
import {
  callerSentences,
  fallbackHeadline,
  type Reach,
  reachOf,
  reassignmentSentence,
  sharingPicture,
  writeSentence,
} from './reference';
import { choiceOf, fullPhrase } from './referent';
import { earlierAliasOf, type Sharer, sharersSentence } from './sharers';
import { heapReasonOf } from './storage';
import type { Subject } from './subject';

/** Another slice, or an array variable, that is certainly on the same array. */
interface Neighbour extends Extent {
  readonly text: string;
  /** The index in it of the subject's first element. */
  readonly shift: number | undefined;
}

export function explainSlice(subject: Subject): Explanation {
  const reach = reachOf(subject);
  const { extent } = subject.contents;
  const slices = reach.sharers.filter(
    ({ type, referents }) => kindOf(type) === 'slice' && referents.some((cell) => reach.cells.includes(cell)),
  );
  const earlierAlias = reach.referent?.kind === 'variable' ? undefined : earlierAliasOf(subject, slices);
  const sure = (
    earlierAlias ? [earlierAlias, ...slices.filter((other) => other !== earlierAlias)] : slices
  ).filter(({ certain }) => certain);
  const neighbours = [
    ...arrayNeighbour(reach, extent),
    ...sure.map((other) => neighbourOf(subject, extent, other)),
  ];
  const [neighbour] = neighbours;
  const named = earlierAlias && (earlierAlias.certain || !originOf(subject)?.text) ? earlierAlias : undefined;
  const others = reach.sharers.filter((sharer) => sharer !== named);
  return {
    ...headlineOf(subject, reach, named),
    traits: [extentTrait(extent)],
    sentences: [
      sharersSentence(others, 'share', named ? 'it too' : 'its array'),
      reach.isCallers ? writeSentence(subject, reach, undefined) : undefined,
      neighbour && elementSentence(subject, extent, neighbour),
      neighbour && appendSentence(subject, extent, neighbour),
      reassignmentSentence(subject),
      reach.cell && !reach.referent?.line
        ? heapReasonOf(subject, subject.facts.fn, reach.cell, 'its array')
        : undefined,
      ...callerSentences(subject, reach, 'array'),
    ],
    picture:
      windowsPicture(subject, extent, neighbours, reach) ?? sharingPicture(subject, reach, arrayName(reach)),
    topic: 'slice',
  };
}

function headlineOf(subject: Subject, reach: Reach, earlierAlias: Sharer | undefined): Lead {
  const { name } = subject;
  const { referent, cell, cells } = reach;
  if (earlierAlias?.certain) {
    return { headline: `${name} is a window on the array of ${quote(earlierAlias.text)}` };
  }
  if (earlierAlias) return { headline: `${name} may share the array of ${quote(earlierAlias.text)}` };
  if (referent?.kind === 'variable' && cell && kindOf(typeOfCell(cell)) === 'array') {
    return { headline: `${name} is a window on the array ${referent.phrase}`, cause: referent.line };
  }
  if (referent?.kind === 'returned') return fallbackHeadline(subject);
  if (referent) return { headline: `${name} is a window on ${fullPhrase(referent)}` };
  const choice = originOf(subject) ? undefined : choiceOf(subject, cells);
  if (!choice) return fallbackHeadline(subject);
  return { headline: `${name} ${choice.isComplete ? 'is' : 'may be'} a window on ${choice.phrase}` };
}

function extentTrait({ length, capacity }: Extent): Remark {
  const figures = Object.entries({ len: length, cap: capacity }).filter(([, figure]) => figure !== undefined);
  return figures.map((entry) => entry.join(' ')).join(', ');
}

function arrayName({ referent }: Reach): string | undefined {
  return referent?.kind === 'variable' ? referent.phrase.slice(1, -1) : undefined;
}

function arrayNeighbour(reach: Reach, { offset }: Extent): Neighbour[] {
  const text = arrayName(reach);
  const array = reach.cell?.isSingle() ? coreType(typeOfCell(reach.cell)) : undefined;
  if (!text || array?.kind !== 'array') return [];
  return [{ text, offset: 0, length: array.length, capacity: array.length, shift: offset }];
}

function neighbourOf(subject: Subject, own: Extent, { text, contents, route }: Sharer): Neighbour {
  const { extent } = contents;
  if (own.offset !== undefined && extent.offset !== undefined) {
    return { ...extent, text, shift: own.offset - extent.offset };
  }
  const value = assignedValue(subject);
  const isTaken = subject.route && isTakenFrom(subject.point, subject.route, route);
  if (isTaken && value?.kind === 'load') return { ...extent, text, shift: 0 };
  const isCut = isTaken && value?.kind === 'slice' && value.operand.kind === 'load';
  if (!isCut) return { ...extent, text, shift: undefined };
  return { ...extent, text, shift: value.low ? integerOf(value.low) : 0 };
}

function elementSentence({ text }: Subject, own: Extent, other: Neighbour): Remark {
  if (other.shift === undefined) return undefined;
  const index = Math.max(0, -other.shift);
  const otherIndex = index + other.shift;
  if (index >= (own.length ?? Infinity) || otherIndex >= (other.length ?? Infinity)) return undefined;
  const element = quote(`${operand(other.text)}[${otherIndex}]`);
  return `${quote(`${operand(text)}[${index}] = …`)} changes ${element}.`;
}

function appendSentence(subject: Subject, { length, capacity }: Extent, other: Neighbour): Remark {
  const { name, contents } = subject;
  if (contents.atoms.every(hasNoRoom) || (length !== undefined && length === capacity)) {
    return `${name} is full, so \`append\` would copy it to a new array.`;
  }
  if (
    length === undefined ||
    capacity === undefined ||
    other.shift === undefined ||
    other.length === undefined
  ) {
    const value = assignedValue(subject);
    const stopsShort = value?.kind === 'slice' && value.high && other.shift !== undefined;
    return stopsShort
      ? `Appending to ${name} may overwrite what follows it in ${quote(other.text)}.`
      : undefined;
  }
  const from = other.shift + length;
  const to = Math.min(other.shift + capacity, other.length);
  if (from < 0 || to <= from) return undefined;
  const count = to - from;
  const range = count === 1 ? String(from) : `${from}:${to === other.length ? '' : to}`;
  const appends = count === 1 ? 'append' : `${count} appends`;
  return `The next ${appends} ${verb('overwrite', count)} ${quote(`${operand(other.text)}[${range}]`)}.`;
}

function windowsPicture(
  subject: Subject,
  own: Extent,
  neighbours: readonly Neighbour[],
  reach: Reach,
): Picture | undefined {
  const candidates = [{ ...own, text: subject.text }, ...neighbours];
  const windows = candidates.flatMap(({ text, offset, length, capacity }): Window[] => {
    if (offset === undefined || length === undefined || capacity === undefined) return [];
    return offset + capacity <= MAX_CELLS ? [{ text, offset, length, capacity }] : [];
  });
  const showsAll = windows.length === candidates.length && neighbours.length >= reach.sharers.length;
  return showsAll && windows.length > 1 ? { kind: 'windows', windows } : undefined;
}
