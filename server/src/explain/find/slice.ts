import type { Extent } from '../../flow/memory/extent';
import { hasWitness } from '../../flow/path/witness';
import { isTakenFrom } from '../../flow/sharing/holders';
import { cellsOf } from '../../flow/sharing/point';
import { typeOfCell } from '../../flow/typing';
import { integerOf, samePlace } from '../../ir/same';
import { rootOf } from '../../ir/visit';
import { coreType } from '../../types/shape';
import { operand } from '../../wording/spell';
import { type Claim, may, must } from '../claims/claim';
import { type Explanation, explanation } from '../claims/explanation';
import { behavingKindOf } from '../kinds';
import { occurrencesIn } from '../occurrences';
import { MAX_CELLS, type Picture, type Window } from '../picture';
import { appendClaim, isSurelyFull } from './append';
import { memoryOf } from './memory';
import { nilClaim } from './nil';
import { assignedValue, originOf } from './origin';
import {
  commonLead,
  consequencesOf,
  heapClaimOf,
  type Lead,
  pointsTo,
  type Reach,
  reachOf,
  sharingPicture,
} from './reference';
import { earlierAliasOf, type Sharer } from './sharers';
import { linesOfNodes, sourceText } from './source';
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
    ({ type, referents }) =>
      behavingKindOf(type) === 'slice' && referents.some((cell) => reach.cells.includes(cell)),
  );
  const alias = arrayName(reach) ? undefined : earlierAliasOf(subject, slices);
  const sure = [...new Set(alias ? [alias, ...slices] : slices)].filter(({ certain }) => certain);
  const neighbours = [
    ...arrayNeighbour(reach, extent),
    ...sure.map((other) => neighbourOf(subject, extent, other)),
  ];
  const [neighbour] = neighbours;
  const lead = leadOf(subject, reach, alias);
  const growth = growthClaims(subject);
  return explanation(
    'slice',
    [
      outOfRangeClaim(subject),
      ...(growth.length > 0 ? growth : [lead.claim]),
      lengthClaim(subject.text, extent),
      nilClaim(subject),
      neighbour && elementClaim(subject, extent, neighbour),
      neighbour && roomClaim(subject, extent, neighbour),
      ...consequencesOf(subject, reach, {
        named: growth.length > 0 ? undefined : lead.named,
        claim: lead.claim,
      }),
      heapClaimOf(subject, reach),
    ],
    windowsPicture(subject, extent, neighbours, reach) ?? sharingPicture(subject, reach, arrayName(reach)),
  );
}

export function lengthClaim(subject: string, { length, capacity }: Extent): Claim | undefined {
  return (length ?? capacity) === undefined ? undefined : must({ kind: 'length', subject, length, capacity });
}

function leadOf(subject: Subject, reach: Reach, alias: Sharer | undefined): Lead {
  if (alias && !alias.certain && subject.local && !originOf(subject)) {
    return {
      claim: pointsTo(subject, [{ kind: 'behind', text: alias.text, noun: 'array' }], false),
      named: alias,
    };
  }
  return commonLead(subject, reach, alias);
}

/** `d.pages = append(d.pages, s)`, where the slice lies in memory that others see. */
function growthClaims(subject: Subject): Claim[] {
  const { store, place, facts, text } = subject;
  const append = store?.value.kind === 'append' ? store.value : undefined;
  const root = rootOf(place);
  const isStoredBack = append?.base.kind === 'load' && samePlace(append.base.place, place);
  if (!append || !isStoredBack || root.kind !== 'deref' || append.elements.length === 0) return [];
  const [cell, other] = cellsOf(facts, root);
  const whole = cell && !other ? memoryOf(subject, cell, root.pointer.type) : undefined;
  const lengthens = whole ? [must({ kind: 'lengthens', subject: text, whole })] : [];
  return [...lengthens, appendClaim(subject, facts, append)];
}

/** For an index on the hovered name. */
function outOfRangeClaim(subject: Subject): Claim | undefined {
  const { facts, node, text, contents } = subject;
  const { length, capacity = 0 } = contents.extent;
  if (length === undefined) return undefined;
  for (const { place, block, operation } of occurrencesIn(facts.fn).places.values()) {
    if (place.kind !== 'sliceElement' || place.slice.node !== node) continue;
    const index = integerOf(place.index);
    if (length > 0 && (index === undefined || index < length)) return undefined;
    // A test of the length may keep the line from running.
    if (!hasWitness(subject.cache, facts, [{ at: { block, operation } }], { isQuick: true })) {
      return undefined;
    }
    const [written, at] = [sourceText(subject, place.node), linesOfNodes(subject, [node])];
    return must({
      kind: 'outOfRange',
      subject: text,
      index: written,
      length,
      hasRoom: capacity > length,
      at,
    });
  }
  return undefined;
}

function arrayName({ memory }: Reach): string | undefined {
  return memory?.kind === 'place' ? memory.text : undefined;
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

function elementClaim({ text }: Subject, own: Extent, other: Neighbour): Claim | undefined {
  if (other.shift === undefined) return undefined;
  const index = Math.max(0, -other.shift);
  const otherIndex = index + other.shift;
  if (index >= (own.length ?? Infinity) || otherIndex >= (other.length ?? Infinity)) return undefined;
  return must({
    kind: 'sameElement',
    subject: `${operand(text)}[${index}]`,
    other: `${operand(other.text)}[${otherIndex}]`,
  });
}

function roomClaim(subject: Subject, { length, capacity }: Extent, other: Neighbour): Claim | undefined {
  const { text, contents } = subject;
  if (isSurelyFull(contents)) return must({ kind: 'full', subject: text });
  if (other.shift === undefined) return undefined;
  if (length === undefined || capacity === undefined || other.length === undefined) {
    const value = assignedValue(subject);
    const stopsShort = value?.kind === 'slice' && value.high;
    return stopsShort ? may({ kind: 'appendOverwrites', subject: text, elements: other.text }) : undefined;
  }
  const from = other.shift + length;
  const to = Math.min(other.shift + capacity, other.length);
  if (from < 0 || to <= from) return undefined;
  const count = to - from;
  const range = count === 1 ? String(from) : `${from}:${to === other.length ? '' : to}`;
  return must({
    kind: 'appendOverwrites',
    subject: text,
    elements: `${operand(other.text)}[${range}]`,
    count,
  });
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
