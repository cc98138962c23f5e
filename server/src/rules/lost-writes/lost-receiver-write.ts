import type { Fix } from '../../edit/fix';
import { pointerReceiverFix } from '../../edit/fixes/receiver';
import { cacheFillsOf } from '../../flow/hazards/unsaved';
import type { Rule } from '../rule';
import { partCode } from '../wording';
import { copyPhrase, lostMessage, lostWrites, whereCopied } from './shared';

export const lostReceiverWrite: Rule = {
  id: 'lost-receiver-write',
  severity: 'warning',
  summary: 'A method with a value receiver writes to its copy of the receiver',
  check(subject) {
    const { home, facts } = subject;
    const fixes = (): Fix[] => [pointerReceiverFix(home, 'share')];
    const lost = lostWrites(subject, 'receiver').map((write) => ({
      node: write.write.node,
      message: lostMessage(home, write),
      related: whereCopied(home, write),
      fixes,
    }));
    const caches = cacheFillsOf(facts).map((fill) => ({
      node: fill.write.node,
      severity: 'hint' as const,
      message: `${copyPhrase(home, fill)}, so ${partCode(fill.local, fill.write.cell)} is not remembered, and each call works it out again`,
      related: whereCopied(home, fill),
      fixes,
    }));
    return [...lost, ...caches];
  },
};
