/** The verdict on one receiver, parameter or result, which its own function may make an exception to its type's. */
import { isFollowed } from '../../../edit/sharing';
import { siteOf } from '../../../edit/site';
import { writesTo } from '../../../edit/writes';
import type { FactCache } from '../../../flow/cache';
import { isSameDeclared, type Spot } from '../../../flow/survey';
import { returnedValuesOf } from '../../../flow/usage/identity';
import { isOwnBefore } from '../../../flow/usage/pointers';
import { type PlacedUse, type Usage, usesIn } from '../../../flow/usage/usage';
import { isPointerTo, type UseKind } from '../../../flow/usage/use';
import { irOf } from '../../../ir/functions';
import { CONVENTIONAL_BY_VALUE } from '../../../rules/mixed-receivers/rule';
import type { Verdict } from '../../claims/verdicts';
import {
  type Evidence,
  evidenceOf,
  firstOf,
  obstaclesToCopying,
  sizeEvidence,
  verdictOnType,
} from './of-type';
import type { Position, Question } from './question';

/** The reasons for a pointer that need no more of the module than the function itself. */
export function ownNeedsOf(cache: FactCache, question: Question, position: Position): Evidence[] {
  const own = ownUses(cache, question, position);
  const find = (...kinds: UseKind[]): Evidence[] =>
    evidenceOf(
      question,
      own.find(({ kind }) => kinds.includes(kind)),
    );
  if (!question.isPointer) return find('lost');
  return [
    ...find('changed', 'lent'),
    ...find('nil', 'tested'),
    ...find('compared'),
    ...find('implements'),
    ...find('unseen'),
  ];
}

export function verdictOnPosition(
  cache: FactCache,
  question: Question,
  position: Position,
  usage: Usage,
): Verdict<Spot> {
  const own = ownNeedsOf(cache, question, position);
  if (own.length > 0) return { use: 'pointer', reasons: [...own, ...obstaclesToCopying(question)] };
  const general = verdictOnType(question, usage);
  return question.isPointer
    ? verdictOnPointer(cache, question, position, usage, general)
    : verdictOnValue(cache, question, position, usage, general);
}

function verdictOnPointer(
  cache: FactCache,
  question: Question,
  position: Position,
  { uses }: Usage,
  general: Verdict<Spot>,
): Verdict<Spot> {
  const { variable, func } = position;
  const passedNil = uses.find((use) => use.kind === 'nil' && isSameDeclared(use.variable, variable));
  if (general.use === 'pointer') return general;
  if (passedNil) return { use: 'pointer', reasons: evidenceOf(question, passedNil) };

  const isResult = variable.role === 'result';
  const isContained = isResult ? returnsOnlyNew(cache, question, position) : isOnlyFollowed(position);
  const change = firstOf(uses, 'held');
  if (!isContained && change) {
    const handsOn: Evidence = { kind: isResult ? 'shared' : 'kept', name: func.name };
    return { use: 'pointer', reasons: [handsOn, { kind: 'changed', name: change.by, at: change.at }] };
  }
  if (!general.elsewhere) return general;
  if (!isContained) return general.elsewhere;
  const here: Evidence = { kind: isResult ? 'returnsNew' : 'onlyFollowed', name: func.name };
  return { use: 'either', reasons: [...sizeEvidence(question), here], elsewhere: general.elsewhere };
}

/** A copy of something that is changed elsewhere is often meant, as a snapshot or as a start for the caller's own. */
function verdictOnValue(
  cache: FactCache,
  question: Question,
  position: Position,
  { uses }: Usage,
  general: Verdict<Spot>,
): Verdict<Spot> {
  if (general.use !== 'pointer') return { ...general, elsewhere: undefined };
  const { variable, func } = position;
  const [obstacle] = obstaclesToCopying(question);
  if (obstacle && obstacle.kind !== 'large') return general;
  const exception = (reason: Evidence): Verdict<Spot> => ({
    use: 'value',
    reasons: [...sizeEvidence(question), reason],
    elsewhere: general,
  });
  const write = ownUses(cache, question, position).find(({ kind }) => kind === 'setUp');
  if (write) return exception({ kind: 'ownCopy', name: func.name, at: write.at });
  if (obstacle) return general;
  if (variable.role === 'result') return exception({ kind: 'returnsCopy' });
  const isChangedByMethod = firstOf(uses, 'changed', 'lent', 'lost')?.isInOwnMethod === true;
  const isMeant = variable.role === 'receiver' && CONVENTIONAL_BY_VALUE.test(func.name);
  if (isChangedByMethod && !isMeant) return general;
  const [address] = writesTo(siteOf(position.home), variable);
  return exception({ kind: address ? 'hasCopy' : 'readsCopy', name: func.name });
}

function ownUses(cache: FactCache, { subject }: Question, { home, variable }: Position): PlacedUse[] {
  return usesIn(cache, subject, home).filter((use) => use.variable === variable);
}

function isOnlyFollowed({ home, variable }: Position): boolean {
  const site = siteOf(home);
  return site.usesOf(variable).every((use) => isFollowed(site, use));
}

function returnsOnlyNew(cache: FactCache, { subject }: Question, { func }: Position): boolean {
  const fn = irOf(func);
  if (!fn) return false;
  return returnedValuesOf(fn)
    .filter(({ type }) => isPointerTo(subject, type))
    .every((value) => isOwnBefore({ cache, fn, subject }, value, value.node.start));
}
