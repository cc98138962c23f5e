/** Answers "`T` or `*T`?" for the cursor, reading no more of the module than the answer needs. */
import type { Steps } from '../../../base/steps';
import type { FactCache } from '../../../flow/cache';
import { homesMentioning, type Spot, type Survey } from '../../../flow/survey';
import { type PlacedUse, type Usage, usageOf } from '../../../flow/usage/usage';
import { isSubject } from '../../../flow/usage/use';
import { declarationAt } from '../../../syntax/walk';
import { isFirm, type Verdict } from '../../claims/verdicts';
import { ownNeedsOf, verdictOnPosition } from './of-position';
import { verdictOnSlice } from './of-slice';
import { isSettled, obstaclesToCopying, verdictOnType } from './of-type';
import { type Position, positionsOf, type Question, questionAt, questionOf } from './question';
import { refactoringOf } from './way-there';

/** How many of a type's signatures are tried for a refactoring. */
const MAX_TRIED = 3;
const HEADER_COST = 20;

export const verdictSurvey: Survey<Verdict<Spot> | undefined> = function* (cache, { pkg, file }, offset) {
  const declaration = declarationAt(file, offset);
  const question = declaration && questionAt({ pkg, declaration }, offset);
  if (!question) return undefined;
  const { position, isSlice } = question;
  const usage = yield* usageFor(cache, question);
  if (isSlice) return yield* verdictOnSlice(cache, question, usage);
  if (position) {
    const verdict = verdictOnPosition(cache, question, position, usage);
    return isFollowed(question, verdict) || !isFirm(verdict)
      ? verdict
      : { ...verdict, refactoring: yield* refactoringOf(cache, position) };
  }
  const verdict = verdictOnType(question, usage);
  if (verdict.use === 'either' || !isFirm(verdict)) return verdict;
  for (const stray of yield* straysOf(cache, question, usage, verdict)) {
    const refactoring = yield* refactoringOf(cache, stray);
    if (refactoring) return { ...verdict, refactoring };
  }
  return verdict;
};

function* usageFor(cache: FactCache, question: Question): Steps<Usage> {
  const { subject, declarer, position, isSlice, isPointer } = question;
  if (position && !isSlice && ownNeedsOf(cache, question, position).length > 0) {
    return { uses: [], hasUnreadableFile: false };
  }
  const hasLock = obstaclesToCopying(question).some(({ kind }) => kind !== 'large');
  const isEnough = (uses: readonly PlacedUse[], areMethodsRead: boolean): boolean =>
    (hasLock && areMethodsRead) || (isSettled(uses) && (isPointer || !isSlice));
  return yield* usageOf(cache, subject, declarer, isEnough);
}

function isFollowed({ isPointer }: Question, { use }: Verdict<Spot>): boolean {
  return use === 'either' || isPointer === (use === 'pointer');
}

/** The signatures in the type's own package that go against the verdict, and are no exception to it. */
function* straysOf(
  cache: FactCache,
  { subject, declarer }: Question,
  usage: Usage,
  general: Verdict<Spot>,
): Steps<Position[]> {
  const { pkg } = declarer;
  const files = pkg.files.map((file) => ({ pkg, file }));
  const strays: Position[] = [];
  for (const home of yield* homesMentioning(files, [subject.entity.name])) {
    if (strays.length >= MAX_TRIED) break;
    yield { cost: HEADER_COST };
    for (const position of positionsOf(home)) {
      const question = questionOf(position.variable.type, position);
      if (
        !question ||
        question.isSlice ||
        !isSubject(subject, question.subject) ||
        isFollowed(question, general)
      ) {
        continue;
      }
      yield { cost: home.declaration.end - home.declaration.start };
      if (verdictOnPosition(cache, question, position, usage).use === general.use) strays.push(position);
    }
  }
  return strays;
}
