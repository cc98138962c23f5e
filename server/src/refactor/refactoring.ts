import { buildFix } from '../edit/build';
import type { Change } from '../edit/change';
import type { Fix } from '../edit/fix';
import type { Intent } from '../edit/intent';
import type { Site } from '../edit/site';
import type { FactCache } from '../flow/cache';
import type { Node } from '../syntax/ast';

/** An action that is on offer. Its edits may take a search of the module, so they wait until asked for. */
export interface Refactoring {
  readonly title: string;
  resolve(): Fix;
}

export interface Cursor {
  readonly cache: FactCache;
  readonly site: Site;
  /** The innermost node that holds the selection. */
  readonly node: Node;
}

/** How the program would behave differently. */
export interface Caveat {
  readonly isCertain: boolean;
  readonly consequence: string;
}

export function changes(consequence: string): Caveat {
  return { isCertain: true, consequence };
}

export function mayChange(consequence: string): Caveat {
  return { isCertain: false, consequence };
}

/** A title with no caveat is a promise, so the plan is then told to refuse whatever would break it. */
export function offer(
  action: string,
  caveat: Caveat | undefined,
  plan: (change: Change, intent: Intent) => void,
): Refactoring {
  const verb = caveat?.isCertain ? 'changes' : 'may change';
  const title = caveat ? `${action} (${verb} behaviour: ${caveat.consequence})` : action;
  return { title, resolve: () => buildFix(title, (change) => plan(change, caveat ? 'share' : 'preserve')) };
}
