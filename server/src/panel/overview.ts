import { chartOf } from '../overview/overview';
import type { Overview, OverviewRequest } from '../protocol/overview';
import type { Service } from '../service/service';
import { findingsAtHand } from './remarks';
import { functionFor, soundFunctionAt, subjectOf } from './subject';

/** Throws InputError. */
export function overviewFor(service: Service, { subject, cursor }: OverviewRequest): Overview {
  const fn = (cursor && soundFunctionAt(service, cursor)) ?? functionFor(service, subject);
  const findings = findingsAtHand(service, subjectOf(fn));
  return {
    ...chartOf(service, fn, findings ?? []),
    subject: subjectOf(fn),
    awaitsWarnings: findings === undefined,
  };
}
