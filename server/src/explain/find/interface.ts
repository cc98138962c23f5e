/** What an interface holds. */
import { boxesIn, coversAll, type Holding } from '../../flow/boxes';
import type { Facts } from '../../flow/interpret/analyse';
import { isAlwaysNil, targetsOf } from '../../flow/memory/contents';
import type { Box } from '../../ir/ir';
import { sourceOf, temporaryOf } from '../../ir/temporaries';
import { kindOf, somePart } from '../../types/shape';
import { spellValue } from '../../wording/spell';
import { type Claim, claim, type Held, may, must } from '../claims/claim';
import { type Explanation, explanation } from '../claims/explanation';
import { isReference } from '../kinds';
import { returnedTo } from './callee';
import { memoryOf } from './memory';
import { stillDenotes } from './names';
import { nilClaim } from './nil';
import { assignedValue } from './origin';
import { shallowClaim } from './parts';
import { reachOf, sharesClaims, sharingPicture } from './reference';
import { calleeText, linesOfEach, typeName } from './source';
import { onHeap, storageOfAllocation } from './storage';
import type { Subject } from './subject';

export function explainInterface(subject: Subject): Explanation {
  const { text, contents, facts, history } = subject;
  const isComplete = assignedValue(subject)?.kind === 'box' || coversAll(subject, boxesIn(contents));
  // Where a callee wraps an interface in another, the inner one's mark comes back too.
  const assigned = history.definitions.map(({ store }) => store && sourceOf(facts.fn, store.value));
  const boxes = boxesIn(contents).filter((box) => isComplete || assigned.includes(box));
  const [box, other] = boxes;
  if (!box) return explanation('interface', [...returnedClaims(subject), nilClaim(subject)]);

  const values = boxes.map((each) => heldBy(subject, each));
  const holds = { kind: 'holds', subject: text, values } as const;
  if (!isComplete || other) {
    return explanation('interface', [
      claim(isComplete, holds),
      nilClaim(subject),
      typedNilClaim(subject, subject, boxes, false),
    ]);
  }
  const lead = [
    must({ ...holds, at: linesOfEach(subject, [box]) }),
    typedNilClaim(subject, subject, boxes, true),
  ];
  const { type } = box.operand;
  if (!isReference(type)) {
    const shallow = values[0]?.form === 'copy' ? shallowClaim(subject, 'copy', type) : undefined;
    return explanation('interface', [
      ...lead,
      shallow,
      onHeap(storageOfAllocation(subject, facts.fn, box, text, 'held')),
    ]);
  }
  const reach = reachOf(subject);
  const shares = sharesClaims(subject, reach.sharers);
  return explanation('interface', [...lead, ...shares], sharingPicture({ ...subject, type }, reach));
}

/** `err := check(x)`, by what `check` puts in the interface. */
function returnedClaims(subject: Subject): (Claim | undefined)[] {
  const returned = returnedTo(subject);
  const boxes = returned ? boxesIn(returned.contents) : [];
  // A type parameter of the callee's would mean nothing here.
  const isGeneric = boxes.some(({ operand }) => somePart(operand.type, ({ kind }) => kind === 'typeparam'));
  if (!returned || boxes.length === 0 || isGeneric) return [];
  const values = boxes.map(({ operand }): Held => ({
    form: holdsNil(returned, operand) ? 'nil' : 'value',
    type: typeName(subject, operand.type),
  }));
  const isComplete = coversAll(returned, boxes);
  const [from, at] = [calleeText(subject, returned.call), linesOfEach(subject, [returned.call])];
  return [
    claim(isComplete, { kind: 'holds', subject: subject.text, values, from, at }),
    typedNilClaim(subject, returned, boxes, isComplete),
  ];
}

function typedNilClaim(
  { text }: Subject,
  holding: Holding,
  boxes: readonly Box[],
  isComplete: boolean,
): Claim | undefined {
  const { facts } = holding;
  if (isComplete && boxes.every(({ operand }) => holdsNil(holding, operand))) {
    return must({ kind: 'typedNil', subject: text });
  }
  const doubtful = boxes.find((box) => mayHoldNil(facts, box));
  return doubtful && may({ kind: 'typedNil', subject: text, at: linesOfEach(facts.fn, [doubtful]) });
}

/** A nil that a call returns most often comes with an error, which has been tested by now. */
function mayHoldNil(facts: Facts, { operand }: Box): boolean {
  const { atoms } = facts.contentsOf(operand);
  return (
    kindOf(operand.type) === 'pointer' &&
    atoms.some(
      (atom) =>
        atom.kind === 'nil' && atom.site && (atom.site.kind !== 'call' || atom.site.results.length === 1),
    )
  );
}

function heldBy(subject: Subject, { operand }: Box): Held {
  const { facts, history } = subject;
  const type = typeName(subject, operand.type);
  if (holdsNil(subject, operand)) return { form: 'nil', type };
  if (kindOf(operand.type) === 'pointer') {
    const [cell, other] = targetsOf(facts.space, facts.contentsOf(operand));
    const memory = cell && !other ? memoryOf(subject, cell, operand.type) : undefined;
    return memory && memory.kind !== 'returned' ? { form: 'pointer', type, memory } : { form: 'value', type };
  }
  const source = sourceOf(facts.fn, operand);
  const isCopy = source.kind === 'load' && !temporaryOf(source) && !isReference(operand.type);
  if (!isCopy || !stillDenotes(subject, source.place, history.since)) return { form: 'value', type };
  return { form: 'copy', type, memory: { kind: 'place', text: spellValue(subject, source) } };
}

function holdsNil({ facts }: Holding, operand: Box['operand']): boolean {
  return isReference(operand.type) && isAlwaysNil(facts.contentsOf(operand));
}
