import type { Facts } from '../flow/interpret/analyse';
import { allAtoms, type Contents, isAlwaysNil, targetsOf } from '../flow/memory/contents';
import { referencePartsOf } from '../flow/sharing/route';
import { typeOfCell } from '../flow/typing';
import type { Box } from '../ir/ir';
import { sourceOf } from '../ir/temporaries';
import { isInterface, kindOf, somePart } from '../types/shape';
import { calleeCode, code, quote, typeCode } from '../wording/code';
import type { Remark } from '../wording/context';
import { spellSteps, spellValue } from '../wording/spell';
import { aType, lineOf, listOf, otherLineOf, verb } from '../wording/words';
import { returnedTo } from './callee';
import type { Explanation } from './explanation';
import { isReference } from './kinds';
import { assignedValue } from './origin';
import { fallbackHeadline, nilTrait, reachOf, sharingPicture } from './reference';
import { fullPhrase, referentOf } from './referent';
import { sharersSentence } from './sharers';
import { storageOfAllocation } from './storage';
import type { Subject } from './subject';

/** An interface value, in the terms of the function that made it. */
type Holding = Pick<Subject, 'facts' | 'contents'>;

export function explainInterface(subject: Subject): Explanation {
  const { name, contents } = subject;
  const isComplete = assignedValue(subject)?.kind === 'box' || coversAll(subject, boxesIn(contents));
  // Where a callee wraps an interface in another, the inner one's mark comes back too.
  const assigned = subject.history.definitions.map(
    ({ store }) => store && sourceOf(subject.facts.fn, store.value),
  );
  const boxes = boxesIn(contents).filter((box) => isComplete || assigned.includes(box));
  const [box] = boxes;
  if (!box) {
    return (
      explainReturned(subject) ?? {
        ...fallbackHeadline(subject),
        traits: [nilTrait(subject)],
        sentences: [],
        topic: 'interface',
      }
    );
  }

  const held = listOf(
    boxes.map((each) => heldPhrase(subject, each)),
    'or',
  );
  const headline = `${name} ${verb('hold', 1, isComplete)} ${held}`;
  if (!isComplete || boxes.length > 1) {
    const sentences = [typedNilSentence(subject, boxes, false)];
    return { headline, traits: [nilTrait(subject)], sentences, topic: 'interface' };
  }
  const reach = reachOf(subject);
  const isShared = isReference(box.operand.type);
  return {
    headline,
    cause: otherLineOf(subject, box.node),
    traits: [],
    sentences: [
      typedNilSentence(subject, boxes, true),
      isShared ? sharersSentence(reach.sharers, 'refer', 'to the same memory') : copySentence(subject, box),
      isShared ? undefined : storageOfAllocation(subject, subject.facts.fn, box, 'the copy').reason,
    ],
    picture: isShared ? sharingPicture({ ...subject, type: box.operand.type }, reach) : undefined,
    topic: 'interface',
  };
}

function boxesIn({ atoms }: Contents): Box[] {
  return atoms.flatMap((atom) => (atom.kind === 'mark' && atom.site.kind === 'box' ? [atom.site] : []));
}

/** `err := check(x)`, by what `check` puts in the interface. */
function explainReturned(subject: Subject): Explanation | undefined {
  const returned = returnedTo(subject);
  const boxes = returned ? boxesIn(returned.contents) : [];
  // A type parameter of the callee's would mean nothing here.
  const isGeneric = boxes.some(({ operand }) => somePart(operand.type, ({ kind }) => kind === 'typeparam'));
  if (!returned || boxes.length === 0 || isGeneric || isAlwaysNil(subject.contents)) return undefined;
  const { facts, call } = returned;
  const held = boxes.map(({ operand }) =>
    holdsNil(returned, operand)
      ? `a nil ${typeCode(subject.home, operand.type)}`
      : aType(subject, operand.type),
  );
  const isComplete = coversAll(returned, boxes);
  const isAlwaysTypedNil = isComplete && boxes.every(({ operand }) => holdsNil(returned, operand));
  const test = quote(`${subject.text} != nil`);
  const doubtful = boxes.find((box) => mayHoldNil(facts, box));
  const line = doubtful && lineOf(subject, doubtful.node, facts.fn.home.declaration.file);
  return {
    headline: `${subject.name} ${verb('hold', 1, isComplete)} ${listOf(held, 'or')} from ${calleeCode(subject.home, call)}`,
    cause: otherLineOf(subject, call.node),
    traits: [nilTrait(subject)],
    sentences: [
      isAlwaysTypedNil
        ? `It has a type, so ${test} is true.`
        : line && `The pointer from ${line} may be nil, and ${test} is true even then.`,
    ],
    topic: 'interface',
  };
}

function mayHoldNil(facts: Facts, { operand }: Box): boolean {
  const { atoms } = facts.contentsOf(operand);
  return kindOf(operand.type) === 'pointer' && atoms.some((atom) => atom.kind === 'nil' && atom.site);
}

/** The references of a boxed value stand beside its mark. Any other atom is another path's interface. */
function coversAll({ facts, contents }: Holding, boxes: readonly Box[]): boolean {
  const inside = boxes.flatMap(({ operand }) => allAtoms(facts.contentsOf(operand)));
  return contents.atoms.every((atom) => {
    if (atom.kind === 'mark') return true;
    const mayBeInterface =
      atom === facts.space.unknown || (atom.kind === 'symbol' && isInterface(typeOfCell(atom.cell)));
    return atom.kind !== 'nil' && inside.includes(atom) && !mayBeInterface;
  });
}

function heldPhrase(subject: Subject, { operand }: Box): string {
  const { facts, home } = subject;
  const kind = kindOf(operand.type);
  if (holdsNil(subject, operand)) return `a nil ${typeCode(home, operand.type)}`;
  if (kind === 'pointer') {
    const [cell, other] = targetsOf(facts.space, facts.contentsOf(operand));
    const referent = cell && !other ? referentOf(subject, cell) : undefined;
    return referent ? `a pointer to ${fullPhrase(referent)}` : aType(subject, operand.type);
  }
  const source = sourceOf(facts.fn, operand);
  const isCopy = source.kind === 'load' && source.node.kind !== 'CallExpr' && !isReference(operand.type);
  return isCopy ? `a copy of ${code(home, source.node)}` : aType(subject, operand.type);
}

function holdsNil({ facts }: Holding, operand: Box['operand']): boolean {
  return isReference(operand.type) && isAlwaysNil(facts.contentsOf(operand));
}

function typedNilSentence(subject: Subject, boxes: readonly Box[], certain: boolean): Remark {
  const { facts, home, text } = subject;
  const test = quote(`${text} != nil`);
  if (boxes.some(({ operand }) => holdsNil(subject, operand))) {
    return certain ? `It has a type, so ${test} is true.` : `With a typed nil in it, ${test} is true.`;
  }
  const doubtful = boxes.find((box) => mayHoldNil(facts, box));
  return doubtful && `${code(home, doubtful.operand.node)} may be nil, and ${test} is true even then.`;
}

function copySentence(subject: Subject, { operand }: Box): Remark {
  const source = sourceOf(subject.facts.fn, operand);
  if (source.kind !== 'load' || source.node.kind === 'CallExpr') return undefined;
  const text = spellValue(subject, source);
  const shared = referencePartsOf(operand.type).map(({ steps }) =>
    quote(spellSteps(text, operand.type, steps)),
  );
  const exception = shared.length > 0 ? `, but what is behind ${listOf(shared)} is shared` : '';
  return `Later changes to ${quote(text)} do not reach the copy${exception}.`;
}
