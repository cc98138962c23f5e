/**
 * Finds a struct or array above the size limit that is copied on each call or iteration.
 * Sound because sizes follow the build target's layout. Whether the copy matters is not known, so it is a
 * hint.
 * Leaves alone types of unknown size, and parameters that an interface or a func type dictates.
 */
import type { Local } from '../../ir/ir';
import { sizeOf } from '../../types/layout';
import { kindOf } from '../../types/shape';
import { nameOf } from '../../wording/code';
import type { Report, Rule, Subject } from '../rule';
import { hasFixedSignature } from '../shared/fixed-signature';
import { pointerParameterFix } from '../shared/fixes/parameter';
import { rangeByIndexFix } from '../shared/fixes/range';
import { pointerReceiverFix } from '../shared/fixes/receiver';

export const largeCopy: Rule = {
  id: 'large-copy',
  category: 'advice',
  severity: 'hint',
  summary: 'A large value is copied on every call or iteration',
  check: (subject) => subject.facts.fn.locals.flatMap((local) => report(subject, local) ?? []),
};

function report({ cache, facts, home, largeCopyBytes }: Subject, local: Local): Report | undefined {
  const { variable, role, loop } = local;
  const range =
    loop?.node.kind === 'RangeStmt' && loop.node.value === variable?.ident ? loop.node : undefined;
  if (!variable?.ident || variable.name === '_' || (role !== 'param' && role !== 'receiver' && !range)) {
    return undefined;
  }
  // A pointer to a slice or an interface would only be `needless-pointer`, however low the limit is set.
  if (kindOf(local.type) !== 'struct' && kindOf(local.type) !== 'array') return undefined;
  const size = sizeOf(local.type, home.pkg.target);
  if (size === undefined || size <= largeCopyBytes) return undefined;
  if (role === 'param' && hasFixedSignature(cache, facts.fn)) return undefined;
  return {
    node: variable.ident,
    message: `each ${range ? 'iteration' : 'call'} copies ${size} bytes into ${nameOf(local)}`,
    fixes() {
      if (range) return [rangeByIndexFix(home, range, 'preserve')];
      return [
        role === 'receiver'
          ? pointerReceiverFix(home, 'preserve')
          : pointerParameterFix(home, variable, 'preserve'),
      ];
    },
  };
}
