import type { Fix } from '../../edit/fix';
import { sliceParameterFixes } from '../lost-append/fix';
import { assignThroughFix } from '../lost-reassign/fix';
import type { Subject } from '../rule';
import { pointerParameterFix } from '../shared/fixes/parameter';
import { pointerReceiverFix } from '../shared/fixes/receiver';
import { withSideEffects } from '../shared/fixes/side-effects';
import { type LostWrite, ruleForLostWrite } from '../shared/lost-writes';
import { reportOnCopy } from '../shared/save-copy';

/** Those of the rule that would speak if the print were not there. */
export function lostWriteFixes(subject: Subject, lost: LostWrite): Fix[] {
  const { facts, home } = subject;
  const { origin, variable, write } = lost;
  if ('source' in origin) return reportOnCopy(subject, lost).fixes?.() ?? [];
  switch (ruleForLostWrite(lost)) {
    case 'lost-reassign':
      return [assignThroughFix(home, write.node, variable)];
    case 'lost-append':
      return withSideEffects(facts, lost, sliceParameterFixes(home, variable));
    case 'lost-receiver-write':
      return withSideEffects(facts, lost, [pointerReceiverFix(home, 'share')]);
    default:
      return withSideEffects(facts, lost, [pointerParameterFix(home, variable, 'share')]);
  }
}
