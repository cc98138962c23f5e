/** Adds the verdict on `T` or `*T` to what a hover says. */
import { type Spot, STILL_LOOKING } from '../../../flow/survey';
import type { Span } from '../../../syntax/ast';
import type { Home } from '../../../types/entity';
import { type Claim, claim, may } from '../../claims/claim';
import { explanation } from '../../claims/explanation';
import type { Lines } from '../../claims/memory';
import { type Advice, isFirm, type Reason, type Verdict } from '../../claims/verdicts';
import type { Cursor, Target } from '../cursor';
import { typeName } from '../source';
import { linesOfSpots } from '../spots';
import { type Question, questionAt } from './question';
import { verdictSurvey } from './survey';

/** On a type the verdict leads. On a parameter's name or a `*`, what follows for this code comes first. */
export function withVerdict(cursor: Cursor, target: Target | undefined): Target | undefined {
  const { home, path, offset, surveyor } = cursor;
  const last = path.at(-1);
  const span = target?.span ?? bracketsAt(cursor);
  const question = span && last && !home.declaration.hasErrors() ? questionAt(home, offset) : undefined;
  if (!span || !last || !question || !surveyor) return target;

  const [{ pkg, declaration }, start] = placeToAsk(cursor, question, span);
  const answer = surveyor.ask(verdictSurvey, { pkg, file: declaration.file }, start);
  if (!answer) return target;
  const verdict = claimOf(cursor, question, answer);
  const own = (target?.explanation.claims ?? []).filter((each) => !isRedundant(each, verdict));
  const leads = answer !== STILL_LOOKING && last.kind === 'Ident' && !target?.variable;
  const topic = target?.variable || answer === STILL_LOOKING ? target?.explanation.topic : undefined;
  return {
    span,
    runs: false,
    ...target,
    explanation: explanation(
      topic ?? 'choosing',
      leads ? [verdict, ...own] : [...own, verdict],
      target?.explanation.picture,
    ),
  };
}

/** One answer serves every mention of a type, and another a parameter's name and each part of its type. */
function placeToAsk({ home }: Cursor, question: Question, span: Span): [home: Home, offset: number] {
  const { position, isSlice, subject, declarer } = question;
  if (position) return [home, position.node.start];
  const name = isSlice || subject.typeArgs.length > 0 ? undefined : subject.entity.ident;
  return name ? [declarer, name.start] : [home, span.start];
}

function bracketsAt({ path, offset }: Cursor): Span | undefined {
  const last = path.at(-1);
  if (last?.kind !== 'SliceTypeExpr' || offset >= last.element.start) return undefined;
  return { start: last.start, end: last.element.start };
}

function claimOf(
  cursor: Cursor,
  { subject, isSlice }: Question,
  answer: Verdict<Spot> | typeof STILL_LOOKING,
): Claim {
  const type = typeName(cursor, subject);
  if (answer === STILL_LOOKING) return may({ kind: 'verdictPending', type, isSlice });
  const lines = (spot: Spot | undefined): Lines | undefined => spot && linesOfSpots(cursor, [spot], 1)[0];
  const placed = <Kind>(reason: Reason<Spot, Kind>): Reason<Lines, Kind> => ({
    ...reason,
    at: lines(reason.at),
  });
  const advice = ({ use, reasons }: Advice<Spot>): Advice<Lines> => ({ use, reasons: reasons.map(placed) });
  const { elsewhere, receivers, isByReceivers, unseen = [], refactoring } = answer;
  const at = lines(refactoring?.at);
  return claim(isFirm(answer), {
    kind: 'verdict',
    type,
    isSlice,
    ...advice(answer),
    elsewhere: elsewhere && advice(elsewhere),
    receivers,
    isByReceivers,
    unseen: unseen.map(placed),
    refactoring: refactoring && at && { title: refactoring.title, at },
  });
}

function isRedundant(own: Claim, verdict: Claim): boolean {
  if (verdict.kind !== 'verdict') return false;
  const cites = (...kinds: string[]): boolean => verdict.reasons.some(({ kind }) => kinds.includes(kind));
  switch (own.kind) {
    case 'noCopy':
      return cites('lock', 'noCopy');
    case 'padding':
      return own.padding === 0 && cites('size', 'large');
    case 'pointerOnly':
      return own.interfaces.length === 0 ? verdict.use !== 'value' : cites('implements');
    default:
      return false;
  }
}
