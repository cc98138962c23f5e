/** The count of "Find Changes", for the hover on a declaration. */
import { findChanges } from '../../flow/changes/changes';
import { isLocal } from '../../flow/changes/subject';
import { STILL_LOOKING } from '../../flow/survey';
import { functionAt } from '../../ir/functions';
import { settingsOf } from '../../ir/settings';
import type { Variable } from '../../types/entity';
import type { Context } from '../../wording/context';
import { type Claim, claim, may } from '../claims/claim';
import type { Target } from './cursor';
import { linesOfSpots } from './spots';

const MAX_FILES = 2;

/** The hover of a local tells of its writes already, so it gets only their number, and only if there are several. */
export function changesClaim(context: Context, { variable, span, explanation }: Target): Claim | undefined {
  const { surveyor, home } = context;
  if (!surveyor || variable?.ident !== span || home.pkg.origin !== 'workspace') return undefined;
  if (isLocal(variable) && !mayChangeTwice(context, variable, explanation.claims)) return undefined;
  const subject = variable.name;
  const at = { pkg: home.pkg, file: home.declaration.file };
  const changes = surveyor.ask(findChanges, at, span.start, isLocal(variable) ? 'aside' : undefined);
  if (changes === STILL_LOOKING) {
    return isLocal(variable) ? undefined : may({ kind: 'seeksChanges', subject });
  }
  if (!changes) return undefined;

  const sites = changes.sites.filter(({ group }) => group === 'change');
  const count = sites.length;
  const certain = sites.filter((site) => site.certain).length;
  if (isLocal(variable)) {
    return count > 1 ? claim(certain === count, { kind: 'changeCount', count }) : undefined;
  }
  return claim(certain === count, {
    kind: 'changes',
    subject,
    count,
    uncertain: count - certain,
    files: linesOfSpots(context, sites, MAX_FILES).map((at) => ({ at })),
    handovers: changes.sites.filter(({ group }) => group === 'handover').length,
    literals: changes.sites.filter(({ group }) => group === 'literal').length,
    isComplete: !changes.isCutShort && changes.unread.length === 0,
  });
}

/** The search would cost more than all the rest of the hover, so it is made only where that has seen changes. */
function mayChangeTwice({ home }: Context, variable: Variable, claims: readonly Claim[]): boolean {
  if (claims.some(({ kind }) => kind === 'writes')) return true;
  const fn = variable.ident && functionAt(home.pkg, home.declaration.file, variable.ident.start);
  const stores = fn ? settingsOf(fn, variable).stores : [];
  return stores.filter(({ store }) => store.target.node !== variable.ident).length > 1;
}
