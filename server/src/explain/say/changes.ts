import { quote } from '../../wording/code';
import type { Context } from '../../wording/context';
import type { ChangesClaim } from '../claims/changes';
import type { ClaimOf } from '../claims/claim';
import { isSure, linesAt, type Wording } from './words';

export const changesWording: Wording<ChangesClaim> = {
  changes(claim, context) {
    const { handovers, isComplete } = claim;
    const further = [
      handovers > 0 && `It is handed out, or given to code that Pointee cannot see, in ${places(handovers)}.`,
      !isComplete && 'Some code that may change it could not be followed.',
    ];
    return {
      statement: countOf(claim),
      cause: whereOf(claim, context),
      further: further.filter(Boolean).join(' '),
    };
  },
  changeCount: (claim) => ({ trait: `changed in ${isSure(claim) ? '' : 'up to '}${places(claim.count)}` }),
  seeksChanges: ({ subject }) => ({
    statement: `Pointee is still looking for what changes ${quote(subject)}`,
    further: 'Hover again in a moment.',
  }),
};

function countOf({ subject, count, uncertain, literals }: ClaimOf<'changes'>): string {
  const name = quote(subject);
  if (count === 0) {
    return `No change to ${name} was found${literals > 0 ? ', once a literal has set it' : ''}`;
  }
  if (uncertain === count) return `${name} may be changed in ${places(count)}`;
  return `${name} is changed in ${places(count - uncertain)}${uncertain > 0 ? `, and may be in ${uncertain} more` : ''}`;
}

function whereOf({ files, count }: ClaimOf<'changes'>, context: Context): string {
  const rest = count - files.reduce((sum, { at }) => sum + at.nodes.length, 0);
  return [
    ...files.map(({ at }) => linesAt(context, at)),
    ...(rest > 0 ? [`${rest} in other files`] : []),
  ].join('; ');
}

function places(count: number): string {
  return count === 1 ? '1 place' : `${count} places`;
}
