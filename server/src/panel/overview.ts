import { interruptibly } from '../base/interruption';
import type { Steps } from '../base/steps';
import { chartOf } from '../overview/overview';
import type { Overview, OverviewRequest } from '../protocol/overview';
import type { Service } from '../service/service';
import { findingsAtHand } from './remarks';
import { functionFor, soundFunctionAt, subjectOf } from './subject';

/** Throws InputError. */
export function* overviewFor(service: Service, { subject, cursor }: OverviewRequest): Steps<Overview> {
  const fn = (cursor && soundFunctionAt(service, cursor)) ?? functionFor(service, subject);
  const findings = yield* findingsAtHand(service, subjectOf(fn));
  return {
    ...(yield* interruptibly(() => chartOf(service, fn, findings ?? []))),
    subject: subjectOf(fn),
    awaitsWarnings: findings === undefined,
  };
}
