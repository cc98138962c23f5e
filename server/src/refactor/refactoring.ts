import { buildFix } from '../edit/build';
import { titleWith } from '../edit/caveat';
import type { Change } from '../edit/change';
import type { Caveat, Fix } from '../edit/fix';
import type { Intent } from '../edit/intent';
import { refuse } from '../edit/refusal';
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

/** A title with no caveat is a promise, so the plan is then told to refuse whatever would break it. */
export function offer(
  action: string,
  caveat: Caveat | undefined,
  plan: (change: Change, intent: Intent) => void,
): Refactoring {
  const title = titleWith(action, caveat);
  const resolve = (): Fix =>
    buildFix(title, (change) => {
      plan(change, caveat ? 'share' : 'preserve');
      if (change.caveat && !caveat) refuse(change.caveat.consequence);
      change.caveat = undefined;
    });
  return { title, resolve };
}
