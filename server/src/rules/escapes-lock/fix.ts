import { buildFix } from '../../edit/build';
import { changes, mayChange } from '../../edit/caveat';
import type { Change } from '../../edit/change';
import { cloneCall } from '../../edit/clone';
import type { Fix } from '../../edit/fix';
import { refuse } from '../../edit/refusal';
import { type Site, siteOf } from '../../edit/site';
import {
  anchorForEvaluating,
  anchorOf,
  declareBefore,
  insertAfter,
  insertAtTop,
} from '../../edit/statements';
import { freshName, nameAfter } from '../../edit/scope';
import type { FactCache } from '../../flow/cache';
import { locksHeldAt } from '../../flow/held-locks';
import type { Facts } from '../../flow/interpret/analyse';
import { callSitesOf } from '../../flow/package-uses';
import { ownMutationsOf } from '../../flow/provenance/mutations';
import type { Expr } from '../../syntax/ast';
import type { Variable } from '../../types/entity';
import { namedTypeName } from '../../types/names';
import { expressionOf } from '../shared/fixing';
import type { Escape } from './detect';

export function cloneUnderLockFix(cache: FactCache, facts: Facts, escape: Escape): Fix {
  const site = siteOf(facts.fn.home);
  const { taking, exit, untaken, container } = escape;
  return buildFix(`Clone \`${container.holder.name}\` while the lock is held`, (change) => {
    const taken = expressionOf(taking.value.node) ?? refuse('it is not named here');
    if (untaken) takeLock(cache, change, facts, untaken);
    else if (!escape.isTakenUnderLock) refuse(`the lock is released before ${site.quote(taken)} is read`);
    const isWritten = ownMutationsOf(facts).some((mutation) =>
      mutation
        .origins()
        .some(({ reads, hops }) => hops.length > 0 && reads.some(({ value }) => value === taking.value)),
    );
    if (isWritten) change.caution(changes('what this function writes goes to the clone'));
    const [open, close] = cloneCall(change, site, taken.start, exit.type);
    if (taking.steps.length === 0 && !isOneOfTwo(site, taken)) {
      change.wrap(site, taken, open, close);
      return;
    }
    if (taking.steps.some(({ field }) => !field)) refuse('it is inside an element');
    const path = taking.steps.map(({ name }) => `.${name}`).join('');
    cloneInCopy(change, site, taken, (name) => `${name}${path} = ${open}${name}${path}${close}`);
  });
}

/** As in `entry, ok := m[key]`. */
function isOneOfTwo(site: Site, taken: Expr): boolean {
  const { parent } = site.contextOf(taken);
  return parent?.kind === 'AssignStmt' && parent.left.length > parent.right.length;
}

/** For a struct that holds the map or slice, and for an expression that cannot be wrapped. */
function cloneInCopy(change: Change, site: Site, taken: Expr, cloning: (name: string) => string): void {
  const { parent } = site.contextOf(taken);
  const anchor = anchorOf(site, taken);
  const target = parent?.kind === 'AssignStmt' && parent.right.length === 1 ? parent.left[0] : undefined;
  if (target?.kind === 'Ident' && parent === anchor.statement) {
    insertAfter(change, site, anchor.statement, cloning(target.name));
  } else if (
    target?.kind === 'Ident' &&
    anchor.statement.kind === 'IfStmt' &&
    anchor.statement.init === parent &&
    anchor.statement.condition.kind === 'Ident'
  ) {
    insertAtTop(change, site, anchor.statement.body, cloning(target.name));
  } else {
    if (isOneOfTwo(site, taken)) refuse(`${site.quote(taken)} cannot be moved out of its statement`);
    const name = freshName(change, site, anchor.list, nameAfter(taken, 'copied'), 'copied');
    declareBefore(
      change,
      site,
      anchorForEvaluating(change, site, taken),
      `${name} := ${site.text(taken)}`,
      cloning(name),
    );
    change.replace(site, taken, name);
  }
}

function takeLock(cache: FactCache, change: Change, { fn }: Facts, lock: Variable): void {
  const site = siteOf(fn.home);
  const receiver = fn.func?.receiver;
  if (!fn.func || !receiver || !site.body) refuse('it is not in a method');
  if (callSitesOf(cache, fn.func).some(({ facts, event }) => locksHeldAt(facts, event).length > 0)) {
    change.caution(mayChange('a caller that holds the lock would wait for ever'));
  }
  const calls = `${receiver.name}.${lock.name}.${namedTypeName(lock.type) === 'sync.RWMutex' ? 'R' : ''}`;
  insertAtTop(change, site, site.body, `${calls}Lock()`, `defer ${calls}Unlock()`);
}
