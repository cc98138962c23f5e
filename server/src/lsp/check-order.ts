/** In which order an open file's declarations are checked, and when the client hears of them. */
import { endsWithin, type Steps, USUAL_COST } from '../base/steps';
import type { FileCheck } from '../service/check';
import type { Span } from '../syntax/ast';
import type { Declaration } from '../syntax/source';
import type { ShownFindings } from './shown-findings';

/** A declaration whose steps cost more than this, as any search of the module does, waits until the others have had theirs. */
const FIRST_COST = 20 * USUAL_COST;
/** With less text than this still to check, news waits for the whole file's. */
const SHORT_REST = 2000;
/** Each message lists all of a file's warnings, so once there are many, news is sent in batches of this share. */
const BATCH_SHARE = 1 / 4;

export function overlaps(declaration: Declaration, spans: readonly Span[]): boolean {
  return spans.some(({ start, end }) => declaration.start <= end && start <= declaration.end);
}

/**
 * Brings `shown` up to date: the edited declarations, then the visible ones, then the rest. It calls `publish`
 * on the way, when all of `shown` is in its right place and some is worth sending, but not at the end.
 */
export function* checkByUrgency(
  check: FileCheck,
  shown: ShownFindings,
  visible: readonly Span[],
  publish: (cause: 'edit' | 'news') => void,
): Steps<void> {
  const { file } = check.at;
  const edited = new Set(shown.catchUpWith(file));
  for (const declaration of edited) {
    yield* check.prepare(declaration);
    shown.set(declaration, check.findingsIn(declaration));
    yield;
  }
  const others = file.declarations.filter((declaration) => !edited.has(declaration));
  if (edited.size > 0 && others.length > 0) publish('edit');
  yield;

  let rest = others.reduce((sum, declaration) => sum + lengthOf(declaration), 0);
  let [sent, unsent] = [0, 0];
  const sendNews = (): void => {
    if (unsent === 0) return;
    publish('news');
    [sent, unsent] = [sent + unsent, 0];
  };
  const take = (declaration: Declaration): void => {
    rest -= lengthOf(declaration);
    if (shown.set(declaration, check.findingsIn(declaration))) unsent++;
    if (rest > SHORT_REST && unsent > sent * BATCH_SHARE) sendNews();
  };

  const inView = others.filter((declaration) => overlaps(declaration, visible));
  const outOfView = others.filter((declaration) => !overlaps(declaration, visible));
  for (const group of [inView, outOfView]) {
    const slow = new Map<Declaration, Steps<void>>();
    // Taking the short ones first makes the average wait the least.
    for (const declaration of group.sort((a, b) => lengthOf(a) - lengthOf(b))) {
      const steps = check.prepare(declaration);
      if (yield* endsWithin(steps, FIRST_COST)) take(declaration);
      else slow.set(declaration, steps);
      yield;
    }
    for (const [declaration, steps] of slow) {
      sendNews();
      yield* steps;
      take(declaration);
      yield;
    }
    if (rest > SHORT_REST) sendNews();
  }
}

function lengthOf({ start, end }: Declaration): number {
  return end - start;
}
