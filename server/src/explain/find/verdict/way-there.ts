/** The refactoring that follows a verdict. It is worked out in full, so that one that would be refused is not named. */
import type { Steps } from '../../../base/steps';
import { obligationsOf } from '../../../edit/signature/obligations';
import { siteOf } from '../../../edit/site';
import type { FactCache } from '../../../flow/cache';
import { factsInSteps, homesMentioning, type Spot, spotOf } from '../../../flow/survey';
import { switchParameter } from '../../../refactor/parameter';
import { switchReceiver } from '../../../refactor/receiver';
import { switchResult } from '../../../refactor/result';
import { unreadIn } from '../../../syntax/gaps';
import { homesHolding } from '../../../types/holders';
import { typeInfoOf } from '../../../types/package';
import { isGenerated } from '../../../workspace/generated';
import type { Verdict } from '../../claims/verdicts';
import type { Position } from './question';

/** For formatting the edits, which is done in one go. */
const EDITING_COST = 3000;

export function* refactoringOf(cache: FactCache, position: Position): Steps<Verdict<Spot>['refactoring']> {
  const { home, node } = position;
  const { declaration } = home;
  if (unreadIn(declaration).length > 0) return undefined;
  yield* readAhead(cache, position);
  yield { cost: EDITING_COST };
  const cursor = { cache, site: siteOf(home), node };
  const [offered] = [switchReceiver, switchParameter, switchResult].flatMap((provider) => provider(cursor));
  const fix = offered?.resolve();
  if (!fix || 'disabled' in fix || fix.edits.some((edit) => isGenerated(edit.file))) return undefined;
  return { title: fix.title, at: spotOf(declaration.file, node) };
}

/** Does in steps the reading that the refactoring would do at once. */
function* readAhead(cache: FactCache, { home, func }: Position): Steps<void> {
  yield* factsInSteps(cache, home);
  const users = yield* home.pkg.usersInSteps(home.declaration.file);
  for (const caller of yield* homesMentioning(users.files, [func.name])) {
    yield { cost: (caller.declaration.end - caller.declaration.start) / 4 };
    typeInfoOf(caller);
  }
  for (const holder of func.receiver ? yield* homesHolding(users, home) : []) {
    yield { cost: (holder.declaration.end - holder.declaration.start) / 2 };
    obligationsOf(holder);
  }
}
