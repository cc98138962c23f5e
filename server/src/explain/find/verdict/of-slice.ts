/** `[]T` or `[]*T`. An element can be changed where it lies, so a change alone does not call for pointers. */
import type { Steps } from '../../../base/steps';
import type { FactCache } from '../../../flow/cache';
import { copyWritesOf } from '../../../flow/copy-writes';
import type { Facts } from '../../../flow/interpret/analyse';
import { factsInSteps, type Spot, spotOf } from '../../../flow/survey';
import type { Usage } from '../../../flow/usage/usage';
import { isSubject } from '../../../flow/usage/use';
import { rootOf } from '../../../ir/visit';
import { stalePointersOf } from '../../../rules/stale-element-pointer/detect';
import type { Verdict } from '../../claims/verdicts';
import {
  type Evidence,
  evidenceOf,
  firstOf,
  obstaclesToCopying,
  sizeEvidence,
  verdictOnType,
} from './of-type';
import type { Question } from './question';

export function* verdictOnSlice(cache: FactCache, question: Question, usage: Usage): Steps<Verdict<Spot>> {
  const general = verdictOnType(question, usage);
  const { uses } = usage;
  if (!question.isPointer) {
    const mistakes = yield* mistakesWithElements(cache, question, usage);
    const locks = obstaclesToCopying(question).filter(({ kind }) => kind !== 'large');
    const reasons = [...mistakes, ...locks];
    if (reasons.length > 0) return { use: 'pointer', reasons };
    if (general.use === 'pointer') {
      return { use: 'value', reasons: [...sizeEvidence(question), { kind: 'byIndex' }], elsewhere: general };
    }
  }
  if (general.use === 'pointer') {
    const ranged = evidenceOf(question, firstOf(uses, 'ranged'));
    const others = general.reasons.filter(({ at }) => !ranged.some((each) => each.at === at));
    return { use: 'pointer', reasons: [...ranged, ...others] };
  }
  const nil = question.isPointer ? firstOf(uses, 'nilElement') : undefined;
  if (nil) return { use: 'pointer', reasons: [{ kind: 'nil', at: nil.at }] };
  const reasons: Evidence[] = [
    ...general.reasons,
    ...(general.use === 'value' ? [{ kind: 'oneArray' } as const] : []),
  ];
  return { ...general, reasons, elsewhere: undefined };
}

/** The first write that a range loop loses, or else the first pointer that an append leaves behind. */
function* mistakesWithElements(cache: FactCache, question: Question, { uses }: Usage): Steps<Evidence[]> {
  const suspects = new Map(
    uses
      .filter(({ kind, isInTest }) => kind === 'element' && !isInTest)
      .map(({ home }) => [home.declaration, home]),
  );
  for (const home of suspects.values()) {
    const [mistake] = (yield* factsInSteps(cache, home)).flatMap((facts) =>
      mistakesIn(cache, question, facts),
    );
    if (mistake) return [mistake];
  }
  return [];
}

function mistakesIn(cache: FactCache, { subject }: Question, facts: Facts): Evidence[] {
  const { file } = facts.fn.home.declaration;
  const lost = copyWritesOf(facts).filter(
    ({ lost, origin, local }) =>
      lost &&
      origin.kind === 'range' &&
      origin.source.kind === 'load' &&
      origin.source.place.kind === 'sliceElement' &&
      isSubject(subject, local.type),
  );
  const stale = stalePointersOf(cache, facts).filter(({ address }) =>
    isSubject(subject, rootOf(address.place).type),
  );
  return [
    ...lost.map(({ write }): Evidence => ({ kind: 'lostInRange', at: spotOf(file, write.node) })),
    ...stale.map(({ address }): Evidence => ({ kind: 'staleElement', at: spotOf(file, address.node) })),
  ];
}
