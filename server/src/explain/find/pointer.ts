import { cellsOf } from '../../flow/sharing/point';
import { pointeeType } from '../../flow/typing';
import type { Address } from '../../ir/ir';
import { rootOf } from '../../ir/visit';
import { identical } from '../../types/identity';
import { coreType } from '../../types/shape';
import type { Type } from '../../types/type';
import { spellPlace } from '../../wording/spell';
import { type Explanation, explanation, type Topic } from '../claims/explanation';
import type { Memory } from '../claims/memory';
import { stillDenotes } from './names';
import { nilClaim } from './nil';
import { assignedValue, definitionOfSubject, eventsSince } from './origin';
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
import { linesOfNodes } from './source';
import type { Subject } from './subject';

export function explainPointer(subject: Subject): Explanation {
  const reach = reachOf(subject);
  const lead = leadOf(subject, reach);
  const label = lead.target?.kind === 'place' ? lead.target.text : undefined;
  return explanation(
    topicOf(subject),
    [lead.claim, nilClaim(subject), ...consequencesOf(subject, reach, lead), heapClaimOf(subject, reach)],
    sharingPicture(subject, reach, label),
  );
}

function leadOf(subject: Subject, reach: Reach): Lead {
  const addressed = addressedMemory(subject, reach);
  const target = addressed ?? (reach.cell?.object.local ? reach.memory : undefined);
  const named = target ?? (reach.memory?.kind === 'place' ? reach.memory : undefined);
  if (named) {
    return {
      claim: pointsTo(subject, [named]),
      target: named,
      hasOperands: addressed !== undefined,
      named: containerOf(reach, named),
    };
  }
  const aliases = reach.sharers.filter(({ type }) => identical(type, subject.type));
  return commonLead(subject, reach, earlierAliasOf(subject, aliases));
}

/** That `s` reaches `s[i]`, or `p` reaches `p.x`, goes without saying. */
function containerOf({ sharers }: Reach, target: Memory): Sharer | undefined {
  return sharers.find(
    ({ text }) => target.kind === 'place' && ['[', '.'].some((step) => target.text.startsWith(text + step)),
  );
}

/** What its `&` named, where that is an element or lies behind a reference: `&s[i]` stays when `s` or `i` moves on. */
function addressedMemory(subject: Subject, { cells }: Reach): Memory | undefined {
  const [address, write] = [assignedValue(subject), definitionOfSubject(subject)];
  if (
    address?.kind !== 'address' ||
    !write ||
    !hasOperands(
      address,
      cells.some((cell) => cell.isRepeated()),
    )
  ) {
    return undefined;
  }
  const taken = cellsOf(subject.facts, address.place);
  if (!cells.every((cell) => taken.includes(cell))) return undefined;
  const [text, at] = [spellPlace(subject, address.place), linesOfNodes(subject, [address.node])];
  const isNamed = stillDenotes(subject, address.place, eventsSince(subject, write));
  return { kind: isNamed ? 'place' : 'former', text, at };
}

function hasOperands({ place }: Address, isElement: boolean): boolean {
  const { kind } = rootOf(place);
  return isElement || (kind !== 'local' && kind !== 'global');
}

function topicOf({ local, type }: Subject): Topic {
  if (local?.role === 'receiver') return 'receiver';
  return isLinked(type) ? 'linked' : 'pointer';
}

function isLinked(pointer: Type): boolean {
  const pointee = coreType(pointeeType(pointer));
  return pointee.kind === 'struct' && pointee.fields.some(({ type }) => identical(type, pointer));
}
